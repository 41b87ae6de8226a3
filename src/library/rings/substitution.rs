//! Evaluation and substitution, for polynomials in one variable and their classes in a quotient.

use super::conversion::list_of;
use super::member_of;
use super::univariate::base_of;
use crate::algebra::Member;
use crate::algebra::kinds::{Quotient, Univariate};
use crate::control;
use crate::runtime::{Args, BinaryOp, Dict, Keywords, Result, Value, builtins, fail};

/// `f(point)`, `f(x=point)` or `f({x: point})`. Further points are for the variables of the coefficients.
pub fn call(this: &Member, args: Args) -> Result<Value> {
    let listed = match args.positional() {
        [only] if matches!(only.plain(), Value::List(_) | Value::Tuple(_)) => Some(only.to_vec()?),
        _ => None,
    };
    match listed.as_deref().unwrap_or(args.positional()) {
        [] => subs(this.clone(), None, Keywords(args.keywords().collect())),
        [point] => subs(this.clone(), Some(point), Keywords(args.keywords().collect())),
        [point, inner @ ..] if base_of(&this.ring).base().is_some() && args.keywords().next().is_none() => {
            let coefficients = list_of(base_of(&this.ring), this.element.coefficients().to_vec());
            horner(&coefficients.iter().map(|it| it.call(inner)).collect::<Result<Vec<_>>>()?, point)
        }
        several => fail!(TypeError, "a polynomial in one variable takes one argument, not {}", several.len()),
    }
}

/// Horner's rule by the language's own operators, so that the point may be a float or a matrix.
fn horner(coefficients: &[Value], point: &Value) -> Result<Value> {
    let (mut value, mut gap) = (point.binary(BinaryOp::Mul, &Value::integer(0))?, 0);
    for (degree, coefficient) in coefficients.iter().enumerate().rev() {
        control::check()?;
        gap += 1;
        if degree == 0 || coefficient.truth()? {
            let power = if gap == 1 { point.clone() } else { point.binary(BinaryOp::Pow, &Value::size(gap))? };
            value = value.binary(BinaryOp::Mul, &power)?.binary(BinaryOp::Add, coefficient)?;
            gap = 0;
        }
    }
    Ok(value)
}

builtins!(
    pub static METHODS: Builtins;

    /// Replaces the variable, and variables of the coefficients, all at once. They are given by a dict or by name;
    /// a lone value replaces the variable.
    ///
    /// sbx: x = polygen(ZZ)
    /// sbx: (x^2 + 1).subs(x=x + 1)
    /// x^2 + 2*x + 2
    #[name("subs", "substitute")]
    fn subs(this: Member, in_dict: Option<&Value>, by_name: Keywords) -> Result<Value> {
        let (ring, base) = (&this.ring, base_of(&this.ring));
        if !ring.is::<Univariate>() && !ring.is::<Quotient>() {
            fail!(TypeError, "subs() of a polynomial in one variable does not apply to an element of {ring}");
        }
        let generator = ring.member(ring.generator(0)?);
        let (mut point, inner) = (None, Dict::new());
        match in_dict.map(Value::plain) {
            Some(Value::Dict(dict)) => {
                for (key, value) in dict.items() {
                    match member_of(&key)? {
                        Some(key) if key.equals(&generator)? => point = Some(value),
                        Some(variable) if base.base().is_some() && variable.lies_in(base)? => {
                            inner.set(base.member(variable.to(base)?).into(), value)?;
                        }
                        _ => fail!(TypeError, "{} is not a variable of {ring}", key.repr()?),
                    }
                }
            }
            _ => point = in_dict.cloned(),
        }
        // As in Sage, a name that is no variable of the ring changes nothing.
        for (name, value) in by_name.0 {
            match ring.tower().find_map(|level| level.position_of(name).map(|index| (level, index))) {
                Some((level, _)) if level == ring => point = Some(value.clone()),
                Some((level, index)) => {
                    inner.set(base.member(base.convert(level, &level.generator(index)?)?).into(), value.clone())?;
                }
                None => {}
            }
        }
        let point = point.unwrap_or_else(|| generator.into());
        if let (true, Some(polynomials), Some(point)) =
            (inner.is_empty(), ring.downcast::<Univariate>(), member_of(&point)?)
        {
            return Ok(polynomials.evaluate(&this.element, &point)?.into());
        }
        let mut coefficients = list_of(base, this.element.coefficients().to_vec());
        if !inner.is_empty() {
            let inner = [Value::from(inner)];
            coefficients = coefficients.iter().map(|it| it.call_method("subs", &inner)).collect::<Result<_>>()?;
        }
        horner(&coefficients, &point)
    }
);
