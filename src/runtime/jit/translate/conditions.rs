//! Truth and comparisons. Each gives a constant truth value or a computed one.

use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::types::I8;
use cranelift_codegen::ir::{self, InstBuilder};

use super::Translator;
use super::integers::Int;
use super::state::Val;
use crate::runtime::compile::code::Operand;
use crate::runtime::jit::exits::{Make, Purpose};
use crate::runtime::jit::helpers;
use crate::runtime::jit::layout::VALUE;
use crate::runtime::jit::range::Range;
use crate::runtime::value::Tag;
use crate::runtime::{BinaryOp, CompareOp, Value, holds};

fn known(truth: bool) -> Val {
    Val::Const(truth.into())
}

/// The items of a short tuple that need not be read from memory.
pub fn parts_of_tuple(value: &Val) -> Option<Vec<Val>> {
    match value {
        Val::Virtual(it) if it.make == Make::Tuple => Some(it.parts.clone()),
        Val::Const(Value::Tuple(items)) if items.len() <= 16 => Some(items.iter().cloned().map(Val::Const).collect()),
        _ => None,
    }
}

/// The items of two such tuples, if they are as many and all integers.
fn paired_integers(left: &Val, right: &Val) -> Option<(Vec<Val>, Vec<Val>)> {
    let (left, right) = parts_of_tuple(left).zip(parts_of_tuple(right)).filter(|(a, b)| a.len() == b.len())?;
    left.iter().chain(&right).all(|part| part.tag() == Some(Tag::Int)).then_some((left, right))
}

impl Translator<'_> {
    pub(super) fn truth_byte(&mut self, truth: &Val) -> ir::Value {
        match *truth {
            Val::Bool(truth) => truth,
            _ => self.builder.ins().iconst(I8, i64::from(matches!(truth, Val::Const(Value::Bool(true))))),
        }
    }

    pub(super) fn negated(&mut self, truth: Val, is_negated: bool) -> Val {
        match truth {
            _ if !is_negated => truth,
            Val::Bool(truth) => Val::Bool(self.builder.not(truth)),
            _ => known(!matches!(truth, Val::Const(Value::Bool(true)))),
        }
    }

    fn is_not_zero(&mut self, word: ir::Value) -> Val {
        Val::Bool(self.builder.compare(IntCC::NotEqual, word, 0))
    }

    /// Copies real and exact values side by side, for a helper to look at.
    pub(super) fn lay_out(&mut self, values: &[Val]) -> ir::Value {
        for (index, value) in (0..).zip(values) {
            let (words, place) = (self.words(value), self.builder.scratch(index * VALUE));
            self.store_words(place, words);
        }
        self.builder.scratch(0).base
    }

    pub(super) fn truth(&mut self, operand: Operand) -> Option<Val> {
        let value = self.peek(operand);
        if let Some((number, _)) = self.float(&value) {
            let zero = self.builder.ins().f64const(0.0);
            return Some(Val::Bool(self.builder.ins().fcmp(FloatCC::NotEqual, number, zero)));
        }
        if let Some((_, member)) = self.member(&value) {
            let number = self.number_of(member);
            return Some(self.is_not_zero(number));
        }
        match value.tag() {
            Some(Tag::Bool) => Some(value),
            Some(Tag::None) => Some(known(false)),
            Some(Tag::Function | Tag::Builtin | Tag::Method) => Some(known(true)),
            Some(Tag::Int) => self.compare_values(CompareOp::Ne, &value, &Val::Const(Value::int(0))),
            Some(Tag::List | Tag::Tuple | Tag::Bytes | Tag::Str) => {
                let sequence = self.read_real(operand);
                self.size_of(&sequence).map(|size| self.is_not_zero(size))
            }
            _ if self.observed_input(operand).seen.has(Tag::Native)
                || matches!(value, Val::Const(Value::Native(_))) =>
            {
                None
            }
            _ => {
                let value = self.read_real(operand);
                let address =
                    if let Val::At(place) = value { self.builder.pointer_to(place) } else { self.lay_out(&[value]) };
                let truth = self.ask(helpers::truth as *const (), &[address]);
                Some(self.is_not_zero(truth))
            }
        }
    }

    /// `None` within means that an inlined method never returns.
    pub(super) fn comparison(&mut self, op: CompareOp, left: Operand, right: Operand) -> Option<Option<Val>> {
        let is_negated = matches!(op, CompareOp::IsNot | CompareOp::NotIn | CompareOp::Ne);
        let truth = match op {
            CompareOp::Is | CompareOp::IsNot => self.identity(left, right)?,
            CompareOp::In | CompareOp::NotIn => self.membership(left, right)?,
            _ if self.tag_of(left) == Some(Tag::Instance) => {
                let class = self.class_of(left)?;
                let method = self.special_method(&class, op.spellings().1)?;
                self.is_asked_second(right, &class).then_some(())?;
                let result = self.inline_method(method, &[left, right], Purpose::Comparison)?;
                return Some(result.map(|slot| self.take_result(slot)));
            }
            _ => {
                let (a, b) = (self.peek(left), self.peek(right));
                if let Some(truth) = self.compare_values(op, &a, &b) {
                    return Some(Some(truth));
                }
                let is_simple = |tag| matches!(tag, Some(Tag::Str | Tag::Bytes | Tag::Tuple | Tag::List | Tag::None));
                (op.is_equality() && (is_simple(a.tag()) || is_simple(b.tag()))).then_some(())?;
                self.ask_about(helpers::equals as *const (), left, right)
            }
        };
        Some(Some(self.negated(truth, is_negated)))
    }

    fn ask_about(&mut self, helper: *const (), left: Operand, right: Operand) -> Val {
        let values = [left, right].map(|operand| self.read_real(operand));
        let pair = self.lay_out(&values);
        let answer = self.ask(helper, &[pair]);
        self.is_not_zero(answer)
    }

    pub(super) fn compare_values(&mut self, op: CompareOp, left: &Val, right: &Val) -> Option<Val> {
        let is_number = |value: &Val| matches!(value.tag(), Some(Tag::Int | Tag::Bool | Tag::Float));
        if is_number(left) && is_number(right) {
            if [left, right].iter().any(|it| it.tag() == Some(Tag::Float)) {
                return self.compare_floats(op, left, right);
            }
            let (left, right) = (self.integer(left)?, self.integer(right)?);
            let (left, right) = (self.exact(&left)?, self.exact(&right)?);
            return Some(self.compare_integers(op, &left, &right));
        }
        if !op.is_equality() {
            return self.order_tuples(op, left, right);
        }
        let equal = match (self.member(left), self.member(right), right) {
            (Some((pool, a)), Some((other, b)), _) if std::ptr::eq(pool, other) => {
                self.builder.ins().icmp(IntCC::Equal, a, b)
            }
            (Some((pool, a)), _, &Val::Const(Value::Int(small, _))) => {
                let equal = pool.member(0)?.with_integer(BinaryOp::Add, small)?;
                self.builder.is(a, std::ptr::from_ref(equal).addr() as i64)
            }
            _ => {
                let (left, right) = paired_integers(left, right)?;
                let mut all = self.truth_byte(&known(true));
                for (left, right) in left.iter().zip(&right) {
                    let equal = self.compare_values(CompareOp::Eq, left, right).map(|it| self.truth_byte(&it))?;
                    all = self.builder.ins().band(all, equal);
                }
                all
            }
        };
        Some(self.negated(Val::Bool(equal), op == CompareOp::Ne))
    }

    fn order_tuples(&mut self, op: CompareOp, left: &Val, right: &Val) -> Option<Val> {
        let (left, right) = paired_integers(left, right)?;
        let mut rest = self.truth_byte(&known(holds(op, std::cmp::Ordering::Equal)));
        for (left, right) in left.iter().zip(&right).rev() {
            let (ties, wins) =
                (self.compare_values(CompareOp::Eq, left, right)?, self.compare_values(op, left, right)?);
            let (ties, wins) = (self.truth_byte(&ties), self.truth_byte(&wins));
            rest = self.builder.ins().select(ties, rest, wins);
        }
        Some(Val::Bool(rest))
    }

    fn compare_floats(&mut self, op: CompareOp, left: &Val, right: &Val) -> Option<Val> {
        let (left, right) =
            (self.as_float(left, Range::EXACT_IN_FLOAT)?.0, self.as_float(right, Range::EXACT_IN_FLOAT)?.0);
        let condition = match op {
            CompareOp::Eq => FloatCC::Equal,
            CompareOp::Ne => FloatCC::NotEqual,
            CompareOp::Lt => FloatCC::LessThan,
            CompareOp::Le => FloatCC::LessThanOrEqual,
            CompareOp::Gt => FloatCC::GreaterThan,
            _ => FloatCC::GreaterThanOrEqual,
        };
        Some(Val::Bool(self.builder.ins().fcmp(condition, left, right)))
    }

    pub(super) fn compare_integers(&mut self, op: CompareOp, left: &Int, right: &Int) -> Val {
        let (least, most) = (left.range.low.cmp(&right.range.high), left.range.high.cmp(&right.range.low));
        if least == most {
            return known(holds(op, least));
        }
        let condition = match op {
            CompareOp::Eq => IntCC::Equal,
            CompareOp::Ne => IntCC::NotEqual,
            CompareOp::Lt => IntCC::SignedLessThan,
            CompareOp::Le => IntCC::SignedLessThanOrEqual,
            CompareOp::Gt => IntCC::SignedGreaterThan,
            _ => IntCC::SignedGreaterThanOrEqual,
        };
        let (condition, left, right) = match left.range.hull(right.range) {
            both if both.is_signed_word() => (condition, left.low, right.low),
            both if both.is_word() => (condition.unsigned(), left.low, right.low),
            _ => (condition, self.double_word(left), self.double_word(right)),
        };
        Val::Bool(self.builder.ins().icmp(condition, left, right))
    }

    fn identity(&mut self, left: Operand, right: Operand) -> Option<Val> {
        match (self.peek(left), self.peek(right)) {
            (Val::Const(left), Val::Const(right)) => return Some(known(left.is(&right))),
            (left, right) if left.tag().zip(right.tag()).is_some_and(|(a, b)| a != b) => return Some(known(false)),
            _ => {}
        }
        let (left, right) = match (self.read_real(left), self.read_real(right)) {
            (left @ Val::At(_), right) | (right, left) if !matches!(right, Val::At(_)) => (left, right),
            _ => return None,
        };
        let (tag, words) = (right.tag()?, self.words(&right));
        let is_same = match left {
            Val::At(place) if tag < Tag::Bool => {
                let found = self.builder.load_part(I8, place);
                self.builder.is(found, tag as i64)
            }
            _ if tag < Tag::Builtin || tag == Tag::Native || tag == Tag::Big => return None,
            _ => {
                let found = self.words(&left);
                let found_tag = self.builder.and(found.head, 255);
                let (has_tag, is_there) = (
                    self.builder.is(found_tag, tag as i64),
                    self.builder.ins().icmp(IntCC::Equal, found.first?, words.first?),
                );
                self.builder.ins().band(has_tag, is_there)
            }
        };
        Some(Val::Bool(is_same))
    }

    fn membership(&mut self, item: Operand, container: Operand) -> Option<Val> {
        let (wanted, all) = (self.peek(item), self.peek(container));
        if let Some(parts) =
            parts_of_tuple(&all).filter(|parts| parts.iter().chain([&wanted]).all(|it| it.tag() == Some(Tag::Int)))
        {
            let (mut any, wanted) = (self.truth_byte(&known(false)), self.read_real(item));
            for part in &parts {
                let equal = self.compare_values(CompareOp::Eq, &wanted, part).map(|it| self.truth_byte(&it))?;
                any = self.builder.ins().bor(any, equal);
            }
            return Some(Val::Bool(any));
        }
        let is_simple = matches!(wanted.tag()?, Tag::Int | Tag::Str | Tag::Tuple)
            && matches!(all.tag()?, Tag::Dict | Tag::Set | Tag::List | Tag::Tuple | Tag::Str);
        is_simple.then(|| self.ask_about(helpers::contains as *const (), item, container))
    }
}
