//! The solver splr, which runs in a process of its own because nothing else can stop it.

use std::io::{self, Write};
use std::time::Duration;

use splr::assign::property::Tusize as Statistic;
use splr::types::{CNFDescription, Instantiate, PropertyDereference};
use splr::{Certificate, Config, SatSolverIF, SolveIF, Solver, SolverError};

use super::encode::{TABLE_VARIABLES, encode};
use super::formula::{Formula, Literal, literal};
use crate::control::{Child, Measure, Meter};
use crate::solve::engine::{Counters, Engine, Halt, Job, Sink};
use crate::solve::point::Point;
use crate::solve::system::{System, Variable};

/// How long a wait for the solver goes without a look at the interrupt flag.
const PATIENCE: Duration = Duration::from_millis(10);
const STATISTICS: [(&str, Statistic); 3] = [
    ("conflicts", Statistic::NumConflict),
    ("decisions", Statistic::NumDecision),
    ("propagations", Statistic::NumPropagation),
];
/// A message is a word that says whether there is a solution, a word for each statistic, and the words of a point.
const HEADER_WORDS: usize = 1 + STATISTICS.len();

pub struct Splr;

impl Engine for Splr {
    fn name(&self) -> &'static str {
        "splr"
    }

    fn run(&self, job: Job, sink: &mut Sink, counters: &mut Counters) -> Result<(), Halt> {
        let _meter = Meter::start(self.name(), Measure::Unknown);
        let mut enumeration = Enumeration::start(job.system, job.targets)?;
        let mut drain = || loop {
            match enumeration.advance(true)? {
                Progress::Searching => {}
                Progress::Found(point) => sink(&point)?,
                Progress::Complete => return Ok(()),
            }
        };
        let outcome = drain();
        enumeration.count(counters);
        outcome
    }
}

pub enum Progress {
    Searching,
    Found(Point),
    /// There are no more solutions.
    Complete,
}

/// A search for all solutions that goes on in the background, until it is dropped.
pub struct Enumeration {
    child: Child,
    variable_count: usize,
    /// The statistics as of the last message.
    effort: [u64; STATISTICS.len()],
}

impl Enumeration {
    /// Finds one solution for each possible value of `targets`, which are all variables by default.
    pub fn start(system: &System, targets: Option<&[Variable]>) -> Result<Enumeration, Halt> {
        let mut formula = encode(system, TABLE_VARIABLES)?;
        formula.cut_parities()?;
        Enumeration::of_clauses(&formula, system.variable_count, targets)
    }

    pub fn of_clauses(
        formula: &Formula,
        variable_count: usize,
        targets: Option<&[Variable]>,
    ) -> Result<Enumeration, Halt> {
        let targets = targets.map_or_else(|| (0..variable_count as Variable).collect(), <[Variable]>::to_vec);
        let child = Child::spawn(|pipe| enumerate(formula, variable_count, &targets, pipe))?;
        Ok(Enumeration { child, variable_count, effort: [0; _] })
    }

    /// Adds the effort so far to `counters`.
    pub fn count(&self, counters: &mut Counters) {
        STATISTICS.iter().zip(self.effort).for_each(|((name, _), amount)| counters.add(name, amount));
    }

    /// Returns at once, or after a moment if it may `wait` for news.
    pub fn advance(&mut self, wait: bool) -> Result<Progress, Halt> {
        let patience = if wait { PATIENCE } else { Duration::ZERO };
        let length = 8 * (HEADER_WORDS + self.variable_count.div_ceil(64));
        let Some(bytes) = self.child.receive(length, patience)? else { return Ok(Progress::Searching) };
        let words: Vec<u64> = bytes.as_chunks().0.iter().map(|&word| u64::from_ne_bytes(word)).collect();
        self.effort.copy_from_slice(&words[1..HEADER_WORDS]);
        if words[0] == 0 {
            return Ok(Progress::Complete);
        }
        let mut point = Point::zero(self.variable_count);
        point.words_mut().copy_from_slice(&words[HEADER_WORDS..]);
        Ok(Progress::Found(point))
    }
}

/// The child's side. splr's own iterator cannot project, and panics on errors, so this blocks each solution itself.
fn enumerate(formula: &Formula, variable_count: usize, targets: &[Variable], pipe: &mut impl Write) -> io::Result<()> {
    let mut send = |solver: &Solver, found: bool, point: &Point| {
        let effort = STATISTICS.map(|(_, statistic)| solver.asg.derefer(statistic) as u64);
        let words = [&[u64::from(found)], &effort[..], point.words()].concat();
        pipe.write_all(&words.iter().flat_map(|word| word.to_ne_bytes()).collect::<Vec<u8>>())
    };
    let mut solver = new_solver(formula);
    let mut consistent = add_clauses(&mut solver, formula.clauses())?;
    while consistent {
        let model = match solver.solve() {
            Ok(Certificate::SAT(model)) => model,
            Ok(Certificate::UNSAT) => break,
            Err(error) => return Err(breakdown(&error)),
        };
        let point = Point::from_fn(variable_count, |variable| model[variable as usize] > 0);
        send(&solver, true, &point)?;
        let blocking: Vec<Literal> = targets.iter().map(|&target| literal(target, !point.get(target))).collect();
        solver.reset();
        consistent = add_clauses(&mut solver, [&blocking[..]])?;
    }
    send(&solver, false, &Point::zero(variable_count))
}

fn new_solver(formula: &Formula) -> Solver {
    // By default splr gives up after 5,000 seconds.
    let config = Config { c_timeout: f64::from(u32::MAX), quiet_mode: true, ..Config::default() };
    // Left to count the variables itself, it would drop the unused ones at the end from its models.
    let size = CNFDescription {
        num_of_variables: formula.variable_count.max(1),
        num_of_clauses: formula.clauses().count(),
        ..CNFDescription::default()
    };
    Solver::instantiate(&config, &size)
}

/// False if a clause contradicts what is known, which splr reports as an error.
fn add_clauses<'a>(solver: &mut Solver, clauses: impl IntoIterator<Item = &'a [Literal]>) -> io::Result<bool> {
    match clauses.into_iter().try_for_each(|clause| solver.add_clause(clause).map(drop)) {
        Ok(()) => Ok(true),
        Err(SolverError::EmptyClause) => Ok(false),
        Err(error) => Err(breakdown(&error)),
    }
}

fn breakdown(error: &SolverError) -> io::Error {
    io::Error::other(format!("{error:?}"))
}
