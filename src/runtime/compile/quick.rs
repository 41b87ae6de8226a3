//! The common instructions once more, in the form that runs fastest.
//!
//! A quick step stands beside each instruction. Its operands are all slots of the frame, which keeps the constants
//! that they name after its registers. It covers only the usual cases; the instruction defines the meaning.

use std::cell::Cell;

use super::code::{Code, Instruction, Operand, Operation, Target};
use crate::runtime::{BinaryOp, CompareOp, holds};

pub type Slot = u32;

#[derive(Clone, Copy)]
pub struct Slots {
    pub to: Slot,
    pub left: Slot,
    pub right: Slot,
}

/// The outcomes of a comparison for which it holds, a bit each: less, equal, greater.
#[derive(Clone, Copy)]
pub struct Outcomes(u8);

/// When a loop next tries to run its rounds in batches.
pub struct Pace {
    /// In rounds.
    pub wait: Cell<u16>,
    /// How many tries in a row did not pay.
    pub failures: Cell<u8>,
    pub awaits_start: Cell<bool>,
}

#[rustfmt::skip]
pub enum Quick {
    General,
    Copy { to: Slot, from: Slot },
    Take { to: Slot, from: Slot },
    CheckBound { slot: Slot },
    LoadCell { to: Slot, cell: Slot },
    LoadGlobal { to: Slot, global: u32 },
    StoreGlobal { takes: bool, global: u32, from: Slot },

    Add(Slots),
    Sub(Slots),
    Mul(Slots),
    FloorDiv(Slots),
    Mod(Slots),
    Pow(Slots),
    And(Slots),
    Or(Slots),
    Xor(Slots),
    Shl(Slots),
    Shr(Slots),
    /// Here `to` is a global.
    UpdateGlobal(BinaryOp, Slots),
    Compare(Outcomes, Slots),

    Jump { target: Target },
    JumpIf { when: bool, test: Slot, target: Target },
    JumpIfCompare { when: Outcomes, left: Slot, right: Slot, target: Target },
    Next { walk: u16, pace: Pace, to: Slot, target: Target },
    NextPair { walk: u16, pace: Pace, to: Slot, target: Target },

    Item { to: Slot, object: Slot, key: Slot },
    GlobalItem { to: Slot, global: u32, key: Slot },
    SetItem { object: Slot, key: Slot, from: Slot },
    UpdateItem { op: BinaryOp, object: Slot, key: Slot, right: Slot },
    Append { list: Slot, from: Slot },

    LoadMethod { base: Slot, object: Slot, site: u32 },
    /// Of a formula, or of a builtin that has a shortcut.
    Call { count: u16, to: Slot, base: Slot },
    /// From a formula.
    Return { from: Slot },
}

const _: () = assert!(size_of::<Quick>() == 16);

impl Outcomes {
    /// Those for which `op` gives `answer`; `None` unless it is one of the six orderings.
    pub fn of(op: CompareOp, answer: bool) -> Option<Outcomes> {
        let is_ordering = !matches!(op, CompareOp::Is | CompareOp::IsNot | CompareOp::In | CompareOp::NotIn);
        is_ordering.then(|| Outcomes((0..3).map(|bit| u8::from(holds(op, bit.cmp(&1)) == answer) << bit).sum()))
    }

    #[inline(always)]
    pub fn hold<T: Ord>(self, left: T, right: T) -> bool {
        self.0 >> (u8::from(left >= right) + u8::from(left > right)) & 1 == 1
    }
}

impl Pace {
    /// A loop that has run fewer rounds than this in all is not worth a try.
    const FIRST_WAIT: u16 = 64;

    fn new() -> Pace {
        Pace { wait: Cell::new(Pace::FIRST_WAIT), failures: Cell::new(1), awaits_start: Cell::new(false) }
    }
}

impl Quick {
    pub fn pace(&self) -> Option<&Pace> {
        match self {
            Quick::Next { pace, .. } | Quick::NextPair { pace, .. } => Some(pace),
            _ => None,
        }
    }
}

impl Code {
    pub(super) fn quicken(&mut self) {
        let instructions = std::mem::take(&mut self.instructions);
        self.quick = instructions.iter().map(|it| self.quick_form(it).unwrap_or(Quick::General)).collect();
        self.instructions = instructions;
    }

    pub fn is_register(&self, operand: Operand) -> bool {
        (operand.register() as usize) < self.register_count
    }

    fn slot(&mut self, operand: Operand) -> Slot {
        if self.is_register(operand) {
            return operand.register();
        }
        self.resident.push(self.constants[operand.constant_index()].clone());
        (self.register_count + self.resident.len() - 1) as Slot
    }

    fn slots(&mut self, Operation { to, left, right, .. }: Operation) -> Slots {
        Slots { to, left: self.slot(left), right: self.slot(right) }
    }

    fn quick_form(&mut self, instruction: &Instruction) -> Option<Quick> {
        use {Instruction as I, Quick as Q};
        Some(match *instruction {
            I::Move { to, from } if from.is_temporary() => Q::Take { to, from: from.register() },
            I::Move { to, from } => Q::Copy { to, from: self.slot(from) },
            I::CheckBound { register, .. } => Q::CheckBound { slot: register },
            I::LoadCell { to, cell, .. } => Q::LoadCell { to, cell },
            I::LoadGlobal { to, global, .. } => Q::LoadGlobal { to, global },
            I::StoreGlobal { global, from } => {
                Q::StoreGlobal { takes: from.is_temporary(), global, from: self.slot(from) }
            }
            I::Binary(operation) => {
                let step = match operation.op {
                    BinaryOp::Add => Q::Add,
                    BinaryOp::Sub => Q::Sub,
                    BinaryOp::Mul => Q::Mul,
                    BinaryOp::FloorDiv => Q::FloorDiv,
                    BinaryOp::Mod => Q::Mod,
                    BinaryOp::Pow => Q::Pow,
                    BinaryOp::And => Q::And,
                    BinaryOp::Or => Q::Or,
                    BinaryOp::Xor => Q::Xor,
                    BinaryOp::Shl => Q::Shl,
                    BinaryOp::Shr => Q::Shr,
                    BinaryOp::Div | BinaryOp::MatMul => return None,
                };
                step(self.slots(operation))
            }
            I::UpdateGlobal(operation) => Q::UpdateGlobal(operation.op, self.slots(operation)),
            I::Compare { op, to, left, right } => {
                Q::Compare(Outcomes::of(op, true)?, Slots { to, left: self.slot(left), right: self.slot(right) })
            }
            I::Jump { target } => Q::Jump { target },
            I::JumpIf { when, test, target } => Q::JumpIf { when, test: self.slot(test), target },
            I::JumpIfCompare { when, op, left, right, target } => {
                let when = Outcomes::of(op, when)?;
                Q::JumpIfCompare { when, left: self.slot(left), right: self.slot(right), target }
            }
            I::Next { to, slot, target } => Q::Next { walk: slot.try_into().ok()?, pace: Pace::new(), to, target },
            I::NextPair { to, slot, target } => {
                Q::NextPair { walk: slot.try_into().ok()?, pace: Pace::new(), to, target }
            }
            I::Item { to, object, key, .. } => Q::Item { to, object: self.slot(object), key: self.slot(key) },
            I::GlobalItem { to, global, key } => Q::GlobalItem { to, global, key: self.slot(key) },
            I::SetItem { object, key, from } => {
                Q::SetItem { object: self.slot(object), key: self.slot(key), from: self.slot(from) }
            }
            I::UpdateItem { op, object, key, right } => {
                Q::UpdateItem { op, object: self.slot(object), key: self.slot(key), right: self.slot(right) }
            }
            I::Append { collection, from } => Q::Append { list: collection, from: self.slot(from) },
            I::LoadMethod { base, object, site } => Q::LoadMethod { base, object: self.slot(object), site },
            I::Call { count, to, base, names: 0 } => Q::Call { count, to, base },
            I::Return { from }
                if self.is_register(from) || self.constants[from.constant_index()].as_inline().is_some() =>
            {
                Q::Return { from: self.slot(from) }
            }
            _ => return None,
        })
    }
}
