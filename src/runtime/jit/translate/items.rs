//! Subscripts, and the making and taking apart of lists and tuples.

use std::rc::Rc;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I8, I16, I64};
use cranelift_codegen::ir::{self, InstBuilder};

use super::Translator;
use super::conditions::parts_of_tuple;
use super::emit::Place;
use super::integers::{Int, KindOf};
use super::ownership::Words;
use super::state::{Loan, Reference, Type, Val, Virtual};
use crate::runtime::compile::code::{Collection, Operand, Register};
use crate::runtime::jit::exits::{Make, Purpose};
use crate::runtime::jit::helpers;
use crate::runtime::jit::layout::{self, CONTENTS, VALUE, Vector};
use crate::runtime::jit::profile::{Observed, Subject};
use crate::runtime::jit::range::Range;
use crate::runtime::value::Tag;
use crate::runtime::{Text, Value};

const LONGEST_VIRTUAL_TUPLE: u32 = 8;
/// No sequence in memory is longer, so sums of lengths need no check.
pub const LENGTHS: Range = Range::new(0, 1 << 48);

/// A list, a tuple, bytes or a string of ASCII, with its present length.
pub struct Sequence {
    pub reference: Reference,
    pub length: ir::Value,
}

impl Translator<'_> {
    fn vector_of(&self, tag: Tag) -> Option<Vector> {
        match tag {
            Tag::List => Some(self.layout.list),
            Tag::Bytes => Some(self.layout.bytes),
            Tag::Str => Some(self.layout.text),
            _ => None,
        }
    }

    /// The number of items, or of a string's bytes.
    pub(super) fn size_of(&mut self, value: &Val) -> Option<ir::Value> {
        let (tag, reference) = (value.tag()?, self.reference(value, value.tag()?)?);
        reference.length.or_else(|| {
            self.vector_of(tag).map(|vector| self.builder.load_once(Place::new(reference.address, vector.length)))
        })
    }

    pub(super) fn sequence(&mut self, value: &Val) -> Option<Sequence> {
        let (length, reference) = (self.size_of(value)?, self.reference(value, value.tag()?)?);
        if value.tag() == Some(Tag::Str) {
            let is_ascii = self.builder.load_as(I8, Place::new(reference.address, self.layout.is_ascii));
            self.guard(is_ascii);
        }
        Some(Sequence { reference, length })
    }

    fn place_in(&mut self, Sequence { reference, .. }: &Sequence, position: ir::Value) -> Place {
        match reference.of.tag.and_then(|tag| Some((tag, self.vector_of(tag)?))) {
            Some((tag, vector)) => {
                let items = self.builder.load_once(Place::new(reference.address, vector.items));
                self.builder.index(items, position, if tag == Tag::List { VALUE } else { 1 })
            }
            None => self.builder.index(reference.address, position, VALUE).plus(CONTENTS),
        }
    }

    /// The position is within the bounds.
    pub(super) fn item_at(&mut self, sequence: &Sequence, position: ir::Value, observed: &Observed) -> Val {
        let (place, loan) = (self.place_in(sequence, position), sequence.reference.loan);
        match sequence.reference.of.tag {
            Some(Tag::List) => self.guess(place, observed, loan.content()),
            Some(Tag::Tuple) => self.guess(place, observed, loan.part()),
            Some(Tag::Bytes) => Int::python(self.builder.load_part(I8, place), Range::new(0, 255)),
            _ => {
                let byte = self.builder.load_part(I8, place);
                self.character(byte)
            }
        }
    }

    /// The strings of one ASCII character exist once, and are never freed.
    pub(super) fn character(&mut self, byte: ir::Value) -> Val {
        let address_of = |byte: usize| layout::words(&Text::from(char::from(byte as u8)).into()).1.unwrap_or(0);
        let table = self.keep::<[i64; 128]>(std::array::from_fn(address_of));
        let place = self.builder.index(table, byte, 8);
        Val::Lent(Reference {
            of: Type::of(Tag::Str),
            address: self.builder.load_as(I64, place),
            length: None,
            loan: Loan::PINNED,
        })
    }

    /// Where an index leads among so many items, guarded to be among them.
    fn position(&mut self, key: Operand, length: ir::Value) -> Option<ir::Value> {
        let index = self.peek(key);
        let index = self.integer_within(&index, Range::SIGNED)?;
        let mut position = index.low;
        if index.range.high < 0 || index.range.low < 0 && self.observed_input(key).seen.has_negative() {
            let sign = self.builder.sign(index.low);
            let correction = self.builder.ins().band(sign, length);
            position = self.builder.ins().iadd(position, correction);
        }
        let is_inside = self.builder.ins().icmp(IntCC::UnsignedLessThan, position, length);
        self.guard(is_inside);
        Some(position)
    }

    pub(super) fn item(&mut self, to: Register, object: Operand, key: Operand) -> Option<()> {
        let observed = self.observed_output(to);
        if let (Some(parts), Val::Const(Value::Int(index, _))) = (parts_of_tuple(&self.peek(object)), self.peek(key)) {
            self.finish(to, parts.get(index as usize)?.clone());
            return Some(());
        }
        let value = match (self.tag_of(object), self.tag_of(key)?) {
            (Some(Tag::List | Tag::Tuple | Tag::Bytes | Tag::Str), Tag::Slice) => return self.slice(to, object, key),
            (Some(Tag::List | Tag::Tuple | Tag::Bytes | Tag::Str), Tag::Int | Tag::Bool) => {
                let sequence = self.read_real(object);
                let sequence = self.sequence(&sequence)?;
                let position = self.position(key, sequence.length)?;
                self.item_at(&sequence, position, &observed)
            }
            (Some(Tag::Dict), _) => {
                let (dict, found) = self.find_in_dict(object, key)?;
                self.guard(found);
                self.guess(Place::new(found, 0), &observed, dict.loan.content())
            }
            (Some(Tag::Instance), _) => return self.item_of_instance(to, object, key),
            _ => self.table_entry(object, key)?,
        };
        self.finish(to, value);
        Some(())
    }

    fn item_of_instance(&mut self, to: Register, object: Operand, key: Operand) -> Option<()> {
        let class = self.class_of(object)?;
        if let Some(method) = self.special_method(&class, "__getitem__") {
            let result = self.inline_method(method, &[object, key], Purpose::Result)?;
            result.into_iter().for_each(|result| self.finish_with_result(to, result));
            return Some(());
        }
        // A missing key is nothing rare for a `defaultdict` or a `Counter`.
        let (dict, found) = self.find_in_dict(object, key)?;
        let is_found = Val::Bool(self.builder.compare(IntCC::NotEqual, found, 0));
        let [found_way, missing_way] = self.fork(&is_found);
        self.follow(found_way?);
        let value = self.guess(Place::new(found, 0), &self.observed_output(to), dict.loan.content());
        self.finish(to, value);
        self.follow(missing_way?);
        self.generally();
        Some(())
    }

    /// A dict, or the one inside an instance whose class leaves subscripts to it.
    fn dict_in(&mut self, object: Operand) -> Option<Reference> {
        if self.tag_of(object)? == Tag::Dict {
            let dict = self.read(object);
            return self.reference(&dict, Tag::Dict);
        }
        let class = self.class_of(object)?;
        let is_dict = class.lineage().any(|base| base.native.is_some_and(|it| it.name == "dict"));
        (is_dict && ["__getitem__", "__setitem__"].iter().all(|name| self.assume_special(&class, name).is_none()))
            .then_some(())?;
        let instance = self.read(object);
        let instance = self.reference(&instance, Tag::Instance)?;
        let dict = self.payload(&instance, Tag::Dict);
        self.reference(&dict, Tag::Dict)
    }

    /// Gives the dict, and the address of the value or zero.
    pub(super) fn find_in_dict(&mut self, object: Operand, key: Operand) -> Option<(Reference, ir::Value)> {
        matches!(self.tag_of(key)?, Tag::Int | Tag::Str | Tag::Tuple).then_some(())?;
        let (dict, key) = (self.dict_in(object)?, self.read_real(key));
        let (contents, key) = (self.builder.add(dict.address, CONTENTS.into()), self.lay_out(&[key]));
        Some((dict, self.ask(helpers::find_in_dict as *const (), &[contents, key])))
    }

    /// An entry of an S-box or the like.
    pub(super) fn table_entry(&mut self, table: Operand, key: Operand) -> Option<Val> {
        let (index, observed) = (self.peek(key), self.observed_input(table));
        (index.tag() == Some(Tag::Int) && !self.observed_input(key).seen.has_negative()).then_some(())?;
        if let Val::Const(constant @ Value::Native(object)) = &self.peek(table) {
            let (entries, kind) = object.table()?;
            let index = self.integer_within(&index, Range::new(0, entries.len() as i128 - 1))?;
            self.kept.push(Rc::new(constant.clone()));
            let start = self.builder.address(entries.as_ptr());
            let (place, range) =
                (self.builder.index(start, index.low, 2), Range::new(0, (*entries.iter().max()?).into()));
            return Some(Int::word(self.builder.load_part(I16, place), range, KindOf::Known(kind)).into());
        }
        let (Some(Subject::Table), Val::At(place)) = (observed.subject, self.read(table)) else { return None };
        let (index, table) = (self.integer_within(&index, Range::SIGNED)?, self.builder.pointer_to(place));
        let entry = self.ask(helpers::table_entry as *const (), &[table, index.low]);
        let kind = KindOf::Computed(self.builder.and(entry, 1));
        Some(Int::word(self.builder.shift_right(entry, 1), Range::new(0, u16::MAX.into()), kind).into())
    }

    fn slice(&mut self, to: Register, object: Operand, key: Operand) -> Option<()> {
        let bounds = match self.peek(key) {
            Val::Virtual(it) => it.parts.clone(),
            Val::Const(Value::Slice(it)) => [&it.start, &it.stop, &it.step].map(|it| Val::Const(it.clone())).to_vec(),
            _ => return None,
        };
        bounds.iter().all(|bound| matches!(bound.tag(), Some(Tag::Int | Tag::None))).then_some(())?;
        if self.tag_of(object) != Some(Tag::List) || bounds[2].tag() != Some(Tag::None) {
            self.quietly();
            return Some(());
        }
        let mut bound = |bound: &Val, absent| match bound.tag() {
            Some(Tag::None) => Some(self.builder.word(absent)),
            _ => self.integer_within(bound, Range::SIGNED).map(|it| it.low),
        };
        let (start, stop, list) = (bound(&bounds[0], 0)?, bound(&bounds[1], i64::MAX)?, self.read(object));
        let list = self.reference(&list, Tag::List)?.address;
        let contents = self.builder.add(list, CONTENTS.into());
        let part = self.builder.call(helpers::slice_list as *const (), &[contents, start, stop]);
        self.guard(part);
        self.set_new(self.slot(to), part, Type::of(Tag::List));
        self.proceed();
        Some(())
    }

    pub(super) fn set_item(&mut self, object: Operand, key: Operand, from: Operand) -> Option<()> {
        match self.tag_of(object)? {
            Tag::List => {
                self.prepare(from);
                let list = self.read(object);
                let list = self.sequence(&list)?;
                let position = self.position(key, list.length)?;
                let place = self.place_in(&list, position);
                self.overwrite(place, from, Some(&list.reference));
            }
            _ if self.frame().profile().distrust(self.frame().at) > 0 => return None,
            Tag::Bytes => {
                let (bytes, byte) = (self.read(object), self.peek(from));
                let (bytes, byte) = (self.sequence(&bytes)?, self.integer_within(&byte, Range::new(0, 255))?);
                let is_mutable = self.builder.load_as(I8, Place::new(bytes.reference.address, layout::IS_MUTABLE));
                self.guard(is_mutable);
                let position = self.position(key, bytes.length)?;
                let (place, byte) = (self.place_in(&bytes, position), self.builder.ins().ireduce(I8, byte.low));
                self.builder.store(place, byte);
            }
            Tag::Instance
                if let Some(method) = self.class_of(object).and_then(|it| self.special_method(&it, "__setitem__")) =>
            {
                let Some(result) = self.inline_method(method, &[object, key, from], Purpose::Discarded)? else {
                    return Some(());
                };
                self.release(result);
                self.take_result(result);
            }
            _ => {
                matches!(self.tag_of(key)?, Tag::Int | Tag::Str | Tag::Tuple).then_some(())?;
                let (dict, entry) = (self.dict_in(object)?, [key, from].map(|operand| self.read_real(operand)));
                // The helper frees the old value only for a new one that is counted.
                if !entry[1].is_plain() {
                    self.end_loans(&|loan| loan.is_volatile);
                }
                let (contents, laid_out) = (self.builder.add(dict.address, CONTENTS.into()), self.lay_out(&entry));
                self.ask(helpers::store_in_dict as *const (), &[contents, laid_out]);
                if entry[1].may_close_cycle() {
                    self.note_store(&dict);
                }
            }
        }
        self.state.snapshot = None;
        self.proceed();
        Some(())
    }

    /// Gives the length, once a guard has made sure of room for one more item.
    pub(super) fn make_room(&mut self, owner: ir::Value, vector: Vector, grow: *const ()) -> ir::Value {
        let (length, capacity) = (self.builder.load(owner, vector.length), self.builder.load(owner, vector.capacity));
        let has_room = self.builder.ins().icmp(IntCC::NotEqual, length, capacity);
        let (full, snapshot) = (self.builder.expect(has_room, true), self.state.snapshot.clone());
        let roomy = std::mem::replace(&mut self.builder.block, full);
        let items = self.builder.add(owner, vector.items.min(vector.length).min(vector.capacity).into());
        self.ask(grow, &[items]);
        self.builder.function.layout.set_cold(self.builder.block);
        self.builder.jump(roomy, &[]);
        (self.builder.block, self.state.snapshot) = (roomy, snapshot);
        length
    }

    /// Adds a prepared operand to a list's items or an instance's attributes. Gives whether that may close a cycle.
    pub(super) fn push(&mut self, owner: &Reference, vector: Vector, from: Operand) -> bool {
        let length = self.make_room(owner.address, vector, helpers::grow_values as *const ());
        let (items, may_close_cycle) =
            (self.builder.load(owner.address, vector.items), self.peek(from).may_close_cycle());
        let (place, longer) = (self.builder.index(items, length, VALUE), self.builder.add(length, 1));
        self.fill(place, from);
        self.builder.store(Place::new(owner.address, vector.length), longer);
        may_close_cycle
    }

    /// `list.pop()`, straight into a register.
    pub(super) fn pop(&mut self, list: &Val, to: Register) -> Option<()> {
        let list = self.sequence(list)?;
        self.guard(list.length);
        let last = self.builder.add(list.length, -1);
        let (place, observed) = (self.place_in(&list, last), self.observed_output(to));
        let item = self.guess(place, &observed, Loan::PINNED);
        let words = (!item.is_plain()).then(|| self.words(&item));
        self.builder.store(Place::new(list.reference.address, self.layout.list.length), last);
        self.state.snapshot = None;
        match words {
            Some(words) => {
                // Other registers may have the item on loan from the list, which no longer holds it.
                self.end_loans(&|loan| loan.is_volatile);
                self.set_owned(self.slot(to), words, item.of());
            }
            None => self.set(self.slot(to), item),
        }
        self.proceed();
        Some(())
    }

    /// For a comprehension, whose collection nothing else holds yet.
    pub(super) fn append(&mut self, collection: Register, from: Operand) -> Option<()> {
        let tag = self.tag_of(Operand::kept(collection)).filter(|tag| matches!(tag, Tag::List | Tag::Bytes))?;
        self.prepare(from);
        let owner = self.read(Operand::kept(collection));
        let owner = self.reference(&owner, tag)?;
        if tag == Tag::List {
            self.push(&owner, self.layout.list, from);
        } else {
            let (byte, vector) = (self.peek(from), self.layout.bytes);
            let byte = self.integer_within(&byte, Range::new(0, 255))?.low;
            let length = self.make_room(owner.address, vector, helpers::grow_bytes as *const ());
            let (items, longer) = (self.builder.load(owner.address, vector.items), self.builder.add(length, 1));
            let (place, byte) = (self.builder.index(items, length, 1), self.builder.ins().ireduce(I8, byte));
            self.builder.store(place, byte);
            self.builder.store(Place::new(owner.address, vector.length), longer);
            self.state.snapshot = None;
        }
        self.proceed();
        Some(())
    }

    pub(super) fn build(&mut self, collection: Collection, to: Register, first: Register, count: u32) -> Option<()> {
        if !matches!(collection, Collection::List | Collection::Tuple | Collection::Slice) {
            return (count == 0 || collection == Collection::Text).then(|| self.quietly());
        }
        let slots = self.slot(first)..self.slot(first + count);
        slots.clone().for_each(|slot| self.make_exact(slot));
        let parts: Vec<Val> = slots.clone().map(|slot| self.held(slot).clone()).collect();
        let can_wait =
            count <= LONGEST_VIRTUAL_TUPLE && !parts.iter().any(|part| matches!(part, Val::Owned(_) | Val::Virtual(_)));
        match collection {
            Collection::Tuple | Collection::Slice if can_wait => {
                let make = if collection == Collection::Tuple { Make::Tuple } else { Make::Slice };
                slots.for_each(|slot| self.release(slot));
                self.set(self.slot(to), Val::Virtual(Rc::new(Virtual { make, parts })));
            }
            Collection::Slice => return None,
            _ => {
                let items: Vec<Words> = slots.map(|slot| self.take_slot(slot)).collect();
                if collection == Collection::Tuple {
                    let tuple = self.new_tuple(&items);
                    self.set_owned(self.slot(to), tuple, Type::of(Tag::Tuple));
                } else {
                    let length = self.builder.word(count.into());
                    let list = self.builder.call(helpers::new_list as *const (), &[length]);
                    let start = self.builder.load(list, self.layout.list.items);
                    (0..).zip(items).for_each(|(index, item)| self.store_words(Place::new(start, index * VALUE), item));
                    self.builder.store(Place::new(list, self.layout.list.length), length);
                    self.set_new(self.slot(to), list, Type::of(Tag::List));
                }
            }
        }
        self.proceed();
        Some(())
    }

    pub(super) fn unpack(&mut self, first: Register, count: u32, from: Operand) -> Option<()> {
        let items = match parts_of_tuple(&self.peek(from)) {
            Some(parts) => Some(parts).filter(|parts| parts.len() == count as usize)?,
            None => {
                let source = matches!(self.tag_of(from)?, Tag::List | Tag::Tuple).then(|| self.read(from))?;
                let sequence = self.sequence(&source)?;
                self.guard_equal(sequence.length, count.into());
                let item = |index: u32| {
                    let position = self.builder.word(index.into());
                    self.item_at(&sequence, position, &self.observed_output(first + index))
                };
                (0..count).map(item).collect()
            }
        };
        (first..).zip(items).for_each(|(register, item)| self.set(self.slot(register), item));
        self.proceed();
        Some(())
    }
}
