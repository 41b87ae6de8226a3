//! What an engine is given, and what it gives back.

use super::point::Point;
use super::system::{System, Variable};
use crate::control::{Fault, Stop};

/// Why an engine ended before it had seen every solution. None of these means that there are no more.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Halt {
    /// The sink wants no more. Only the owner of the sink turns this into success.
    Enough,
    Stopped(Stop),
    /// The engine cannot take this system, for the reason given.
    Unsuited(String),
    /// The engine broke down, or gave a point that is no solution.
    Failed(String),
}

impl From<Fault> for Halt {
    fn from(fault: Fault) -> Halt {
        match fault {
            Fault::Stopped(stop) => Halt::Stopped(stop),
            Fault::Failed(how) => Halt::Failed(format!("the solver's process {how}")),
        }
    }
}

impl From<Stop> for Halt {
    fn from(stop: Stop) -> Halt {
        Halt::Stopped(stop)
    }
}

/// Takes solutions one at a time, on the thread that started the engine. Engines pass its error on with `?`.
pub type Sink<'a> = dyn FnMut(&Point) -> Result<(), Halt> + 'a;

#[derive(Clone, Copy, Debug)]
pub struct Job<'a> {
    pub system: &'a System,
    /// The variables whose values matter, in increasing order; `None` for all of them.
    pub targets: Option<&'a [Variable]>,
    /// After how many solutions the sink will probably have enough; `usize::MAX` for all. Only a hint.
    pub wanted: usize,
}

impl Job<'_> {
    pub fn is_target(&self, variable: Variable) -> bool {
        self.targets.is_none_or(|targets| targets.binary_search(&variable).is_ok())
    }
}

/// An engine's effort, such as `conflicts` or `points`, in the order of first mention.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Counters(Vec<(&'static str, u64)>);

impl Counters {
    pub fn add(&mut self, name: &'static str, amount: u64) {
        match self.0.iter_mut().find(|(known, _)| *known == name) {
            Some((_, total)) => *total = total.saturating_add(amount),
            None => self.0.push((name, amount)),
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = (&'static str, u64)> {
        self.0.iter().copied()
    }
}

/// One way of finding solutions.
pub trait Engine: Sync {
    /// What `solver=` calls it.
    fn name(&self) -> &'static str;

    /// Gives `sink` solutions with values for all variables, none twice and, without targets, all of them. With
    /// targets it gives at least one for each of their possible values, and the caller drops the repeats.
    /// `Ok` means that the search is complete. `counters` is brought up to date however the search ends.
    fn run(&self, job: Job, sink: &mut Sink, counters: &mut Counters) -> Result<(), Halt>;

    /// Prices the job for the planner. `to_beat` is the best price so far, in seconds, and pricing should take only a
    /// small share of it. An engine that makes no proposal runs only by name, or as the fallback.
    fn propose(&self, _job: Job, _to_beat: f64) -> Result<Option<Proposal>, Stop> {
        Ok(None)
    }
}

pub struct Proposal {
    /// One core's time for the complete search.
    pub seconds: f64,
    /// How many solutions the engine expects, or zero if it cannot tell.
    pub solutions: f64,
    /// Completes "this engine was chosen because".
    pub reason: String,
    pub search: Box<dyn Search>,
}

/// An engine, with whatever it has worked out in pricing a job.
pub trait Search {
    /// Like [`Engine::run`] on that job, but gives up with [`Halt::Unsuited`] after work worth `patience` seconds.
    fn search(&self, job: Job, patience: f64, sink: &mut Sink, counters: &mut Counters) -> Result<(), Halt>;
}
