//! What a `Sequence` of Boolean polynomials can do beyond a list.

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
use crate::runtime::{Builtins, FromValue, Keywords, Result, Value, builtins, fail};

pub static TABLES: &[Builtins] = &[METHODS, BASIS_METHODS, solving::SEQUENCE_METHODS];

/// From this many polynomials on, a sequence prints as a summary.
const LONG: usize = 20;
/// The attribute that keeps the groups in which the polynomials were given.
const PARTS: &str = "_parts";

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
        let result = in_parts(items.map_or(Ok(Vec::new()), sequence::items_of)?, ring, immutable)?;
        if sequence::universe_of(&result).is_none_or(|ring| ring.as_boolean().is_none()) {
            fail!(TypeError, "a polynomial sequence needs Boolean polynomials, or their ring");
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

    /// The groups in which the polynomials were given.
    ///
    /// sbx: B.<u,v,w> = BooleanPolynomialRing()
    /// sbx: Sequence([[u, v], [w]], B).parts()
    /// ((u, v), (w,))
    fn parts(this: &Value) -> Result<Value> {
        this.find_attribute(&PARTS.into())?.map_or_else(|| Ok(Value::tuple([Value::tuple(this.to_vec()?)])), Ok)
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
