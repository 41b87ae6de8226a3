//! From polynomials to the solver, and from its points to dicts.

use super::report::recorded;
use crate::algebra::Ring;
use crate::algebra::boolean::Variable;
use crate::control;
use crate::library::boolean::Equations;
use crate::library::modules::import;
use crate::runtime::{Dict, Instance, Result, Value, fail};
use crate::solve::engine::{Engine, Job};
use crate::solve::point::Point;
use crate::solve::system::{Equation, System};
use crate::solve::{self, Request};

/// A key, a value and a hash, and up to two slots of the index.
const BYTES_PER_ENTRY: usize = 2 * size_of::<Value>() + 24;
/// The dict itself, its place in the list, and the solver's copies of the point.
const BYTES_PER_DICT: usize = 400;

pub struct Options {
    pub wanted: usize,
    pub engine: Option<&'static dyn Engine>,
}

pub struct Solutions {
    points: Vec<Point>,
    /// The targets, as their numbers in the ring and in the points.
    pub targets: Vec<(Variable, Variable)>,
}

impl Solutions {
    /// `targets` are in increasing order, and by default are the variables that occur.
    pub fn find(equations: &Equations, targets: Option<Vec<Variable>>, options: Options) -> Result<Solutions> {
        recorded(|report| {
            control::reserve::<[u32; 8]>(equations.polynomials.iter().map(|polynomial| polynomial.term_count()).sum())?;
            let nonzero = equations.polynomials.iter().filter(|polynomial| !polynomial.is_zero());
            let (system, numbers) =
                System::compact(nonzero.map(Equation::from).collect(), targets.as_deref().unwrap_or_default());
            let is_target = |old: &Variable| targets.as_ref().is_none_or(|targets| targets.binary_search(old).is_ok());
            let targets: Vec<_> = numbers.into_iter().zip(0..).filter(|(old, _)| is_target(old)).collect();
            let renumbered: Vec<Variable> = targets.iter().map(|&(_, new)| new).collect();
            let request = Request {
                job: Job { system: &system, targets: Some(&renumbered), wanted: options.wanted },
                engine: options.engine,
                bytes_per_solution: BYTES_PER_DICT + BYTES_PER_ENTRY * targets.len() + system.variable_count / 4,
            };
            let mut points = Vec::new();
            solve::solve(&request, report, &mut |point| Ok(control::push(&mut points, point.clone())?))?;
            Ok(Solutions { points, targets })
        })
    }

    /// Sorts by the targets' values, with the first target, or else the last, as the most significant.
    pub fn sort(&mut self, first_leads: bool) {
        let mut targets: Vec<Variable> = self.targets.iter().map(|&(_, new)| new).collect();
        if !first_leads {
            targets.reverse();
        }
        self.points.sort_by(|a, b| targets.iter().map(|&it| a.get(it)).cmp(targets.iter().map(|&it| b.get(it))));
    }

    /// One dict a solution, in the order of `targets`. All share their keys and the two elements of GF(2).
    pub fn into_dicts(self, key_for: impl Fn(Variable) -> Value) -> Result<Vec<Value>> {
        control::reserve::<u8>(self.points.len().saturating_mul(BYTES_PER_ENTRY * self.targets.len()))?;
        let field = Ring::gf2();
        let bits: [Value; 2] = [field.zero(), field.one()].map(|bit| field.member(bit).into());
        let template = Dict::new();
        for &(old, _) in &self.targets {
            template.set(key_for(old), Value::None)?;
        }
        let dict = |point: &Point| {
            control::check()?;
            Ok(template
                .with_values(self.targets.iter().map(|&(_, new)| bits[usize::from(point.get(new))].clone()))
                .into())
        };
        self.points.iter().map(dict).collect()
    }

    /// Dicts in which a variable's name is a key too.
    pub fn into_converting_dicts(self, equations: &Equations) -> Result<Vec<Value>> {
        let ring = &equations.ring;
        let class = import("sage.misc.converting_dict")?.attribute(&"KeyConvertingDict".into())?;
        let Value::Class(class) = class else { fail!(TypeError, "KeyConvertingDict is not a class") };
        control::reserve::<[u8; BYTES_PER_DICT]>(self.points.len())?;
        let converting = |dict| {
            let instance = Instance::new(class.clone(), Some(dict));
            instance.attributes.set_str("key_conversion_function", ring.in_tower().clone().into());
            Value::Instance(instance)
        };
        Ok(self.into_dicts(|variable| ring.value(ring.variable(variable)))?.into_iter().map(converting).collect())
    }
}
