//! Ideals of Boolean rings.

use std::cell::OnceCell;

use super::door::{Variables, polynomials_of};
use super::equations::{Equations, common_ring};
use super::handles::Parent;
use super::sequence::universe_of;
use super::simplification::{interreduced, without_variables};
use super::substitution::Assignment;
use crate::algebra::boolean::BooleanPolynomial;
use crate::control;
use crate::library::solving::groebner::{BASIS_METHODS, reduced_basis};
use crate::library::{rings, solving};
use crate::runtime::{
    BinaryOp, CompareOp, Error, FromValue, Keywords, NativeType, Object, Rest, Result, Value, builtins, error, fail,
    help, position,
};
use crate::solve::engine::Halt;
use crate::solve::groebner;

pub static IDEAL: NativeType = NativeType::new("BooleanPolynomialIdeal")
    .methods(&[METHODS, BASIS_METHODS, solving::IDEAL_METHODS, crate::library::saving::METHODS])
    .help(help! {
        /// An ideal of a Boolean polynomial ring. `ideal` makes one.
        ///
        /// sbx: R.<a, b, c> = BooleanPolynomialRing()
        /// sbx: ideal(a*b + c, a + 1).groebner_basis()
        /// [a + 1, b + c]
    });

pub struct Ideal {
    /// Never empty: the zero ideal has the generator 0.
    pub generators: Equations,
    basis: OnceCell<Equations>,
}

impl Ideal {
    pub fn new(mut generators: Equations) -> Ideal {
        if generators.polynomials.is_empty() {
            generators.polynomials.push(generators.ring.zero());
        }
        Ideal { generators, basis: OnceCell::new() }
    }

    /// The reduced Gröbner basis, which decides membership.
    fn basis(&self) -> Result<&Equations> {
        if let Some(basis) = self.basis.get() {
            return Ok(basis);
        }
        let basis = reduced_basis(&self.generators)?;
        Ok(self.basis.get_or_init(|| basis))
    }

    fn includes(&self, polynomials: &[BooleanPolynomial]) -> Result<bool> {
        let remainders = groebner::remainders(&self.generators.ring, polynomials, &self.basis()?.polynomials)?;
        Ok(remainders.iter().all(BooleanPolynomial::is_zero))
    }
}

impl From<Halt> for Error {
    fn from(halt: Halt) -> Error {
        match halt {
            Halt::Stopped(stop) => stop.into(),
            Halt::Unsuited(reason) => error!(ValueError, "{reason}"),
            Halt::Failed(reason) => error!(RuntimeError, "{reason}"),
            Halt::Enough => error!(RuntimeError, "the search ended early"),
        }
    }
}

pub fn remainder(dividend: &BooleanPolynomial, divisors: &Equations) -> Result<Value> {
    let mut remainders = groebner::remainders(&divisors.ring, std::slice::from_ref(dividend), &divisors.polynomials)?;
    Ok(divisors.ring.value(remainders.remove(0)))
}

pub fn generators_in(ring: &Parent, value: &Value) -> Result<Equations> {
    Equations::converting(ring.clone(), &polynomials_of(value)?)
}

/// Without a ring, the generators decide it.
pub fn ideal_in(ring: Option<Parent>, arguments: &[Value]) -> Result<Value> {
    let generators =
        if let [only] = arguments { polynomials_of(only) } else { polynomials_of(&arguments.to_vec().into()) }?;
    let ring = match ring {
        Some(ring) => ring,
        None => {
            let Some(ring) = common_ring(&generators)?.or_else(|| universe_of(arguments.first()?)) else {
                fail!(ValueError, "unable to determine which ring to embed the ideal in");
            };
            if matches!(ring.zero(), crate::algebra::Element::Sparse(_)) {
                return Value::from(ring).call_method("ideal", &[generators.into()]);
            }
            Parent::new(ring.clone())
                .ok_or_else(|| error!(NotImplementedError, "ideals of {ring} are not available"))?
        }
    };
    Ok(Ideal::new(Equations::converting(ring, &generators)?).into())
}

impl Object for Ideal {
    fn native_type(&self) -> &'static NativeType {
        &IDEAL
    }

    fn repr(&self) -> Result<String> {
        let generators: Vec<_> = self.generators.polynomials.iter().map(BooleanPolynomial::to_string).collect();
        Ok(format!("Ideal ({}) of {}", generators.join(", "), *self.generators.ring))
    }

    /// Equal ideals can have nothing in common but their ring.
    fn hash(&self) -> Result<Option<i64>> {
        Ok(Some(self.generators.ring.variable_count() as i64))
    }

    fn truth(&self) -> Result<bool> {
        Ok(!is_zero(self))
    }

    /// Ideals are ordered by inclusion.
    fn compare(&self, op: CompareOp, other: &Value) -> Result<Option<bool>> {
        let comparable = |other: &&Ideal| other.generators.ring.names() == self.generators.ring.names();
        let Some(other) = other.downcast::<Ideal>().filter(comparable) else { return Ok(None) };
        let within = |inner: &Ideal, outer: &Ideal| -> Result<bool> {
            let inner = Equations::converting(outer.generators.ring.clone(), &inner.generators.values())?;
            Ok(inner.polynomials == outer.generators.polynomials || outer.includes(&inner.polynomials)?)
        };
        let (left, right) = if matches!(op, CompareOp::Gt | CompareOp::Ge) { (other, self) } else { (self, other) };
        Ok(Some(match op {
            CompareOp::Le | CompareOp::Ge => within(left, right)?,
            CompareOp::Lt | CompareOp::Gt => within(left, right)? && !within(right, left)?,
            _ => (within(left, right)? && within(right, left)?) == (op == CompareOp::Eq),
        }))
    }

    fn binary(&self, op: BinaryOp, left: &Value, right: &Value) -> Result<Option<Value>> {
        if !matches!(op, BinaryOp::Add | BinaryOp::Mul) {
            return Ok(None);
        }
        let ring = &self.generators.ring;
        let (left, right) = (generators_in(ring, left)?.polynomials, generators_in(ring, right)?.polynomials);
        let polynomials = if op == BinaryOp::Add {
            [left, right].concat()
        } else {
            control::reserve::<[Value; 4]>(left.len().saturating_mul(right.len()))?;
            let products = left.iter().flat_map(|factor| right.iter().map(|other| factor.multiply(other)));
            products.collect::<std::result::Result<_, _>>()?
        };
        Ok(Some(Ideal::new(self.generators.with(polynomials)).into()))
    }

    fn contains(&self, item: &Value) -> Result<Option<bool>> {
        let ring = &self.generators.ring;
        let in_ring = rings::member_of(item)?.map_or(Ok(false), |member| member.lies_in(ring.in_tower()))?;
        Ok(Some(in_ring && self.includes(&[ring.convert(item)?])?))
    }
}

builtins!(
    pub static FUNCTIONS: Builtins;

    /// The ideal that some polynomials generate. They come one by one or in a list, perhaps after their ring.
    ///
    /// sbx: B.<u,v,w> = BooleanPolynomialRing()
    /// sbx: ideal([u*v, w + 1])
    /// Ideal (u*v, w + 1) of Boolean PolynomialRing in u, v, w
    #[name("Ideal", "ideal")]
    fn ideal(generators: Rest) -> Result<Value> {
        match generators.split_first() {
            Some((ring, rest)) if crate::algebra::Ring::from_value(ring)?.is_some() => ring.call_method("ideal", rest),
            _ => ideal_in(None, &generators),
        }
    }
);

builtins!(
    static METHODS: Builtins;

    /// The generators, as they were given.
    ///
    /// sbx: B.<u,v,w> = BooleanPolynomialRing()
    /// sbx: B.ideal(u, v + w).gens()
    /// [u, v + w]
    fn gens(this: &Ideal) -> Value {
        this.generators.to_sequence(true)
    }

    /// The generators, as they were given.
    ///
    /// sbx: B.<u,v,w> = BooleanPolynomialRing()
    /// sbx: B.ideal(u, v + w).basis
    /// [u, v + w]
    #[kind(Property)]
    fn basis(this: &Ideal) -> Value {
        gens(this)
    }

    /// The generator at index `i`.
    ///
    /// sbx: B.<u,v,w> = BooleanPolynomialRing()
    /// sbx: B.ideal(u, v + w).gen(1)
    /// v + w
    #[name("gen")]
    fn generator(this: &Ideal, i: &Value) -> Result<Value> {
        let Equations { ring, polynomials } = &this.generators;
        Ok(ring.value(polynomials[position(i, polynomials.len(), "generator")?].clone()))
    }

    /// The number of generators.
    ///
    /// sbx: B.<u,v,w> = BooleanPolynomialRing()
    /// sbx: B.ideal(u, v + w).ngens()
    /// 2
    fn ngens(this: &Ideal) -> Value {
        Value::size(this.generators.polynomials.len())
    }

    /// The ring of the ideal.
    ///
    /// sbx: B.<u,v,w> = BooleanPolynomialRing()
    /// sbx: B.ideal(u).ring()
    /// Boolean PolynomialRing in u, v, w
    fn ring(this: &Ideal) -> Parent {
        this.generators.ring.clone()
    }

    /// Whether all generators are zero.
    ///
    /// sbx: B.<u,v,w> = BooleanPolynomialRing()
    /// sbx: B.ideal(0).is_zero()
    /// True
    fn is_zero(this: &Ideal) -> bool {
        this.generators.polynomials.iter().all(BooleanPolynomial::is_zero)
    }

    /// Whether the ideal is the whole ring, so that its generators have no common zero.
    ///
    /// sbx: B.<u,v,w> = BooleanPolynomialRing()
    /// sbx: B.ideal(u, u + 1).is_one()
    /// True
    fn is_one(this: &Ideal) -> Result<bool> {
        this.includes(&[this.generators.ring.one()])
    }

    /// The Krull dimension: 0, because the zeros are finitely many, or -1 if there are none.
    ///
    /// sbx: B.<u,v,w> = BooleanPolynomialRing()
    /// sbx: B.ideal(u).dimension()
    /// 0
    fn dimension(this: &Ideal) -> Result<Value> {
        Ok(Value::int(-i64::from(is_one(this)?)))
    }

    /// The normal form of `f`: its remainder on division by the Gröbner basis.
    ///
    /// sbx: B.<u,v,w> = BooleanPolynomialRing()
    /// sbx: B.ideal(u*v + 1).reduce(u + w)
    /// w + 1
    fn reduce(this: &Ideal, f: &Value) -> Result<Value> {
        remainder(&this.generators.ring.convert(f)?, this.basis()?)
    }

    /// The ideal whose generators have variables replaced, as by `subs` on each.
    ///
    /// sbx: B.<u,v,w> = BooleanPolynomialRing()
    /// sbx: B.ideal(u*v + w).subs(u=1).gens()
    /// [v + w]
    fn subs(this: &Ideal, in_dict: Option<&Value>, keywords: Keywords) -> Result<Value> {
        let assignment = Assignment::new(&this.generators.ring, in_dict, keywords.0)?;
        ideal_in(None, &assignment.apply_to_all(&this.generators.polynomials)?)
    }

    /// Generators of which none has a term that the leading term of another divides.
    ///
    /// sbx: B.<u,v,w> = BooleanPolynomialRing()
    /// sbx: B.ideal(u*v + w, u + 1).interreduced_basis()
    /// [u + 1, v + w]
    fn interreduced_basis(this: &Ideal) -> Result<Value> {
        Ok(interreduced(&this.generators)?.to_sequence(true))
    }

    /// The ideal of the members in which none of these variables occurs.
    ///
    /// sbx: B.<u,v,w> = BooleanPolynomialRing()
    /// sbx: B.ideal(u + v, u*w + 1).elimination_ideal([u]).gens()
    /// [v + 1, w + 1]
    fn elimination_ideal(this: &Ideal, variables: Variables) -> Result<Ideal> {
        let unwanted = variables.0.into_iter().map(|it| this.generators.ring.variable_for(&it));
        Ok(Ideal::new(without_variables(&this.generators, &unwanted.collect::<Result<Vec<_>>>()?)?))
    }

    /// Whether the generators are a Gröbner basis.
    ///
    /// sbx: B.<u,v,w> = BooleanPolynomialRing()
    /// sbx: B.ideal(u + v, w).basis_is_groebner()
    /// True
    fn basis_is_groebner(this: &Ideal) -> Result<Value> {
        gens(this).call_method("is_groebner", &[])
    }
);
