//! Unary and binary operators.

use cranelift_codegen::ir::InstBuilder;

use super::Translator;
use super::integers::{Int, KindOf};
use super::state::Val;
use crate::runtime::compile::code::{Operand, Operation};
use crate::runtime::jit::exits::Purpose;
use crate::runtime::jit::profile::Seen;
use crate::runtime::jit::range::Range;
use crate::runtime::number::small_binary;
use crate::runtime::value::Tag;
use crate::runtime::{BinaryOp, Kind, UnaryOp, Value};

const HIGHEST_UNROLLED_POWER: i128 = 8;

impl Translator<'_> {
    pub(super) fn binary(&mut self, operation: Operation) -> Option<()> {
        let Operation { op, to, left, right, .. } = operation;
        if let Some(result) = self.arithmetic(operation, self.observed_output(to).seen) {
            // A variable is mostly read several times, and each would compute the rest again.
            let result = match &result {
                Val::Int(int)
                    if !self.is_temporary(to) && self.observed_output(to).seen.range().is_some_and(Range::is_word) =>
                {
                    self.exact(int).map_or(result, Val::from)
                }
                _ => result,
            };
            self.finish(to, result);
        } else if let Some(result) = self.call_operator(operation) {
            result.into_iter().for_each(|result| self.finish_with_result(to, result));
        } else {
            let is_sequence = matches!(self.tag_of(left)?, Tag::Str | Tag::Bytes | Tag::List | Tag::Tuple);
            let is_quiet = match op {
                BinaryOp::Add => self.tag_of(left) == self.tag_of(right),
                _ => op == BinaryOp::Mul && !operation.augmented && self.tag_of(right) == Some(Tag::Int),
            };
            (is_sequence && is_quiet).then(|| self.quietly())?;
        }
        Some(())
    }

    /// Inlines the method of a script's class. Gives the slot of its result, if it returns.
    pub(super) fn call_operator(
        &mut self,
        Operation { op, augmented, left, right, .. }: Operation,
    ) -> Option<Option<usize>> {
        let [plain, _, in_place] = op.spellings().1;
        let class = self.class_of(left)?;
        let name = if augmented && class.special(in_place).is_some() { return None } else { plain };
        let method = self.special_method(&class, name)?;
        self.assume_special(&class, in_place);
        self.is_asked_second(right, &class).then_some(())?;
        self.inline_method(method, &[left, right], Purpose::Operator)
    }

    pub(super) fn arithmetic(&mut self, Operation { op, left, right, .. }: Operation, seen: Seen) -> Option<Val> {
        let (a, b, operands) = (self.peek(left), self.peek(right), self.observed_input(right).seen);
        if let (Val::Const(a), Val::Const(b)) = (&a, &b)
            && let Some(result) = small_binary(op, a, b)
        {
            return Some(Val::Const(result));
        }
        match (a.tag(), b.tag()) {
            (Some(Tag::Native), _) | (_, Some(Tag::Native)) => {
                self.field_operation(op, &a, &b, operands).filter(|_| seen.is_only_pooled())
            }
            (Some(Tag::Float), _) | (_, Some(Tag::Float)) => self.float_operation(op, &a, &b),
            (Some(Tag::Bool), Some(Tag::Bool)) if matches!(op, BinaryOp::And | BinaryOp::Or | BinaryOp::Xor) => {
                let (a, b, builder) = (self.truth_byte(&a), self.truth_byte(&b), self.builder.ins());
                Some(Val::Bool(match op {
                    BinaryOp::And => builder.band(a, b),
                    BinaryOp::Or => builder.bor(a, b),
                    _ => builder.bxor(a, b),
                }))
            }
            _ => {
                let (mut x, mut y) = (self.integer(&a)?, self.integer(&b)?);
                if op == BinaryOp::Div {
                    let kind = self.join_kinds(x.kind, y.kind);
                    seen.is_among(&[Tag::Float]).then(|| self.guard_python(kind))??;
                    return self.float_operation(op, &a, &b);
                }
                // A signed word beside an unsigned one would make two words of the result.
                if !x.range.hull(y.range).is_word() && matches!(op, BinaryOp::Or | BinaryOp::Xor) {
                    (x, y) = (self.as_seen(x, left), self.as_seen(y, right));
                }
                self.integer_operation(op, x, y, operands, seen).map(Val::from)
            }
        }
    }

    /// Narrows an exact integer to one word, if the operand has never needed more here.
    pub(super) fn as_seen(&mut self, int: Int, operand: Operand) -> Int {
        match self.observed_input(operand).seen.range() {
            Some(range) if !int.is_deferred() => self.narrow(int, range),
            _ => int,
        }
    }

    /// `operands` has the right operands so far, and `results` the results.
    fn integer_operation(&mut self, op: BinaryOp, left: Int, right: Int, operands: Seen, results: Seen) -> Option<Int> {
        match op {
            BinaryOp::MatMul | BinaryOp::Div => None,
            BinaryOp::FloorDiv | BinaryOp::Mod => self.divide(op, left, &right, operands, results),
            BinaryOp::Shl => self.count(&right, operands).and_then(|count| self.operate(op, left, count, results)),
            BinaryOp::Shr => self.count(&right, operands).and_then(|count| self.shift_right(&left, &count)),
            BinaryOp::Pow => self.power(left, &right, operands, results),
            _ => self.operate(op, left, right, results),
        }
    }

    fn power(&mut self, base: Int, exponent: &Int, exponents: Seen, results: Seen) -> Option<Int> {
        let one = Int { kind: base.kind, ..self.constant(1, Kind::Python) };
        match (base.range.constant(), exponent.range.constant()) {
            (Some(2), _) => {
                self.count(exponent, exponents).and_then(|count| self.operate(BinaryOp::Shl, one, count, results))
            }
            (Some(-1), _) if !exponents.has_negative() => {
                let exponent = self.integer_within(&Val::Int(exponent.clone()), Range::UNSIGNED)?;
                let parity = self.builder.and(exponent.low, 1);
                let doubled = self.builder.times(parity, -2);
                Some(Int::word(self.builder.add(doubled, 1), Range::new(-1, 1), base.kind))
            }
            (_, Some(times @ 1..=HIGHEST_UNROLLED_POWER)) => {
                // An even power is natural where the lower ones need not be.
                let results = if base.range.low < 0 { results.with_negatives() } else { results };
                let base = self.exact(&base).unwrap_or(base);
                (1..times).try_fold(base.clone(), |power, _| self.operate(BinaryOp::Mul, power, base.clone(), results))
            }
            _ => None,
        }
    }

    pub(super) fn unary(&mut self, op: UnaryOp, to: u32, from: Operand) -> Option<()> {
        let (value, seen) = (self.peek(from), self.observed_output(to).seen);
        let result = match (op, self.float(&value)) {
            (UnaryOp::Minus, Some((number, kind))) => Val::Float(self.builder.ins().fneg(number), kind),
            _ if value.tag() == Some(Tag::Instance) => {
                let name =
                    if op == UnaryOp::Minus { "__neg__" } else { (op == UnaryOp::Invert).then_some("__invert__")? };
                let method = self.class_of(from).and_then(|class| self.special_method(&class, name))?;
                let result = self.inline_method(method, &[from], Purpose::Result)?;
                result.into_iter().for_each(|result| self.finish_with_result(to, result));
                return Some(());
            }
            (UnaryOp::Plus, _) => self.integer(&value)?.into(),
            _ => {
                let int = self.integer(&value)?;
                // Sage's `~` is the reciprocal.
                let int = match op {
                    UnaryOp::Invert if seen.has(Tag::Rational) => return None,
                    UnaryOp::Invert => {
                        self.guard_python(int.kind).map(|()| Int { kind: KindOf::Known(Kind::Python), ..int })?
                    }
                    _ => int,
                };
                let start = self.integer(&Val::Const(Value::int(-i64::from(op == UnaryOp::Invert))))?;
                self.operate(BinaryOp::Sub, start, int, seen)?.into()
            }
        };
        self.finish(to, result);
        Some(())
    }
}
