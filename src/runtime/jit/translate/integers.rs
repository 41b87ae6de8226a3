//! Integers in machine words.
//!
//! Where the bounds of a result exceed a word, only its lowest word is computed, and the rest is deferred. Cipher code
//! mostly masks such a result, and then the rest is never needed. Otherwise it is computed later, in one word with a
//! check for overflow or in two, as the profile suggests.

use std::rc::Rc;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I8, I16, I64};
use cranelift_codegen::ir::{self, InstBuilder};

use super::Translator;
use super::emit::Place;
use super::ownership::Words;
use super::state::{Register, Slot, Type, Val};
use crate::runtime::jit::exits::Cause;
use crate::runtime::jit::helpers;
use crate::runtime::jit::layout::{self, FIRST, KIND, SECOND};
use crate::runtime::jit::profile::Seen;
use crate::runtime::jit::range::Range;
use crate::runtime::value::Tag;
use crate::runtime::{BinaryOp, Kind, Value};

/// A guard's way out has to rebuild all of them.
const MOST_DEFERRED_OPERATIONS: usize = 12;
const LONGEST_SHIFT: i128 = 1024;

#[derive(Clone)]
pub struct Int {
    pub kind: KindOf,
    pub range: Range,
    /// The number modulo 2^64.
    pub low: ir::Value,
    pub high: High,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum KindOf {
    Known(Kind),
    /// A word that is 0 or 1.
    Computed(ir::Value),
}

#[derive(Clone)]
pub enum High {
    /// The range fits a signed or an unsigned word.
    Implied,
    Word(ir::Value),
    Deferred(Rc<Deferred>),
}

pub struct Deferred {
    pub op: BinaryOp,
    pub left: Int,
    pub right: Int,
    /// What the exact result is guessed to lie in; `None` if that is beyond 128 bits.
    expected: Option<Range>,
    cause: Cause,
    operations: usize,
}

impl KindOf {
    pub fn known(self) -> Option<Kind> {
        if let KindOf::Known(kind) = self { Some(kind) } else { None }
    }
}

impl Int {
    pub fn word(low: ir::Value, range: Range, kind: KindOf) -> Int {
        Int { kind, range, low, high: High::Implied }
    }

    pub fn python(low: ir::Value, range: Range) -> Val {
        Int::word(low, range, KindOf::Known(Kind::Python)).into()
    }

    pub fn is_deferred(&self) -> bool {
        matches!(self.high, High::Deferred(_))
    }

    fn expected(&self) -> Option<Range> {
        if let High::Deferred(it) = &self.high { it.expected } else { Some(self.range) }
    }

    pub fn can_be_exact(&self) -> bool {
        self.expected().is_some()
    }

    fn operations(&self) -> usize {
        if let High::Deferred(it) = &self.high { it.operations } else { 0 }
    }
}

impl From<Int> for Val {
    fn from(int: Int) -> Val {
        match (int.range.constant(), int.kind) {
            (Some(number), KindOf::Known(kind)) => Val::Const(Value::wide(number, kind)),
            _ => Val::Int(int),
        }
    }
}

impl Translator<'_> {
    /// A truth value counts as an integer.
    pub(super) fn integer(&mut self, value: &Val) -> Option<Int> {
        match value {
            Val::Int(int) => Some(int.clone()),
            Val::Const(constant) => constant.as_wide().map(|(number, kind)| self.constant(number, kind)),
            &Val::Bool(truth) => {
                Some(Int::word(self.builder.ins().uextend(I64, truth), Range::new(0, 1), KindOf::Known(Kind::Python)))
            }
            _ => None,
        }
    }

    pub(super) fn constant(&mut self, number: i128, kind: Kind) -> Int {
        let (range, low) = (Range::only(number), self.builder.word(number as i64));
        let high = if range.is_word() { High::Implied } else { High::Word(self.builder.word((number >> 64) as i64)) };
        Int { kind: KindOf::Known(kind), range, low, high }
    }

    /// An integer that a guard has shown to lie within `wanted`, which fits a word.
    pub(super) fn integer_within(&mut self, value: &Val, wanted: Range) -> Option<Int> {
        let int = self.integer(value)?;
        self.exact(&int).map(|int| self.narrow(int, wanted))
    }

    pub(super) fn load_integer(&mut self, place: Place, seen: Seen) -> Int {
        let range = seen.range().unwrap_or(Range::ANY);
        let builder = &mut self.builder;
        let (head, expected, kind) = match seen.kind() {
            Some(kind) => (builder.load_part(I16, place), layout::head(Tag::Int, kind), KindOf::Known(kind)),
            None => (
                builder.load_part(I8, place),
                Tag::Int as i64,
                KindOf::Computed(builder.load_part(I8, place.plus(KIND))),
            ),
        };
        // The tag of a wide integer is one more than that of a small one.
        let (low, is_wide) = (builder.load_as(I64, place.plus(FIRST)), builder.add(head, -expected));
        let (sign, mut high) = (builder.sign(low), High::Implied);
        if range.is_signed_word() {
            let is_small = builder.is(head, expected);
            let failed = builder.expect(is_small, true);
            if range == Range::NATURAL {
                let is_negative = builder.compare(IntCC::SignedLessThan, low, 0);
                builder.expect_or(is_negative, false, failed);
            }
            self.leave_from(failed, self.cause.clone());
            return Int { kind, range, low, high };
        }
        let is_wrong = match range {
            Range::UNSIGNED => {
                let stored = builder.load_as(I64, place.plus(SECOND));
                let (has_wrong_tag, is_too_wide) =
                    (builder.ins().iadd(is_wide, sign), builder.ins().band(stored, sign));
                builder.ins().bor(has_wrong_tag, is_too_wide)
            }
            _ => {
                let stored = builder.load_as(I64, place.plus(SECOND));
                high = High::Word(builder.ins().select(is_wide, stored, sign));
                builder.shift_right(is_wide, 1)
            }
        };
        self.guard_not(is_wrong);
        Int { kind, range, low, high }
    }

    pub(super) fn integer_words(&mut self, int: &Int) -> Words {
        let kind = self.kind_word(int.kind);
        let kind = self.builder.shift_left(kind, 8);
        let head = self.builder.or(kind, Tag::Int as i64);
        if int.range.is_signed_word() {
            return Words { head, first: Some(int.low), second: None };
        }
        let high = self.high_word(int);
        let is_wide = if int.range.is_word() {
            self.builder.shift_right(int.low, 63)
        } else {
            let sign = self.builder.sign(int.low);
            let differs = self.builder.ins().icmp(IntCC::NotEqual, high, sign);
            self.builder.ins().uextend(I64, differs)
        };
        Words { head: self.builder.ins().iadd(head, is_wide), first: Some(int.low), second: Some(high) }
    }

    pub(super) fn kind_word(&mut self, kind: KindOf) -> ir::Value {
        match kind {
            KindOf::Known(kind) => self.builder.word(kind as i64),
            KindOf::Computed(kind) => kind,
        }
    }

    pub(super) fn join_kinds(&mut self, left: KindOf, right: KindOf) -> KindOf {
        match (left, right) {
            (KindOf::Known(Kind::Sage), _) | (_, KindOf::Known(Kind::Python)) => left,
            (KindOf::Computed(left), KindOf::Computed(right)) => KindOf::Computed(self.builder.ins().bor(left, right)),
            _ => right,
        }
    }

    /// `None` if it is surely Sage's.
    pub(super) fn guard_python(&mut self, kind: KindOf) -> Option<()> {
        match kind {
            KindOf::Known(kind) => return (kind == Kind::Python).then_some(()),
            KindOf::Computed(is_sage) => self.guard_not(is_sage),
        }
        Some(())
    }

    pub(super) fn high_word(&mut self, int: &Int) -> ir::Value {
        match int.high {
            High::Word(high) => high,
            High::Implied if int.range.low >= 0 => self.builder.word(0),
            High::Implied => self.builder.sign(int.low),
            High::Deferred(_) => unreachable!("the integer has been made exact"),
        }
    }

    pub(super) fn double_word(&mut self, int: &Int) -> ir::Value {
        let high = self.high_word(int);
        self.builder.ins().iconcat(int.low, high)
    }

    fn split(&mut self, number: ir::Value, range: Range, kind: KindOf) -> Int {
        let (low, high) = self.builder.ins().isplit(number);
        Int { kind, range, low, high: if range.is_word() { High::Implied } else { High::Word(high) } }
    }

    /// Guards that an exact integer lies within `wanted`, which fits a word or is everything.
    pub(super) fn narrow(&mut self, int: Int, wanted: Range) -> Int {
        if int.range.is_within(wanted) {
            return int;
        }
        let range = int.range.narrowed(wanted);
        if !int.range.hull(range).is_word() {
            // Then the low word alone does not tell, as it may be read with a sign or without.
            let (found, expected) = (self.high_word(&int), self.high_word(&Int::word(int.low, range, int.kind)));
            let fits = self.builder.ins().icmp(IntCC::Equal, found, expected);
            self.guard(fits);
        }
        let tested = if int.range.hull(range).is_word() {
            int.range
        } else if range.low < 0 {
            Range::SIGNED
        } else {
            Range::UNSIGNED
        };
        if !tested.is_within(range) {
            let above_low = self.builder.add(int.low, (range.low as i64).wrapping_neg());
            let is_inside =
                self.builder.compare(IntCC::UnsignedLessThanOrEqual, above_low, (range.high - range.low) as i64);
            self.guard(is_inside);
        }
        let narrowed = Int::word(int.low, range, int.kind);
        let before = Val::Int(int);
        for held in self.state.registers.iter_mut().filter(|held| held.value.is_same(&before)) {
            held.value = Val::Int(narrowed.clone());
        }
        narrowed
    }

    /// For `+ - * & | ^`, and `<<` by an exact count within `LONGEST_SHIFT`. `seen` has the instruction's results.
    pub(super) fn operate(&mut self, op: BinaryOp, left: Int, right: Int, seen: Seen) -> Option<Int> {
        let kind = if op == BinaryOp::Shl { left.kind } else { self.join_kinds(left.kind, right.kind) };
        let (range, low) = (left.range.apply(op, right.range), self.wrapping(op, &left, &right));
        if range.is_word() {
            return Some(Int::word(low, range, kind));
        }
        let is_long = left.operations() + right.operations() >= MOST_DEFERRED_OPERATIONS;
        let (left, right) = if is_long { (self.exact(&left)?, self.exact(&right)?) } else { (left, right) };
        let expected = left.expected().zip(right.expected()).and_then(|(a, b)| {
            let range = a.apply(op, b);
            let can_be_checked = op != BinaryOp::Mul || range.is_bounded() || a.is_word() && b.is_word();
            if range.is_word() {
                Some(range)
            } else {
                seen.range().filter(|_| can_be_checked).map(|it| range.narrowed(it))
            }
        });
        let (cause, operations) = (self.cause.clone(), 1 + left.operations() + right.operations());
        Some(Int {
            kind,
            range,
            low,
            high: High::Deferred(Rc::new(Deferred { op, left, right, expected, cause, operations })),
        })
    }

    fn wrapping(&mut self, op: BinaryOp, left: &Int, right: &Int) -> ir::Value {
        let (a, b, builder) = (left.low, right.low, self.builder.ins());
        let low = match op {
            BinaryOp::Add => builder.iadd(a, b),
            BinaryOp::Sub => builder.isub(a, b),
            BinaryOp::Mul => builder.imul(a, b),
            BinaryOp::And => builder.band(a, b),
            BinaryOp::Or => builder.bor(a, b),
            BinaryOp::Xor => builder.bxor(a, b),
            _ => builder.ishl(a, b),
        };
        if op == BinaryOp::Shl { self.zero_unless_shorter(low, right) } else { low }
    }

    /// The processor takes the count of a shift modulo 64.
    fn zero_unless_shorter(&mut self, shifted: ir::Value, count: &Int) -> ir::Value {
        if count.range.high < 64 {
            return shifted;
        }
        let (is_short, zero) = (self.builder.compare(IntCC::UnsignedLessThan, count.low, 64), self.builder.word(0));
        self.builder.ins().select(is_short, shifted, zero)
    }

    /// Computes what was deferred; `None` if it has been seen to exceed 128 bits.
    pub(super) fn exact(&mut self, int: &Int) -> Option<Int> {
        let High::Deferred(it) = &int.high else { return Some(int.clone()) };
        let (expected, left, right) = (it.expected?, self.exact(&it.left)?, self.exact(&it.right)?);
        let range = left.range.apply(it.op, right.range);
        if range.is_word() {
            return Some(Int::word(int.low, range, int.kind));
        }
        let cause = std::mem::replace(&mut self.cause, it.cause.clone());
        let wanted = expected.widened();
        let result = match self.checked(it.op, &left, &right, wanted) {
            Some((low, fits)) => Int::word(low, range.narrowed(fits), int.kind),
            None => {
                let number = self.in_two_words(it.op, &left, &right);
                self.split(number, range, int.kind)
            }
        };
        let result =
            if result.range.is_signed_word() && wanted.is_signed_word() { result } else { self.narrow(result, wanted) };
        self.cause = cause;
        Some(result)
    }

    /// The operation in one word with a guard against overflow, and the range of that word.
    fn checked(&mut self, op: BinaryOp, left: &Int, right: &Int, wanted: Range) -> Option<(ir::Value, Range)> {
        let suits = |it: &Range| [wanted, left.range, right.range].iter().all(|range| range.is_within(*it));
        let word = [Range::SIGNED, Range::UNSIGNED].into_iter().find(suits)?;
        let (a, b, is_signed, builder) = (left.low, right.low, word == Range::SIGNED, self.builder.ins());
        let (low, overflows) = match (op, is_signed) {
            (BinaryOp::Add, true) => builder.sadd_overflow(a, b),
            (BinaryOp::Add, false) => builder.uadd_overflow(a, b),
            (BinaryOp::Sub, true) => builder.ssub_overflow(a, b),
            (BinaryOp::Sub, false) => builder.usub_overflow(a, b),
            (BinaryOp::Mul, true) => builder.smul_overflow(a, b),
            (BinaryOp::Mul, false) => builder.umul_overflow(a, b),
            (BinaryOp::Shl, _) => {
                let low = self.wrapping(op, left, right);
                let back = if is_signed { self.builder.ins().sshr(low, b) } else { self.builder.ins().ushr(low, b) };
                (low, self.builder.ins().icmp(IntCC::NotEqual, back, a))
            }
            _ => return None,
        };
        self.guard_not(overflows);
        Some((low, word))
    }

    fn in_two_words(&mut self, op: BinaryOp, left: &Int, right: &Int) -> ir::Value {
        let (a, b) = (self.double_word(left), self.double_word(right));
        let may_overflow = !left.range.apply(op, right.range).is_bounded();
        let builder = self.builder.ins();
        let (result, overflows) = match op {
            BinaryOp::And => return builder.band(a, b),
            BinaryOp::Or => return builder.bor(a, b),
            BinaryOp::Xor => return builder.bxor(a, b),
            BinaryOp::Add if !may_overflow => return builder.iadd(a, b),
            BinaryOp::Sub if !may_overflow => return builder.isub(a, b),
            BinaryOp::Mul if !may_overflow => return builder.imul(a, b),
            BinaryOp::Shl if !may_overflow && right.range.high < 128 => return builder.ishl(a, right.low),
            BinaryOp::Add => builder.sadd_overflow(a, b),
            BinaryOp::Sub => builder.ssub_overflow(a, b),
            BinaryOp::Mul => {
                // Only two large unsigned words overflow, and their product then looks negative.
                let product = builder.imul(a, b);
                let [left, right] = [left, right].map(|factor| self.narrow_to_a_word(factor));
                let (highs, high) = (self.builder.ins().bor(left, right), self.builder.ins().isplit(product).1);
                let turned_negative = self.builder.ins().band_not(high, highs);
                (product, self.builder.compare(IntCC::SignedLessThan, turned_negative, 0))
            }
            _ => {
                let shifted = builder.ishl(a, right.low);
                let back = self.builder.ins().sshr(shifted, right.low);
                let (has_lost_bits, is_long) = (
                    self.builder.ins().icmp(IntCC::NotEqual, back, a),
                    self.builder.compare(IntCC::UnsignedGreaterThan, right.low, 127),
                );
                (shifted, self.builder.ins().bor(has_lost_bits, is_long))
            }
        };
        self.guard_not(overflows);
        result
    }

    /// Gives the high word of a factor that a guard has shown to fit a word.
    fn narrow_to_a_word(&mut self, factor: &Int) -> ir::Value {
        let wanted = if factor.range.is_word() { Range::ANY } else { Range::SIGNED };
        let factor = self.narrow(factor.clone(), wanted);
        self.high_word(&factor)
    }

    pub(super) fn make_exact(&mut self, slot: Slot) {
        let value = self.held(slot).clone();
        if let Val::Int(int) = &value
            && int.is_deferred()
        {
            match self.exact(int) {
                Some(exact) => self.state.registers[slot] = Register::new(Val::Int(exact)),
                None => {
                    let words = self.make_by_recipe(&value);
                    self.set_owned(slot, words, Type::ANY);
                }
            }
        }
    }

    /// The count of a shift, or an exponent. `seen` has the counts so far.
    pub(super) fn count(&mut self, count: &Int, seen: Seen) -> Option<Int> {
        let count = self
            .exact(count)
            .filter(|it| !seen.has_negative() && it.range.high >= 0 && it.range.low <= LONGEST_SHIFT)?;
        let is_short = seen.range().is_some() && !seen.exceeds_6_bits();
        Some(self.narrow(count, Range::new(0, if is_short { 63 } else { LONGEST_SHIFT })))
    }

    pub(super) fn shift_right(&mut self, left: &Int, count: &Int) -> Option<Int> {
        if let High::Deferred(it) = &left.high
            && (it.op == BinaryOp::Mul && count.range.low >= 64)
            && [&it.left, &it.right].iter().all(|factor| factor.expected().is_some_and(Range::is_unsigned_word))
        {
            let [a, b] = [self.exact(&it.left)?, self.exact(&it.right)?].map(|it| self.narrow(it, Range::UNSIGNED).low);
            let high = Int::word(self.builder.ins().umulhi(a, b), Range::UNSIGNED, left.kind);
            let rest = Int::word(
                self.builder.add(count.low, -64),
                count.range.apply(BinaryOp::Sub, Range::only(64)),
                count.kind,
            );
            return self.shift_right(&high, &rest);
        }
        let left = self.exact(left)?;
        let range = left.range.apply(BinaryOp::Shr, count.range);
        let range = if left.range.is_bounded() {
            range
        } else {
            Range::new(
                left.range.low.min(0) >> count.range.low.min(127),
                left.range.high.max(0) >> count.range.low.min(127),
            )
        };
        let at_most = |this: &mut Self, most: i64| {
            let limit = this.builder.word(most);
            if count.range.high <= most.into() { count.low } else { this.builder.ins().umin(count.low, limit) }
        };
        let low = if left.range.is_signed_word() {
            let count = at_most(self, 63);
            self.builder.ins().sshr(left.low, count)
        } else if left.range.is_word() {
            let shifted = self.builder.ins().ushr(left.low, count.low);
            self.zero_unless_shorter(shifted, count)
        } else {
            let (number, count) = (self.double_word(&left), at_most(self, 127));
            let shifted = self.builder.ins().sshr(number, count);
            return Some(self.split(shifted, range, left.kind));
        };
        Some(Int::word(low, range, left.kind))
    }

    /// `//` or `%`. `seen` has the divisors so far.
    pub(super) fn divide(&mut self, op: BinaryOp, left: Int, right: &Int, seen: Seen, results: Seen) -> Option<Int> {
        let kind = self.join_kinds(left.kind, right.kind);
        if let Some(power) = right.range.constant().filter(|&it| it > 0 && it & (it - 1) == 0) {
            let operand =
                self.constant(if op == BinaryOp::Mod { power - 1 } else { power.ilog2().into() }, Kind::Python);
            let left = Int { kind, ..left };
            return if op == BinaryOp::Mod {
                self.operate(BinaryOp::And, left, operand, results)
            } else {
                self.shift_right(&left, &operand)
            };
        }
        let is_positive_word = right.range.is_unsigned_word() || seen.range().is_some_and(Range::is_unsigned_word);
        let right = self.exact(right).filter(|it| is_positive_word && it.range.high > 0)?;
        let divisor = self.narrow(right, Range::new(1, u64::MAX.into()));
        if op == BinaryOp::Mod {
            return Some(Int::word(self.residue(&left, &divisor)?, Range::new(0, divisor.range.high - 1), kind));
        }
        let left = self.exact(&left)?;
        let quotient = if left.range.is_unsigned_word() {
            self.builder.ins().udiv(left.low, divisor.low)
        } else if left.range.is_word() {
            // For a negative number, `n // d` is `~(~n // d)`.
            let sign = self.builder.sign(left.low);
            let flipped = self.builder.ins().bxor(left.low, sign);
            let quotient = self.builder.ins().udiv(flipped, divisor.low);
            self.builder.ins().bxor(quotient, sign)
        } else {
            return None;
        };
        Some(Int::word(quotient, Range::new(left.range.low.min(0), left.range.high.max(0) / divisor.range.low), kind))
    }

    /// A sum or product that may exceed 128 bits is reduced part by part.
    fn residue(&mut self, int: &Int, modulus: &Int) -> Option<ir::Value> {
        if let High::Deferred(it) = &int.high
            && it.expected.is_none_or(|range| !range.is_bounded())
            && matches!(it.op, BinaryOp::Add | BinaryOp::Sub | BinaryOp::Mul)
        {
            let mut part =
                |part: &Int| match it.op == BinaryOp::Mul && !part.is_deferred() && part.range.is_unsigned_word() {
                    true => Some(part.low),
                    false => self.residue(part, modulus),
                };
            let (left, right, op) = (part(&it.left)?, part(&it.right)?, self.keep(it.op));
            return Some(self.builder.call(helpers::modular as *const (), &[op, left, right, modulus.low]));
        }
        let int = self.exact(int)?;
        Some(if int.range.is_unsigned_word() && int.range.high < 2 * modulus.range.low {
            // As for an index that has gone round once at most.
            let less = self.builder.ins().isub(int.low, modulus.low);
            self.builder.ins().umin(int.low, less)
        } else if int.range.is_unsigned_word() {
            self.builder.ins().urem(int.low, modulus.low)
        } else if int.range.is_word() && modulus.range.is_signed_word() {
            let rest = self.builder.ins().srem(int.low, modulus.low);
            let sign = self.builder.sign(rest);
            let correction = self.builder.ins().band(sign, modulus.low);
            self.builder.ins().iadd(rest, correction)
        } else {
            let high = self.high_word(&int);
            self.builder.call(helpers::residue as *const (), &[int.low, high, modulus.low])
        })
    }
}
