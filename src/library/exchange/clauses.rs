//! A growing set of clauses, on our own solver.

use std::cell::RefCell;
use std::time::Instant;

use super::files::ring_and_sequence;
use crate::runtime::{Error, FromValue, NativeType, Object, Result, Value, builtins, error, fail};
use crate::solve::cdcl::{Models, Outcome, Solver};
use crate::solve::engine::Halt;
use crate::solve::exchange::cnf::Cnf;
use crate::solve::sat::{Enumeration, Literal, Progress, literal};
use crate::solve::system::Variable;

/// The seconds of search between two looks at the clock.
const TURN: f64 = 0.01;

static CLAUSES: NativeType = NativeType::new("Clauses").methods(&[METHODS]);

pub struct Clauses {
    cnf: RefCell<Cnf>,
    /// With what it has learnt. It takes further clauses, but is made anew for further variables or parities.
    solver: RefCell<Option<(Solver, usize)>>,
}

impl Clauses {
    pub fn new(cnf: Cnf) -> Clauses {
        Clauses { cnf: cnf.into(), solver: None.into() }
    }
}

impl Object for Clauses {
    fn native_type(&self) -> &'static NativeType {
        &CLAUSES
    }
}

fn literals(numbers: Vec<Value>) -> Result<Vec<Literal>> {
    let checked = |number: Value| match i64::from_value(&number)?.map(Literal::try_from) {
        Some(Ok(literal)) if literal != 0 && literal != Literal::MIN => Ok(literal),
        _ => fail!(ValueError, "a literal is a nonzero integer of at most 31 bits, not {}", number.repr()?),
    };
    numbers.into_iter().map(checked).collect()
}

fn numbers(literals: impl Iterator<Item = Literal>) -> Value {
    Value::tuple(literals.map(|literal| Value::int(literal.into())).collect::<Vec<_>>())
}

fn wrong_model() -> Error {
    error!(RuntimeError, "the solver gave a point that does not satisfy the clauses")
}

/// Gives a turn to the search each time it is called.
type Search = Box<dyn FnMut() -> std::result::Result<Progress, Halt>>;

fn search(cnf: &Cnf, targets: &[Variable], uses_splr: bool) -> Result<Search> {
    if uses_splr {
        let mut formula = cnf.formula.clone();
        formula.cut_parities()?;
        let mut enumeration = Enumeration::of_clauses(&formula, cnf.formula.variable_count, Some(targets))?;
        return Ok(Box::new(move || enumeration.advance(true)));
    }
    let mut models = Models::of_formula(&cnf.formula, targets, 0)?;
    Ok(Box::new(move || Ok(models.advance(TURN)?)))
}

builtins!(
    pub static FUNCTIONS: Builtins;

    /// No clauses and no variables yet.
    ///
    /// sbx: import _exchange; _exchange.no_clauses().solve([])
    /// (None,)
    fn no_clauses() -> Clauses {
        Clauses::new(Cnf::default())
    }
);

builtins!(
    static METHODS: Builtins;

    /// Makes sure that there are this many variables, and tells how many there are.
    ///
    /// sbx: import _exchange; _exchange.parse('p cnf 3 0').grow(2)
    /// 3
    fn grow(this: &Clauses, count: usize) -> Result<Value> {
        let mut cnf = this.cnf.borrow_mut();
        cnf.grow(count)?;
        Ok(Value::size(cnf.formula.variable_count))
    }

    /// Adds a clause or, with `parity`, the constraint that the literals have this sum.
    ///
    /// sbx: import _exchange; C = _exchange.no_clauses(); C.add([1, -2], False); C.solve([1])
    /// (None, True, False)
    fn add(this: &Clauses, clause: Vec<Value>, parity: Option<bool>) -> Result<()> {
        let (clause, mut cnf, solver) = (literals(clause)?, this.cnf.borrow_mut(), this.solver.take());
        if let Some(odd) = parity {
            return Ok(cnf.add_xor(&clause, odd)?);
        }
        cnf.add_clause(&clause)?;
        if let Some((mut solver, size)) = solver.filter(|(_, size)| *size == cnf.formula.variable_count) {
            solver.add_clause(&clause)?;
            this.solver.replace(Some((solver, size)));
        }
        Ok(())
    }

    /// Pairs of the literals and the parity, which is `None` for a clause.
    ///
    /// sbx: import _exchange; _exchange.parse('1 -2 0\nx-1 2 0').constraints()
    /// [((1, -2), None), ((1, 2), False)]
    fn constraints(this: &Clauses) -> Vec<(Value, Option<bool>)> {
        let formula = &this.cnf.borrow().formula;
        let parities = formula.parities.iter();
        let parities = parities.map(|it| (numbers(it.variables.iter().map(|&it| literal(it, true))), Some(it.odd)));
        formula.clauses().map(|clause| (numbers(clause.iter().copied()), None)).chain(parities).collect()
    }

    /// `None` and each variable's value; `False` if there is no model; `None` if `conflicts` did not suffice to tell.
    ///
    /// sbx: import _exchange; _exchange.parse('1 2 0').solve([-1, -2])
    /// False
    fn solve(this: &Clauses, assumptions: Vec<Value>, conflicts: Option<usize>) -> Result<Value> {
        let (assumptions, mut cnf) = (literals(assumptions)?, this.cnf.borrow_mut());
        cnf.include(&assumptions)?;
        let size = cnf.formula.variable_count;
        let mut solver = match this.solver.take() {
            Some((solver, known)) if known == size => solver,
            _ => Solver::new(&cnf.formula, 0)?,
        };
        let answer = match solver.solve(&assumptions, conflicts.map_or(u64::MAX, |limit| limit as u64))? {
            Outcome::Satisfiable if !cnf.holds_at(&|variable| solver.value(variable)) => return Err(wrong_model()),
            Outcome::Satisfiable => {
                let values = (0..size as Variable).map(|variable| solver.value(variable).into());
                Value::tuple([Value::None].into_iter().chain(values).collect::<Vec<_>>())
            }
            Outcome::Unsatisfiable => false.into(),
            Outcome::Undecided => Value::None,
        };
        this.solver.replace(Some((solver, size)));
        Ok(answer)
    }

    /// The ring, a polynomial for each constraint, and the positions of the variables that a solution is about.
    ///
    /// sbx: import _exchange; _exchange.parse('1 -2 0').polynomials()[1:]
    /// ([x1*x2 + x2], [0, 1])
    fn polynomials(this: &Clauses) -> Result<Value> {
        let cnf = this.cnf.borrow();
        let (ring, sequence) = ring_and_sequence(cnf.to_polynomials()?)?;
        let targets = cnf.targets().into_iter().map(|target| Value::int(target.into())).collect();
        Ok(Value::tuple([ring, sequence, Value::list(targets)]))
    }

    /// Drops the names, so that a solution is about all the variables.
    ///
    /// sbx: import _exchange; C = _exchange.parse('c var 1 a\n1 -2 0'); C.forget_names(); C.polynomials()[2]
    /// [0, 1]
    fn forget_names(this: &Clauses) {
        this.cnf.borrow_mut().named.clear();
    }

    /// An iterator of the lines that `sbx solve` prints, for part `index` of `count`.
    ///
    /// sbx: import _exchange; list(_exchange.parse('1 0\n-2 0').solution_lines(False, 0, 1))
    /// ['x1=1 x2=0']
    fn solution_lines(
        this: &Clauses,
        uses_splr: bool,
        index: usize,
        count: usize,
        timeout: Option<f64>,
    ) -> Result<Value> {
        let (start, mut cnf) = (Instant::now(), this.cnf.borrow().clone());
        match (u32::try_from(index), u32::try_from(count)) {
            (Ok(index), Ok(count)) if index < count => cnf.keep_shard(index, count)?,
            _ => fail!(ValueError, "there is no shard {index} of {count}"),
        }
        let (names, targets) = (cnf.names(), cnf.targets());
        let mut advance = search(&cnf, &targets, uses_splr)?;
        let mut next = move || -> Result<Option<Value>> {
            while timeout.is_none_or(|seconds| start.elapsed().as_secs_f64() < seconds) {
                match advance()? {
                    Progress::Searching => {}
                    Progress::Complete => return Ok(None),
                    Progress::Found(point) if !cnf.holds_at(&|variable| point.get(variable)) => {
                        return Err(wrong_model());
                    }
                    Progress::Found(point) => {
                        let setting =
                            |&it: &Variable| [&*names[it as usize], if point.get(it) { "=1 " } else { "=0 " }];
                        return Ok(Some(targets.iter().flat_map(setting).collect::<String>().trim_end().into()));
                    }
                }
            }
            fail!(TimeoutError, "the time is up")
        };
        Ok(Value::iterator("solution_lines", std::iter::from_fn(move || next().transpose())))
    }
);
