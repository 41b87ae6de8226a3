//! Guess and propagate: try all values of a few variables, and work out the others from them.
//!
//! Routes are laid out under several rules for what to guess, and the one that samples as the cheapest is searched.
//! Any route finds exactly the solutions, so a poor choice costs only time.

mod blocks;
mod guesses;
mod matching;
mod route;
mod step;
mod walk;

use self::guesses::{Rule, Strategy};
use self::route::Route;
use self::walk::Walk;
use super::engine::{Counters, Engine, Halt, Job, Proposal, Search, Sink};
use super::incidence::Incidence;
use super::schedule::{self, Effort, SECONDS_PER_CYCLE};
use super::system::{System, Variable};
use crate::algebra::processor::Processor;
use crate::control::{self, Measure, Meter, Stop};

const SAMPLES: u32 = 8;
/// Planning goes on while it has taken less than this share of the best search in sight.
const PLANNING_SHARE: f64 = 0.1;
const MOST_PLANNING_SECONDS: f64 = 0.25;
/// No better choice of a few guesses brings a longer search within reach.
const HOPELESS_SECONDS: f64 = 1e7;

/// Uses the given processor's instructions, or by default the best that there are.
pub struct Propagate(pub Option<Processor>);

impl Engine for Propagate {
    fn name(&self) -> &'static str {
        "propagate"
    }

    fn run(&self, job: Job, sink: &mut Sink, counters: &mut Counters) -> Result<(), Halt> {
        self.best_route(job.system, f64::INFINITY)?.search(job, f64::INFINITY, sink, counters)
    }

    fn propose(&self, job: Job, to_beat: f64) -> Result<Option<Proposal>, Stop> {
        if to_beat < 4.0 * Route::least_planning_cycles(job.system) as f64 * SECONDS_PER_CYCLE {
            return Ok(None);
        }
        let best = self.best_route(job.system, to_beat)?;
        let reason = format!("guessing {} variables leads to the others", best.route.guesses.len());
        Ok(Some(Proposal { seconds: best.seconds, solutions: best.solutions, reason, search: Box::new(best) }))
    }
}

/// The variables that the cheapest route guesses, in its order. They are the same on every machine.
pub fn guesses(system: &System) -> Result<Vec<Variable>, Stop> {
    Ok(Propagate(None).best_route(system, f64::INFINITY)?.route.guesses)
}

struct Appraised {
    route: Route,
    strategy: Strategy,
    processor: Processor,
    seconds: f64,
    solutions: f64,
}

impl Propagate {
    fn best_route(&self, system: &System, to_beat: f64) -> Result<Appraised, Stop> {
        let processor = self.0.unwrap_or_else(Processor::detect);
        let mut contest = Contest { system, incidence: Incidence::new(system), processor, to_beat, seconds_spent: 0.0 };
        let plain = |rule| Strategy { preferred: Vec::new(), rule, widest_table: 6 };
        let mut best = contest.appraise(plain(Rule::Commonest))?;
        for rule in [Rule::Nearest, Rule::First, Rule::Last] {
            contest.challenge(&mut best, plain(rule))?;
        }
        if best.seconds < HOPELESS_SECONDS {
            let wider = Strategy { widest_table: 8, ..best.strategy.clone() };
            contest.challenge(&mut best, wider)?;
            // An early guess may follow from later ones, which shows when it is put last.
            let mut guesses = best.route.guesses.clone();
            let reversed = Strategy { preferred: guesses.iter().rev().copied().collect(), ..best.strategy.clone() };
            contest.challenge(&mut best, reversed)?;
            guesses.clone_from(&best.route.guesses);
            for postponed in guesses {
                let others = best.route.guesses.iter().copied().filter(|&guess| guess != postponed);
                let strategy = Strategy { preferred: others.collect(), ..best.strategy.clone() };
                if !contest.challenge(&mut best, strategy)? {
                    break;
                }
            }
        }
        Ok(best)
    }
}

struct Contest<'a> {
    system: &'a System,
    incidence: Incidence,
    processor: Processor,
    to_beat: f64,
    seconds_spent: f64,
}

impl Contest<'_> {
    fn appraise(&mut self, strategy: Strategy) -> Result<Appraised, Stop> {
        let route = Route::new(self.system, &self.incidence, &strategy)?;
        let mut random = fastrand::Rng::with_seed(0);
        let (mut cycles, mut solutions, mut samples, mut spent) = (0.0, 0.0, 0.0, route.planning_cycles);
        for _ in 0..SAMPLES {
            control::check()?;
            let sample = Walk::new(&route, self.processor).sample(&mut random);
            (cycles, solutions, samples) = (cycles + sample.cycles, solutions + sample.solutions, samples + 1.0);
            spent += sample.cycles_spent;
            let is_hopeless = cycles / samples * SECONDS_PER_CYCLE > HOPELESS_SECONDS;
            if sample.is_exact || is_hopeless {
                break;
            }
        }
        self.seconds_spent += spent as f64 * SECONDS_PER_CYCLE;
        let seconds = cycles / samples * SECONDS_PER_CYCLE;
        Ok(Appraised { route, strategy, processor: self.processor, seconds, solutions: solutions / samples })
    }

    /// Tries another strategy if there is time for it, and returns whether there was.
    fn challenge(&mut self, best: &mut Appraised, strategy: Strategy) -> Result<bool, Stop> {
        if self.seconds_spent > (PLANNING_SHARE * best.seconds.min(self.to_beat)).min(MOST_PLANNING_SECONDS) {
            return Ok(false);
        }
        let challenger = self.appraise(strategy)?;
        if challenger.seconds < best.seconds {
            *best = challenger;
        }
        Ok(true)
    }
}

impl Search for Appraised {
    fn search(&self, _job: Job, patience: f64, sink: &mut Sink, counters: &mut Counters) -> Result<(), Halt> {
        let mut effort = Effort::default();
        let meter = Meter::start("propagate", Measure::Total(self.seconds / SECONDS_PER_CYCLE));
        meter.describe(format_args!("{} guesses", self.route.guesses.len()));
        let walk = Walk::new(&self.route, self.processor);
        let outcome = schedule::run(walk, patience, sink, &mut effort, &|so_far| meter.set(so_far.cycles));
        counters.add("guessed_variables", self.route.guesses.len() as u64);
        counters.add("branches", effort.tried);
        outcome
    }
}
