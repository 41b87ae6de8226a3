//! Routes: the order in which the variables are guessed or worked out.

use std::cell::RefCell;
use std::collections::VecDeque;

use super::blocks::BlockFinder;
use super::guesses::{Guesser, Strategy};
use super::step::{Method, Step};
use crate::control::{self, Stop};
use crate::solve::incidence::Incidence;
use crate::solve::system::{System, Variable};

/// Steps that together give each variable a value and use each equation once.
pub struct Route {
    pub steps: Vec<Step>,
    pub row_of: Vec<u32>,
    pub guesses: Vec<Variable>,
    /// The cost of all from each step on, if no lane were to die.
    pub cycles_from: Vec<f64>,
    /// What it took to lay the route out.
    pub planning_cycles: u64,
}

/// A step that could come next, with the variables and equations that it takes.
pub struct Block {
    pub step: Step,
    pub variables: Vec<Variable>,
    pub equations: Vec<u32>,
}

/// What is known at the end of a route under construction.
pub struct Frontier<'a> {
    pub system: &'a System,
    pub incidence: &'a Incidence,
    /// Zero for a variable that has no value yet.
    row_of: Vec<u32>,
    next_row: usize,
    slot_of: RefCell<Vec<u32>>,
    /// For each equation, how many of its variables have no value yet.
    unknown_counts: Vec<u32>,
}

impl Frontier<'_> {
    #[inline]
    pub fn is_unknown(&self, variable: Variable) -> bool {
        self.row_of[variable as usize] == 0
    }

    #[inline]
    pub fn unknown_count(&self, equation: u32) -> usize {
        self.unknown_counts[equation as usize] as usize
    }

    #[inline]
    pub fn unknowns(&self, equation: u32) -> impl Iterator<Item = Variable> {
        self.incidence.variables_of(equation).iter().copied().filter(|&variable| self.is_unknown(variable))
    }

    /// Whether no monomial of the equation has two unknown variables.
    pub fn is_linear(&self, equation: u32) -> bool {
        let mut monomials = self.system.equations[equation as usize].monomials();
        monomials.all(|monomial| monomial.iter().filter(|&&variable| self.is_unknown(variable)).count() < 2)
    }

    pub fn block(&self, method: Method, variables: Vec<Variable>, equations: Vec<u32>) -> Block {
        let taken = equations.iter().map(|&equation| &self.system.equations[equation as usize]);
        Block {
            step: Step::new(method, &variables, taken, (&self.row_of, &mut self.slot_of.borrow_mut()), self.next_row),
            variables,
            equations,
        }
    }

    /// The step for an equation whose one unknown variable occurs only as a term of its own.
    fn definition(&self, equation: u32) -> Option<Block> {
        let variable = self.unknowns(equation).next()?;
        let polynomial = &self.system.equations[equation as usize];
        let is_definition = polynomial.factors().iter().filter(|&&factor| factor == variable).count() == 1
            && polynomial.monomials().any(|monomial| monomial == [variable]);
        is_definition.then(|| self.block(Method::Define, vec![variable], vec![equation]))
    }
}

struct Builder<'a> {
    frontier: Frontier<'a>,
    steps: Vec<Step>,
    is_used: Vec<bool>,
    /// Equations with no unknown variable, and then those with one.
    ready: VecDeque<u32>,
    /// Equations that have lost an unknown variable since the finder and the guesser were last told.
    changed: Vec<u32>,
    is_changed: Vec<bool>,
}

impl Builder<'_> {
    fn note_change(&mut self, equation: u32) {
        match self.frontier.unknown_count(equation) {
            0 => self.ready.push_front(equation),
            1 => self.ready.push_back(equation),
            _ => {}
        }
        if !std::mem::replace(&mut self.is_changed[equation as usize], true) {
            self.changed.push(equation);
        }
    }

    fn append(&mut self, block: Block) {
        block.equations.iter().for_each(|&equation| self.is_used[equation as usize] = true);
        for variable in block.variables {
            self.frontier.row_of[variable as usize] = self.frontier.next_row as u32;
            self.frontier.next_row += 1;
            for &equation in self.frontier.incidence.equations_of(variable) {
                self.frontier.unknown_counts[equation as usize] -= 1;
                self.note_change(equation);
            }
        }
        self.steps.push(block.step);
    }

    fn append_checks_and_definitions(&mut self) {
        while let Some(equation) = self.ready.pop_front() {
            if self.is_used[equation as usize] {
                continue;
            }
            if self.frontier.unknown_count(equation) == 0 {
                self.append(self.frontier.block(Method::Check, Vec::new(), vec![equation]));
            } else if let Some(block) = self.frontier.definition(equation) {
                self.append(block);
            }
        }
    }
}

impl Route {
    /// Takes whatever follows from the variables known so far, and guesses one more when nothing does.
    pub fn new(system: &System, incidence: &Incidence, strategy: &Strategy) -> Result<Route, Stop> {
        let equations = 0..system.equations.len() as u32;
        let unknown_counts = equations.clone().map(|equation| incidence.variables_of(equation).len() as u32).collect();
        let row_of = vec![0; system.variable_count];
        let mut builder = Builder {
            frontier: Frontier {
                system,
                incidence,
                slot_of: RefCell::new(row_of.clone()),
                row_of,
                next_row: 1,
                unknown_counts,
            },
            steps: Vec::new(),
            is_used: vec![false; equations.len()],
            ready: VecDeque::new(),
            changed: Vec::new(),
            is_changed: vec![false; equations.len()],
        };
        equations.for_each(|equation| builder.note_change(equation));
        let mut finder = BlockFinder::new(system, strategy.widest_table);
        let mut guesser = Guesser::new(&builder.frontier, strategy);
        let mut guesses = Vec::new();
        loop {
            control::check()?;
            builder.append_checks_and_definitions();
            for equation in builder.changed.drain(..) {
                builder.is_changed[equation as usize] = false;
                finder.note_change(&builder.frontier, equation);
                guesser.note_change(&builder.frontier, equation);
            }
            if let Some(block) = finder.next(&builder.frontier) {
                builder.append(block);
            } else if let Some(variable) = guesser.next(&builder.frontier) {
                guesses.push(variable);
                builder.append(builder.frontier.block(Method::Guess, vec![variable], Vec::new()));
            } else {
                break;
            }
        }
        let mut cycles_from = vec![0.0; builder.steps.len() + 1];
        for (index, step) in builder.steps.iter().enumerate().rev() {
            let branching = if step.method == Method::Guess { 2.0 } else { 1.0 };
            cycles_from[index] = step.cycles as f64 + branching * cycles_from[index + 1];
        }
        let planning_cycles = Route::least_planning_cycles(system) + finder.cycles;
        Ok(Route { steps: builder.steps, row_of: builder.frontier.row_of, guesses, cycles_from, planning_cycles })
    }

    pub fn least_planning_cycles(system: &System) -> u64 {
        (60 * system.monomial_count() + 300 * system.variable_count) as u64 + 20_000
    }
}
