//! The functions that machine code calls.
//!
//! Each is `unsafe` on the same terms: its pointers come from machine code that was compiled to call it, and lead to
//! live values. A value that is passed by address is only lent, unless the function says otherwise. No panic may
//! unwind through machine code, so the functions that run general code catch theirs.

use std::cell::{Cell, RefCell};
use std::mem::MaybeUninit;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;

use super::exits::Recipe;
use super::layout;
use crate::control;
use crate::runtime::compile::code::{Code, Instruction, Register};
use crate::runtime::context::Activation;
use crate::runtime::eval::{self, Registers, Scope};
use crate::runtime::value::{Pooled, Tag, cloned};
use crate::runtime::{Args, BinaryOp, Class, Dict, Error, Instance, List, Result, Value, errands, error, memory};

/// The bits of what `perform` and `call` give.
pub const JUMPED: i64 = 1;
pub const STALE: i64 = 2;
pub const FAILED: i64 = 4;
/// The answer of a helper that leaves the case to the general code. It has changed nothing.
pub const UNSURE: i64 = -1;

/// An instruction that machine code leaves to the general code.
pub struct Site {
    /// The unit or its running function keeps these two alive.
    pub code: *const Code,
    pub globals: *const Dict,
    pub at: usize,
    /// How many inlined calls it lies in.
    pub depth: usize,
    /// Temporaries that nothing reads afterwards.
    pub spent: Vec<Register>,
    /// For a call: how many arguments there are, and whether all are by position.
    pub arguments: (usize, bool),
    /// `None` where no script code can run.
    pub is_valid: Option<Rc<Cell<bool>>>,
}

thread_local! {
    static ERROR: RefCell<Option<Error>> = const { RefCell::new(None) };
}

pub fn take_error() -> Error {
    ERROR.take().expect("a helper has failed")
}

impl Site {
    #[inline(always)]
    unsafe fn run(
        &self,
        homes: *mut Value,
        work: impl FnOnce(&Instruction, &mut Registers, &Scope) -> Result<bool>,
    ) -> i64 {
        // SAFETY: see the fields. The homes of all registers that the instruction uses hold values.
        let (code, globals, slots) = unsafe {
            let code = &*self.code;
            (
                code,
                std::mem::ManuallyDrop::new(Rc::from_raw(self.globals)),
                std::slice::from_raw_parts_mut(homes, code.register_count),
            )
        };
        let (mut registers, scope) =
            (Registers { slots, constants: &code.constants }, Scope { code, globals: &globals, namespace: None });
        let outcome = catch_unwind(AssertUnwindSafe(|| {
            let _inlined = (self.depth > 0).then(|| Activation::for_inlined(self.depth, &globals));
            let jumped = work(&code.instructions[self.at], &mut registers, &scope)?;
            self.spent.iter().for_each(|&register| registers.slot(register).vacate());
            let Some(is_valid) = &self.is_valid else { return Ok(i64::from(jumped)) };
            errands::run().map(|()| i64::from(jumped) | if is_valid.get() { 0 } else { STALE })
        }));
        outcome
            .unwrap_or_else(|_| Err(error!(SystemError, "sbx has a bug here; your variables are safe")))
            .unwrap_or_else(|error| {
                ERROR.set(Some(error));
                FAILED
            })
    }

    #[inline(always)]
    unsafe fn call(
        &self,
        homes: *mut Value,
        values: *const Value,
        call: impl FnOnce(&Value, Args, &mut Value) -> Result<()>,
    ) -> i64 {
        let (count, is_bound) = self.arguments;
        // SAFETY: machine code has laid out the callee and so many arguments.
        let (callee, values) = unsafe { (&*values, std::slice::from_raw_parts(values.add(1), count)) };
        let values = if let [Value::Unbound, values @ ..] = values { values } else { values };
        let work = |instruction: &Instruction, registers: &mut Registers, scope: &Scope| {
            let Instruction::Call { to, names, .. } = *instruction else { return Ok(false) };
            let names = if is_bound || names == 0 { &[][..] } else { &scope.code.keyword_names[names as usize] };
            // The arguments may borrow the old value, so it stays until the call is over.
            let (to, mut result) = (registers.slot(to), std::mem::ManuallyDrop::new(Value::None));
            let is_vacant = !to.is_counted();
            call(callee, Args { values, names }, if is_vacant { &mut *to } else { &mut result })?;
            if !is_vacant {
                to.assign(std::mem::ManuallyDrop::into_inner(result));
            }
            Ok(false)
        };
        // SAFETY: the caller's contract.
        unsafe { self.run(homes, work) }
    }
}

/// Runs an instruction on registers that are in their homes.
pub unsafe extern "C" fn perform(site: &Site, homes: *mut Value) -> i64 {
    // SAFETY: the module's terms.
    unsafe {
        site.run(homes, |instruction, registers, scope| Ok(eval::perform(instruction, registers, scope)?.is_some()))
    }
}

/// `perform` for `Binary`. It and the next spare the commonest instructions the cost of the whole table.
pub unsafe extern "C" fn operate(site: &Site, homes: *mut Value) -> i64 {
    let work = |instruction: &Instruction, registers: &mut Registers, _: &Scope| match instruction {
        Instruction::Binary(operation) => eval::operations::operate(operation, registers).map(|()| false),
        _ => Ok(false),
    };
    // SAFETY: the module's terms.
    unsafe { site.run(homes, work) }
}

/// `perform` for `Next`.
pub unsafe extern "C" fn advance(site: &Site, homes: *mut Value) -> i64 {
    let work = |instruction: &Instruction, registers: &mut Registers, _: &Scope| match *instruction {
        Instruction::Next { width, to, cursor, .. } => {
            eval::loops::next(cursor, width, to, registers).map(|goes_on| !goes_on)
        }
        _ => Ok(false),
    };
    // SAFETY: the module's terms.
    unsafe { site.run(homes, work) }
}

/// Calls the first of the values with the others.
pub unsafe extern "C" fn call(site: &Site, homes: *mut Value, values: *const Value) -> i64 {
    // SAFETY: the module's terms.
    unsafe {
        site.call(homes, values, |callee, args, result| {
            errands::run()?;
            let mut outcome = std::mem::ManuallyDrop::new(match callee {
                Value::Builtin(builtin) => builtin.call(args),
                _ => callee.call_with(args),
            });
            let Ok(value) = &*outcome else { return std::mem::ManuallyDrop::take(&mut outcome).map(drop) };
            layout::move_by_fields(value, result);
            Ok(())
        })
    }
}

/// `call` for a script's function.
pub unsafe extern "C" fn call_function(site: &Site, homes: *mut Value, values: *const Value) -> i64 {
    // SAFETY: the module's terms.
    unsafe {
        site.call(homes, values, |callee, args, result| match callee {
            Value::Function(function) => eval::call_into(function, args, result),
            _ => Ok(()),
        })
    }
}

/// Writes a value to a place that holds none.
pub unsafe extern "C" fn make(recipe: &Recipe, spilled: *const u64, place: *mut Value) {
    // SAFETY: the module's terms.
    unsafe { place.write(recipe.make(spilled)) }
}

/// Drops a value whose last reference machine code has just taken off the count.
pub unsafe extern "C" fn free(tag: u8, count: *mut usize, second: u64) {
    // SAFETY: with its count restored, the value is whole. A big integer's kind does not matter to its end.
    unsafe {
        count.write(1);
        drop(std::mem::ManuallyDrop::into_inner(layout::borrowed(
            Tag::ALL[usize::from(tag)],
            count.addr() as u64,
            second,
        )));
    }
}

/// Reports a store that may have closed a cycle.
pub unsafe extern "C" fn track(tag: u8, holder: u64) {
    // SAFETY: the module's terms.
    memory::track(&*unsafe { layout::borrowed(Tag::ALL[usize::from(tag)], holder, 0) });
}

fn leak<T: ?Sized>(shared: Rc<T>) -> *const u8 {
    Rc::into_raw(shared).cast::<u8>().wrapping_sub(layout::CONTENTS as usize)
}

/// Machine code writes the items before anything else sees them.
pub extern "C" fn new_tuple(length: usize) -> *const u8 {
    leak::<[MaybeUninit<Value>]>(Rc::new_uninit_slice(length))
}

pub extern "C" fn new_list(room: usize) -> *const u8 {
    leak(Rc::new(List::new(Vec::with_capacity(room))))
}

pub extern "C" fn new_cell() -> *const u8 {
    leak(Rc::new(crate::runtime::value::Cell(RefCell::default())))
}

pub extern "C" fn new_instance(class: &Rc<Class>) -> *const u8 {
    leak(Instance::new(class.clone(), None))
}

/// Makes room for one more item, and gives 0.
pub extern "C" fn grow_values(items: &mut Vec<Value>) -> i64 {
    control::reserve::<Value>(items.len()).map_or(UNSURE, |()| {
        items.reserve(1);
        0
    })
}

pub extern "C" fn grow_bytes(items: &mut Vec<u8>) -> i64 {
    control::reserve::<u8>(items.len()).map_or(UNSURE, |()| {
        items.reserve(1);
        0
    })
}

/// `list[start:stop]`, as a new list; null if it is long enough for the budget to matter.
pub extern "C" fn slice_list(list: &List, start: i64, stop: i64) -> *const u8 {
    let Ok(items) = list.try_borrow() else { return std::ptr::null() };
    let clamp =
        |bound: i64| (if bound < 0 { bound + items.len() as i64 } else { bound }).clamp(0, items.len() as i64) as usize;
    match items.get(clamp(start)..clamp(stop)).unwrap_or_default() {
        part if part.len() > eval::loops::MOST_ITEMS_EXPECTED => std::ptr::null(),
        part => leak(Rc::new(List::new(cloned(part)))),
    }
}

/// The address of the value under the key, or 0.
pub extern "C" fn find_in_dict(dict: &Dict, key: &Value) -> i64 {
    dict.address_under(key).map_or(UNSURE, |found| found.map_or(0, |address| address.expose_provenance() as i64))
}

/// `pair` has the key and the value. Gives 0.
pub extern "C" fn store_in_dict(dict: &Dict, [key, value]: &[Value; 2]) -> i64 {
    if dict.store_quietly(key, value) { 0 } else { UNSURE }
}

/// Gives whether the key is new.
pub extern "C" fn add_to_set([set, key]: &[Value; 2]) -> i64 {
    let Value::Set(set) = set else { return UNSURE };
    set.quietly_insert(key).map_or(UNSURE, i64::from)
}

/// Gives whether the key was there.
pub extern "C" fn remove_from_set([set, key]: &[Value; 2]) -> i64 {
    let Value::Set(set) = set else { return UNSURE };
    set.quietly_remove(key).map_or(UNSURE, i64::from)
}

/// The hash of a tuple of these.
pub unsafe extern "C" fn hash_items(items: *const Value, count: usize) -> i64 {
    // SAFETY: machine code has laid out so many values.
    Value::hash_simple_items(unsafe { std::slice::from_raw_parts(items, count) }).unwrap_or(UNSURE)
}

/// `item in container`
pub extern "C" fn contains([item, container]: &[Value; 2]) -> i64 {
    container.quietly_contains(item).map_or(UNSURE, i64::from)
}

pub extern "C" fn equals([left, right]: &[Value; 2]) -> i64 {
    left.quietly_equals(right).map_or(UNSURE, i64::from)
}

pub extern "C" fn truth(value: &Value) -> i64 {
    value.quiet_truth().map_or(UNSURE, i64::from)
}

/// The entry of a native table, above a bit for its kind.
pub extern "C" fn table_entry(table: &Value, index: usize) -> i64 {
    let Value::Native(object) = table else { return UNSURE };
    object
        .table()
        .and_then(|(entries, kind)| Some(i64::from(*entries.get(index)?) << 1 | kind as i64))
        .unwrap_or(UNSURE)
}

pub extern "C" fn with_member(op: &BinaryOp, left: &Pooled, right: &Pooled) -> Option<&'static Pooled> {
    left.with_member(*op, right)
}

pub extern "C" fn with_integer(op: &BinaryOp, left: &Pooled, right: i64) -> Option<&'static Pooled> {
    left.with_integer(*op, right)
}

/// Of a number of two words. The modulus is positive.
pub extern "C" fn residue(low: u64, high: i64, modulus: u64) -> u64 {
    (i128::from(high) << 64 | i128::from(low)).rem_euclid(modulus.into()) as u64
}

/// `(left op right) % modulus` for `+`, `-` and `*` on residues.
pub extern "C" fn modular(op: &BinaryOp, left: u64, right: u64, modulus: u64) -> u64 {
    let [left, right, modulus] = [left, right, modulus].map(u128::from);
    let result = match op {
        BinaryOp::Add => left + right,
        BinaryOp::Sub => left + modulus - right,
        _ => left * right,
    };
    (result % modulus) as u64
}

/// On the bits of two floats.
pub extern "C" fn power(base: u64, exponent: u64) -> u64 {
    f64::from_bits(base).powf(f64::from_bits(exponent)).to_bits()
}
