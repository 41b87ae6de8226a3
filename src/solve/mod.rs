//! Zeros and Gröbner bases of Boolean systems.

pub mod cdcl;
mod check;
pub mod count;
mod crossbred;
pub mod engine;
mod enumerate;
pub mod exchange;
pub mod groebner;
pub mod hardness;
mod incidence;
pub mod integer;
mod lanes;
pub mod lazy;
mod planner;
pub mod point;
mod propagate;
pub mod sat;
mod schedule;
pub mod shard;
mod simplify;
pub mod system;
#[cfg(test)]
mod tests;
mod zeros;

use self::engine::{Counters, Engine, Halt, Job, Sink};
pub use self::planner::Explanation;
use self::planner::{Demand, Plan};
use self::point::Point;
use self::shard::Shard;
pub use self::zeros::few_zeros;
use crate::control::{Control, Stop};

/// Every engine that has a name. The planner asks them for a price in this order, so those that price fast come first.
pub const ENGINES: [&dyn Engine; 6] = [
    &enumerate::Enumerate(None),
    &crossbred::Crossbred(None),
    &propagate::Propagate(None),
    &groebner::GroebnerEngine,
    &cdcl::Cdcl,
    &sat::Splr,
];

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
    solve_shard(request, Shard::WHOLE, report, sink)
}

/// Like [`solve`], for the solutions in one shard.
pub fn solve_shard(request: &Request, shard: Shard, report: &mut Report, sink: &mut Sink) -> Result<(), Halt> {
    let room = Control::current().budget().checked_div(request.bytes_per_solution).unwrap_or(usize::MAX);
    meet(Demand::new(request.job.wanted, room), request, shard, report, sink)
}

/// What the planner would do, without doing it.
pub fn explain(job: Job) -> Result<Explanation, Stop> {
    Plan::new(job, None)?.explain(job.wanted)
}

fn meet(mut demand: Demand, request: &Request, shard: Shard, report: &mut Report, sink: &mut Sink) -> Result<(), Halt> {
    let job = request.job;
    for cube in shard.cubes(job)? {
        if demand.wanted == 0 {
            break;
        }
        let plan = Plan::within(&cube, job, request.engine)?;
        let mut given = 0;
        let counting = &mut |point: &Point| {
            given += 1;
            sink(point)
        };
        check::checked(job.system, demand.batch_size, |sink| plan.run(demand, report, sink), counting)?;
        demand = demand.less(given);
    }
    Ok(())
}
