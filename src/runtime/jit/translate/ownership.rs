//! Reading and assigning registers, and the counting of references that goes with it.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I8, I16, I64};
use cranelift_codegen::ir::{self, InstBuilder};

use super::Translator;
use super::emit::Place;
use super::state::{Loan, Reference, Register, Slot, Type, Val};
use crate::runtime::Value;
use crate::runtime::compile::code::{self, Operand};
use crate::runtime::jit::exits::Make;
use crate::runtime::jit::layout::{self, CONTENTS, FIRST, SECOND, VALUE, WEAK_COUNT};
use crate::runtime::jit::range::Range;
use crate::runtime::jit::{flow, helpers};
use crate::runtime::value::Tag;

/// A value as it is written to memory.
#[derive(Clone, Copy)]
pub struct Words {
    pub head: ir::Value,
    pub first: Option<ir::Value>,
    pub second: Option<ir::Value>,
}

impl Translator<'_> {
    pub(super) fn slot(&self, register: code::Register) -> Slot {
        self.frame().first + register as Slot
    }

    pub(super) fn held(&self, slot: Slot) -> &Val {
        &self.state.registers[slot].value
    }

    pub(super) fn home(&mut self, slot: Slot) -> Place {
        let offset = slot as i32 * VALUE;
        match self.own_registers.filter(|_| slot < self.frames[0].code.register_count) {
            Some(base) => Place { base, offset },
            None => {
                self.touched.resize(self.touched.len().max(slot + 1), false);
                self.touched[slot] = true;
                Place { base: self.builder.homes(), offset }
            }
        }
    }

    /// Leaves `None` in a home whose value has gone elsewhere.
    pub(super) fn forget_home(&mut self, slot: Slot) {
        let (home, none) = (self.home(slot), self.builder.word(Tag::None as i64));
        self.builder.store(home, none);
        self.state.snapshot = None;
    }

    /// Whether the running instruction is the last to read what the register holds.
    pub(super) fn is_last_use(&self, register: code::Register) -> bool {
        let frame = self.frame();
        let instruction = &frame.code.instructions[frame.at];
        let is_live_at = |at: usize| frame.flow().is_live(at, register);
        let is_read_next = flow::falls_through(instruction)
            && is_live_at(frame.at + 1)
            && !flow::effects(&frame.code, instruction).1.contains(&register);
        !is_read_next && !instruction.target().is_some_and(|target| is_live_at(target as usize))
    }

    pub(super) fn is_temporary(&self, register: code::Register) -> bool {
        register as usize >= self.frame().code.variable_count
    }

    /// The value for the time of one instruction. It is never `Owned`.
    pub(super) fn read(&mut self, operand: Operand) -> Val {
        match operand.as_register() {
            Some(register) => self.read_slot(self.slot(register)),
            None => Val::Const(self.frame().code.constants[operand.constant_index()].clone()),
        }
    }

    pub(super) fn read_slot(&mut self, slot: Slot) -> Val {
        let Val::Owned(of) = self.held(slot).clone() else { return self.held(slot).clone() };
        let home = self.home(slot);
        let Some(tag) = of.tag else { return Val::At(home) };
        let address = self.builder.load_once(home.plus(FIRST));
        let length = (tag == Tag::Tuple).then(|| self.builder.load_once(home.plus(SECOND)));
        Val::Lent(Reference { of, address, length, loan: Loan::from_register(slot) })
    }

    /// The tag of an operand, which takes no instruction to find.
    pub(super) fn tag_of(&self, operand: Operand) -> Option<Tag> {
        match operand.as_register() {
            Some(register) => self.held(self.slot(register)).tag(),
            None => Val::Const(self.frame().code.constants[operand.constant_index()].clone()).tag(),
        }
    }

    /// Makes an operand ready to be copied or stored. It may make guards.
    pub(super) fn prepare(&mut self, operand: Operand) {
        let Some(register) = operand.as_register() else { return };
        self.make_exact(self.slot(register));
        // A signed word is stored with a known tag.
        if let Val::Int(int) = self.held(self.slot(register)).clone()
            && !int.range.is_signed_word()
            && self.frame().profile().distrust(self.frame().at) == 0
            && self.observed_input(operand).seen.range().is_some_and(Range::is_signed_word)
        {
            self.narrow(int, Range::SIGNED);
        }
        if !self.is_last_use(register) {
            self.make_real(self.slot(register));
        }
    }

    /// `read`, for an instruction that needs the value in memory. It may make guards.
    pub(super) fn read_real(&mut self, operand: Operand) -> Val {
        if let Some(register) = operand.as_register() {
            self.make_exact(self.slot(register));
            self.make_real(self.slot(register));
        }
        self.read(operand)
    }

    pub(super) fn make_real(&mut self, slot: Slot) {
        if matches!(self.held(slot), Val::Virtual(_)) {
            self.send_home(slot);
        }
    }

    pub(super) fn lend(&mut self, place: Place, of: Type, loan: Loan) -> Val {
        let address = self.builder.load_as(I64, place.plus(FIRST));
        let length = (of.tag == Some(Tag::Tuple)).then(|| self.builder.load_as(I64, place.plus(SECOND)));
        Val::Lent(Reference { of, address, length, loan })
    }

    pub(super) fn reference(&mut self, value: &Val, tag: Tag) -> Option<Reference> {
        match value {
            _ if value.tag() != Some(tag) => None,
            Val::Lent(reference) => Some(reference.clone()),
            Val::Const(_) => {
                let words = self.words(value);
                Some(Reference { of: value.of(), address: words.first?, length: words.second, loan: Loan::PINNED })
            }
            _ => None,
        }
    }

    pub(super) fn load_words(&mut self, place: Place, of: &Type) -> Words {
        let head = match of.tag {
            Some(tag) => self.builder.word(tag as i64),
            None => self.builder.load_part(I16, place),
        };
        let first = Some(self.builder.load_as(I64, place.plus(FIRST)));
        let second = matches!(of.tag, None | Some(Tag::Tuple)).then(|| self.builder.load_as(I64, place.plus(SECOND)));
        Words { head, first, second }
    }

    pub(super) fn store_words(&mut self, place: Place, words: Words) {
        for (offset, word) in [(0, Some(words.head)), (FIRST, words.first), (SECOND, words.second)] {
            word.into_iter().for_each(|word| self.builder.store(place.plus(offset), word));
        }
    }

    /// A copy that owns nothing. The value must be real and exact.
    pub(super) fn words(&mut self, value: &Val) -> Words {
        let (head, first, second) = match value {
            Val::Const(constant) => {
                if constant.is_counted() {
                    self.kept.push(std::rc::Rc::new(constant.clone()));
                }
                let (head, first, second) = layout::words(constant);
                (head, first.map(|it| self.builder.word(it)), second.map(|it| self.builder.word(it)))
            }
            Val::Int(int) => return self.integer_words(int),
            &Val::Float(number, kind) => (layout::head(Tag::Float, kind), Some(number), None),
            &Val::Bool(truth) => {
                let truth = self.builder.ins().uextend(I64, truth);
                let shifted = self.builder.shift_left(truth, 8);
                return Words { head: self.builder.or(shifted, Tag::Bool as i64), first: None, second: None };
            }
            &Val::Member(_, member) => (Tag::Native as i64, Some(self.builder.word(0)), Some(member)),
            Val::Lent(it) => (it.of.tag.map_or(0, |tag| tag as i64), Some(it.address), it.length),
            &Val::At(place) => return self.load_words(place, &Type::ANY),
            Val::Dead | Val::Owned(_) | Val::Virtual(_) => unreachable!("the value has been read and made real"),
        };
        Words { head: self.builder.word(head), first, second }
    }

    /// The address of the count, or of a spare one if the value has none.
    fn count_of(&mut self, words: Words, of: &Type) -> ir::Value {
        let first = words.first.expect("a counted value has an address");
        if of.tag.is_some() {
            return first;
        }
        let (spare, tag) = (self.builder.address(self.spare_count.as_ptr()), self.builder.and(words.head, 255));
        let may_be_counted = self.builder.compare(IntCC::UnsignedGreaterThanOrEqual, tag, Tag::Big as i64);
        let count = self.builder.ins().select(first, first, spare);
        self.builder.ins().select(may_be_counted, count, spare)
    }

    fn change_count(&mut self, count: ir::Value, change: i64) -> ir::Value {
        let old = self.builder.load(count, 0);
        let new = self.builder.add(old, change);
        self.builder.store(Place::new(count, 0), new);
        new
    }

    /// A copy with a reference of its own, which must be stored before the next guard.
    pub(super) fn retain(&mut self, value: &Val) -> Words {
        if let Val::Virtual(it) = value {
            return match it.make {
                Make::Tuple => {
                    let items: Vec<Words> = it.parts.iter().map(|part| self.retain(part)).collect();
                    self.new_tuple(&items)
                }
                _ => self.make_by_recipe(value),
            };
        }
        let words = self.words(value);
        if !value.is_plain() {
            let count = self.count_of(words, &value.of());
            self.change_count(count, 1);
        }
        words
    }

    pub(super) fn new_tuple(&mut self, items: &[Words]) -> Words {
        let length = self.builder.word(items.len() as i64);
        let tuple = self.builder.call(helpers::new_tuple as *const (), &[length]);
        (0..).zip(items).for_each(|(index, &item)| self.store_words(Place::new(tuple, CONTENTS + index * VALUE), item));
        Words { head: self.builder.word(Tag::Tuple as i64), first: Some(tuple), second: Some(length) }
    }

    pub(super) fn drop_words(&mut self, words: Words, of: &Type) {
        let count = self.count_of(words, of);
        let (left, tag) = (self.change_count(count, -1), self.builder.and(words.head, 255));
        self.builder.call_unless(left, helpers::free as *const (), &[tag, count, words.second.unwrap_or(count)]);
    }

    /// `retain` of a prepared operand. A temporary that is not read again gives up its own reference.
    pub(super) fn take(&mut self, operand: Operand) -> Words {
        match operand.as_register().filter(|&register| self.is_temporary(register) && self.is_last_use(register)) {
            Some(register) => self.take_slot(self.slot(register)),
            None => {
                let value = self.read(operand);
                self.retain(&value)
            }
        }
    }

    pub(super) fn take_slot(&mut self, slot: Slot) -> Words {
        let value = std::mem::replace(&mut self.state.registers[slot], Register::new(Val::Dead)).value;
        let Val::Owned(of) = value else { return self.retain(&value) };
        self.end_loans(&|loan| loan.root == Some(slot));
        let home = self.home(slot);
        let words = self.load_words(home, &of);
        self.forget_home(slot);
        words
    }

    /// Lets go of what the register holds.
    pub(super) fn release(&mut self, slot: Slot) {
        if let Val::Owned(of) = self.held(slot).clone() {
            let words = self.take_slot(slot);
            self.drop_words(words, &of);
        }
        self.state.registers[slot] = Register::new(Val::Dead);
    }

    pub(super) fn set(&mut self, slot: Slot, value: Val) {
        if matches!(value, Val::At(_)) || value.has_loan(&|loan| loan.root == Some(slot)) {
            let words = self.retain(&value);
            return self.set_owned(slot, words, value.of());
        }
        self.release(slot);
        self.state.registers[slot] = Register::new(value);
    }

    pub(super) fn set_owned(&mut self, slot: Slot, words: Words, of: Type) {
        self.release(slot);
        let home = self.home(slot);
        self.store_words(home, words);
        (self.state.registers[slot], self.state.snapshot) = (Register::new(Val::Owned(of)), None);
    }

    /// For a value that a helper has just made.
    pub(super) fn set_new(&mut self, slot: Slot, address: ir::Value, of: Type) {
        let head = self.builder.word(of.tag.map_or(0, |tag| tag as i64));
        self.set_owned(slot, Words { head, first: Some(address), second: None }, of);
    }

    /// Hands a value over from a register that is not read again.
    pub(super) fn transfer(&mut self, from: Slot, to: Slot) {
        match self.held(from).clone() {
            _ if from == to => {}
            Val::Owned(of) => {
                let words = self.take_slot(from);
                self.set_owned(to, words, of);
            }
            value => {
                self.release(from);
                self.set(to, value);
            }
        }
    }

    /// Puts an exact value in its register's home, where the general code finds it.
    pub(super) fn send_home(&mut self, slot: Slot) {
        let Register { value, is_at_home } = self.state.registers[slot].clone();
        if is_at_home || matches!(value, Val::Owned(_) | Val::Dead) {
            return;
        }
        let (words, home) = (self.retain(&value), self.home(slot));
        self.store_words(home, words);
        self.state.snapshot = None;
        self.state.registers[slot] = match value.is_plain() {
            true => Register { value, is_at_home: true },
            false => Register::new(Val::Owned(value.of())),
        };
    }

    /// Gives the registers that hold such loans references of their own.
    pub(super) fn end_loans(&mut self, matches: &dyn Fn(Loan) -> bool) {
        self.state.variables.retain(|(_, value)| !value.has_loan(matches));
        for slot in 0..self.state.registers.len() {
            if self.held(slot).has_loan(matches) {
                self.send_home(slot);
            }
        }
    }

    /// Forgets the registers that own nothing, and that no instruction from `at` on reads.
    pub(super) fn forget_dead(&mut self, at: usize) {
        let frame = self.frames.last().expect("the unit's own frame stays");
        for (register, held) in (0..).zip(&mut self.state.registers[frame.first..][..frame.code.register_count]) {
            if !matches!(held.value, Val::Owned(_) | Val::Dead) && !frame.flow().is_live(at, register) {
                *held = Register::new(Val::Dead);
            }
        }
    }

    /// Replaces a value in memory by a prepared operand. `holder` is the container, where it could be in a cycle.
    pub(super) fn overwrite(&mut self, place: Place, from: Operand, holder: Option<&Reference>) {
        let value = self.peek(from);
        let is_number = value.is_plain() && !matches!(value, Val::Const(Value::None | Value::Unbound));
        // A number mostly replaces a number, and then there is nothing to free.
        if is_number && self.frame().profile().distrust(self.frame().at) == 0 {
            let tag = self.builder.load_part(I8, place);
            let mut is_plain = self.builder.compare(IntCC::UnsignedLessThan, tag, Tag::Big as i64);
            if value.tag() == Some(Tag::Native) {
                let first = self.builder.load_as(I64, place.plus(FIRST));
                let is_member = self.builder.is(first, 0);
                is_plain = self.builder.ins().bor(is_plain, is_member);
            }
            self.guard(is_plain);
            return self.fill(place, from);
        }
        let words = self.take(from);
        self.forget_dead(self.frame().at + 1);
        self.replace(place, words, holder.filter(|_| value.may_close_cycle()));
    }

    pub(super) fn replace(&mut self, place: Place, words: Words, holder: Option<&Reference>) {
        self.end_loans(&|loan| loan.is_volatile);
        let old = self.load_words(place, &Type::ANY);
        self.store_words(place, words);
        self.state.snapshot = None;
        holder.into_iter().for_each(|holder| self.note_store(holder));
        self.drop_words(old, &Type::ANY);
    }

    /// `overwrite`, for a place that holds nothing counted.
    pub(super) fn fill(&mut self, place: Place, from: Operand) {
        let words = self.take(from);
        self.store_words(place, words);
        self.state.snapshot = None;
    }

    /// What an operand holds, only to ask questions about it.
    pub(super) fn peek(&mut self, operand: Operand) -> Val {
        operand
            .as_register()
            .map(|register| self.held(self.slot(register)).clone())
            .unwrap_or_else(|| self.read(operand))
    }

    /// Makes the holder a candidate in the search for cycles, unless it is one or only a register holds it.
    pub(super) fn note_store(&mut self, holder: &Reference) {
        let weak_count = self.builder.load(holder.address, WEAK_COUNT);
        let mut is_settled = self.builder.compare(IntCC::NotEqual, weak_count, 1);
        if holder.loan.is_root {
            let count = self.builder.load(holder.address, 0);
            let is_alone = self.builder.is(count, 1);
            is_settled = self.builder.ins().bor(is_settled, is_alone);
        }
        let tag = self.builder.word(holder.of.tag.map_or(0, |tag| tag as i64));
        self.builder.call_unless(is_settled, helpers::track as *const (), &[tag, holder.address]);
    }
}
