//! Calls of functions that only compute with integers, such as a rotation or a product in GF(2^8).
//!
//! Their quick steps run on bare 128-bit words, with no frame. They change nothing, so when one meets anything else
//! the ordinary call starts afresh.

use std::cell::{Cell, RefCell};

use super::items::plain_item;
use crate::control;
use crate::runtime::compile::code::{Code, Instruction};
use crate::runtime::compile::quick::{Quick, Slot, Slots};
use crate::runtime::number::in_128_bits;
use crate::runtime::{BinaryOp, Function, Kind, Value};

/// A power of two, so that a mask stands in for a bounds check.
const MOST_SLOTS: usize = 64;
/// After this many calls in a row that were not for it, the function is left to ordinary calls.
const MOST_FAILURES: u8 = 8;

pub struct Formula {
    /// The function's constants stay in place.
    words: RefCell<Words>,
    failures: Cell<u8>,
}

struct Words {
    numbers: [i128; MOST_SLOTS],
    kinds: [Kind; MOST_SLOTS],
}

impl Formula {
    fn of(code: &Code) -> Option<Box<Formula>> {
        let is_plain = !code.is_generator && code.signature.registers() == code.signature.positional;
        let has_no_other_use =
            |step: &Instruction| !matches!(step, Instruction::Call { .. } | Instruction::StartLoop { .. });
        (is_plain && code.register_count + code.resident.len() <= MOST_SLOTS).then_some(())?;
        code.instructions.iter().all(has_no_other_use).then_some(())?;
        let mut words = Words { numbers: [0; MOST_SLOTS], kinds: [Kind::Python; MOST_SLOTS] };
        for (constant, slot) in code.resident.iter().zip(code.register_count as Slot..) {
            words.set(slot, constant.as_inline()?);
        }
        Some(Box::new(Formula { words: RefCell::new(words), failures: Cell::new(0) }))
    }
}

/// `None` leaves the call to the evaluator.
#[inline(never)]
pub fn call(function: &Function, arguments: &[Value]) -> Option<(i128, Kind)> {
    let code = &*function.code;
    let formula = code.formula.get_or_init(|| Formula::of(code)).as_deref()?;
    let failures = formula.failures.get();
    // Surplus arguments would overwrite the constants.
    (failures < MOST_FAILURES && arguments.len() <= code.signature.positional).then_some(())?;
    formula.failures.set(failures + 1);
    let words = &mut *formula.words.try_borrow_mut().ok()?;
    for (argument, slot) in arguments.iter().zip(0..) {
        words.set(slot, argument.as_inline()?);
    }
    if arguments.len() != code.signature.positional {
        let defaults = function.defaults.get(arguments.len()..code.signature.positional)?;
        for (default, slot) in defaults.iter().zip(arguments.len() as Slot..) {
            words.set(slot, default.as_inline()?);
        }
    }
    let result = words.run(function)?;
    formula.failures.set(0);
    Some(result)
}

impl Words {
    #[inline(always)]
    fn get(&self, slot: Slot) -> (i128, Kind) {
        (self.numbers[slot as usize % MOST_SLOTS], self.kinds[slot as usize % MOST_SLOTS])
    }

    #[inline(always)]
    fn set(&mut self, slot: Slot, word: (i128, Kind)) {
        (self.numbers[slot as usize % MOST_SLOTS], self.kinds[slot as usize % MOST_SLOTS]) = word;
    }

    #[inline(always)]
    fn operate(&mut self, op: BinaryOp, slots: &Slots) -> Option<()> {
        let ((left, left_kind), (right, right_kind)) = (self.get(slots.left), self.get(slots.right));
        self.set(slots.to, (in_128_bits(op, left, right)?, op.kind(left_kind, right_kind)));
        Some(())
    }

    #[inline(always)]
    fn run(&mut self, function: &Function) -> Option<(i128, Kind)> {
        let code = &*function.code;
        let global = |global: u32| code.globals.get(global as usize)?.known_place(&function.globals);
        let jump = |target: u32| code.quick.get(target as usize..).filter(|_| control::is_calm()).map(<[_]>::iter);
        let mut steps = code.quick.iter();
        loop {
            match *steps.next()? {
                Quick::Copy { to, from } | Quick::Take { to, from } => self.set(to, self.get(from)),
                Quick::LoadGlobal { to, global: index } => self.set(to, global(index)?.as_inline()?),
                Quick::GlobalItem { to, global: index, key } => {
                    let key = Value::int(self.get(key).0.try_into().ok()?);
                    self.set(to, plain_item(&*global(index)?, &key)?.as_inline()?);
                }
                Quick::Add(ref slots) => self.operate(BinaryOp::Add, slots)?,
                Quick::Sub(ref slots) => self.operate(BinaryOp::Sub, slots)?,
                Quick::Mul(ref slots) => self.operate(BinaryOp::Mul, slots)?,
                Quick::FloorDiv(ref slots) => self.operate(BinaryOp::FloorDiv, slots)?,
                Quick::Mod(ref slots) => self.operate(BinaryOp::Mod, slots)?,
                Quick::Pow(ref slots) => self.operate(BinaryOp::Pow, slots)?,
                Quick::And(ref slots) => self.operate(BinaryOp::And, slots)?,
                Quick::Or(ref slots) => self.operate(BinaryOp::Or, slots)?,
                Quick::Xor(ref slots) => self.operate(BinaryOp::Xor, slots)?,
                Quick::Shl(ref slots) => self.operate(BinaryOp::Shl, slots)?,
                Quick::Shr(ref slots) => self.operate(BinaryOp::Shr, slots)?,
                Quick::Jump { target } => steps = jump(target)?,
                Quick::JumpIf { when, test, target } => {
                    if (self.get(test).0 != 0) == when {
                        steps = jump(target)?;
                    }
                }
                Quick::JumpIfCompare { when, left, right, target } => {
                    if when.hold(self.get(left).0, self.get(right).0) {
                        steps = jump(target)?;
                    }
                }
                Quick::Return { from } => return Some(self.get(from)),
                _ => return None,
            }
        }
    }
}
