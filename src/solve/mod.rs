//! Zeros and Gröbner bases of Boolean systems.

pub mod cdcl;
mod check;
pub mod count;
pub mod engine;
mod enumerate;
pub mod groebner;
mod incidence;
mod lanes;
mod planner;
pub mod point;
mod propagate;
pub mod sat;
mod schedule;
mod simplify;
pub mod system;
#[cfg(test)]
mod tests;
mod zeros;

use self::engine::{Counters, Engine, Halt, Job, Sink};
use self::planner::{Demand, Plan};
pub use self::zeros::few_zeros;
use crate::control::Control;

/// Every engine that has a name. The planner asks them for a price in this order, so those that price fast come first.
pub const ENGINES: [&dyn Engine; 3] = [&enumerate::Enumerate(None), &propagate::Propagate(None), FALLBACK];
/// What runs when no engine has a good price.
const FALLBACK: &dyn Engine = &sat::Splr;

pub struct Request<'a> {
    /// Here `wanted` is binding.
    pub job: Job<'a>,
    /// `None` leaves the choice to the planner.
    pub engine: Option<&'static dyn Engine>,
    /// What the caller will keep of each solution, so that a list too long for memory is refused before it is made.
    pub bytes_per_solution: usize,
}

/// What a solve did, however it ended.
#[derive(Clone, Debug)]
pub struct Report {
    /// The engine that ran last, which is the one that had the costliest part.
    pub engine: &'static str,
    pub reason: String,
    pub counters: Counters,
}

impl Default for Report {
    fn default() -> Report {
        Report { engine: "simplify", reason: "no search was needed".into(), counters: Counters::default() }
    }
}

/// Gives `sink` solutions that differ on the targets, each checked against the equations, until it has the number
/// wanted or there are no more. Their order is the same on every run.
pub fn solve(request: &Request, report: &mut Report, sink: &mut Sink) -> Result<(), Halt> {
    let job = request.job;
    let plan = match request.engine {
        Some(engine) => Plan::forced(job, engine),
        None => Plan::new(job, None)?,
    };
    let room = Control::current().budget().checked_div(request.bytes_per_solution).unwrap_or(usize::MAX);
    check::checked(job.system, |sink| plan.run(Demand::new(job.wanted, room), report, sink), sink)
}
