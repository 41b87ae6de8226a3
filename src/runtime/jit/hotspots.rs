//! The places where machine code can take over, and when it is worth making.

use std::cell::{Cell, OnceCell};
use std::rc::Rc;
use std::time::Instant;

use super::profile::{Observed, Profile, Record};
use super::unit::Unit;
use super::{POLICY, Policy, is_eager, log, translate};
use crate::runtime::compile::code::{Code, Instruction};
use crate::runtime::{Function, Value};

/// Calls or rounds before code gets a profile, which about halves the speed of its instructions.
const WARM: u32 = 400;
/// Compiling an instruction takes about as long as running it this often. Loops come before the functions that they
/// call, which are then inlined and need no code of their own.
const HOT_YIELD: u32 = 2500;
const HOT_LOOP: u32 = 2500;
const HOT_FUNCTION: u32 = 6000;
/// Even an empty unit takes as long to compile as this many instructions.
const OVERHEAD: f64 = 8.0;
/// A loop of fewer rounds is left so often that it is better compiled with the code around it.
const SHORT_LOOP: u32 = 40;
/// Between two looks at the registers. It is prime, so that it does not keep step with a short loop.
const SAMPLING_PERIOD: u32 = 13;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Start {
    /// Of a function, or of a generator's first run.
    Top,
    /// The head of a loop, whose last instruction is this.
    Loop(usize),
    AfterYield,
}

/// Whether loops are unrolled.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Effort {
    /// Not yet.
    #[default]
    First,
    Thorough,
    /// Never, since that has failed.
    Modest,
}

pub struct Entry {
    pub at: usize,
    pub start: Start,
    heat: Cell<u32>,
    /// The heat at which the evaluator next has to call us.
    due: Cell<u32>,
    /// The heat at which it is compiled; zero until that has been estimated.
    ripe: Cell<u32>,
    /// Whether it has waited once for the code around it.
    has_given_way: Cell<bool>,
    /// How many units it has had.
    pub generation: Cell<u32>,
    pub effort: Cell<Effort>,
    registers: OnceCell<Box<[Record]>>,
    unit: Cell<Option<Rc<Unit>>>,
}

#[derive(Default)]
pub struct Hotspots {
    /// The first is the top of the code.
    entries: Vec<Entry>,
    profile: OnceCell<Box<Profile>>,
}

impl Hotspots {
    /// Gives each loop and `yield` its entry.
    pub(in crate::runtime) fn number(instructions: &mut [Instruction]) -> Hotspots {
        let mut entries = vec![Entry::new(0, Start::Top)];
        for (at, instruction) in instructions.iter_mut().enumerate() {
            let (number, entry) = match instruction {
                Instruction::Loop { entry, target } => (entry, Entry::new(*target as usize, Start::Loop(at))),
                Instruction::Yield { entry, .. } => (entry, Entry::new(at + 1, Start::AfterYield)),
                _ => continue,
            };
            *number = entries.len() as u32;
            entries.push(entry);
        }
        Hotspots { entries, profile: OnceCell::new() }
    }

    #[inline(always)]
    pub(in crate::runtime) fn profile(&self) -> Option<&Profile> {
        self.profile.get().map(Box::as_ref)
    }

    /// Counts an arrival, and gives whether there may be machine code for it.
    #[inline(always)]
    pub(in crate::runtime) fn tick(&self, entry: u32) -> bool {
        let entry = self.entry(entry);
        entry.heat.set(entry.heat.get().saturating_add(1));
        entry.heat.get() > entry.due.get()
    }

    #[inline(always)]
    pub(super) fn entry(&self, entry: u32) -> &Entry {
        &self.entries[entry as usize]
    }
}

/// Machine code would leave again at once, at the `yield from`.
fn only_delegates(code: &Code) -> bool {
    code.is_generator
        && code.instructions.iter().any(|it| matches!(it, Instruction::YieldFrom { .. }))
        && !code.instructions.iter().any(|it| matches!(it, Instruction::Loop { .. }))
}

impl Entry {
    fn new(at: usize, start: Start) -> Entry {
        let (heat, ripe, has_given_way, generation, effort, registers, unit) = Default::default();
        let due = Cell::new(if is_eager() { 0 } else { WARM });
        Entry { at, start, heat, due, ripe, has_given_way, generation, effort, registers, unit }
    }

    #[inline(always)]
    pub fn unit(&self) -> Option<Rc<Unit>> {
        let unit = self.unit.take()?;
        self.unit.set(Some(unit.clone()));
        Some(unit)
    }

    pub fn sample(&self, registers: &[Value]) {
        let records = self.registers.get_or_init(|| registers.iter().map(|_| Record::default()).collect());
        records.iter().zip(registers).for_each(|(record, value)| record.note(value));
    }

    pub fn observed(&self, register: usize) -> Observed {
        self.registers.get().and_then(|records| records.get(register)).map(Record::observed).unwrap_or_default()
    }

    pub fn give_up(&self) {
        self.due.set(u32::MAX);
    }

    /// Instructions run for a while, ever longer, so that the profile learns what has changed.
    pub fn drop_unit(&self) {
        self.unit.take();
        self.generation.set(self.generation.get() + 1);
        self.heat.set(0);
        self.ripe.set(if is_eager() { 1 } else { 25 } << self.generation.get().min(20));
    }

    /// Takes the next step towards machine code, and gives that once it is made.
    #[cold]
    pub fn warm_up(&self, function: &Function, number: u32, registers: &[Value]) -> Option<Rc<Unit>> {
        if POLICY.get() == Policy::Never || only_delegates(&function.code) {
            self.give_up();
            return None;
        }
        let (code, heat) = (&*function.code, self.heat.get());
        let profile = code.hot.profile.get_or_init(|| Box::new(Profile::new(code)));
        self.sample(registers);
        let least = match self.start {
            _ if is_eager() => 3,
            Start::Loop(_) => HOT_LOOP,
            _ if code.is_generator => HOT_YIELD,
            _ => HOT_FUNCTION,
        };
        if self.ripe.get() == 0 && heat >= least {
            self.ripe.set(if is_eager() { least } else { (f64::from(least) * self.reluctance(code, profile)) as u32 });
        }
        if self.ripe.get() > 0
            && heat >= self.ripe.get()
            && !self.has_given_way.replace(true)
            && let Some(outer) = self.surrounding_entry(code, profile)
        {
            outer.hurry();
            self.ripe.set(heat + 2 * least);
        }
        if self.ripe.get() == 0 || heat < self.ripe.get() {
            self.due.set(
                heat + if is_eager() { 0 } else { (SAMPLING_PERIOD - 1).min(self.ripe.get().wrapping_sub(heat) / 4) },
            );
            return None;
        }
        let (start, compile) = (Instant::now(), || translate::compile(function, number));
        let unit = compile().or_else(|| (self.effort.replace(Effort::Modest) == Effort::Thorough).then(compile)?);
        match &unit {
            Some(unit) => {
                log(code, self.at, format_args!("compiled with {} guards in {:?}", unit.guards.len(), start.elapsed()))
            }
            None => log(code, self.at, format_args!("cannot be compiled")),
        }
        self.due.set(if unit.is_some() { 0 } else { u32::MAX });
        self.unit.set(unit.clone());
        unit
    }

    /// For a short loop, the loop or the function around it, if that has no machine code.
    fn surrounding_entry<'a>(&self, code: &'a Code, profile: &Profile) -> Option<&'a Entry> {
        let Start::Loop(end) = self.start else { return None };
        // The instruction after a loop runs once each time that it ends.
        let is_short = profile.runs(end) < SHORT_LOOP.saturating_mul(profile.runs(end + 1));
        let encloses = |outer: &&Entry| matches!(outer.start, Start::Loop(last) if outer.at < self.at && last > end);
        let top = || code.hot.entries.first().filter(|_| !code.is_generator && profile.runs(0) > 1);
        let outer = code.hot.entries.iter().find(encloses).or_else(top)?;
        (is_short && outer.unit().is_none() && outer.due.get() < u32::MAX && !is_eager()).then_some(outer)
    }

    /// Has it compiled after a few more looks at its registers.
    fn hurry(&self) {
        let soon = self.heat.get() + 3;
        self.ripe.set(if self.ripe.get() == 0 { soon } else { self.ripe.get().min(soon) });
        self.due.set(0);
    }

    /// By how much less than usual compiling gains: inner loops have machine code already, the mathematics takes its
    /// time either way, and short code has little to save.
    fn reluctance(&self, code: &Code, profile: &Profile) -> f64 {
        let last = if let Start::Loop(end) = self.start { end } else { code.instructions.len() - 1 };
        let is_compiled_inside = |at: usize| {
            let encloses = |inner: &&Entry| matches!(inner.start, Start::Loop(end) if (inner.at..=end).contains(&at));
            code.hot.entries.iter().filter(encloses).any(|inner| inner.unit().is_some())
        };
        let run: Vec<usize> = (self.at..=last).filter(|&at| profile.runs(at) > 0).collect();
        let share =
            |holds: &dyn Fn(usize) -> bool| run.iter().filter(|&&at| holds(at)).count() as f64 / (1 + run.len()) as f64;
        (1.0 + 30.0 * share(&|at| profile.works_on_natives(at)))
            * (1.0 + 12.0 * share(&is_compiled_inside))
            * (1.0 + OVERHEAD / (OVERHEAD + run.len() as f64))
    }
}
