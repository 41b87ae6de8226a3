//! Evaluation and substitution.

use rustc_hash::FxHashMap;

use super::polynomial::{Polynomial, variable_for};
use super::ring::{PolynomialRing, kind_of};
use crate::algebra::multivariate::{Variable, variables_of};
use crate::algebra::{Member, Ring};
use crate::control;
use crate::library::rings::{convert, member_of};
use crate::runtime::{Args, BinaryOp, Dict, Keywords, Result, Value, builtins, fail};

/// Values for some variables, which replace them all at once.
struct Assignment {
    images: FxHashMap<Variable, Value>,
    /// Where the images and the coefficients meet. `None` if there is no such ring, as for floats and matrices.
    target: Option<Ring>,
}

impl Assignment {
    fn new(start: &Ring, images: FxHashMap<Variable, Value>) -> Result<Assignment> {
        let mut target = Some(start.clone());
        for image in images.values() {
            target = target.zip(member_of(image)?).map(|(ring, image)| ring.common(&image.ring)).transpose()?.flatten();
        }
        Ok(Assignment { images, target })
    }

    /// As in Sage, a name that is no variable of the ring changes nothing.
    fn read(ring: &Ring, fixed: Option<&Dict>, by_name: Keywords) -> Result<Assignment> {
        let mut images = FxHashMap::default();
        for (key, value) in fixed.map(Dict::items).unwrap_or_default() {
            let variable = match key.is_integer().then(|| key.extract::<usize>("a position")).transpose()? {
                Some(position) if position < ring.names().len() => position as Variable,
                _ => variable_for(ring, &key)?,
            };
            images.insert(variable, value);
        }
        images.extend(
            by_name.0.into_iter().filter_map(|(name, it)| Some((ring.position_of(name)? as Variable, it.clone()))),
        );
        Assignment::new(ring, images)
    }

    fn apply(&self, polynomial: &Member) -> Result<Value> {
        let (ring, kind) = (&polynomial.ring, kind_of(&polynomial.ring));
        let image = |variable: Variable| -> Result<Value> {
            let itself = || Ok(ring.member(ring.generator(variable as usize)?).into());
            self.images.get(&variable).cloned().map_or_else(itself, Ok)
        };
        if let Some(target) = &self.target {
            let used = variables_of(polynomial.element.terms());
            let images = used.iter().map(|&variable| convert(target, &image(variable)?)).collect::<Result<Vec<_>>>()?;
            let image = |variable| Ok(images[used.partition_point(|&lower| lower < variable)].clone());
            return Ok(target.member(kind.evaluate(&polynomial.element, target, &image)?).into());
        }
        polynomial.element.terms().iter().try_fold(kind.base.member(kind.base.zero()).into(), |sum: Value, term| {
            control::check()?;
            let mut product = Value::from(kind.base.member(term.coefficient.clone()));
            for power in term.monomial.powers() {
                product = product.binary(
                    BinaryOp::Mul,
                    &image(power.variable)?.binary(BinaryOp::Pow, &Value::integer(power.exponent))?,
                )?;
            }
            sum.binary(BinaryOp::Add, &product)
        })
    }
}

/// `f(1, 2)`, `f([1, 2])` or `f(x=1)`.
pub fn call(this: &Member, args: Args) -> Result<Value> {
    let ring = &this.ring;
    let point = match (args.positional(), args.names) {
        ([], _) => return Assignment::read(ring, None, Keywords(args.keywords().collect()))?.apply(this),
        (_, [_, ..]) => fail!(TypeError, "give the values of the variables either by position or by name"),
        ([Value::Dict(fixed)], _) => return Assignment::read(ring, Some(fixed), Keywords(Vec::new()))?.apply(this),
        ([all], _) if matches!(all.plain(), Value::List(_) | Value::Tuple(_)) => all.to_vec()?,
        (point, _) => point.to_vec(),
    };
    if point.len() != ring.names().len() {
        fail!(
            TypeError,
            "number of arguments does not match number of variables in parent: {} for {}",
            point.len(),
            ring.names().len()
        );
    }
    Assignment::new(&kind_of(ring).base, (0..).zip(point).collect())?.apply(this)
}

builtins!(
    pub static METHODS: Builtins;

    /// Replaces variables, all at once. They are given by a dict or by name.
    ///
    /// sbx: R.<x,y> = GF(7)[]
    /// sbx: (x^2 + y).subs({x: y}, y=1)
    /// y^2 + 1
    #[name("subs", "substitute")]
    fn subs(this: Polynomial, fixed: Option<&Dict>, by_name: Keywords) -> Result<Value> {
        Assignment::read(&this.ring, fixed, by_name)?.apply(&this)
    }
);

builtins!(
    pub static FUNCTIONS: Builtins;

    /// `subs` on each polynomial, reading the assignment once.
    fn substitute_all(
        in_ring: PolynomialRing,
        polynomials: Vec<Value>,
        fixed: Option<&Dict>,
        by_name: Keywords,
    ) -> Result<Vec<Value>> {
        let assignment = Assignment::read(&in_ring, fixed, by_name)?;
        polynomials.iter().map(|it| assignment.apply(&in_ring.member(convert(&in_ring, it)?))).collect()
    }
);
