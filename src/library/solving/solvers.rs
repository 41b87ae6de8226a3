//! The argument `solver=`, which is the same wherever a system is solved.

use crate::library::modules::import;
use crate::runtime::{Error, Keywords, Result, Value, builtins, error, fail};
use crate::solve::ENGINES;
use crate::solve::engine::Engine;

/// What Sage's `solver=` takes. They leave the choice to the planner.
const SAGE_SOLVERS: [&str; 6] = ["cryptominisat", "picosat", "glucose", "glucose-syrup", "kissat", "LP"];
const KEYWORDS: [&str; 4] = ["solver", "target_variables", "timeout", "shard"];

pub enum Solver {
    /// `None` is the planner.
    Ours(Option<&'static dyn Engine>),
    /// The caller's class or object must do the work, through `_sat_bridge`.
    Given,
}

impl Solver {
    pub fn read(function: &str, solver: Option<&Value>, converter: Option<&Value>, hints: &Keywords) -> Result<Solver> {
        // Sage hands keywords that start with `s_` to its solver and `c_` to its encoder.
        if let Some((name, _)) = hints.0.iter().find(|(name, _)| !name.starts_with("s_") && !name.starts_with("c_")) {
            return Err(Error::unexpected_keyword(function, name, KEYWORDS.into_iter()));
        }
        let name = solver.and_then(Value::as_str);
        let engine = name.map(engine_named).transpose()?.flatten();
        if converter.is_none() && name.is_some() == solver.is_some() {
            return Ok(Solver::Ours(engine));
        }
        let leaves_the_choice = import("_sat_bridge")?.attribute(&"leaves_the_choice".into())?;
        let parts = [converter.cloned().into(), solver.cloned().into()];
        let is_ours = hints.pass_on(&parts, |args| leaves_the_choice.call_with(args))?.truth()?;
        Ok(if is_ours { Solver::Ours(engine) } else { Solver::Given })
    }

    /// For a function that only our own engines can serve.
    pub fn engine(self, function: &str) -> Result<Option<&'static dyn Engine>> {
        match self {
            Solver::Ours(engine) => Ok(engine),
            Solver::Given => fail!(TypeError, "{function}() needs a solver's name; solve_sat also takes an object"),
        }
    }
}

/// `None` for one of Sage's names.
fn engine_named(name: &str) -> Result<Option<&'static dyn Engine>> {
    let engine = ENGINES.into_iter().find(|engine| engine.name() == name);
    if engine.is_some() || SAGE_SOLVERS.contains(&name) {
        return Ok(engine);
    }
    let (ours, sages) = (ENGINES.map(|engine| engine.name()).join("', '"), SAGE_SOLVERS.join("', '"));
    Err(error!(ValueError, "there is no solver '{name}': the engines are '{ours}'")
        .with_hint(format!("the planner chooses one if there is no solver=, and for Sage's names '{sages}'")))
}

builtins!(
    pub static SOLVER_NAMES: Builtins;

    /// The engine that a solver's name stands for, or `None` if it leaves the choice to the planner.
    ///
    /// sbx: import _systems; _systems.engine_of('cdcl'), _systems.engine_of('cryptominisat')
    /// ('cdcl', None)
    fn engine_of(name: &str) -> Result<Option<&'static str>> {
        Ok(engine_named(name)?.map(|engine| engine.name()))
    }
);
