//! Where machine code finds the parts of values.
//!
//! Rust does not promise how it lays them out, so that is measured on samples. If it is not as machine code expects,
//! nothing is compiled, and a test fails.
//!
//! ```text
//! byte 0   the tag
//! byte 1   a number's kind, or a truth value
//! word 1   a number or its low half, or the address of the reference count; zero for a member of a pool
//! word 2   a number's high half, a tuple's length, a native object's methods, or the member
//! ```

use std::cell::{OnceCell, RefCell};
use std::mem::offset_of;
use std::rc::Rc;

use crate::runtime::host::host;
use crate::runtime::value::{Cell, Pooled, Tag};
use crate::runtime::{
    BinaryOp, Bytes, Function, Handle, Instance, Kind, NativeType, Object, Pool, PoolRules, Set, Text, Value,
};

pub const VALUE: i32 = size_of::<Value>() as i32;
pub const KIND: i32 = 1;
pub const FIRST: i32 = 8;
pub const SECOND: i32 = 16;
/// From the address of the reference count: the count of weak references plus one, and the contents.
pub const WEAK_COUNT: i32 = 8;
pub const CONTENTS: i32 = 16;

pub const CLASS: i32 = CONTENTS + offset_of!(Instance, class) as i32;
pub const SHAPE: i32 = CONTENTS + offset_of!(Instance, attributes.shape) as i32;
pub const IS_FROZEN: i32 = CONTENTS + offset_of!(Set, frozen) as i32;
pub const IS_MUTABLE: i32 = CONTENTS + offset_of!(Bytes, mutable) as i32;
pub const CODE: i32 = CONTENTS + offset_of!(Function, code) as i32;
pub const GLOBALS: i32 = CONTENTS + offset_of!(Function, globals) as i32;
pub const NUMBER: i32 = offset_of!(Pooled, number) as i32;
pub const LOGARITHM: i32 = offset_of!(Pooled, logarithm) as i32;

/// The offsets of a vector's three words.
#[derive(Clone, Copy)]
pub struct Vector {
    pub items: i32,
    pub length: i32,
    pub capacity: i32,
}

/// Offsets from the address of the reference count.
#[derive(Clone, Copy)]
pub struct Layout {
    pub list: Vector,
    pub bytes: Vector,
    pub text: Vector,
    pub is_ascii: i32,
    pub fields: Vector,
    pub payload: i32,
    pub captured: Vector,
    pub cell: i32,
}

/// The word at this offset, which must be one that the value's variant uses.
fn word(value: &Value, offset: i32) -> usize {
    // SAFETY: the word lies inside the value, and is no padding.
    unsafe { std::ptr::from_ref(value).byte_offset(offset as isize).cast::<usize>().read() }
}

fn byte(value: &Value, offset: i32) -> u8 {
    // SAFETY: as for `word`.
    unsafe { std::ptr::from_ref(value).byte_offset(offset as isize).cast::<u8>().read() }
}

pub fn head(tag: Tag, kind: Kind) -> i64 {
    tag as i64 | (kind as i64) << 8
}

/// The value as machine code writes it. Words that it does not use are left out.
pub fn words(value: &Value) -> (i64, Option<i64>, Option<i64>) {
    let at = |offset| Some(word(value, offset) as i64);
    match *value {
        Value::Unbound | Value::None | Value::Ellipsis | Value::NotImplemented => (value.tag() as i64, None, None),
        Value::Bool(truth) => (Tag::Bool as i64 | i64::from(truth) << 8, None, None),
        Value::Int(_, kind) | Value::Float(_, kind) | Value::Big(_, kind) => (head(value.tag(), kind), at(FIRST), None),
        Value::Wide(_, kind) => (head(Tag::Wide, kind), at(FIRST), at(SECOND)),
        Value::Tuple(_) | Value::Native(_) => (value.tag() as i64, at(FIRST), at(SECOND)),
        _ => (value.tag() as i64, at(FIRST), None),
    }
}

/// The address of the reference count.
pub fn counted<T>(shared: &Rc<T>) -> i64 {
    Rc::as_ptr(shared).expose_provenance() as i64 - i64::from(CONTENTS)
}

/// # Safety
///
/// The words are those of a live value with this tag, whose variant has no kind. The result owns no reference.
pub unsafe fn borrowed(tag: Tag, first: u64, second: u64) -> std::mem::ManuallyDrop<Value> {
    // SAFETY: the caller's contract, in the layout that `measure` has confirmed.
    unsafe { std::mem::transmute::<[u64; 3], _>([tag as u64, first, second]) }
}

/// A value that has just been written field by field would stall the processor if it were read as one block.
///
/// # Safety
///
/// `measure` has confirmed the layout, `from` is not dropped afterwards, and `to` holds nothing that needs dropping.
#[inline(always)]
pub unsafe fn move_by_fields(from: &Value, to: &mut Value) {
    use std::mem::MaybeUninit;
    let (from, to) =
        (std::ptr::from_ref(from).cast::<MaybeUninit<u8>>(), std::ptr::from_mut(to).cast::<MaybeUninit<u8>>());
    // SAFETY: these are all the fields that any variant has. The reads are volatile so that they stay apart.
    unsafe {
        let head = [0, KIND].map(|offset| from.add(offset as usize).read_volatile());
        to.cast::<[MaybeUninit<u8>; 2]>().write(head);
        for offset in [FIRST as usize, SECOND as usize] {
            to.add(offset)
                .cast::<MaybeUninit<usize>>()
                .write(from.add(offset).cast::<MaybeUninit<usize>>().read_volatile());
        }
    }
}

fn offset<T>(owner: &Value, part: *const T) -> i32 {
    part.addr().wrapping_sub(word(owner, FIRST)) as i32
}

/// The sample's length and capacity must differ.
fn vector<V>(owner: &Value, sample: &V, items: usize, length: usize) -> Option<Vector> {
    const { assert!(size_of::<V>() == 24) };
    // SAFETY: a vector is three words without padding.
    let words: [usize; 3] = unsafe { std::mem::transmute_copy(sample) };
    let find = |is_it: &dyn Fn(usize) -> bool| {
        Some(offset(owner, sample) + 8 * words.iter().position(|&it| is_it(it))? as i32)
    };
    let capacity = find(&|word| word != items && word != length)?;
    Some(Vector { items: find(&|word| word == items)?, length: find(&|word| word == length)?, capacity })
}

fn vector_in<T>(owner: &Value, sample: &RefCell<Vec<T>>) -> Option<Vector> {
    sample.borrow_mut().reserve(8);
    let sample = sample.borrow();
    vector(owner, &*sample, sample.as_ptr().addr(), sample.len())
}

struct Sample;

impl Object for Sample {
    fn native_type(&self) -> &'static NativeType {
        host().types.object
    }
}

impl PoolRules for Sample {
    fn object(&self, _: u32) -> Rc<dyn Object> {
        Rc::new(Sample)
    }

    fn with_member(&self, _: BinaryOp, _: u32, _: u32) -> Option<u32> {
        None
    }

    fn with_integer(&self, _: BinaryOp, _: u32, _: i64) -> Option<u32> {
        None
    }

    fn adds_by_xor(&self) -> bool {
        false
    }

    fn powers(&self) -> Vec<u32> {
        Vec::new()
    }
}

fn numbers_are_as_expected() -> bool {
    let kinds = [Value::Int(7, Kind::Sage), Value::Float(0.5, Kind::Sage), Value::Bool(true)];
    let wide = Value::wide(5 << 64 | 9, Kind::Sage);
    let member = Pool::leak(1, Box::new(Sample)).member(0).expect("the pool has one member");
    let pooled = Value::Native(Handle::Pooled(member));
    kinds.iter().chain([&wide]).all(|it| byte(it, 0) == it.tag() as u8 && byte(it, KIND) == 1)
        && [word(&kinds[0], FIRST), word(&wide, FIRST), word(&wide, SECOND)] == [7, 9, 5]
        && word(&kinds[1], FIRST) as u64 == 0.5f64.to_bits()
        && [word(&pooled, FIRST), word(&pooled, SECOND)] == [0, std::ptr::from_ref(member).addr()]
}

fn measure() -> Option<Layout> {
    let text = Text::from(String::with_capacity(9) + "ab");
    let instance = Instance::new(host().types.object.class(), Some(Value::int(1)));
    let cell = Rc::new(Cell(RefCell::default()));
    let (list, bytes, tuple) = (Value::list(Vec::new()), Value::bytes(Vec::new()), Value::tuple([Value::None]));
    let [of_text, of_instance, of_cell] =
        [text.clone().into(), Value::Instance(instance.clone()), Value::Cell(cell.clone())];
    let is_counted_first = |it: &Value| {
        let count_is_first = it.tag() == Tag::Str || it.address() == Some(word(it, FIRST) + CONTENTS as usize);
        byte(it, 0) == it.tag() as u8 && count_is_first
    };
    let others = [Value::native(Sample), Value::integer(dashu_int::IBig::ONE << 200)];
    let as_expected = size_of::<usize>() == 8
        && cfg!(target_endian = "little")
        && numbers_are_as_expected()
        && [&list, &bytes, &tuple, &of_text, &of_instance, &of_cell].into_iter().chain(&others).all(is_counted_first)
        && word(&tuple, SECOND) == 1;
    let (true, Value::List(items), Value::Bytes(data)) = (as_expected, &list, &bytes) else { return None };
    let (list, (string, is_ascii)) = (vector_in(&list, items)?, text.parts());
    let from_list = CONTENTS + offset_of!(Function, captured) as i32 - list.items.min(list.length).min(list.capacity);
    Some(Layout {
        list,
        bytes: vector_in(&bytes, &data.data)?,
        text: vector(&of_text, string, string.as_ptr().addr(), string.len())?,
        is_ascii: offset(&of_text, is_ascii),
        fields: vector_in(&of_instance, &instance.attributes.values)?,
        payload: offset(&of_instance, instance.payload()?),
        captured: Vector {
            items: list.items + from_list,
            length: list.length + from_list,
            capacity: list.capacity + from_list,
        },
        cell: offset(&of_cell, cell.0.as_ptr()),
    })
}

pub fn layout() -> Option<Layout> {
    thread_local! {
        static MEASURED: OnceCell<Option<Layout>> = const { OnceCell::new() };
    }
    MEASURED.with(|measured| *measured.get_or_init(measure))
}
