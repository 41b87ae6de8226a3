//! A piece of machine code, with what it takes for granted and what it keeps alive.

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::rc::{Rc, Weak};

use super::backend::Executable;
use super::exits::{Cause, Guard};
use super::hotspots::Effort;
use super::{is_eager, log};
use crate::runtime::Dict;
use crate::runtime::compile::Code;

/// After so many units for one entry, the last stays however often its guards fail.
const LAST_GENERATION: u32 = 12;

pub struct Unit {
    pub executable: Executable,
    pub code: Weak<Code>,
    pub entry: u32,
    pub globals: Weak<Dict>,
    /// How deep its inlined calls go.
    pub depth: usize,
    /// The frame's registers that have to be emptied before it runs.
    pub cleared: Vec<usize>,
    /// Running machine code asks this after each call.
    pub is_valid: Rc<Cell<bool>>,
    /// Facts about globals and classes that no guard tests.
    pub assumptions: Vec<Box<dyn Fn() -> bool>>,
    pub guards: Vec<Rc<Guard>>,
    /// All else whose address is in the machine code.
    pub _kept: Vec<Rc<dyn Any>>,
    pub failures: Cell<u32>,
}

thread_local! {
    static UNITS: RefCell<Vec<Weak<Unit>>> = const { RefCell::new(Vec::new()) };
}

impl Unit {
    pub fn register(self) -> Rc<Unit> {
        let unit = Rc::new(self);
        UNITS.with_borrow_mut(|units| units.push(Rc::downgrade(&unit)));
        unit
    }

    pub fn discard(&self) {
        if self.is_valid.replace(false)
            && let Some(code) = self.code.upgrade()
        {
            let entry = code.hot.entry(self.entry);
            log(&code, entry.at, format_args!("discarded after {} failed guards", self.failures.get()));
            entry.drop_unit();
        }
    }

    /// Gives the unit up once its guards have failed often enough to pay for a better one.
    pub fn note_failure(&self, guard: &Guard, generation: u32) {
        if let (Cause::Ripe, Some(code)) = (&guard.cause, self.code.upgrade()) {
            code.hot.entry(self.entry).effort.update(|it| if it == Effort::First { Effort::Thorough } else { it });
            return self.discard();
        }
        guard.failures.set(guard.failures.get().saturating_add(1));
        self.failures.set(self.failures.get().saturating_add(1));
        let limit = if is_eager() { 2 } else { 50 } << generation.min(LAST_GENERATION);
        if self.failures.get() < limit || generation >= LAST_GENERATION || !self.is_valid.get() {
            return;
        }
        for guard in self.guards.iter().filter(|guard| guard.failures.get() > limit / 8) {
            // A guess that failed although nothing new was seen would only be made again.
            if let Cause::Guess(origin) = &guard.cause
                && let Some(code) = origin.code.upgrade()
                && let Some(profile) = code.hot.profile()
                && (profile.knowledge(&code, origin.at), profile.distrust(origin.at))
                    == (origin.knowledge, origin.distrust)
            {
                log(&code, origin.at, format_args!("its guess is given up"));
                profile.add_distrust(origin.at);
            }
        }
        self.discard();
    }
}

fn live_units() -> Vec<Rc<Unit>> {
    UNITS.with_borrow_mut(|units| {
        units.retain(|unit| unit.strong_count() > 0);
        units.iter().filter_map(Weak::upgrade).collect()
    })
}

/// Discards the units whose assumptions no longer hold.
pub fn review() {
    live_units().iter().filter(|unit| !unit.assumptions.iter().all(|holds| holds())).for_each(|unit| unit.discard());
}

pub fn discard_all() {
    live_units().iter().for_each(|unit| unit.discard());
}
