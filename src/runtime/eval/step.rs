//! The loop over instructions, with those that leave the frame or count how hot it is.

use super::Resumed;
use super::calls::call;
use super::frame::{Frame, Registers};
use super::generator::delegate;
use super::perform::{Scope, perform};
use crate::control;
use crate::runtime::compile::code::{Instruction, Operand};
use crate::runtime::{Error, Result, Value, errands};

/// Why the loop hands control back.
pub enum Exit {
    Call(Box<Frame>),
    Yield(Operand),
    Return(Operand),
    Raise(Error),
    /// The frame stands at this entry, where there may be machine code.
    Hot(u32),
}

impl Frame {
    #[inline(always)]
    pub fn step(&mut self) -> Exit {
        let mut next = self.next;
        let exit = self.run_instructions(&mut next).unwrap_or_else(Exit::Raise);
        self.next = next;
        exit
    }

    #[inline(always)]
    fn run_instructions(&mut self, next: &mut usize) -> Result<Exit> {
        use Instruction as I;
        let function = &**self.running.as_ref().expect("a frame in use has a function");
        let code = &*function.code;
        let scope = Scope { code, globals: &function.globals, namespace: self.namespace.as_ref() };
        let mut registers = Registers { slots: &mut self.registers, constants: &code.constants };
        let (instructions, profile) = (code.instructions.as_slice(), code.hot.profile());
        loop {
            let (at, instruction) = (*next, &instructions[*next]);
            *next += 1;
            if let Some(profile) = profile {
                profile.note_inputs(at, registers.slots);
            }
            match *instruction {
                I::Loop { entry, target } => {
                    control::check()?;
                    errands::run()?;
                    *next = target as usize;
                    if code.hot.tick(entry) {
                        return Ok(Exit::Hot(entry));
                    }
                }
                I::Call { count, to, base, names } => {
                    errands::run()?;
                    let names = &code.keyword_names[names as usize];
                    if let Some(frame) = call(&mut registers, base, count.into(), names, to)? {
                        self.receiver = to;
                        return Ok(Exit::Call(frame));
                    }
                }
                I::Return { from } => return Ok(Exit::Return(from)),
                I::Yield { to, from, entry } => {
                    (self.receiver, self.entry) = (to, Some(entry));
                    return Ok(Exit::Yield(from));
                }
                I::YieldFrom { to, iterator } => {
                    let sent = std::mem::take(registers.slot(to));
                    match delegate(registers.slot(iterator), sent)? {
                        Resumed::Returned(result) => registers.set(to, result),
                        Resumed::Yielded(item) => {
                            (self.receiver, *next) = (to, *next - 1);
                            registers.set(to, item);
                            return Ok(Exit::Yield(Operand::temporary(to)));
                        }
                    }
                }
                I::RunFinally { link, target } => {
                    registers.set(link, Value::size(*next));
                    *next = target as usize;
                }
                I::EndFinally { link } => *next = registers.slot(link).extract("a return address")?,
                _ => {
                    if let Some(target) = perform(instruction, &mut registers, &scope)? {
                        *next = target as usize;
                        continue;
                    }
                }
            }
            if let Some(profile) = profile {
                profile.note_outputs(at, registers.slots);
            }
        }
    }
}
