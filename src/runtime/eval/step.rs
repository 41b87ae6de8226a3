//! The loop over instructions. It leaves to `quick` whatever that can do, and to `rare` those that are seldom run.

use super::calls::call;
use super::frame::{Frame, Registers};
use super::generator::delegate;
use super::items::{append, item, set_item, update_item};
use super::operations::{next_pair, operate, start_loop, update_global};
use super::rare::rare;
use super::{Resumed, batch, exceptions, quick};
use crate::control;
use crate::runtime::compile::code::{Instruction, Operand};
use crate::runtime::compile::quick::Quick;
use crate::runtime::{Error, Iter, Result, Text, Value, fail};

/// Why the loop hands control back.
pub enum Exit {
    Call(Box<Frame>),
    Yield(Operand),
    Return(Operand),
    Raise(Error),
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
        let (code, globals) = (&*function.code, &*function.globals);
        let mut registers = Registers { slots: &mut self.registers, constants: &code.constants };
        let instructions = code.instructions.as_slice();
        macro_rules! jump {
            ($target:expr) => {{
                if ($target as usize) < *next {
                    control::check()?;
                }
                *next = $target as usize;
            }};
        }
        loop {
            if !matches!(code.quick[*next], Quick::General | Quick::Return { .. }) {
                *next = quick::run(function, registers.slots, &mut self.loops, *next);
            }
            let instruction = &instructions[*next];
            *next += 1;
            match *instruction {
                I::Move { to, from } => registers.transfer(from, to),
                I::CheckBound { register, name } => {
                    if matches!(registers.slot(register), Value::Unbound) {
                        return unbound(&code.names[name as usize]);
                    }
                }
                I::LoadCell { to, cell, name } => {
                    if let Ok([to, Value::Cell(cell)]) = registers.slots.get_disjoint_mut([to as usize, cell as usize])
                    {
                        match &*cell.0.borrow() {
                            Value::Unbound => return unbound(&code.names[name as usize]),
                            value => to.assign_clone(value),
                        }
                    }
                }
                I::LoadGlobal { to, global, .. } => code.globals[global as usize].load(globals, registers.slot(to))?,
                I::StoreGlobal { global, from } => {
                    code.globals[global as usize].store(globals, |slot| registers.take_into(from, slot))
                }

                I::Binary(ref operation) => operate(operation, &mut registers)?,
                I::UpdateGlobal(ref operation) => update_global(operation, &mut registers, function)?,

                I::Jump { target } => jump!(target),
                I::JumpIf { when, test, target } => {
                    if registers.get(test).truth()? == when {
                        jump!(target);
                    }
                }
                I::JumpIfCompare { when, op, left, right, target } => {
                    if registers.get(left).test(op, registers.get(right))? == when {
                        jump!(target);
                    }
                }
                I::StartLoop { slot, iterable } => self.loops[slot as usize] = start_loop(iterable, &mut registers)?,
                I::Next { to, slot, target } | I::NextPair { to, slot, target } => {
                    let walk = &mut self.loops[slot as usize];
                    if let Some(pace) = code.quick[*next - 1].pace().filter(|pace| pace.wait.get() == 0) {
                        batch::run(function, *next - 1, pace, registers.slots, walk)?;
                    }
                    let goes_on = match instruction {
                        I::Next { .. } => walk.advance_into(registers.slot(to))?,
                        _ => next_pair(walk, registers.run(to, 2))?,
                    };
                    if goes_on {
                        jump!(target);
                    }
                }
                I::EndLoop { slot } => self.loops[slot as usize] = Iter::Finished,

                I::Item { to, object, key, .. } => {
                    let mut found = item(registers.get(object), registers.get(key))?;
                    registers.slot(to).assign_taken(&mut found);
                }
                I::GlobalItem { to, global, key } => {
                    let mut object = Value::None;
                    code.globals[global as usize].load(globals, &mut object)?;
                    let mut found = item(&object, registers.get(key))?;
                    registers.slot(to).assign_taken(&mut found);
                }
                I::UpdateItem { op, object, key, right } => {
                    update_item(op, registers.get(object), registers.get(key), registers.get(right))?
                }
                I::SetItem { object, key, from } => set_item(object, key, from, &mut registers)?,
                I::Attribute { to, object, site } => code.sites[site as usize].read(object, to, &mut registers)?,
                I::SetAttribute { object, site, from } => {
                    code.sites[site as usize].write(object, from, &mut registers)?
                }
                I::Append { collection, from } => append(collection, from, &mut registers)?,

                I::LoadMethod { base, object, site } => {
                    registers.transfer(object, base + 1);
                    code.sites[site as usize].load_method(registers.run(base, 2))?;
                }
                I::Call { count, to, base, names } => {
                    if let Some(frame) =
                        call(&mut registers, base, count.into(), &code.keyword_names[names as usize], to)?
                    {
                        self.receiver = to;
                        return Ok(Exit::Call(frame));
                    }
                }
                I::Return { from } => return Ok(Exit::Return(from)),
                I::Yield { to, from } => {
                    self.receiver = to;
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

                I::JumpUnlessMatches { exception, class, target } => {
                    if !exceptions::matches(registers.get(Operand::kept(exception)), registers.get(class))? {
                        *next = target as usize;
                    }
                }
                I::RunFinally { link, target } => {
                    registers.set(link, Value::size(*next));
                    *next = target as usize;
                }
                I::EndFinally { link } => *next = registers.slot(link).extract("a return address")?,
                _ => rare(instruction, &mut registers, function, self.namespace.as_ref())?,
            }
        }
    }
}

#[cold]
fn unbound(name: &Text) -> Result<Exit> {
    fail!(UnboundLocalError, "cannot access local variable '{name}' where it is not associated with a value")
}
