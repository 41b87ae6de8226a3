//! Entering machine code, and going on with instructions where it leaves.

use std::rc::Rc;

use super::backend::{LEFT, RETURNED};
use super::exits::{Cause, Departure, Purpose, take_departure};
use super::helpers::take_error;
use super::unit::Unit;
use crate::control;
use crate::runtime::compile::code::{Instruction, Operand};
use crate::runtime::context::{self, Activation};
use crate::runtime::eval::{self, Frame, Registers};
use crate::runtime::{Function, Result, Value, errands, fail};

impl Unit {
    /// Near the limit of recursion, instructions run and raise the error at the right call.
    #[inline(always)]
    fn suits(&self, function: &Function) -> bool {
        self.is_valid.get()
            && self.globals.as_ptr() == Rc::as_ptr(&function.globals)
            && context::has_room_for(self.depth)
            && control::is_stack_shallow()
    }
}

/// Makes the whole call in machine code, if there is some and the arguments fill the parameters; otherwise `false`.
#[inline(always)]
pub fn call(function: &Rc<Function>, arguments: &[Value], result: &mut Value) -> Result<bool> {
    let code = &*function.code;
    match code.hot.entry(0).unit() {
        Some(unit) if code.signature.is_filled_by(arguments.len()) && !code.is_generator => {
            run_function(&unit, function, arguments, result)
        }
        _ => Ok(false),
    }
}

/// The same for parameters that have been bound, when the function's heat asks for it.
#[inline(never)]
pub fn call_hot(function: &Rc<Function>, parameters: &[Value], result: &mut Value) -> Result<bool> {
    let entry = function.code.hot.entry(0);
    match entry.unit().or_else(|| entry.warm_up(function, 0, parameters)) {
        Some(unit) => run_function(&unit, function, parameters, result),
        None => Ok(false),
    }
}

#[inline(always)]
fn run_function(unit: &Unit, function: &Rc<Function>, parameters: &[Value], result: &mut Value) -> Result<bool> {
    // A signal's handler may run here, so the errands come after it.
    let activation = Activation::enter(&function.globals)?;
    errands::run()?;
    if !unit.suits(function) {
        return Ok(false);
    }
    result.vacate();
    // SAFETY: the unit was made for this code and these globals, is valid, and only reads its arguments.
    if unsafe { unit.executable.run(parameters.as_ptr().cast_mut(), function.captured.as_ptr(), result) } == RETURNED {
        return Ok(true);
    }
    finish_function(unit, function, parameters, activation).map(|value| value.map(|it| result.assign(it)).is_some())
}

/// `None` if the unit has refused these arguments, and done nothing.
#[cold]
fn finish_function(
    unit: &Unit,
    function: &Rc<Function>,
    parameters: &[Value],
    activation: Activation,
) -> Result<Option<Value>> {
    let (entry, mut departure) = (function.code.hot.entry(0), take_departure());
    if departure.guard.frames.is_empty() {
        entry.sample(parameters);
        unit.note_failure(&departure.guard, entry.generation.get());
        return Ok(None);
    }
    let mut frame = Frame::new(function.clone());
    departure.registers.drain(..).for_each(|(register, value)| frame.registers[register].assign(value));
    let thrown = take_over(unit, &mut frame, departure).err();
    drop(activation);
    eval::resume(frame, thrown).map(Some)
}

/// Lets machine code run a frame that stands at an entry, if there is some. If a generator has
/// put a value in `result`, gives whether it has yielded that. Otherwise instructions go on where the frame now stands,
/// or an error is raised there.
#[inline]
pub fn enter(frame: &mut Frame, number: u32, result: &mut Value) -> Result<Option<bool>> {
    let function = &**frame.running.as_ref().expect("a frame in use has a function");
    let entry = function.code.hot.entry(number);
    if frame.namespace.is_some() {
        entry.give_up();
        return Ok(None);
    }
    errands::run()?;
    let unit = entry.unit().or_else(|| entry.warm_up(function, number, &frame.registers));
    let Some(unit) = unit.filter(|unit| unit.suits(function)) else { return Ok(None) };
    result.vacate();
    unit.cleared.iter().for_each(|&register| frame.registers[register].vacate());
    // SAFETY: the unit was made for this entry of this code and for these globals, and is valid.
    let status = unsafe { unit.executable.run(frame.registers.as_mut_ptr(), std::ptr::null(), result) };
    if status == RETURNED {
        return Ok(Some(false));
    } else if status != LEFT
        && let Instruction::Yield { to, entry, .. } = function.code.instructions[status as usize]
    {
        (frame.next, frame.receiver, frame.entry) = (status as usize + 1, to, Some(entry));
        return Ok(Some(true));
    }
    let departure = take_departure();
    if matches!(departure.guard.cause, Cause::News) && departure.guard.frames[0].at == entry.at {
        entry.sample(&frame.registers);
    }
    take_over(&unit, frame, departure).map(|()| None)
}

/// Runs the calls that were inlined to their end, and leaves the unit's own frame ready to go on.
#[inline(never)]
fn take_over(unit: &Unit, own: &mut Frame, Departure { guard, mut inlined, .. }: Departure) -> Result<()> {
    let mut outcome = if let Cause::Error = guard.cause { Err(take_error()) } else { Ok(()) };
    if matches!(guard.cause, Cause::Guess(_) | Cause::News | Cause::Ripe) {
        unit.note_failure(&guard, own.function().code.hot.entry(unit.entry).generation.get());
    }
    let frames = std::iter::once(&mut *own).chain(inlined.iter_mut().map(Box::as_mut));
    frames.zip(guard.frames.iter()).for_each(|(frame, recipe)| frame.next = recipe.at + 1);
    if outcome.is_ok() {
        inlined.last_mut().map_or(&mut *own, Box::as_mut).next -= 1;
    }
    while let Some(callee) = inlined.pop() {
        let (depth, caller) = (inlined.len(), inlined.last_mut().map_or(&mut *own, Box::as_mut));
        let _callers = Activation::for_inlined(depth, &caller.function().globals);
        let purpose = guard.frames[depth + 1].purpose;
        outcome = eval::resume(callee, outcome.err()).and_then(|result| complete(caller, purpose, result));
    }
    outcome
}

/// Does what the caller's instruction had left to do once its callee returned.
fn complete(caller: &mut Frame, purpose: Purpose, result: Value) -> Result<()> {
    use Instruction as I;
    let (function, at) = (caller.function().clone(), caller.next - 1);
    let mut registers = Registers { slots: &mut caller.registers, constants: &function.code.constants };
    let is_refused = matches!(result, Value::NotImplemented);
    let instruction = function.code.instructions[at];
    let result = match instruction {
        I::Binary(it) | I::UpdateGlobal(it) if is_refused => {
            registers.get(it.left).binary_after_refusal(it.op, registers.get(it.right))?
        }
        I::Compare { op, left, right, .. } | I::JumpIfCompare { op, left, right, .. } if is_refused => {
            registers.get(left).compare_after_refusal(op, registers.get(right))?
        }
        I::Call { base, .. } if purpose == Purpose::Initialiser => match result {
            Value::None => registers.take(Operand::temporary(base)),
            _ => fail!(TypeError, "__init__() should return None, not '{}'", result.type_name()),
        },
        _ => result,
    };
    match instruction {
        I::Call { to, base, count, .. } => {
            registers.clear(base, 1 + usize::from(count));
            registers.set(to, result);
        }
        I::Binary(operation) => registers.set(operation.to, result),
        I::UpdateGlobal(operation) => function.code.globals[operation.to as usize].store(&function.globals, result),
        I::Compare { to, .. } | I::Item { to, .. } | I::Attribute { to, .. } | I::Unary { to, .. } => {
            registers.set(to, result)
        }
        I::JumpIfCompare { when, target, .. } if result.truth()? == when => caller.next = target as usize,
        _ => {}
    }
    if let Some(profile) = function.code.hot.profile() {
        profile.note_outputs(at, &caller.registers);
    }
    Ok(())
}
