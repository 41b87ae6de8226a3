//! The loop over quick steps. It runs no other code and raises nothing: a step that it cannot take is left whole to
//! its instruction. That keeps the loop's state in the processor's registers.

use std::cell::RefMut;

use super::items::{offset, place_of_item, plain_item, small_item};
use super::{formula, shortcuts};
use crate::control;
use crate::runtime::compile::code::{AttributeSite, Target};
use crate::runtime::compile::quick::{Outcomes, Pace, Quick, Slot, Slots};
use crate::runtime::number::{narrow_binary, wide_binary};
use crate::runtime::{BinaryOp, Function, Handle, Iter, Kind, Value};

/// Runs from the step `at`, and gives the first that it could not take.
#[inline(never)]
pub fn run(function: &Function, slots: &mut [Value], walks: &mut [Iter], mut at: usize) -> usize {
    let (steps, mut machine) = (function.code.quick.as_slice(), Machine { function, slots, walks });
    while let Some(step) = steps.get(at)
        && let Some(next) = machine.take(step, at + 1)
    {
        at = next;
    }
    at
}

struct Machine<'a> {
    function: &'a Function,
    slots: &'a mut [Value],
    walks: &'a mut [Iter],
}

impl<'a> Machine<'a> {
    /// Gives the step that comes next. `None` means that nothing was done.
    #[inline(always)]
    fn take(&mut self, step: &Quick, following: usize) -> Option<usize> {
        match *step {
            Quick::General | Quick::Return { .. } => return None,
            Quick::Copy { to, from } => self.transfer(from, to, |from, to| to.assign_clone(from))?,
            Quick::Take { to, from } => self.transfer(from, to, |from, to| to.assign_taken(from))?,
            Quick::CheckBound { slot } => bound(self.get(slot)?).map(drop)?,
            Quick::LoadCell { to, cell } => {
                let Ok([to, Value::Cell(cell)]) = self.slots.get_disjoint_mut([to as usize, cell as usize]) else {
                    return None;
                };
                to.assign_clone(bound(&*cell.0.try_borrow_mut().ok()?)?);
            }
            Quick::LoadGlobal { to, global } => match self.global(global) {
                Some(value) => self.slot(to)?.assign_clone(&value),
                None => {
                    let function = self.function;
                    let predefined = function.code.globals.get(global as usize)?.known_predefined(&function.globals)?;
                    self.slot(to)?.assign_clone(predefined);
                }
            },
            Quick::StoreGlobal { takes: true, global, from } => self.global(global)?.assign_taken(self.slot(from)?),
            Quick::StoreGlobal { global, from, .. } => self.global(global)?.assign_clone(self.get(from)?),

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
            Quick::UpdateGlobal(op, Slots { to, left, right }) => {
                update(op, self.get(left)?, self.get(right)?).and_then(|(number, kind)| {
                    self.global(to)?.assign_wide(number, kind);
                    Some(())
                })?;
            }
            Quick::Compare(outcomes, Slots { to, left, right }) => {
                let truth = self.compare(outcomes, left, right)?;
                self.slot(to)?.assign_with(|| Value::Bool(truth));
            }

            Quick::Jump { target } => return jump(target),
            Quick::JumpIf { when, test, target } => {
                let truth = match *self.get(test)? {
                    Value::Bool(truth) => truth,
                    Value::Int(small, _) => small != 0,
                    Value::Wide(..) => true,
                    _ => return None,
                };
                if truth == when {
                    return jump(target);
                }
            }
            Quick::JumpIfCompare { when, left, right, target } => {
                if self.compare(when, left, right)? {
                    return jump(target);
                }
            }
            Quick::Next { walk, ref pace, to, target } => {
                let start = start_round(pace, target)?;
                let walk = self.walks.get_mut(walk as usize)?;
                if !matches!(walk, Iter::Count { remaining: 0, .. }) {
                    return walk.advance_plainly(self.slots.get_mut(to as usize)?).then_some(start);
                }
            }
            Quick::NextPair { walk, ref pace, to, target } => {
                let start = start_round(pace, target)?;
                let halves = self.slots.get_mut(to as usize..)?.first_chunk_mut()?;
                return self.walks.get_mut(walk as usize)?.advance_pair_plainly(halves).then_some(start);
            }

            Quick::Item { to, object, key } => match small_item(self.get(object)?, self.get(key)?) {
                Some((small, kind)) => self.slot(to)?.assign_int(small, kind),
                None => load_item(self.slots, to, object, key)?,
            },
            Quick::GlobalItem { to, global, key } => {
                let object = self.global(global)?;
                match small_item(&object, self.get(key)?) {
                    Some((small, kind)) => self.slot(to)?.assign_int(small, kind),
                    None => {
                        let mut found = plain_item(&object, self.get(key)?)?;
                        self.slot(to)?.assign_taken(&mut found)
                    }
                }
            }
            Quick::SetItem { object, key, from } => {
                // Any other value may have to move, so that nothing else holds it.
                let value = self.get(from).filter(|value| !value.is_counted())?;
                place_of_item(self.get(object)?, self.get(key)?).filter(|old| !old.is_counted())?.assign_clone(value);
            }
            Quick::UpdateItem { op, object, key, right } => {
                let mut old = place_of_item(self.get(object)?, self.get(key)?)?;
                let (number, kind) = update(op, &old, self.get(right)?)?;
                old.assign_wide(number, kind);
            }
            Quick::Append { list, from } => {
                let (Value::List(list), &Value::Int(small, kind)) = (self.get(list)?, self.get(from)?) else {
                    return None;
                };
                let mut items = list.try_borrow_mut().ok().filter(|items| items.len() < items.capacity())?;
                items.push(Value::Int(small, kind));
            }

            Quick::LoadMethod { base, object, site } => {
                load_method(self.slots, base, object, self.function.code.sites.get(site as usize)?)?;
            }
            Quick::Call { count, to, base } => {
                let [callee, arguments @ ..] = self.slots.get_mut(base as usize..)?.get_mut(..=count.into())? else {
                    return None;
                };
                match *callee {
                    Value::Function(ref function) => {
                        let (number, kind) = formula::call(function, arguments)?;
                        callee.vacate();
                        self.slot(to)?.assign_wide(number, kind);
                    }
                    Value::Builtin(builtin) => {
                        shortcuts::call(builtin, arguments, callee)?;
                        if to != base {
                            self.transfer(base, to, |from, to| to.assign_taken(from))?;
                        }
                    }
                    _ => return None,
                }
            }
        }
        Some(following)
    }

    #[inline(always)]
    fn get(&self, slot: Slot) -> Option<&Value> {
        self.slots.get(slot as usize)
    }

    #[inline(always)]
    fn slot(&mut self, slot: Slot) -> Option<&mut Value> {
        self.slots.get_mut(slot as usize)
    }

    #[inline(always)]
    fn global(&self, global: u32) -> Option<RefMut<'a, Value>> {
        self.function.code.globals.get(global as usize)?.known_place(&self.function.globals)
    }

    #[inline(always)]
    fn transfer(&mut self, from: Slot, to: Slot, assign: impl FnOnce(&mut Value, &mut Value)) -> Option<()> {
        let [from, to] = self.slots.get_disjoint_mut([from as usize, to as usize]).ok()?;
        assign(from, to);
        Some(())
    }

    #[inline(always)]
    fn operate(&mut self, op: BinaryOp, slots: &Slots) -> Option<()> {
        let (left, right) = (self.get(slots.left)?, self.get(slots.right)?);
        if let Some((small, kind)) = narrow_binary(op, left, right) {
            self.slot(slots.to)?.assign_int(small, kind);
        } else if let Value::Native(Handle::Pooled(member)) = left {
            let result = member.apply(op, right)?;
            self.slot(slots.to)?.assign_pooled(result);
        } else {
            let (wide, kind) = wide_binary(op, left, right)?;
            self.slot(slots.to)?.assign_wide(wide, kind);
        }
        Some(())
    }

    #[inline(always)]
    fn compare(&self, outcomes: Outcomes, left: Slot, right: Slot) -> Option<bool> {
        Some(match (self.get(left)?, self.get(right)?) {
            (&Value::Int(left, _), &Value::Int(right, _)) => outcomes.hold(left, right),
            (left, right) => outcomes.hold(left.as_inline()?.0, right.as_inline()?.0),
        })
    }
}

#[inline(always)]
fn bound(value: &Value) -> Option<&Value> {
    (!matches!(value, Value::Unbound)).then_some(value)
}

#[inline(always)]
fn jump(target: Target) -> Option<usize> {
    control::is_calm().then_some(target as usize)
}

#[inline(always)]
fn start_round(pace: &Pace, target: Target) -> Option<usize> {
    pace.wait.set(pace.wait.get().checked_sub(1)?);
    jump(target)
}

#[inline(never)]
fn load_item(slots: &mut [Value], to: Slot, object: Slot, key: Slot) -> Option<()> {
    if let Value::Int(index, _) = *slots.get(key as usize)?
        && let Ok([to, Value::List(list)]) = slots.get_disjoint_mut([to as usize, object as usize])
    {
        let items = list.try_borrow().ok()?;
        to.assign_clone(items.get(offset(index, items.len()))?);
    } else {
        let mut found = plain_item(slots.get(object as usize)?, slots.get(key as usize)?)?;
        slots.get_mut(to as usize)?.assign_taken(&mut found);
    }
    Some(())
}

#[inline(never)]
fn load_method(slots: &mut [Value], base: Slot, object: Slot, site: &AttributeSite) -> Option<()> {
    let method = site.known_method(slots.get(object as usize)?)?;
    if object != base + 1 {
        let [object, receiver] = slots.get_disjoint_mut([object as usize, base as usize + 1]).ok()?;
        receiver.assign_clone(object);
    }
    slots.get_mut(base as usize)?.assign_with(|| Value::Builtin(method));
    Some(())
}

/// `left op right`, with the operators of counters and checksums first.
#[inline(always)]
fn update(op: BinaryOp, left: &Value, right: &Value) -> Option<(i128, Kind)> {
    #[inline(never)]
    fn other(op: BinaryOp, left: &Value, right: &Value) -> Option<(i128, Kind)> {
        wide_binary(op, left, right)
    }
    let narrow = match op {
        BinaryOp::Add => narrow_binary(BinaryOp::Add, left, right),
        BinaryOp::Xor => narrow_binary(BinaryOp::Xor, left, right),
        _ => None,
    };
    narrow.map(|(small, kind)| (small.into(), kind)).or_else(|| other(op, left, right))
}
