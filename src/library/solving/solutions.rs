//! From polynomials to the solver, and from its points to dicts.

use std::rc::Rc;

use super::report::recorded;
use crate::algebra::Ring;
use crate::algebra::boolean::Variable;
use crate::control;
use crate::library::boolean::Equations;
use crate::library::modules::import;
use crate::runtime::{Dict, Instance, Result, Value, fail};
use crate::solve::engine::{Engine, Job};
use crate::solve::point::Point;
use crate::solve::shard::Shard;
use crate::solve::system::{Equation, System};
use crate::solve::{self, Request};

/// A key, a value and a hash, and up to two slots of the index.
const BYTES_PER_ENTRY: usize = 2 * size_of::<Value>() + 24;
/// The dict itself, its place in the list, and the solver's copies of the point.
const BYTES_PER_DICT: usize = 400;

#[derive(Clone, Copy)]
pub struct Options {
    pub wanted: usize,
    pub engine: Option<&'static dyn Engine>,
    pub shard: Shard,
}

impl Options {
    pub const ALL: Options = Options { wanted: usize::MAX, engine: None, shard: Shard::WHOLE };
}

/// Equations as the solver takes them.
pub struct Question {
    pub system: System,
    /// In the system's numbers.
    pub targets: Vec<Variable>,
    /// The ring's number of each variable of the system.
    numbers: Vec<Variable>,
}

impl Question {
    /// `targets` are in increasing order, and by default are the variables that occur.
    pub fn new(equations: &Equations, targets: Option<Vec<Variable>>) -> Result<Question> {
        control::reserve::<[u32; 8]>(equations.polynomials.iter().map(|polynomial| polynomial.term_count()).sum())?;
        let nonzero = equations.polynomials.iter().filter(|polynomial| !polynomial.is_zero());
        let (system, numbers) =
            System::compact(nonzero.map(Equation::from).collect(), targets.as_deref().unwrap_or_default());
        let is_target = |old: &Variable| targets.as_ref().is_none_or(|targets| targets.binary_search(old).is_ok());
        let targets = (0..).zip(&numbers).filter(|(_, old)| is_target(old)).map(|(new, _)| new).collect();
        Ok(Question { system, targets, numbers })
    }

    pub fn job(&self, wanted: usize) -> Job<'_> {
        Job { system: &self.system, targets: Some(&self.targets), wanted }
    }

    /// An empty list of its solutions.
    pub fn unanswered(&self) -> Solutions {
        let targets = self.targets.iter().map(|&new| (self.numbers[new as usize], new)).collect();
        Solutions { points: Vec::new(), targets }
    }

    /// Adds to `found`, which keeps what there is when the search fails.
    pub fn answer(&self, options: Options, found: &mut Solutions) -> Result<()> {
        let request = Request {
            job: self.job(options.wanted),
            engine: options.engine,
            bytes_per_solution: BYTES_PER_DICT + BYTES_PER_ENTRY * self.targets.len() + self.system.variable_count / 4,
        };
        let keep = &mut |point: &Point| Ok(control::push(&mut found.points, point.clone())?);
        Ok(recorded(|report| solve::solve_shard(&request, options.shard, report, keep))?)
    }
}

/// Makes the dicts of solutions. All share their keys and the two elements of GF(2).
pub struct DictMaker {
    template: Rc<Dict>,
    /// Where in a point the value of each key is.
    places: Vec<Variable>,
    bits: [Value; 2],
}

impl DictMaker {
    pub fn dict(self: &Rc<DictMaker>, point: Point) -> Value {
        let maker = self.clone();
        self.template.with_values(move |key| maker.bits[usize::from(point.get(maker.places[key]))].clone()).into()
    }
}

pub struct Solutions {
    points: Vec<Point>,
    /// The targets, as their numbers in the ring and in the points.
    pub targets: Vec<(Variable, Variable)>,
}

impl Solutions {
    /// Sorts by the targets' values, with the first target, or else the last, as the most significant.
    pub fn sort(&mut self, first_leads: bool) {
        let mut targets: Vec<Variable> = self.targets.iter().map(|&(_, new)| new).collect();
        if !first_leads {
            targets.reverse();
        }
        self.points.sort_by(|a, b| targets.iter().map(|&it| a.get(it)).cmp(targets.iter().map(|&it| b.get(it))));
    }

    /// The keys are in the order of `targets`.
    pub fn dict_maker(&self, key_for: impl Fn(Variable) -> Value) -> Result<Rc<DictMaker>> {
        let field = Ring::gf2();
        let bits = [field.zero(), field.one()].map(|bit| field.member(bit).into());
        let template = Rc::new(Dict::new());
        for &(old, _) in &self.targets {
            template.set(key_for(old), Value::None)?;
        }
        Ok(Rc::new(DictMaker { template, places: self.targets.iter().map(|&(_, new)| new).collect(), bits }))
    }

    /// One dict a solution.
    pub fn into_dicts(self, maker: &Rc<DictMaker>) -> Result<Vec<Value>> {
        control::reserve::<u8>(self.points.len().saturating_mul(BYTES_PER_ENTRY * self.targets.len()))?;
        self.points.into_iter().map(|point| Ok(control::check().map(|()| maker.dict(point))?)).collect()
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
        let maker = self.dict_maker(|variable| ring.value(ring.variable(variable)))?;
        Ok(self.into_dicts(&maker)?.into_iter().map(converting).collect())
    }
}
