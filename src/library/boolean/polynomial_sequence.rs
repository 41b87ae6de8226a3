//! What a `Sequence` of Boolean polynomials can do beyond a list.

use super::door::polynomials_of;
use super::equations::Equations;
use super::handles::Polynomial;
use super::ideal::Ideal;
use super::polynomial::monomial_values;
use super::sequence;
use super::substitution::Assignment;
use crate::algebra::Ring;
use crate::algebra::boolean::{BooleanPolynomial, Variable};
use crate::library::solving;
use crate::library::solving::groebner::BASIS_METHODS;
use crate::runtime::{Builtins, Dict, FromValue, Keywords, Result, Value, builtins, fail};

pub static TABLES: &[Builtins] =
    &[METHODS, super::coefficients::METHODS, super::simplification::METHODS, BASIS_METHODS, solving::SEQUENCE_METHODS];

/// From this many polynomials on, a sequence prints as a summary.
const LONG: usize = 20;

/// Whether this is a sequence of polynomials that prints as its size alone.
pub fn is_summarised(value: &Value) -> bool {
    sequence::OF_MULTIVARIATE.with(|class| value.class().is_subclass(class))
        && value.length().is_ok_and(|it| it >= LONG)
}
/// The attribute that keeps the groups in which the polynomials were given.
pub const PARTS: &str = "_parts";

/// `items` are polynomials, or lists of them, which become the parts.
pub fn in_parts(items: Vec<Value>, ring: Option<Ring>, immutable: bool) -> Result<Value> {
    let is_part = |item: &Value| matches!(item.plain(), Value::List(_) | Value::Tuple(_));
    if items.is_empty() || !items.iter().all(is_part) {
        return sequence::coerced(items, ring, immutable);
    }
    let parts = items.iter().map(Value::to_vec).collect::<Result<Vec<_>>>()?;
    let whole = sequence::coerced(parts.concat(), ring, immutable)?;
    let mut converted = whole.to_vec()?.into_iter();
    let parts = parts.iter().map(|part| Value::tuple(converted.by_ref().take(part.len()).collect::<Vec<_>>()));
    whole.set_attribute(&PARTS.into(), Some(Value::tuple(parts.collect::<Vec<_>>())))?;
    Ok(whole)
}

/// Follows the links from a polynomial to the first of its component, and shortens them.
fn earliest(earlier: &mut [usize], mut index: usize) -> usize {
    while earlier[index] != index {
        earlier[index] = earlier[earlier[index]];
        index = earlier[index];
    }
    index
}

fn variables_in(this: &Equations) -> Vec<Variable> {
    BooleanPolynomial::variables_of(&this.polynomials)
}

builtins!(
    pub static FUNCTIONS: Builtins;

    /// A sequence of polynomials, given with or without their ring, in either order. Lists of them become its parts.
    ///
    /// sbx: B.<u,v,w> = BooleanPolynomialRing()
    /// sbx: PolynomialSequence([[u, v], [w]], B)
    /// [u, v, w]
    #[name("PolynomialSequence")]
    fn polynomial_sequence(arg1: &Value, arg2: Option<&Value>, #[default(false)] immutable: bool) -> Result<Value> {
        let (ring, items) = match (Ring::from_value(arg1)?, arg2) {
            (Some(ring), items) => (Some(ring), items),
            (None, ring) => (ring.map(|ring| ring.extract("the ring")).transpose()?, Some(arg1)),
        };
        let ring = ring.or_else(|| sequence::universe_of(items?));
        let result = in_parts(items.map_or(Ok(Vec::new()), polynomials_of)?, ring, immutable)?;
        if sequence::universe_of(&result).is_none_or(|ring| !sequence::has_systems(&ring)) {
            fail!(TypeError, "a polynomial sequence needs polynomials in several variables, or their ring");
        }
        Ok(result)
    }
);

builtins!(
    static METHODS: Builtins;

    /// The polynomials, or a summary if there are 20 or more.
    ///
    /// sbx: B.<u,v,w> = BooleanPolynomialRing()
    /// sbx: Sequence([u] * 20)
    /// Polynomial Sequence with 20 Polynomials in 1 Variables
    #[name("__repr__")]
    fn repr(this: &Value) -> Result<String> {
        let count = this.length()?;
        if count < LONG {
            return sequence::listing(this);
        }
        let variables = variables_in(&this.extract("the sequence")?).len();
        Ok(format!("Polynomial Sequence with {count} Polynomials in {variables} Variables"))
    }

    /// The ring of the polynomials.
    ///
    /// sbx: B.<u,v,w> = BooleanPolynomialRing()
    /// sbx: Sequence([u]).ring()
    /// Boolean PolynomialRing in u, v, w
    fn ring(this: &Value) -> Option<Ring> {
        sequence::universe_of(this)
    }

    /// The distinct monomials of all the polynomials, in the ring's order.
    ///
    /// sbx: B.<u,v,w> = BooleanPolynomialRing()
    /// sbx: Sequence([u + v, u*w + v]).monomials()
    /// (u*w, u, v)
    fn monomials(this: Equations) -> Result<Value> {
        let union = this.ring.union(&this.polynomials)?;
        Ok(Value::tuple(monomial_values(&Polynomial::new(this.ring, union))?))
    }

    /// How many distinct monomials the polynomials have.
    ///
    /// sbx: B.<u,v,w> = BooleanPolynomialRing()
    /// sbx: Sequence([u + v, u*w + v]).nmonomials()
    /// 3
    #[name("nmonomials", "n_monomials")]
    fn nmonomials(this: Equations) -> Result<Value> {
        Ok(Value::size(this.ring.union(&this.polynomials)?.term_count()))
    }

    /// The variables that occur, from the least in the ring's order up.
    ///
    /// sbx: B.<u,v,w> = BooleanPolynomialRing()
    /// sbx: Sequence([u, u*w]).variables()
    /// (w, u)
    fn variables(this: Equations) -> Value {
        let mut variables = variables_in(&this);
        let alone = |&variable: &Variable| std::iter::once(variable);
        variables.sort_by(|left, right| this.ring.order().compare_variables(alone(left), alone(right)));
        this.ring.variable_tuple(variables)
    }

    /// How many variables occur.
    ///
    /// sbx: B.<u,v,w> = BooleanPolynomialRing()
    /// sbx: Sequence([u, u*w]).nvariables()
    /// 2
    #[name("nvariables", "n_variables")]
    fn nvariables(this: Equations) -> Value {
        Value::size(variables_in(&this).len())
    }

    /// The highest degree of a polynomial, or -1 if all are zero.
    ///
    /// sbx: B.<u,v,w> = BooleanPolynomialRing()
    /// sbx: Sequence([u, u*w]).maximal_degree()
    /// 2
    fn maximal_degree(this: Equations) -> Value {
        let nonzero = this.polynomials.iter().filter(|polynomial| !polynomial.is_zero());
        nonzero.map(BooleanPolynomial::degree).max().map_or(Value::int(-1), Value::size)
    }

    /// The ideal that the polynomials generate.
    ///
    /// sbx: B.<u,v,w> = BooleanPolynomialRing()
    /// sbx: Sequence([u, v]).ideal()
    /// Ideal (u, v) of Boolean PolynomialRing in u, v, w
    fn ideal(this: Equations) -> Ideal {
        Ideal::new(this)
    }

    /// The sequence with variables replaced, as by `subs` on each polynomial.
    ///
    /// sbx: B.<u,v,w> = BooleanPolynomialRing()
    /// sbx: Sequence([u*v, u + w]).subs(u=1)
    /// [v, w + 1]
    fn subs(this: Equations, in_dict: Option<&Value>, keywords: Keywords) -> Result<Value> {
        let images = Assignment::new(&this.ring, in_dict, keywords.0)?.apply_to_all(&this.polynomials)?;
        sequence::coerced(images, this.polynomials.is_empty().then(|| this.ring.in_tower().clone()), false)
    }

    /// The lowest degree of a polynomial, where zero has the degree -1.
    ///
    /// sbx: B.<u,v,w> = BooleanPolynomialRing()
    /// sbx: Sequence([u, u*w]).minimal_degree()
    /// 1
    fn minimal_degree(this: Equations) -> Value {
        let degrees = this.polynomials.iter().map(|it| (!it.is_zero()).then(|| it.degree()));
        degrees.min().flatten().map_or(Value::int(-1), Value::size)
    }
);

// These ask nothing of the ring.
builtins!(
    pub static SHARED_METHODS: Builtins;

    /// The polynomials of both, with the parts of both.
    ///
    /// sbx: B.<u,v,w> = BooleanPolynomialRing()
    /// sbx: (Sequence([u, v]) + [w]).parts()
    /// ((u, v), (w,))
    #[name("__add__")]
    fn concatenate(this: &Value, other: &Value) -> Result<Value> {
        let more = Value::tuple(polynomials_of(other)?);
        let whole = sequence::coerced([this.to_vec()?, more.to_vec()?].concat(), None, false)?;
        let Some(ring) = sequence::universe_of(&whole).or_else(|| sequence::universe_of(this)) else {
            return Ok(whole);
        };
        let more = if other.find_attribute(&"parts".into())?.is_some() { parts(other)?.to_vec()? } else { vec![more] };
        in_parts([parts(this)?.to_vec()?, more].concat(), Some(ring), false)
    }

    /// The smallest subsystems that share no variable, in the order of their first polynomials.
    ///
    /// sbx: B.<u,v,w> = BooleanPolynomialRing()
    /// sbx: Sequence([u*w, v, w + 1]).connected_components()
    /// [[u*w, w + 1], [v]]
    fn connected_components(this: &Value) -> Result<Vec<Value>> {
        let (polynomials, first_users) = (this.to_vec()?, Dict::new());
        let mut earlier: Vec<_> = (0..polynomials.len()).collect();
        for (index, polynomial) in polynomials.iter().enumerate() {
            crate::control::check()?;
            for variable in polynomial.call_method("variables", &[])?.to_vec()? {
                let Some(user) = first_users.get(&variable)? else {
                    first_users.set(variable, Value::size(index))?;
                    continue;
                };
                let (left, right) = (earliest(&mut earlier, index), earliest(&mut earlier, user.extract("an index")?));
                earlier[left.max(right)] = left.min(right);
            }
        }
        let mut components = vec![Vec::new(); polynomials.len()];
        (0..).zip(polynomials).for_each(|(index, it)| components[earliest(&mut earlier, index)].push(it));
        components.retain(|component| !component.is_empty());
        components.into_iter().map(|it| sequence::coerced(it, sequence::universe_of(this), false)).collect()
    }

    /// The groups in which the polynomials were given.
    ///
    /// sbx: B.<u,v,w> = BooleanPolynomialRing()
    /// sbx: Sequence([[u, v], [w]], B).parts()
    /// ((u, v), (w,))
    fn parts(this: &Value) -> Result<Value> {
        let items = Value::tuple(this.to_vec()?);
        if let Some(parts) = this.find_attribute(&PARTS.into())? {
            // A sequence that has changed since has lost its groups.
            let grouped = parts.to_vec()?.iter().map(Value::to_vec).collect::<Result<Vec<_>>>()?;
            if Value::tuple(grouped.concat()).equals(&items)? {
                return Ok(parts);
            }
        }
        Ok(Value::tuple([items]))
    }

    /// The group at index `i`.
    ///
    /// sbx: B.<u,v,w> = BooleanPolynomialRing()
    /// sbx: Sequence([[u, v], [w]], B).part(0)
    /// (u, v)
    fn part(this: &Value, i: &Value) -> Result<Value> {
        parts(this)?.item(i)
    }

    /// The number of groups.
    ///
    /// sbx: B.<u,v,w> = BooleanPolynomialRing()
    /// sbx: Sequence([[u, v], [w]], B).nparts()
    /// 2
    #[name("nparts", "n_parts")]
    fn nparts(this: &Value) -> Result<Value> {
        Ok(Value::size(parts(this)?.length()?))
    }
);
