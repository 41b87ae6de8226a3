//! Polynomial rings in one variable. The methods of their elements are in `polynomial`.

use dashu_int::IBig;

use super::conversion::list_of;
use super::of_kind::{Named, OfKind};
use super::polynomial::scripted;
use super::ring_methods::random_generator;
use super::{Behaviour, ELEMENT, RING, convert, divisors, names_from, polynomial, substitution};
use crate::algebra::kinds::Univariate;
pub use crate::algebra::polynomials::base_of;
use crate::algebra::polynomials::interpolate;
use crate::algebra::{Element, Member, Ring, dense};
use crate::control;
use crate::library::multivariate;
use crate::runtime::{Args, BinaryOp, FromValue, Iter, NativeType, Rest, Result, Value, builtins, fail, help};

pub struct Polynomials;

static POLYNOMIAL_RING: NativeType = NativeType::new("PolynomialRing").base(&RING).methods(&[METHODS]).help(help! {
    /// A ring of polynomials in one variable.
    ///
    /// sbx: P.<t> = GF(2)[]
    /// sbx: P
    /// Univariate Polynomial Ring in t over Finite Field of size 2 (using GF2X)
});
static POLYNOMIAL: NativeType = NativeType::new("Polynomial")
    .base(&ELEMENT)
    .methods(&[polynomial::METHODS, divisors::METHODS, substitution::METHODS])
    .help(help! {
        /// A polynomial in one variable.
        ///
        /// sbx: P.<t> = GF(2)[]
        /// sbx: (t^3 + 1).factor()
        /// (t + 1) * (t^2 + t + 1)
    });

impl Named for Univariate {
    const RING: &str = "a polynomial ring in one variable";
    const ELEMENT: &str = "a polynomial in one variable";
}

type PolynomialRing = OfKind<Univariate, Ring>;

impl Behaviour for Polynomials {
    fn applies_to(&self, ring: &Ring) -> bool {
        ring.is::<Univariate>()
    }

    fn ring_type(&self, _ring: &Ring) -> &'static NativeType {
        &POLYNOMIAL_RING
    }

    fn element_type(&self) -> &'static NativeType {
        &POLYNOMIAL
    }

    fn construct(&self, ring: &Ring, value: &Value) -> Result<Option<Element>> {
        Ok(coefficients_from(base_of(ring), value)?.map(Element::dense))
    }

    fn operate(&self, this: &Member, op: BinaryOp, other: &Value) -> Result<Option<Value>> {
        let places = match op {
            BinaryOp::Shl => i64::from_value(other)?,
            BinaryOp::Shr => i64::from_value(other)?.map(i64::saturating_neg),
            _ => None,
        };
        places.map(|places| Ok(polynomial::shifted(this, places)?.into())).transpose()
    }

    fn is_callable(&self) -> bool {
        true
    }

    fn call(&self, this: &Member, args: Args) -> Result<Option<Value>> {
        substitution::call(this, args).map(Some)
    }

    fn iterate(&self, this: &Member) -> Result<Option<Iter>> {
        Ok(Some(Iter::over(list_of(base_of(&this.ring), this.element.coefficients().to_vec()))))
    }

    fn item(&self, this: &Member, key: &Value) -> Result<Option<Value>> {
        if let Value::Slice(slice) = key {
            if !slice.start.is_none() || !slice.step.is_none() {
                fail!(IndexError, "a slice of a polynomial takes only an end, as in f[:3]");
            }
            let length = slice.stop.extract::<Option<i64>>("the end of a slice")?.unwrap_or(i64::MAX);
            return Ok(Some(polynomial::truncated(this, length).into()));
        }
        Ok(Some(coefficient(this, &key.extract("the index of a coefficient")?).into()))
    }
}

/// A modulus, which may come in a list or as an ideal.
pub fn sole_generator(modulus: &Value) -> Result<Value> {
    let generators = match modulus.plain() {
        Value::List(_) | Value::Tuple(_) => modulus.to_vec()?,
        Value::Instance(_) => modulus.call_method("gens", &[])?.to_vec()?,
        _ => return Ok(modulus.clone()),
    };
    match &generators[..] {
        [only] => Ok(only.clone()),
        _ => fail!(NotImplementedError, "polynomials in one variable take exactly one modulus"),
    }
}

fn listing(ring: PolynomialRing, monic: bool, degrees: [Option<usize>; 2]) -> Result<Value> {
    let [exact, most] = degrees.map(|degree| degree.map_or(Value::None, Value::size));
    scripted("listing", &[ring.0.into(), monic.into(), exact, most])
}

/// Zero beyond either end.
pub fn coefficient(polynomial: &Member, degree: &IBig) -> Member {
    let base = base_of(&polynomial.ring);
    let stored = usize::try_from(degree).ok().and_then(|degree| polynomial.element.coefficient(degree));
    base.member(stored.unwrap_or_else(|| base.zero()))
}

/// Reads a sequence of coefficients, or a dict of them by degree.
pub fn coefficients_from(base: &Ring, value: &Value) -> Result<Option<Vec<Element>>> {
    match value.plain() {
        Value::Str(_) | Value::Bytes(_) | Value::Set(_) => Ok(None),
        Value::Dict(dict) => {
            let mut coefficients = Vec::new();
            for (degree, coefficient) in dict.items() {
                let degree: usize = degree.extract("the degree of a term")?;
                coefficients.extend(dense::zeros(base, (degree + 1).saturating_sub(coefficients.len()))?);
                coefficients[degree] = convert(base, &coefficient)?;
            }
            Ok(Some(coefficients))
        }
        _ => {
            let items = Vec::<Value>::from_value(value)?;
            items.map(|items| items.iter().map(|item| convert(base, item)).collect()).transpose()
        }
    }
}

pub fn polynomials_in(base: &Ring, names: &[String]) -> Result<Ring> {
    let [name] = names else { return multivariate::polynomial_ring(base, names, None) };
    Ok(base.polynomials(name)?)
}

builtins!(
    pub static GLOBALS: Builtins;

    /// The ring of polynomials over `base_ring`. With a count, or several names, it is multivariate and has a term
    /// `order`. `var_array` gives prefixes to number by the counts. `sparse` and `implementation` are Sage's tuning hints.
    ///
    /// sbx: R.<x> = PolynomialRing(GF(5))
    /// sbx: (x + 1)^5
    /// x^5 + 1
    #[name("PolynomialRing")]
    fn polynomial_ring(
        base_ring: Ring,
        arguments: Rest,
        names: Option<&Value>,
        name: Option<&Value>,
        _sparse: Option<bool>,
        implementation: Option<&str>,
        order: Option<&Value>,
        n: Option<&Value>,
        var_array: Option<&Value>,
    ) -> Result<Ring> {
        let (counts, spellings): (Vec<&Value>, Vec<&Value>) = arguments.iter().partition(|it| it.as_big().is_some());
        if counts.len() > 1 && var_array.is_none() || spellings.len() > 1 {
            fail!(TypeError, "PolynomialRing() takes a base ring, then at most one count and one list of names");
        }
        let counts = counts
            .into_iter()
            .chain(n)
            .map(|it| it.extract("the number of variables"))
            .collect::<Result<Vec<usize>>>()?;
        let names = match (var_array, spellings.first().copied().or(names).or(name)) {
            (Some(prefixes), _) => multivariate::array_of_names(prefixes, &counts)?,
            (None, Some(spelling)) => names_from(spelling, counts.first().copied())?,
            (None, None) => fail!(TypeError, "you must specify the names of the variables"),
        };
        if names.len() == 1 && counts.is_empty() && implementation != Some("singular") {
            return polynomials_in(&base_ring, &names);
        }
        multivariate::polynomial_ring(&base_ring, &names, order)
    }

    /// The generator of a polynomial ring over `ring_or_element`.
    ///
    /// sbx: polygen(GF(2), 'y')^2 - 1
    /// y^2 + 1
    fn polygen(ring_or_element: Ring, #[default("x")] name: &str) -> Result<Member> {
        let ring = ring_or_element.polynomials(name)?;
        Ok(ring.member(ring.generator(0)?))
    }
);

builtins!(
    static METHODS: Builtins;

    /// The quotient by a polynomial whose leading coefficient is a unit.
    ///
    /// sbx: P.<p> = GF(2)[]
    /// sbx: Q.<t> = P.quotient_ring(p^3 + p + 1)
    /// sbx: t^3
    /// t + 1
    #[name("quotient_ring", "quotient", "quo", "quotient_by_principal_ideal")]
    fn quotient_ring(this: PolynomialRing, modulus: &Value, names: Option<&Value>) -> Result<Ring> {
        let modulus = convert(&this, &sole_generator(modulus)?)?;
        let name = match names {
            Some(names) => names_from(names, Some(1))?.remove(0),
            None => format!("{}bar", this.names()[0]),
        };
        Ok(this.quotient(&modulus, &name)?)
    }

    /// The ring in the same variable over another base.
    ///
    /// sbx: ZZ['x'].change_ring(GF(3))
    /// Univariate Polynomial Ring in x over Finite Field of size 3
    fn change_ring(this: PolynomialRing, ring: Ring) -> Result<Ring> {
        polynomials_in(&ring, this.names())
    }

    /// A random polynomial of exactly this degree, or of a degree within a pair of bounds. Zero has degree -1.
    ///
    /// sbx: GF(2)['x'].random_element(5).degree()
    /// 5
    fn random_element(this: PolynomialRing, degree: Option<&Value>, #[default(false)] monic: bool) -> Result<Member> {
        let (least, most): (i64, i64) = match degree.map(|degree| (degree, degree.to_vec())) {
            None => (-1, 2),
            Some((_, Ok(bounds))) if bounds.len() == 2 => {
                (bounds[0].extract("a degree")?, bounds[1].extract("a degree")?)
            }
            Some((degree, _)) => (degree.extract("the degree")?, degree.extract("the degree")?),
        };
        let (base, mut generator) = (base_of(&this), random_generator());
        let can_be_zero = least == -1 && !monic;
        if least < -1 || most < least || !can_be_zero && (most < 0 || base.one().is_zero()) {
            fail!(ValueError, "{} has no such polynomial of a degree from {least} to {most}", *this);
        }
        loop {
            let mut coefficients = dense::zeros(base, most.saturating_add(1) as usize)?;
            for coefficient in &mut coefficients {
                control::check()?;
                *coefficient = base.random(&mut generator)?;
            }
            match coefficients.iter().rposition(|coefficient| !coefficient.is_zero()) {
                Some(top) if top as i64 >= least && monic => coefficients[top] = base.one(),
                Some(top) if top as i64 >= least => {}
                None if can_be_zero => {}
                _ => continue,
            }
            return Ok(this.member(Element::dense(coefficients)));
        }
    }

    /// The polynomial of least degree through pairs `(x, y)`.
    ///
    /// sbx: GF(7)['x'].lagrange_polynomial([(0, 1), (1, 2), (2, 5)])
    /// x^2 + 1
    fn lagrange_polynomial(this: PolynomialRing, points: &Value, algorithm: Option<&str>) -> Result<Member> {
        if let Some(other) = algorithm.filter(|&name| name != "divided_difference" && name != "pari") {
            fail!(NotImplementedError, "lagrange_polynomial() has no algorithm '{other}'");
        }
        let (base, mut pairs) = (base_of(&this), Vec::new());
        for point in points.to_vec()? {
            let [abscissa, value] = &point.to_vec()?[..] else {
                fail!(ValueError, "a point is a pair (x, y), not {}", point.repr()?)
            };
            pairs.push((convert(base, abscissa)?, convert(base, value)?));
        }
        Ok(this.member(interpolate(&this, &pairs)?))
    }

    /// A monic irreducible polynomial of degree `n` over a finite field: Conway's, if it is known. `algorithm` may be
    /// 'conway', 'first_lexicographic', 'minimal_weight', 'primitive' or 'random'.
    ///
    /// sbx: GF(2)['x'].irreducible_element(7, algorithm='minimal_weight')
    /// x^7 + x + 1
    fn irreducible_element(this: PolynomialRing, n: IBig, algorithm: Option<&Value>) -> Result<Value> {
        scripted("find_irreducible", &[this.0.into(), Value::integer(n), algorithm.cloned().unwrap_or(Value::None)])
    }

    /// Iterates over the polynomials of one degree, or up to one.
    ///
    /// sbx: list(GF(2)['x'].polynomials(max_degree=1))
    /// [0, 1, x, x + 1]
    fn polynomials(this: PolynomialRing, of_degree: Option<usize>, max_degree: Option<usize>) -> Result<Value> {
        listing(this, false, [of_degree, max_degree])
    }

    /// Iterates over the monic polynomials of one degree, or up to one.
    ///
    /// sbx: list(GF(3)['x'].monics(of_degree=1))
    /// [x, x + 1, x + 2]
    fn monics(this: PolynomialRing, of_degree: Option<usize>, max_degree: Option<usize>) -> Result<Value> {
        listing(this, true, [of_degree, max_degree])
    }

    /// The polynomial whose roots are the primitive `n`-th roots of unity.
    ///
    /// sbx: GF(2)['t'].cyclotomic_polynomial(6)
    /// t^2 + t + 1
    fn cyclotomic_polynomial(this: PolynomialRing, n: &Value) -> Result<Member> {
        Ok(this.member(convert(&this, &scripted("cyclotomic_polynomial", std::slice::from_ref(n))?)?))
    }

    /// The ideal of the given generators.
    ///
    /// sbx: QQ['x'].ideal('x^2 - 1', 'x^3 - 1')
    /// Principal ideal (x - 1) of Univariate Polynomial Ring in x over Rational Field
    fn ideal(this: PolynomialRing, generators: Rest) -> Result<Value> {
        scripted("Ideal_1poly_field", &[this.0.into(), generators.to_vec().into()])
    }

    /// The `n`-th power of the variable.
    ///
    /// sbx: ZZ['x'].monomial(3)
    /// x^3
    fn monomial(this: PolynomialRing, n: usize) -> Result<Member> {
        Ok(this.member(this.power(&this.generator(0)?, &n.into())?))
    }

    /// The ring over the same base in another variable.
    ///
    /// sbx: ZZ['x'].change_var('t')
    /// Univariate Polynomial Ring in t over Integer Ring
    fn change_var(this: PolynomialRing, var: &str) -> Result<Ring> {
        Ok(base_of(&this).polynomials(var)?)
    }
);
