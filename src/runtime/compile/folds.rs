//! `sum`, `any`, `prod` and the like of a generator expression, as a plain loop.
//!
//! Scripts spend much of their time in these, and resuming a generator costs more than most of its items. The loop runs
//! only while the name still means the builtin; the ordinary call stands beside it.

use super::code::{Collection, Instruction, Operand, Operation, Register};
use super::emit::Compiler;
use crate::runtime::{BinaryOp, CompareOp, Result, Value};
use crate::syntax::tree::{Argument, Comprehension, ComprehensionKind, Expr, ExprKind};

/// Each level doubles the code inside it.
const MOST_NESTED: usize = 3;

pub struct Fold<'a> {
    name: &'a str,
    items: &'a Comprehension,
    start: Option<&'a Expr>,
}

impl Compiler {
    pub fn as_fold<'a>(&self, callee: &'a Expr, arguments: &'a [Argument]) -> Option<Fold<'a>> {
        let (ExprKind::Name(name), [Argument::Positional(first), others @ ..]) = (&callee.kind, arguments) else {
            return None;
        };
        let ExprKind::Comprehension(items) = &first.kind else { return None };
        let start = match (&**name, others) {
            ("sum" | "any" | "all" | "prod" | "list" | "tuple" | "sorted", []) => None,
            ("sum" | "prod", [Argument::Positional(start)]) if !matches!(start.kind, ExprKind::Str(_)) => Some(start),
            _ => return None,
        };
        let suits = matches!(items.kind, ComprehensionKind::Generator) && !self.in_namespace;
        (suits && self.open_folds < MOST_NESTED).then_some(Fold { name, items, start })
    }

    /// The callee is in `base`. `call` compiles the rest of the ordinary call.
    pub fn fold(
        &mut self,
        fold: &Fold,
        base: Register,
        to: Register,
        call: impl FnOnce(&mut Compiler) -> Result<()>,
    ) -> Result<()> {
        let (ordinary, end, builtin) = (self.label(), self.label(), self.predefined(fold.name)?);
        let (left, op) = (Operand::kept(base), CompareOp::Is);
        self.emit(Instruction::JumpIfCompare { when: false, op, left, right: builtin, target: ordinary });
        self.open_folds += 1;
        self.at(self.span, |this| this.maybe(|this| this.fold_into(fold, base)))?;
        self.copy(to, Operand::temporary(base));
        self.emit(Instruction::Jump { target: end });
        self.place(ordinary);
        self.maybe(call)?;
        self.open_folds -= 1;
        self.place(end);
        Ok(())
    }

    /// For a builtin that would gather all the items first anyway.
    fn call_on_list(&mut self, fold: &Fold, base: Register) -> Result<()> {
        let count = 1 + u16::from(fold.start.is_some());
        let list = self.registers(count.into());
        let iterable = self.value(&fold.items.clauses[0].iterable)?;
        fold.start.iter().try_for_each(|start| self.compute(start, list + 1))?;
        self.start_empty(Collection::List, list);
        self.inline_clauses(fold.items, iterable, &|this| this.append(list, &fold.items.element))?;
        self.emit(Instruction::Call { count, to: base, base, names: 0 });
        Ok(())
    }

    fn fold_into(&mut self, fold: &Fold, total: Register) -> Result<()> {
        let op = match (fold.name, fold.start.map(|start| &start.kind)) {
            ("sum", _) => Some(BinaryOp::Add),
            ("any" | "all", _) => None,
            // A product of numbers is left to the builtin, which multiplies them in a balanced tree.
            ("prod", Some(ExprKind::Call(..))) => Some(BinaryOp::Mul),
            _ => return self.call_on_list(fold, total),
        };
        let (iterable, element) = (self.value(&fold.items.clauses[0].iterable)?, &fold.items.element);
        if let Some(op) = op {
            let start = self.value_or(fold.start, Value::int(0))?;
            self.copy(total, start);
            return self.inline_clauses(fold.items, iterable, &|this| {
                let (left, right) = (Operand::temporary(total), this.value(element)?);
                this.operation(Operation { op, augmented: false, to: total, left, right });
                Ok(())
            });
        }
        let (decisive, decided, end) = (fold.name == "any", self.label(), self.label());
        let [early, late] = [decisive, !decisive].map(|answer| self.constant(answer.into()));
        self.inline_clauses(fold.items, iterable, &|this| this.branch(element, decisive, decided))?;
        self.copy(total, late);
        self.emit(Instruction::Jump { target: end });
        self.place(decided);
        for slot in self.open_loops..self.open_loops + fold.items.clauses.len() as u32 {
            self.emit(Instruction::EndLoop { slot });
        }
        self.copy(total, early);
        self.place(end);
        Ok(())
    }
}
