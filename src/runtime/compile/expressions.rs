//! Expressions, as values and as conditions.

use std::rc::Rc;

use super::code::{Collection, Instruction, Operand, Operation, Register, Target};
use super::emit::Compiler;
use crate::runtime::{BinaryOp, CompareOp, Result, Slice, UnaryOp, Value, number};
use crate::syntax::Span;
use crate::syntax::tree::{Expr, ExprKind, FormatPart};

/// The value of an expression that is the same immutable one every time, and cheap to compute.
pub fn fold(expression: &Expr) -> Option<Value> {
    Some(match &expression.kind {
        ExprKind::None => Value::None,
        ExprKind::Ellipsis => Value::Ellipsis,
        ExprKind::Bool(truth) => Value::Bool(*truth),
        ExprKind::Int(number, dialect) => Value::big(number.clone(), (*dialect).into()),
        ExprKind::Float(number, dialect) => Value::Float(*number, (*dialect).into()),
        ExprKind::Str(text) => Value::from(&**text),
        ExprKind::Bytes(data) => Value::bytes(data.to_vec()),
        ExprKind::Tuple(items) => Value::tuple(items.iter().map(fold).collect::<Option<Vec<Value>>>()?),
        ExprKind::Slice(bounds) => {
            let [start, stop, step] = bounds.each_ref().map(|bound| bound.as_ref().map_or(Some(Value::None), fold));
            Value::Slice(Rc::new(Slice { start: start?, stop: stop?, step: step? }))
        }
        ExprKind::Unary(UnaryOp::Minus, operand) => {
            fold(operand).filter(Value::is_number)?.unary(UnaryOp::Minus).ok()?
        }
        ExprKind::Binary(first, rest) if rest.len() <= 4 => {
            rest.iter().try_fold(fold(first)?, |left, (op, right)| match (op, &left, fold(right)?) {
                (BinaryOp::Pow | BinaryOp::Shl, Value::Int(..), right @ Value::Int(0..=1024, _))
                | (BinaryOp::Add | BinaryOp::Sub, Value::Big(..), right @ Value::Int(..)) => {
                    left.binary(*op, &right).ok()
                }
                (.., right) => number::small_binary(*op, &left, &right),
            })?
        }
        _ => return None,
    })
}

/// Whether `compute` writes its register only once, after all reading, so that it may be a variable's.
pub fn writes_last(expression: &Expr) -> bool {
    use ExprKind::{Attribute, Binary, Call, Int, Name, Subscript, Unary};
    matches!(expression.kind, Attribute(..) | Binary(..) | Call(..) | Int(..) | Name(_) | Subscript(..) | Unary(..))
}

impl Compiler {
    /// Makes the value available, in a fresh register if it is not a constant or a variable.
    pub fn value(&mut self, expression: &Expr) -> Result<Operand> {
        if let Some(constant) = fold(expression) {
            return Ok(self.constant(constant));
        }
        if let ExprKind::Name(name) = &expression.kind
            && let Some(operand) = self.at(expression.span, |this| Ok(this.in_place(name)))?
        {
            return Ok(operand);
        }
        let to = self.register();
        self.at(expression.span, |this| this.unfolded(expression, to))?;
        Ok(Operand::temporary(to))
    }

    pub fn value_or(&mut self, expression: Option<&Expr>, absent: Value) -> Result<Operand> {
        match expression {
            Some(expression) => self.value(expression),
            None => Ok(self.constant(absent)),
        }
    }

    /// Computes the value into the next free register.
    pub fn push(&mut self, expression: &Expr) -> Result<Register> {
        let to = self.register();
        self.compute(expression, to)?;
        Ok(to)
    }

    pub fn push_operand(&mut self, from: Operand) -> Register {
        let to = self.register();
        self.copy(to, from);
        to
    }

    pub fn push_or(&mut self, expression: Option<&Expr>, absent: Value) -> Result<Register> {
        if let Some(expression) = expression {
            return self.push(expression);
        }
        let absent = self.constant(absent);
        Ok(self.push_operand(absent))
    }

    pub fn compute(&mut self, expression: &Expr, to: Register) -> Result<()> {
        self.at(expression.span, |this| {
            let Some(constant) = fold(expression) else { return this.unfolded(expression, to) };
            let from = this.constant(constant);
            this.copy(to, from);
            Ok(())
        })
    }

    fn unfolded(&mut self, expression: &Expr, to: Register) -> Result<()> {
        use ExprKind as E;
        let instruction = match &expression.kind {
            E::Name(name) => {
                self.load(name, to);
                return Ok(());
            }
            E::Builtin(name) => Instruction::Move { to, from: self.predefined(name)? },
            E::Formatted(parts) => return self.formatted(parts, to),
            E::Tuple(items) => return self.display(Collection::Tuple, items, to),
            E::List(items) => return self.display(Collection::List, items, to),
            E::Set(items) => return self.display(Collection::Set, items, to),
            E::Dict(entries) => return self.dict_display(entries, to),
            E::Comprehension(comprehension) => return self.comprehension(comprehension, to),
            E::Unary(op, operand) => Instruction::Unary { op: *op, to, from: self.value(operand)? },
            E::Not(operand) => Instruction::Not { to, from: self.value(operand)? },
            E::Binary(first, rest) => return self.chain(first, rest, to),
            E::Compare(first, rest) => return self.comparison(first, rest, to),
            E::And(operands) => return self.short_circuit(operands, false, to),
            E::Or(operands) => return self.short_circuit(operands, true, to),
            E::Conditional { test, then, otherwise } => return self.conditional(test, then, otherwise, to),
            E::Named(name, value) => {
                self.compute(value, to)?;
                self.store(&name.text, Operand::kept(to));
                return Ok(());
            }
            E::Lambda(function) => return self.function(function, to),
            E::Call(callee, arguments) => return self.call(callee, arguments, to),
            E::Attribute(object, name) => {
                Instruction::Attribute { to, object: self.value(object)?, site: self.site(&name.text) }
            }
            E::Subscript(object, key) => Instruction::Item { to, object: self.value(object)?, key: self.value(key)? },
            E::Slice(bounds) => {
                let first = self.top;
                bounds.iter().try_for_each(|bound| self.push_or(bound.as_ref(), Value::None).map(drop))?;
                Instruction::Build { collection: Collection::Slice, to, first, count: 3 }
            }
            E::Yield(_) | E::YieldFrom(_) if !self.is_function => return self.refuse("'yield' outside function"),
            E::Yield(value) => {
                let from = self.value_or(value.as_deref(), Value::None)?;
                self.suspend(Instruction::Yield { to, from, entry: 0 });
                return Ok(());
            }
            E::YieldFrom(iterable) => {
                let (iterator, nothing) = (self.push(iterable)?, self.constant(Value::None));
                self.emit(Instruction::MakeIterator { to: iterator, iterable: Operand::kept(iterator) });
                self.copy(to, nothing);
                self.suspend(Instruction::YieldFrom { to, iterator });
                return Ok(());
            }
            // Literals have been folded, which leaves `*value`.
            _ => return self.refuse("cannot use a starred expression here"),
        };
        self.emit(instruction);
        Ok(())
    }

    pub fn operation(&mut self, operation: Operation) {
        self.emit(Instruction::Binary(operation));
    }

    fn chain(&mut self, first: &Expr, rest: &[(BinaryOp, Expr)], to: Register) -> Result<()> {
        let mut left = self.value(first)?;
        let partial = if left.is_temporary() || rest.len() == 1 { left.register() } else { self.register() };
        for (index, (op, operand)) in rest.iter().enumerate() {
            let last = index + 1 == rest.len();
            let span = Span { end: if last { self.span.end } else { operand.span.end }, ..self.span };
            self.at(span, |this| {
                let (right, to) = (this.value(operand)?, if last { to } else { partial });
                this.operation(Operation { op: *op, augmented: false, to, left, right });
                left = Operand::temporary(to);
                Ok(())
            })?;
        }
        Ok(())
    }

    fn comparison(&mut self, first: &Expr, rest: &[(CompareOp, Expr)], to: Register) -> Result<()> {
        let (mut left, end, mut known) = (self.value(first)?, self.label(), None);
        for (op, operand) in rest {
            if known.is_some() {
                self.emit(Instruction::JumpIf { when: false, test: Operand::kept(to), target: end });
            }
            let right = self.value(operand)?;
            self.emit(Instruction::Compare { op: *op, to, left, right });
            known.get_or_insert(self.assigned.len());
            left = right;
        }
        self.assigned.truncate(known.unwrap_or(0));
        self.place(end);
        Ok(())
    }

    fn short_circuit(&mut self, operands: &[Expr], stop_when: bool, to: Register) -> Result<()> {
        let end = self.label();
        self.maybe(|this| {
            operands.iter().enumerate().try_for_each(|(index, operand)| {
                if index > 0 {
                    this.emit(Instruction::JumpIf { when: stop_when, test: Operand::kept(to), target: end });
                }
                this.compute(operand, to)
            })
        })?;
        self.place(end);
        Ok(())
    }

    fn conditional(&mut self, test: &Expr, then: &Expr, otherwise: &Expr, to: Register) -> Result<()> {
        let (second, end) = (self.label(), self.label());
        self.branch(test, false, second)?;
        self.maybe(|this| this.compute(then, to))?;
        self.emit(Instruction::Jump { target: end });
        self.place(second);
        self.maybe(|this| this.compute(otherwise, to))?;
        self.place(end);
        Ok(())
    }

    fn formatted(&mut self, parts: &[FormatPart], to: Register) -> Result<()> {
        let first = self.registers(parts.len());
        for (part, piece) in parts.iter().zip(first..) {
            match part {
                FormatPart::Text(text) => {
                    let from = self.constant(Value::from(&**text));
                    self.copy(piece, from);
                }
                FormatPart::Field { value, conversion, spec } => self.at(value.span, |this| {
                    let value = this.value(value)?;
                    let spec = match spec.as_slice() {
                        [] => this.constant("".into()),
                        [FormatPart::Text(text)] => this.constant(Value::from(&**text)),
                        _ => this.formatted(spec, piece).map(|()| Operand::temporary(piece))?,
                    };
                    let conversion = conversion.map_or(0, |letter| letter as u8);
                    this.emit(Instruction::Format { conversion, to: piece, value, spec });
                    Ok(())
                })?,
            }
        }
        self.emit(Instruction::Build { collection: Collection::Text, to, first, count: parts.len() as u32 });
        Ok(())
    }

    /// Jumps to `target` if the truth of `test` is `when`.
    pub fn branch(&mut self, test: &Expr, when: bool, target: Target) -> Result<()> {
        self.at(test.span, |this| {
            let instruction = match &test.kind {
                ExprKind::Not(inner) => return this.branch(inner, !when, target),
                ExprKind::And(operands) | ExprKind::Or(operands) => {
                    let deciding = matches!(test.kind, ExprKind::Or(_));
                    let past = this.label();
                    let early = if deciding == when { target } else { past };
                    let Some((last, others)) = operands.split_last() else { return Ok(()) };
                    this.maybe(|this| {
                        others.iter().try_for_each(|operand| this.branch(operand, deciding, early))?;
                        this.branch(last, when, target)
                    })?;
                    this.place(past);
                    return Ok(());
                }
                ExprKind::Compare(left, rest) if rest.len() == 1 => {
                    let (left, right) = (this.value(left)?, this.value(&rest[0].1)?);
                    Instruction::JumpIfCompare { when, op: rest[0].0, left, right, target }
                }
                _ => Instruction::JumpIf { when, test: this.value(test)?, target },
            };
            this.emit(instruction);
            Ok(())
        })
    }
}
