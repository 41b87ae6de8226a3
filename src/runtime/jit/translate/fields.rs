//! Floats, and the elements of small fields.

use cranelift_codegen::ir::condcodes::FloatCC;
use cranelift_codegen::ir::types::{F64, I32, I64};
use cranelift_codegen::ir::{self, InstBuilder};

use super::Translator;
use super::emit::Place;
use super::state::Val;
use crate::runtime::jit::helpers;
use crate::runtime::jit::layout::{LOGARITHM, NUMBER};
use crate::runtime::jit::profile::Seen;
use crate::runtime::jit::range::Range;
use crate::runtime::value::{Pooled, Tag};
use crate::runtime::{BinaryOp, Handle, Kind, Pool, Value};

impl Translator<'_> {
    pub(super) fn float(&mut self, value: &Val) -> Option<(ir::Value, Kind)> {
        match *value {
            Val::Float(number, kind) => Some((number, kind)),
            Val::Const(Value::Float(number, kind)) => Some((self.builder.ins().f64const(number), kind)),
            _ => None,
        }
    }

    /// A float, or an integer within these bounds as one.
    pub(super) fn as_float(&mut self, value: &Val, within: Range) -> Option<(ir::Value, Kind)> {
        self.float(value).or_else(|| {
            let int = self.integer_within(value, within)?;
            Some((self.builder.ins().fcvt_from_sint(F64, int.low), Kind::Python))
        })
    }

    pub(super) fn float_operation(&mut self, op: BinaryOp, left: &Val, right: &Val) -> Option<Val> {
        if !matches!(op, BinaryOp::Add | BinaryOp::Sub | BinaryOp::Mul | BinaryOp::Div | BinaryOp::Pow) {
            return None;
        }
        let are_integers = left.tag() != Some(Tag::Float) && right.tag() != Some(Tag::Float);
        let within = if are_integers { Range::EXACT_IN_FLOAT } else { Range::SIGNED };
        let ((a, left_kind), (b, right_kind)) = (self.as_float(left, within)?, self.as_float(right, within)?);
        let result = match (op, right) {
            (BinaryOp::Add, _) => self.builder.ins().fadd(a, b),
            (BinaryOp::Sub, _) => self.builder.ins().fsub(a, b),
            (BinaryOp::Mul, _) => self.builder.ins().fmul(a, b),
            (BinaryOp::Div, _) => {
                self.guard_float(FloatCC::NotEqual, b, 0.0);
                self.builder.ins().fdiv(a, b)
            }
            _ if left_kind.join(right_kind) == Kind::Sage => return None,
            _ => {
                // Even a square goes to the C library, whose last bit may differ from that of a product.
                if !matches!(right, Val::Const(Value::Int(2, _))) {
                    self.guard_float(FloatCC::GreaterThan, a, 0.0);
                }
                let [a, b] = [a, b].map(|number| self.builder.ins().bitcast(I64, ir::MemFlagsData::new(), number));
                let bits = self.builder.call(helpers::power as *const (), &[a, b]);
                let power = self.builder.ins().bitcast(F64, ir::MemFlagsData::new(), bits);
                self.guard_float(FloatCC::LessThan, power, f64::INFINITY);
                power
            }
        };
        Some(Val::Float(result, left_kind.join(right_kind)))
    }

    pub(super) fn guard_float(&mut self, condition: FloatCC, number: ir::Value, bound: f64) {
        let bound = self.builder.ins().f64const(bound);
        let holds = self.builder.ins().fcmp(condition, number, bound);
        self.guard(holds);
    }

    pub(super) fn member(&mut self, value: &Val) -> Option<(&'static Pool, ir::Value)> {
        match *value {
            Val::Member(pool, member) => Some((pool, member)),
            Val::Const(Value::Native(Handle::Pooled(member))) => Some((member.pool, self.builder.address(member))),
            _ => None,
        }
    }

    pub(super) fn number_of(&mut self, member: ir::Value) -> ir::Value {
        self.builder.load_part(I32, Place::new(member, NUMBER))
    }

    /// What `Pooled::apply` does. `seen` has the right operands so far.
    pub(super) fn field_operation(&mut self, op: BinaryOp, left: &Val, right: &Val, seen: Seen) -> Option<Val> {
        let Some((pool, a)) = self.member(left) else {
            let commutes = matches!(op, BinaryOp::Add | BinaryOp::Mul) && self.member(right).is_some();
            return self.field_operation(op, commutes.then_some(right)?, left, Seen::default());
        };
        let logarithm = |this: &mut Self, member| this.builder.load_part(I32, Place::new(member, LOGARITHM));
        let power = |this: &mut Self, powers: &[&Pooled], exponent| {
            let powers = this.builder.address(powers.as_ptr());
            let place = this.builder.index(powers, exponent, 8);
            Val::Member(pool, this.builder.load_as(I64, place))
        };
        let (helper, b) = match (op, self.member(right), pool.powers.get()) {
            (_, Some((other, _)), _) if !std::ptr::eq(pool, other) => return None,
            (BinaryOp::Add | BinaryOp::Sub, Some((_, b)), _) if pool.adds_by_xor => {
                let (a, b, members) = (self.number_of(a), self.number_of(b), self.builder.address(pool.member(0)?));
                let sum = self.builder.ins().bxor(a, b);
                return Some(Val::Member(pool, self.builder.index(members, sum, size_of::<Pooled>() as i32).base));
            }
            (BinaryOp::Mul, Some((_, b)), Some(powers)) => {
                let (a, b) = (logarithm(self, a), logarithm(self, b));
                let exponent = self.builder.ins().iadd(a, b);
                return Some(power(self, powers, exponent));
            }
            (_, Some((_, b)), _) => (helpers::with_member as *const (), b),
            _ if right.tag() != Some(Tag::Int) => return None,
            (BinaryOp::Pow, None, Some(powers))
                if !seen.has_negative() && !matches!(right, Val::Const(Value::Int(..0, _))) =>
            {
                let times = self.integer_within(right, Range::new(0, 1 << 40))?.low;
                let (number, of_base, period) =
                    (self.number_of(a), logarithm(self, a), self.builder.word(pool.period.0.into()));
                let product = self.builder.ins().imul(of_base, times);
                // Zero's logarithm leads to zero, but its zeroth power is one.
                let (usual, of_zero) =
                    (self.builder.ins().urem(product, period), self.builder.ins().select(times, of_base, times));
                let exponent = self.builder.ins().select(number, usual, of_zero);
                return Some(power(self, powers, exponent));
            }
            _ => (helpers::with_integer as *const (), self.integer_within(right, Range::SIGNED)?.low),
        };
        let op = self.keep(op);
        let result = self.builder.call(helper, &[op, a, b]);
        self.guard(result);
        Some(Val::Member(pool, result))
    }
}
