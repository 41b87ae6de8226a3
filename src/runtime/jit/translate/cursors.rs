//! The cursors of `for` loops, as `eval/loops.rs` defines them.

use cranelift_codegen::ir::InstBuilder;
use cranelift_codegen::ir::condcodes::IntCC;

use super::Translator;
use super::integers::{Int, KindOf};
use super::items::LENGTHS;
use super::state::{Edge, Type, Val};
use crate::runtime::compile::code::{CURSOR, Operand, Register};
use crate::runtime::eval::loops::MOST_ITEMS_EXPECTED;
use crate::runtime::jit::helpers;
use crate::runtime::jit::range::Range;
use crate::runtime::value::Tag;
use crate::runtime::{CompareOp, Kind, Value};

/// Bounds and steps within this cannot overflow when they are added.
const BOUNDS: Range = Range::new(-(1 << 62), 1 << 62);
const STEPS: Range = Range::new(1 - (1 << 62), (1 << 62) - 1);

fn is_sequence(tag: Option<Tag>) -> bool {
    matches!(tag, Some(Tag::List | Tag::Tuple | Tag::Bytes | Tag::Str))
}

impl Translator<'_> {
    pub(super) fn start_loop(&mut self, cursor: Register, iterable: Operand) -> Option<()> {
        let tag = self.tag_of(iterable);
        (is_sequence(tag) || tag == Some(Tag::Generator)).then(|| self.read_real(iterable))?;
        self.copy(cursor, iterable);
        (1..CURSOR).for_each(|part| self.set(self.slot(cursor + part), Val::Const(Value::int(0))));
        self.proceed();
        Some(())
    }

    pub(super) fn start_range(&mut self, cursor: Register, first: Register, count: u32) -> Option<()> {
        let mut bound = |index: u32, within| {
            let (value, seen) =
                (self.peek(Operand::kept(first + index)), self.observed_input(Operand::kept(first + index)).seen);
            let within = if seen.has_negative() { within } else { Range::NATURAL.narrowed(within) };
            seen.range().filter(|range| range.is_signed_word())?;
            self.integer_within(&value, within).map(|int| Val::from(Int { kind: KindOf::Known(Kind::Python), ..int }))
        };
        let start = if count == 1 { Val::Const(Value::int(0)) } else { bound(0, BOUNDS)? };
        let stop = bound(u32::from(count > 1), BOUNDS)?;
        let step = if count == 3 { bound(2, STEPS)? } else { Val::Const(Value::int(1)) };
        match &step {
            Val::Const(Value::Int(0, _)) => return None,
            Val::Int(step) => self.guard(step.low),
            _ => {}
        }
        (cursor..).zip([step, start, stop]).for_each(|(register, part)| self.set(self.slot(register), part));
        self.proceed();
        Some(())
    }

    pub(super) fn start_list(&mut self, to: Register, cursor: Register) -> Option<()> {
        let [source, next, stop] = [0, 1, 2].map(|part| self.read(Operand::kept(cursor + part)));
        let count = match source {
            Val::Const(Value::Int(1, _)) => {
                let (next, stop, zero) = (self.integer(&next)?, self.integer(&stop)?, self.builder.word(0));
                let distance = self.builder.ins().isub(stop.low, next.low);
                self.builder.ins().smax(distance, zero)
            }
            _ => self.size_of(&source)?,
        };
        let most = self.builder.word(MOST_ITEMS_EXPECTED as i64);
        let room = self.builder.ins().umin(count, most);
        let list = self.builder.call(helpers::new_list as *const (), &[room]);
        self.set_new(self.slot(to), list, Type::of(Tag::List));
        self.proceed();
        Some(())
    }

    pub(super) fn next(&mut self, width: u32, to: Register, cursor: Register, target: u32) -> Option<()> {
        let part = |column: u32, part: u32| Operand::kept(cursor + CURSOR * column + part);
        let is_known = |column| {
            let [source, position, limit] = [0, 1, 2].map(|it| self.tag_of(part(column, it)));
            (is_sequence(source) || source == Some(Tag::Int)) && [position, limit] == [Some(Tag::Int); 2]
        };
        if width == 1 && self.tag_of(part(0, 0)) == Some(Tag::Set) {
            self.quietly();
            return Some(());
        }
        (0..width).all(is_known).then_some(())?;
        let mut steps = Vec::new();
        for column in 0..width {
            let [source, position, limit] = [0, 1, 2].map(|it| self.read(part(column, it)));
            let position = self.integer_within(&position, Range::SIGNED).expect("it is an integer");
            let Some(sequence) = self.sequence(&source) else {
                let [step, limit] =
                    [source, limit].map(|it| self.integer_within(&it, Range::SIGNED).expect("it is an integer"));
                let Some(step) = self.count_on(position, &step, &limit, target) else { return Some(()) };
                steps.push(step);
                continue;
            };
            let goes_on = Val::Bool(self.builder.ins().icmp(IntCC::UnsignedLessThan, position.low, sequence.length));
            if !self.go_on_if(&goes_on, target) {
                return Some(());
            }
            let item = self.item_at(&sequence, position.low, &self.observed_output(to + column));
            steps.push((item, Int::python(self.builder.add(position.low, 1), LENGTHS)));
        }
        for (column, (item, position)) in (0..).zip(steps) {
            self.set(self.slot(to + column), item);
            self.set(self.slot(cursor + CURSOR * column + 1), position);
        }
        self.proceed();
        Some(())
    }

    /// Gives a range's item and its next position, if there can be any.
    fn count_on(&mut self, position: Int, step: &Int, limit: &Int, target: u32) -> Option<(Val, Val)> {
        let [rises, falls] = [CompareOp::Lt, CompareOp::Gt].map(|op| self.compare_integers(op, &position, limit));
        let (goes_on, range) = if step.range.low >= 0 {
            (rises, position.range.narrowed(Range::new(i128::MIN, limit.range.high - 1)))
        } else if step.range.high <= 0 {
            (falls, position.range.narrowed(Range::new(limit.range.low + 1, i128::MAX)))
        } else {
            let (rises, falls, is_down) =
                (self.truth_byte(&rises), self.truth_byte(&falls), self.builder.sign(step.low));
            (Val::Bool(self.builder.ins().select(is_down, falls, rises)), position.range)
        };
        self.go_on_if(&goes_on, target).then_some(())?;
        let range = range.narrowed(Range::SIGNED);
        self.note_rounds(range.high - range.low);
        let next = Range::new(range.low + step.range.low, range.high + step.range.high).narrowed(Range::SIGNED);
        Some((Int::python(position.low, range), Int::python(self.builder.ins().iadd(position.low, step.low), next)))
    }

    /// Otherwise the loop ends. Gives whether it can go on at all.
    fn go_on_if(&mut self, truth: &Val, end: u32) -> bool {
        let [goes_on, ends]: [Option<Edge>; 2] = self.fork(truth);
        if let Some(edge) = ends {
            self.follow(edge);
            self.goto(end as usize);
        }
        goes_on.map(|edge| self.follow(edge)).is_some()
    }
}
