//! Loops of a few known rounds, written out so that their indices, shifts and masks become constants.
//!
//! That makes a unit many times as slow to compile. So the first unit only counts the work done in such loops, and asks
//! for a thorough one once that work would have paid for it.

use cranelift_codegen::ir::condcodes::IntCC;

use super::Translator;
use super::emit::Place;
use super::state::Val;
use crate::runtime::Value;
use crate::runtime::compile::code::Instruction;
use crate::runtime::jit::exits::Cause;
use crate::runtime::jit::hotspots::Effort;
use crate::runtime::jit::is_eager;

const MOST_ROUNDS: usize = 64;
/// In instructions, for one loop with all that is inside it, and for the unit.
const LONGEST_LOOP: usize = 1600;
pub const LONGEST_UNIT: usize = 4000;

/// The instructions that a first unit runs in such loops, which is some tens of milliseconds.
pub fn patience() -> i64 {
    if is_eager() { 300 } else { 100_000_000 }
}

impl Translator<'_> {
    /// Of the loop at whose head the code stands, if they are known and few.
    fn rounds_left(&self) -> Option<usize> {
        let Instruction::Next { width: 1, cursor, .. } = self.frame().code.instructions[self.frame().at] else {
            return None;
        };
        let part = |part: u32| match *self.held(self.slot(cursor + part)) {
            Val::Const(Value::Int(number, _)) => Some(i128::from(number)),
            _ => None,
        };
        let (step, position, limit) = (part(0).filter(|&step| step != 0)?, part(1)?, part(2)?);
        let rounds = (limit - position + step - step.signum()) / step;
        usize::try_from(rounds.max(0)).ok().filter(|&rounds| rounds <= MOST_ROUNDS)
    }

    /// Gives whether that has translated the whole loop. Otherwise the code stands at its head.
    pub(super) fn unroll(&mut self, end: usize) -> bool {
        let (head, Some(rounds)) = (self.frame().at, self.rounds_left()) else { return false };
        let length = (head..end).filter(|&at| self.frame().profile().runs(at) > 0).count();
        if rounds * length > LONGEST_LOOP || self.hint().is_too_long {
            return false;
        }
        match self.entry.effort.get() {
            Effort::First => self.count_work(rounds * length),
            Effort::Thorough => return self.write_out(rounds, end),
            Effort::Modest => {}
        }
        false
    }

    fn count_work(&mut self, instructions: usize) {
        let counter = self.builder.address(self.patience.as_ptr());
        let before = self.builder.load(counter, 0);
        let left = self.builder.add(before, -(instructions as i64));
        self.builder.store(Place::new(counter, 0), left);
        let has_run_out = self.builder.compare(IntCC::SignedLessThan, left, 0);
        let run_out = self.builder.expect(has_run_out, false);
        self.leave_from(run_out, Cause::Ripe);
    }

    fn write_out(&mut self, rounds: usize, end: usize) -> bool {
        let (head, start) = (self.frame().at, self.instruction_count);
        for done in 1..=rounds + 1 {
            if !self.translate_round(head, end) {
                return true;
            }
            // Only a translated round tells how much is inlined and unrolled inside it.
            let length = (self.instruction_count - start) / done * rounds;
            if length > LONGEST_LOOP || start + length > LONGEST_UNIT {
                self.hint_mut().is_too_long = true;
                break;
            }
        }
        false
    }
}
