//! `sum`, `any`, `max`, `join` and the like of a generator expression, as a plain loop.
//!
//! Scripts spend much of their time in these, and resuming a generator costs more than most of its items. The loop runs
//! only while the name still means the builtin; the ordinary call stands beside it.

use super::code::{Collection, Instruction, Operand, Operation, Register};
use super::emit::Compiler;
use super::loops::Cursors;
use crate::runtime::{BinaryOp, CompareOp, Result, Value};
use crate::syntax::tree::{Argument, Comprehension, ComprehensionKind, Expr, ExprKind};

/// Each level doubles the code inside it.
const MOST_NESTED: usize = 3;

pub struct Fold<'a> {
    name: &'a str,
    pub items: &'a Comprehension,
    pub start: Option<&'a Expr>,
}

impl<'a> Fold<'a> {
    pub fn of(callee: &'a Expr, arguments: &'a [Argument]) -> Option<Fold<'a>> {
        let [Argument::Positional(Expr { kind: ExprKind::Comprehension(items), .. }), others @ ..] = arguments else {
            return None;
        };
        let is_literal = |text: &Expr| matches!(text.kind, ExprKind::Str(_) | ExprKind::Bytes(_));
        let name = match &callee.kind {
            ExprKind::Name(name) if &**name != "join" => &**name,
            ExprKind::Attribute(separator, name) if is_literal(separator) && &*name.text == "join" => "join",
            _ => return None,
        };
        let start = match (name, others) {
            ("sum" | "any" | "all" | "prod" | "min" | "max", []) => None,
            ("list" | "tuple" | "sorted" | "set" | "bytes" | "bytearray" | "join", []) => None,
            ("sum" | "prod", [Argument::Positional(start)]) if !matches!(start.kind, ExprKind::Str(_)) => Some(start),
            _ => return None,
        };
        matches!(items.kind, ComprehensionKind::Generator).then_some(Fold { name, items, start })
    }
}

impl Compiler {
    pub fn as_fold<'a>(&self, callee: &'a Expr, arguments: &'a [Argument]) -> Option<Fold<'a>> {
        Fold::of(callee, arguments).filter(|_| !self.in_namespace && self.open_folds < MOST_NESTED)
    }

    /// The callee is in `base`. `call` compiles the rest of the ordinary call.
    pub fn fold(
        &mut self,
        fold: &Fold,
        base: Register,
        to: Register,
        call: impl FnOnce(&mut Compiler) -> Result<()>,
    ) -> Result<()> {
        let (ordinary, end, is_certain) = (self.label(), self.label(), fold.name == "join");
        if !is_certain {
            let (left, op, right) = (Operand::kept(base), CompareOp::Is, self.predefined(fold.name)?);
            self.emit(Instruction::JumpIfCompare { when: false, op, left, right, target: ordinary });
        }
        self.open_folds += 1;
        self.at(self.span, |this| this.maybe(|this| this.fold_into(fold, base)))?;
        self.copy(to, Operand::temporary(base));
        if !is_certain {
            self.emit(Instruction::Jump { target: end });
            self.place(ordinary);
            self.maybe(call)?;
        }
        self.open_folds -= 1;
        self.place(end);
        Ok(())
    }

    fn fold_into(&mut self, fold: &Fold, base: Register) -> Result<()> {
        match (fold.name, fold.start.map(|start| &start.kind)) {
            ("sum", _) => self.accumulate(BinaryOp::Add, fold, base),
            // A product of numbers is left to the builtin, which multiplies them in a balanced tree.
            ("prod", Some(ExprKind::Call(..))) => self.accumulate(BinaryOp::Mul, fold, base),
            ("any" | "all", _) => self.decide(fold, base),
            ("min", _) => self.choose(CompareOp::Lt, fold, base),
            ("max", _) => self.choose(CompareOp::Gt, fold, base),
            ("list", _) => self.gather(Collection::List, fold, base),
            ("set", _) => self.gather(Collection::Set, fold, base),
            ("bytearray", _) => self.gather(Collection::Bytes, fold, base),
            ("bytes", _) => self.call_on(Collection::Bytes, fold, base),
            _ => self.call_on(Collection::List, fold, base),
        }
    }

    fn start_fold(&mut self, fold: &Fold) -> Result<Cursors> {
        self.start_loop(&fold.items.clauses[0].target, &fold.items.clauses[0].iterable)
    }

    fn gather(&mut self, collection: Collection, fold: &Fold, to: Register) -> Result<()> {
        let cursors = self.start_fold(fold)?;
        fold.start.iter().try_for_each(|start| self.compute(start, to + 1))?;
        self.start_collection(collection, fold.items, cursors, to);
        self.inline_clauses(fold.items, cursors, &|this| this.append(to, &fold.items.element))
    }

    /// For a builtin that would gather all the items first anyway.
    fn call_on(&mut self, collection: Collection, fold: &Fold, base: Register) -> Result<()> {
        let items = self.registers(1 + usize::from(fold.start.is_some()));
        let count = (self.top - base - 1) as u16;
        self.gather(collection, fold, items)?;
        self.emit(Instruction::Call { count, to: base, base, names: 0 });
        Ok(())
    }

    fn accumulate(&mut self, op: BinaryOp, fold: &Fold, total: Register) -> Result<()> {
        let (cursors, start) = (self.start_fold(fold)?, self.value_or(fold.start, Value::int(0))?);
        self.copy(total, start);
        self.inline_clauses(fold.items, cursors, &|this| {
            let (left, right) = (Operand::temporary(total), this.value(&fold.items.element)?);
            this.operation(Operation { op, augmented: false, to: total, left, right });
            Ok(())
        })
    }

    fn decide(&mut self, fold: &Fold, answer: Register) -> Result<()> {
        let (cursors, decisive, end) = (self.start_fold(fold)?, fold.name == "any", self.label());
        let [early, late] = [decisive, !decisive].map(|answer| self.constant(answer.into()));
        let outer_loops = self.open_loops.len();
        self.inline_clauses(fold.items, cursors, &|this| {
            let undecided = this.label();
            this.branch(&fold.items.element, !decisive, undecided)?;
            for depth in outer_loops..this.open_loops.len() {
                this.emit(this.open_loops[depth].end());
            }
            this.copy(answer, early);
            this.emit(Instruction::Jump { target: end });
            this.place(undecided);
            Ok(())
        })?;
        self.copy(answer, late);
        self.place(end);
        Ok(())
    }

    /// The first item that no later one beats by `op`.
    fn choose(&mut self, op: CompareOp, fold: &Fold, base: Register) -> Result<()> {
        let (best, cursors, nothing) = (self.register(), self.start_fold(fold)?, self.constant(Value::Unbound));
        let if_first = |when, target| Instruction::JumpIfCompare {
            when,
            op: CompareOp::Is,
            left: Operand::kept(best),
            right: nothing,
            target,
        };
        self.copy(best, nothing);
        self.inline_clauses(fold.items, cursors, &|this| {
            let (item, better, next) = (this.value(&fold.items.element)?, this.label(), this.label());
            this.emit(if_first(true, better));
            this.emit(Instruction::JumpIfCompare {
                when: false,
                op,
                left: item,
                right: Operand::kept(best),
                target: next,
            });
            this.place(better);
            this.copy(best, item);
            this.place(next);
            Ok(())
        })?;
        // The builtin raises its own error for no items.
        let found = self.label();
        self.emit(if_first(false, found));
        self.start_empty(Collection::List, best);
        self.emit(Instruction::Call { count: 1, to: best, base, names: 0 });
        self.place(found);
        self.copy(base, Operand::temporary(best));
        Ok(())
    }
}
