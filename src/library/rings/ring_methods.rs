//! The methods that all rings have.

use fastrand::Rng;

use super::ring::RingObject;
use crate::algebra::kinds::{Galois, Residues};
use crate::algebra::{Member, Ring};
use crate::control;
use crate::library::numbers::infinity::infinity;
use crate::runtime::console::Stream;
use crate::runtime::{Dict, NativeType, Result, Value, builtins, console, context, fail};

pub static RING: NativeType = NativeType::new("Ring").methods(&[METHODS, crate::library::saving::METHODS]);

/// Drawn from the session's generator, so that seeding that one decides the result.
pub fn random_generator() -> Rng {
    Rng::with_seed(fastrand::u64(..))
}

builtins!(
    static METHODS: Builtins;

    /// The generators, as a tuple.
    ///
    /// sbx: ZZ['x'].gens()
    /// (x,)
    fn gens(this: &RingObject) -> Result<Value> {
        this.generators().cloned()
    }

    /// The generator at a position.
    ///
    /// sbx: ZZ['x'].gen()
    /// x
    #[name("gen")]
    fn generator(this: &RingObject, n: Option<i64>, i: Option<i64>) -> Result<Member> {
        let (position, count) = (n.or(i).unwrap_or(0), this.generator_count());
        let Some(index) = usize::try_from(position).ok().filter(|&index| index < count) else {
            let message = format!("generator {position} is not defined: the ring has {count}");
            if this.ring.as_boolean().is_some() {
                fail!(ValueError, "{message}")
            } else {
                fail!(IndexError, "{message}")
            }
        };
        Ok(this.ring.member(this.ring.generator(index)?))
    }

    /// The number of generators.
    ///
    /// sbx: ZZ['x'].ngens()
    /// 1
    fn ngens(this: &RingObject) -> Value {
        Value::size(this.generator_count())
    }

    /// The first generators, which `R.<x> = …` assigns.
    ///
    /// sbx: ZZ['x']._first_ngens(1)
    /// (x,)
    #[name("_first_ngens")]
    fn first_generators(this: &RingObject, n: usize) -> Result<Value> {
        let mut generators = this.generators()?.to_vec()?;
        generators.truncate(n);
        Ok(Value::tuple(generators))
    }

    /// The ring and its first generator.
    ///
    /// sbx: QQ['x'].objgen()
    /// (Univariate Polynomial Ring in x over Rational Field, x)
    fn objgen(this: &RingObject) -> Result<(Ring, Member)> {
        Ok((this.ring.clone(), generator(this, None, None)?))
    }

    /// The ring and its generators.
    ///
    /// sbx: QQ['x'].objgens()
    /// (Univariate Polynomial Ring in x over Rational Field, (x,))
    fn objgens(this: &RingObject) -> Result<(Ring, Value)> {
        Ok((this.ring.clone(), gens(this)?))
    }

    /// The generators by name.
    ///
    /// sbx: ZZ['x'].gens_dict()
    /// {'x': x}
    fn gens_dict(this: &RingObject) -> Result<Dict> {
        let dict = Dict::new();
        for (name, generator) in this.ring.names().iter().zip(this.generators()?.to_vec()?) {
            dict.set_str(name, generator);
        }
        Ok(dict)
    }

    /// Makes each generator a global variable, or an entry of `scope`.
    ///
    /// sbx: ZZ['q'].inject_variables()
    /// Defining q
    fn inject_variables(this: &RingObject, scope: Option<&Dict>, #[default(true)] verbose: bool) -> Result<()> {
        if verbose {
            console::write(Stream::Output, &format!("Defining {}\n", this.ring.names().join(", ")))?;
        }
        let globals = context::globals();
        for (name, generator) in gens_dict(this)?.items() {
            scope.unwrap_or(&globals).set(name, generator)?;
        }
        Ok(())
    }

    /// The names of the generators.
    ///
    /// sbx: ZZ['x'].variable_names()
    /// ('x',)
    fn variable_names(this: Ring) -> Value {
        Value::tuple(this.names().iter().map(|name| name.as_str().into()).collect::<Vec<Value>>())
    }

    /// The name of the first generator.
    ///
    /// sbx: ZZ['x'].variable_name()
    /// 'x'
    fn variable_name(this: Ring) -> Result<String> {
        let Some(name) = this.names().first() else { fail!(ValueError, "{this} has no named generator") };
        Ok(name.clone())
    }

    /// The ring of constants. A ring at the foot of a tower is its own.
    ///
    /// sbx: QQ['x'].base_ring()
    /// Rational Field
    #[name("base_ring", "base")]
    pub fn base_ring(this: Ring) -> Ring {
        this.base().unwrap_or(&this).clone()
    }

    /// The least field that contains the ring.
    ///
    /// sbx: ZZ.fraction_field()
    /// Rational Field
    fn fraction_field(this: Ring) -> Result<Ring> {
        match this.rational_functions()? {
            Some(field) => Ok(field),
            None if this == Ring::integers() => Ok(Ring::rationals()),
            None if this.is_field()? => Ok(this),
            None => fail!(TypeError, "fractions need a field, the integers or polynomials over these, not {this}"),
        }
    }

    /// Some element: as in Sage, zero in `GF` and `Zmod`, and otherwise a generator.
    ///
    /// sbx: GF(16).an_element(), QQ['x'].an_element(), QQ.an_element()
    /// (0, x, 1/2)
    fn an_element(this: Ring) -> Result<Member> {
        Ok(this.member(match &this {
            ring if *ring == Ring::rationals() => ring.invert(&ring.integer(&2.into())?)?,
            ring if ring.is::<Galois>() || ring.is::<Residues>() => ring.zero(),
            ring if ring.names().is_empty() => ring.one(),
            ring => ring.generator(0)?,
        }))
    }

    /// The neutral element of addition.
    ///
    /// sbx: GF(7).zero()
    /// 0
    fn zero(this: Ring) -> Member {
        this.member(this.zero())
    }

    /// The neutral element of multiplication.
    ///
    /// sbx: GF(7).one()
    /// 1
    fn one(this: Ring) -> Member {
        this.member(this.one())
    }

    /// The least positive multiple of one that is zero, or 0 if there is none.
    ///
    /// sbx: GF(7)['x'].characteristic()
    /// 7
    fn characteristic(this: Ring) -> Value {
        Value::integer(this.characteristic())
    }

    /// The number of elements.
    ///
    /// sbx: Zmod(12).order()
    /// 12
    #[name("order", "cardinality")]
    fn order(this: Ring) -> Result<Value> {
        match this.order()? {
            Some(order) => Ok(Value::integer(order)),
            None => Ok(infinity()),
        }
    }

    /// Whether the ring has finitely many elements.
    ///
    /// sbx: GF(2)['x'].is_finite()
    /// False
    fn is_finite(this: Ring) -> Result<bool> {
        Ok(this.is_finite()?)
    }

    /// Whether every element but zero has an inverse.
    ///
    /// sbx: Zmod(7).is_field()
    /// True
    fn is_field(this: Ring, #[default(true)] _proof: bool) -> Result<bool> {
        Ok(this.is_field()?)
    }

    /// All elements of a finite ring.
    ///
    /// sbx: GF(3).list()
    /// [0, 1, 2]
    fn list(this: &Value) -> Result<Vec<Value>> {
        let ring: Ring = this.extract("the receiver")?;
        let Some(order) = ring.order()? else { fail!(NotImplementedError, "cannot list {ring}, which is infinite") };
        control::reserve::<Value>(usize::try_from(order).unwrap_or(usize::MAX))?;
        this.to_vec()
    }

    /// A random element.
    ///
    /// sbx: GF(7).random_element() in GF(7)
    /// True
    fn random_element(this: Ring) -> Result<Member> {
        Ok(this.member(this.random(&mut random_generator())?))
    }

    /// The sum of some values, in this ring.
    ///
    /// sbx: GF(7).sum([3, 5])
    /// 1
    fn sum(this: Ring, values: Vec<Value>) -> Result<Member> {
        let terms = values.iter().map(|value| super::convert(&this, value)).collect::<Result<Vec<_>>>()?;
        Ok(this.member(this.sum(&terms.iter().collect::<Vec<_>>())?))
    }

    /// Whether elements of another ring mix with this one's by being mapped into it.
    ///
    /// sbx: GF(2).has_coerce_map_from(Zmod(6))
    /// True
    fn has_coerce_map_from(this: Ring, other: Ring) -> Result<bool> {
        Ok(this.coerces_from(&other)?)
    }
);
