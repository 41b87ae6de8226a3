//! `solve_sat`, `iter_solutions`, `explain`, `Sequence.solve` and `variety`.

#![allow(non_snake_case, reason = "the parameter `F` has Sage's name")]

use std::rc::Rc;

use super::limits::{Timeout, is_timeout, within};
use super::report::explanation_dict;
use super::solutions::{DictMaker, Options, Question, Solutions};
use super::solvers::Solver;
use super::stream::Stream;
use crate::algebra::Ring;
use crate::algebra::boolean::{BooleanRing, TermOrder, Variable};
use crate::algebra::multivariate::{Monomial, Multivariate};
use crate::library::boolean::{Equations, GivenSystem, Parent, Variables};
use crate::library::modules::import;
use crate::runtime::{FromValue, Keywords, Result, Value, builtins, error, fail};
use crate::solve;
use crate::solve::shard::Shard;

/// How many solutions are asked for.
#[derive(Clone, Copy)]
pub struct Count(pub usize);

const ONE: Count = Count(1);

impl FromValue<'_> for Count {
    fn expected() -> &'static str {
        "an integer or infinity"
    }

    fn from_value(value: &Value) -> Result<Option<Count>> {
        match value.as_float()? {
            // The conversion saturates, so infinity is all of them.
            Some(count) if count >= 1.0 && count == count.floor() => Ok(Some(Count(count as usize))),
            Some(_) => fail!(ValueError, "n must be a positive integer or infinity, not {}", value.repr()?),
            None => Ok(None),
        }
    }
}

/// Also reads a system that does not tell its ring, because it is empty or has only numbers.
fn read_system(given: &GivenSystem, targets: Option<&[Value]>) -> Result<Equations> {
    if let Some(system) = given.equations()? {
        return Ok(system);
    }
    if let Some(ring) =
        given.ring.as_ref().filter(|ring| ![Ring::integers(), Ring::rationals(), Ring::gf2()].contains(ring))
    {
        fail!(TypeError, "expected Boolean polynomials, not elements of {ring}");
    }
    let variables: Vec<Value> =
        targets.unwrap_or_default().iter().filter(|it| it.as_str().is_none()).cloned().collect();
    let ring = match GivenSystem::read(&variables.into())?.equations()? {
        Some(targets) => targets.ring,
        None => Parent::of(&BooleanRing::new(Vec::new(), TermOrder::Lex)),
    };
    let constant = |item: &Value| {
        ring.convert(item).map_err(|_| error!(TypeError, "expected Boolean polynomials, not '{}'", item.type_name()))
    };
    let polynomials = given.items.iter().map(constant).collect::<Result<_>>()?;
    Ok(Equations { ring, polynomials })
}

/// As in Sage, a polynomial among the targets stands for its variables.
fn read_targets(ring: &Parent, items: &[Value]) -> Result<Vec<Variable>> {
    let mut targets = Vec::with_capacity(items.len());
    for item in items {
        let variables = if item.as_str().is_some() { Vec::new() } else { ring.convert(item)?.variables() };
        targets.extend(if variables.is_empty() { vec![ring.variable_for(item)?] } else { variables });
    }
    targets.sort_unstable();
    targets.dedup();
    Ok(targets)
}

/// Puts the smallest variable of the ring's order first, as Sage's `solve_sat` and `variety` do.
fn order_keys(ring: &Parent, solutions: &mut Solutions) {
    solutions.targets.sort_by(|a, b| ring.order().compare_variables([a.0].into_iter(), [b.0].into_iter()));
}

fn whole_ring(system: &Equations) -> Vec<Variable> {
    (0..system.ring.variable_count() as Variable).collect()
}

/// Without `targets`, over the variables that occur.
fn solutions_of(system: &Equations, targets: Option<Vec<Variable>>, options: Options) -> Result<Solutions> {
    let question = Question::new(system, targets)?;
    let mut solutions = question.unanswered();
    question.answer(options, &mut solutions)?;
    Ok(solutions)
}

/// Lets a solver or a converter that the caller gave as a class or an object do the work.
fn through_bridge(parts: [Option<&Value>; 2], F: &Value, n: Count, targets: Value, hints: &Keywords) -> Result<Value> {
    let [converter, solver] = parts.map(|part| part.cloned().into());
    let given = [converter, solver, F.clone(), Value::size(n.0.min(isize::MAX as usize)), targets];
    hints.pass_on(&given, |args| import("_sat_bridge")?.attribute(&"solve".into())?.call_with(args))
}

/// Reads the arguments `F` and `target_variables`.
pub(super) fn read_question(F: &Value, targets: Option<Variables>) -> Result<Question> {
    Ok(question_about(&GivenSystem::read(F)?, targets)?.0)
}

fn question_about(given: &GivenSystem, targets: Option<Variables>) -> Result<(Question, Parent)> {
    let targets = targets.map(|targets| targets.0);
    let system = read_system(given, targets.as_deref())?;
    let targets = targets.map(|items| read_targets(&system.ring, &items)).transpose()?;
    Ok((Question::new(&system, targets)?, system.ring))
}

/// Also prepares the dicts, whose keys belong to the ring that `F` is written in.
fn read_question_and_keys(F: &Value, targets: Option<Variables>) -> Result<(Question, Rc<DictMaker>)> {
    let given = GivenSystem::read(F)?;
    let (question, ring) = question_about(&given, targets)?;
    let mut layout = question.unanswered();
    order_keys(&ring, &mut layout);
    let cover = given.ring.as_ref().and_then(|it| Some((it, it.downcast::<Multivariate>()?)));
    let maker = layout.dict_maker(|variable| match cover {
        Some((cover, kind)) => cover.member(kind.monomial(Monomial::variable(variable))).into(),
        None => ring.monomial_value([variable]),
    })?;
    Ok((question, maker))
}

builtins!(
    pub static SAT_FUNCTIONS: Builtins;

    /// Another name for `solve_sat`.
    #[name("solve")]
    #[kind(Property)]
    fn solve_in_module() -> Value {
        Value::Builtin(&GLOBALS[0])
    }
);

builtins!(
    pub static GLOBALS: Builtins;

    /// Up to `n` common zeros of the Boolean polynomials `F`, as a list of dicts, or `False` if there is none.
    ///
    /// The keys are `target_variables`, by default all that occur, and the solutions differ on them. `solver` is
    /// 'enumerate', 'propagate', 'crossbred', 'groebner', 'cdcl' or 'splr'; without it the planner chooses, and
    /// `last_solve()` tells what ran. After `timeout` seconds a `TimeoutError` has the `solutions` found so far.
    /// `shard=(i, k)`, with 0 <= i < k, searches one of `k` disjoint parts.
    ///
    /// sbx: B.<u,v,w> = BooleanPolynomialRing()
    /// sbx: solve_sat([u*v + w, u + 1], n=infinity)
    /// [{w: 0, v: 0, u: 1}, {w: 1, v: 1, u: 1}]
    /// sbx: solve_sat([u*v + 1, u + v + 1])
    /// False
    fn solve_sat(
        F: &Value,
        converter: Option<&Value>,
        solver: Option<&Value>,
        #[default(ONE)] n: Count,
        target_variables: Option<Variables>,
        timeout: Option<Timeout>,
        #[default(Shard::WHOLE)] shard: Shard,
        hints: Keywords,
    ) -> Result<Value> {
        let Solver::Ours(engine) = Solver::read("solve_sat", solver, converter, &hints)? else {
            if timeout.is_some() || shard != Shard::WHOLE {
                fail!(ValueError, "timeout= and shard= need a solver that is given by its name, and no converter");
            }
            return through_bridge([converter, solver], F, n, target_variables.map(|it| it.0).into(), &hints);
        };
        let options = Options { wanted: n.0, engine, shard };
        let (question, maker) = read_question_and_keys(F, target_variables)?;
        let mut found = question.unanswered();
        match within(timeout, || question.answer(options, &mut found)) {
            Err(error) if is_timeout(&error) => {
                Err(error.with_attribute("solutions", found.into_dicts(&maker)?.into()))
            }
            Err(error) => Err(error),
            Ok(()) => {
                let dicts = found.into_dicts(&maker)?;
                Ok(if dicts.is_empty() { false.into() } else { Value::list(dicts) })
            }
        }
    }

    /// An iterator over all common zeros of `F`, which searches only while it is asked for the next.
    ///
    /// The arguments are those of `solve_sat`. `timeout` limits the seconds of all its searching together.
    ///
    /// sbx: B = BooleanPolynomialRing(200, 'v')
    /// sbx: zeros = iter_solutions([sum(B.gens()) + 1])
    /// sbx: sum(next(zeros).values())
    /// 1
    fn iter_solutions(
        F: &Value,
        solver: Option<&Value>,
        target_variables: Option<Variables>,
        timeout: Option<Timeout>,
        #[default(Shard::WHOLE)] shard: Shard,
        hints: Keywords,
    ) -> Result<Value> {
        let engine = Solver::read("iter_solutions", solver, None, &hints)?.engine("iter_solutions")?;
        let options = Options { engine, shard, ..Options::ALL };
        let (question, maker) = read_question_and_keys(F, target_variables)?;
        Ok(Value::iterator("solution_iterator", Stream::new(question, options, maker, timeout)?))
    }

    /// What `solve_sat` would do with these arguments, as a dict, without solving.
    ///
    /// It has the `engine` for the costliest part, the `reason`, and the estimated `seconds` of one core, which is
    /// `None` for clause learning. `variables` and `equations` are what that engine gets, one of so many `parts`.
    /// `estimates` has each engine's price for a complete search, and `hedge` names an engine that gets a turn first.
    ///
    /// sbx: B.<u,v,w> = BooleanPolynomialRing()
    /// sbx: plan = explain([u*v + w])
    /// sbx: plan['engine'], plan['reason']
    /// ('enumerate', 'there are only 2^3 points')
    fn explain(F: &Value, #[default(ONE)] n: Count, target_variables: Option<Variables>) -> Result<Value> {
        let question = read_question(F, target_variables)?;
        Ok(explanation_dict(solve::explain(question.job(n.0))?).into())
    }
);

builtins!(
    pub static SEQUENCE_METHODS: Builtins;

    /// Up to `n` common zeros, as a list of dicts over `target_variables`, by default all of the ring.
    ///
    /// The planner chooses the method for the algorithms 'polybori' and 'sat', unless `solver` names one as for
    /// `solve_sat`; 'exhaustive_search' is the solver 'enumerate'. As in Sage, 'sat' with
    /// `eliminate_linear_variables=False` gives values only to the variables that occur.
    ///
    /// sbx: B.<u,v,w> = BooleanPolynomialRing()
    /// sbx: Sequence([u*v + 1]).solve(n=infinity)
    /// [{u: 1, v: 1, w: 0}, {u: 1, v: 1, w: 1}]
    fn solve(
        this: Equations,
        #[default("polybori")] algorithm: &str,
        #[default(ONE)] n: Count,
        #[default(true)] eliminate_linear_variables: bool,
        _verbose: Option<bool>,
        solver: Option<&Value>,
        converter: Option<&Value>,
        target_variables: Option<Variables>,
        hints: Keywords,
    ) -> Result<Vec<Value>> {
        let enumerate = Value::from("enumerate");
        let solver = match (algorithm, solver) {
            ("polybori" | "sat", solver) => solver,
            ("exhaustive_search", Some(solver)) if !solver.equals(&enumerate)? => {
                fail!(ValueError, "solver {} is no exhaustive search", solver.repr()?)
            }
            ("exhaustive_search", _) => Some(&enumerate),
            _ => fail!(ValueError, "unknown algorithm '{algorithm}': use 'polybori', 'sat' or 'exhaustive_search'"),
        };
        let targets = match target_variables {
            Some(Variables(items)) => Some(read_targets(&this.ring, &items)?),
            None => (eliminate_linear_variables || algorithm != "sat").then(|| whole_ring(&this)),
        };
        let Solver::Ours(engine) = Solver::read("solve", solver, converter, &hints)? else {
            let targets = targets.map(|targets| this.ring.variable_tuple(targets)).into();
            let found = through_bridge([converter, solver], &this.to_sequence(false), n, targets, &hints)?;
            let class = import("sage.misc.converting_dict")?.attribute(&"KeyConvertingDict".into())?;
            let found = if found.truth()? { found.to_vec()? } else { Vec::new() };
            return found.into_iter().map(|solution| class.call(&[this.ring.clone().into(), solution])).collect();
        };
        let mut solutions = solutions_of(&this, targets, Options { wanted: n.0, engine, ..Options::ALL })?;
        solutions.sort(true);
        solutions.into_converting_dicts(&this)
    }
);

builtins!(
    pub static IDEAL_METHODS: Builtins;

    /// All zeros of the ideal, as a list of dicts over all variables of the ring.
    ///
    /// sbx: B.<u,v,w> = BooleanPolynomialRing()
    /// sbx: B.ideal(u*v + 1).variety()
    /// [{w: 0, v: 1, u: 1}, {w: 1, v: 1, u: 1}]
    fn variety(this: Equations) -> Result<Vec<Value>> {
        let mut solutions = solutions_of(&this, Some(whole_ring(&this)), Options::ALL)?;
        solutions.sort(false);
        order_keys(&this.ring, &mut solutions);
        solutions.into_converting_dicts(&this)
    }
);
