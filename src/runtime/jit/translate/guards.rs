//! Guesses about values, and the ways out for when they are wrong.

use std::cell::Cell;
use std::rc::Rc;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{F64, I8, I16, I64};
use cranelift_codegen::ir::{self, InstBuilder};

use super::Translator;
use super::emit::Place;
use super::integers::{High, Int, KindOf};
use super::ownership::Words;
use super::state::{Loan, Register, Slot, Snapshot, Type, Val};
use crate::runtime::Value;
use crate::runtime::compile::code::Operand;
use crate::runtime::jit::exits::{Cause, FrameRecipe, Guard, Recipe, Word};
use crate::runtime::jit::helpers::{self, UNSURE};
use crate::runtime::jit::layout::{self, FIRST, KIND, SECOND};
use crate::runtime::jit::profile::{Observed, Subject};
use crate::runtime::value::{Pooled, Tag};

impl Translator<'_> {
    /// Goes on only if the condition is not zero.
    pub(super) fn guard(&mut self, condition: ir::Value) {
        let failed = self.builder.expect(condition, true);
        self.leave_from(failed, self.cause.clone());
    }

    pub(super) fn guard_not(&mut self, condition: ir::Value) {
        let failed = self.builder.expect(condition, false);
        self.leave_from(failed, self.cause.clone());
    }

    pub(super) fn guard_equal(&mut self, word: ir::Value, wanted: i64) {
        let is_equal = self.builder.is(word, wanted);
        self.guard(is_equal);
    }

    /// Gives the answer of a helper that may be unsure.
    pub(super) fn ask(&mut self, helper: *const (), arguments: &[ir::Value]) -> ir::Value {
        let answer = self.builder.call(helper, arguments);
        let is_unsure = self.builder.is(answer, UNSURE);
        self.guard_not(is_unsure);
        answer
    }

    /// Ends this way through the code.
    pub(super) fn leave(&mut self, cause: Cause) {
        self.builder.function.layout.set_cold(self.builder.block);
        self.leave_from(self.builder.block, cause);
    }

    pub(super) fn leave_from(&mut self, block: ir::Block, cause: Cause) {
        let current = std::mem::replace(&mut self.builder.block, block);
        let snapshot = match (&cause, self.state.snapshot.clone()) {
            (Cause::Error, _) => {
                let is_caught = self.frames.iter().any(|frame| frame.code.origins[frame.at].1.is_some());
                self.snapshot(is_caught)
            }
            (_, Some(snapshot)) => snapshot,
            (_, None) => {
                let snapshot = self.snapshot(true);
                self.state.snapshot.insert(snapshot).clone()
            }
        };
        let guard = Rc::new(Guard { cause, frames: snapshot.frames, failures: Cell::new(0) });
        let address = self.builder.address(Rc::as_ptr(&guard));
        self.guards.push(guard);
        self.builder.jump(snapshot.block, &[address]);
        self.builder.block = current;
    }

    /// Until the next side effect, a guard that fails leaves the whole call to instructions.
    pub(super) fn refuse_call_on_failure(&mut self) {
        self.state.snapshot = Some(Snapshot { block: self.departure, frames: Rc::new([]) });
    }

    /// An exception that no frame here catches needs only what the frames own.
    fn snapshot(&mut self, needs_values: bool) -> Snapshot {
        let mut spilled = Vec::new();
        let mut frames = Vec::new();
        for (depth, frame) in self.frames.iter().enumerate() {
            let home = (depth > 0 || self.own_registers.is_none()).then_some(frame.first);
            let mut registers = Vec::new();
            for (register, held) in self.state.registers[frame.first..][..frame.code.register_count].iter().enumerate()
            {
                let is_owned = matches!(held.value, Val::Owned(_));
                match held.value {
                    Val::Dead => {}
                    _ if home.is_none() && (is_owned || held.is_at_home) => {}
                    _ if is_owned || held.is_at_home => registers.push((register, Recipe::AtHome)),
                    _ if needs_values => registers.push((register, recipe(&held.value, &mut spilled))),
                    _ => {}
                }
            }
            let function = (depth > 0).then(|| recipe(self.held(frame.first - 1), &mut spilled));
            frames.push(FrameRecipe { function, purpose: frame.purpose, at: frame.at, home, registers });
        }
        if spilled.is_empty() {
            return Snapshot { block: self.departure, frames: frames.into() };
        }
        let block = self.builder.cold_block();
        let (guard, current) = (self.builder.function.dfg.append_block_param(block, I64), self.builder.block);
        self.builder.block = block;
        self.spill(&spilled);
        self.builder.jump(self.departure, &[guard]);
        self.builder.block = current;
        Snapshot { block, frames: frames.into() }
    }

    fn spill(&mut self, words: &[ir::Value]) {
        for (index, &word) in (0..).zip(words) {
            let place = self.builder.scratch(8 * index);
            let is_byte = self.builder.function.dfg.value_type(word) == I8;
            let word = if is_byte { self.builder.ins().uextend(I64, word) } else { word };
            self.builder.store(place, word);
        }
    }

    /// Has a helper make a value that machine code cannot make itself.
    pub(super) fn make_by_recipe(&mut self, value: &Val) -> Words {
        let mut spilled = Vec::new();
        let recipe = self.keep(recipe(value, &mut spilled));
        self.spill(&spilled);
        let made = self.builder.scratch(8 * spilled.len() as i32);
        let address = self.builder.pointer_to(made);
        self.builder.call(helpers::make as *const (), &[recipe, made.base, address]);
        self.load_words(made, &value.of())
    }

    pub(super) fn observed_input(&self, operand: Operand) -> Observed {
        let frame = self.frame();
        operand.as_register().map(|register| frame.profile().input(frame.at, register)).unwrap_or_default()
    }

    pub(super) fn observed_output(&self, register: u32) -> Observed {
        self.frame().profile().output(self.frame().at, register)
    }

    /// Reads a value as the one type that was seen there, if there was only one.
    pub(super) fn guess(&mut self, place: Place, Observed { seen, subject }: &Observed, loan: Loan) -> Val {
        let expect = |this: &mut Self, part, head: i64| {
            let found = this.builder.load_part(part, place);
            this.guard_equal(found, head);
        };
        match (seen.only_tag(), subject) {
            (None, &Some(Subject::MemberOf(pool))) if seen.is_only_pooled() => {
                expect(self, I8, Tag::Native as i64);
                // No other native's second word lies among the members.
                let members = pool.members.get().map_or(&[][..], |members| members);
                let member = self.builder.load_as(I64, place.plus(SECOND));
                let offset = self.builder.add(member, -(members.as_ptr().addr() as i64));
                let is_inside =
                    self.builder.compare(IntCC::UnsignedLessThan, offset, size_of_val::<[Pooled]>(members) as i64);
                self.guard(is_inside);
                Val::Member(pool, member)
            }
            (Some(tag @ (Tag::Unbound | Tag::None)), _) => {
                expect(self, I8, tag as i64);
                Val::Const(if tag == Tag::None { Value::None } else { Value::Unbound })
            }
            (Some(Tag::Bool), _) => {
                expect(self, I8, Tag::Bool as i64);
                Val::Bool(self.builder.load_as(I8, place.plus(KIND)))
            }
            (Some(Tag::Int), _) => Val::Int(self.load_integer(place, *seen)),
            (Some(Tag::Float), _) if let Some(kind) = seen.kind() => {
                expect(self, I16, layout::head(Tag::Float, kind));
                Val::Float(self.builder.load_as(F64, place.plus(FIRST)), kind)
            }
            (Some(Tag::Builtin), &Some(Subject::Builtin(builtin))) => {
                expect(self, I8, Tag::Builtin as i64);
                let address = self.builder.load_as(I64, place.plus(FIRST));
                self.guard_equal(address, std::ptr::from_ref(builtin).addr() as i64);
                Val::Const(Value::Builtin(builtin))
            }
            (Some(tag), _) if Type::is_lendable(tag) => {
                expect(self, I8, tag as i64);
                self.lend(place, Type::of(tag), loan)
            }
            _ => Val::At(place),
        }
    }

    /// `guess`, for a register of unknown type.
    pub(super) fn refine(&mut self, slot: Slot, observed: &Observed) {
        if !matches!(self.held(slot), Val::Owned(Type { tag: None, .. })) {
            return;
        }
        let home = self.home(slot);
        self.state.registers[slot] = match observed.seen.only_tag().filter(|&tag| Type::is_lendable(tag)) {
            Some(tag) => {
                let found = self.builder.load_part(I8, home);
                self.guard_equal(found, tag as i64);
                Register::new(Val::Owned(Type::of(tag)))
            }
            None => match self.guess(home, observed, Loan::PINNED) {
                Val::At(_) => return,
                value => Register { value, is_at_home: true },
            },
        };
    }
}

fn recipe(value: &Val, spilled: &mut Vec<ir::Value>) -> Recipe {
    match value {
        Val::Owned(_) => Recipe::AtHome,
        Val::Const(constant) => Recipe::Constant(constant.clone()),
        Val::Int(int) => integer_recipe(int, spilled),
        &Val::Float(number, kind) => Recipe::Float(spill(number, spilled), kind),
        &Val::Bool(truth) => Recipe::Bool(spill(truth, spilled)),
        &Val::Member(_, member) => {
            Recipe::Shared { tag: Tag::Native, first: Word::Known(0), second: spill(member, spilled) }
        }
        Val::Lent(it) => Recipe::Shared {
            tag: it.of.tag.expect("a lent value has a tag"),
            first: spill(it.address, spilled),
            second: it.length.map_or(Word::Known(0), |length| spill(length, spilled)),
        },
        Val::Virtual(it) => Recipe::Made(it.make, it.parts.iter().map(|part| recipe(part, spilled)).collect()),
        Val::Dead | Val::At(_) => unreachable!("a live register holds neither"),
    }
}

fn integer_recipe(int: &Int, spilled: &mut Vec<ir::Value>) -> Recipe {
    let kind = match int.kind {
        KindOf::Known(kind) if let Some(number) = int.range.constant() => {
            return Recipe::Constant(Value::wide(number, kind));
        }
        KindOf::Known(kind) => Word::Known(kind as u64),
        KindOf::Computed(kind) => spill(kind, spilled),
    };
    match &int.high {
        High::Implied if int.range.is_signed_word() => Recipe::Signed { low: spill(int.low, spilled), kind },
        High::Implied => Recipe::Wide { low: spill(int.low, spilled), high: Word::Known(0), kind },
        &High::Word(high) => Recipe::Wide { low: spill(int.low, spilled), high: spill(high, spilled), kind },
        High::Deferred(it) => Recipe::Operation {
            op: it.op,
            operands: Box::new([&it.left, &it.right].map(|it| integer_recipe(it, spilled))),
            kind,
        },
    }
}

fn spill(word: ir::Value, spilled: &mut Vec<ir::Value>) -> Word {
    Word::Spilled(spilled.iter().position(|&known| known == word).unwrap_or_else(|| {
        spilled.push(word);
        spilled.len() - 1
    }))
}
