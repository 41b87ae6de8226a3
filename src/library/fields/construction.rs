//! `GF(…)`, and the many ways to give its modulus.

use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};

use crate::algebra::arithmetic::perfect_power;
use crate::algebra::factoring::{is_irreducible, monic};
use crate::algebra::galois::{self, Tables};
use crate::algebra::kinds::Notation;
use crate::algebra::{Element, Member, Ring};
use crate::library::rings::{convert, names_from, random_generator};
use crate::runtime::{Result, Value, builtins, fail};

/// Beyond this, merely proving a modulus irreducible takes minutes.
const LARGEST_DEGREE: usize = 1 << 16;

/// The prime field and the degree, from an order or a pair `(p, n)`.
fn shape_of(order: &Value) -> Result<(Ring, usize)> {
    let (base, exponent): (IBig, usize) = match order.plain() {
        Value::Tuple(pair) if pair.len() == 2 => (pair[0].extract("the prime")?, pair[1].extract("the degree")?),
        _ => (convert(&Ring::integers(), order)?.integer().clone(), 1),
    };
    if base < IBig::from(2) || exponent == 0 {
        fail!(ValueError, "the order of a finite field must be at least 2");
    }
    let base = base.unsigned_abs();
    let (prime, degree) = match base.trailing_zeros() {
        Some(degree) if degree + 1 == base.bit_len() => (Some(Ring::gf2()), degree),
        _ => match Ring::prime_field(base.clone())? {
            Some(prime) => (Some(prime), 1),
            None => {
                let (root, degree) = perfect_power(&base)?;
                (Ring::prime_field(root)?, degree)
            }
        },
    };
    let Some(prime) = prime else {
        fail!(ValueError, "the order of a finite field must be a prime power, and {base} is not")
    };
    if degree.saturating_mul(exponent) > LARGEST_DEGREE {
        fail!(NotImplementedError, "finite fields of degree above {LARGEST_DEGREE} are not supported");
    }
    Ok((prime, degree * exponent))
}

/// The value at `p` of the terms below the leading one.
fn tail_of(prime: &Ring, coefficients: &[Element]) -> UBig {
    let lower = coefficients[..coefficients.len() - 1].iter().filter_map(|digit| prime.lift_to_integer(digit));
    galois::from_digits(&lower.map(UnsignedAbs::unsigned_abs).collect::<Vec<_>>(), &prime.characteristic())
}

fn conway_tail(prime: &Ring, degree: usize) -> Result<UBig> {
    let Some(tail) = galois::conway_polynomial(prime, degree)? else {
        fail!(RuntimeError, "the Conway polynomial of degree {degree} over {prime} is not in the database")
    };
    Ok(tail)
}

fn named_modulus(prime: &Ring, degree: usize, algorithm: &str) -> Result<UBig> {
    Ok(match algorithm {
        "conway" => conway_tail(prime, degree)?,
        "primitive" => match galois::conway_polynomial(prime, degree)? {
            Some(tail) => tail,
            None => galois::first_irreducible(prime, degree, true)?,
        },
        "first_lexicographic" => galois::first_irreducible(prime, degree, false)?,
        "minimal_weight" if *prime == Ring::gf2() => galois::sparsest_irreducible(degree)?,
        "random" => loop {
            let mut generator = random_generator();
            let lower = (0..degree).map(|_| prime.random(&mut generator)).chain([Ok(prime.one())]);
            let candidate = Element::dense(lower.collect::<crate::algebra::Result<_>>()?);
            if is_irreducible(&prime.polynomials("x")?, &candidate)? {
                break tail_of(prime, candidate.coefficients());
            }
        },
        "minimal_weight" | "adleman-lenstra" | "ffprimroot" => {
            fail!(NotImplementedError, "modulus='{algorithm}' is not supported over {prime}")
        }
        _ => fail!(ValueError, "no such algorithm for finding an irreducible polynomial: {algorithm}"),
    })
}

fn given_modulus(prime: &Ring, degree: usize, modulus: &Value) -> Result<UBig> {
    if let Some(algorithm) = modulus.as_str() {
        return named_modulus(prime, degree, algorithm);
    }
    let narrowed = modulus.find_attribute(&"univariate_polynomial".into())?.map(|it| it.call(&[])).transpose()?;
    let ring = prime.polynomials("x")?;
    let polynomial = convert(&ring, narrowed.as_ref().unwrap_or(modulus))?;
    if polynomial.coefficients().len() != degree + 1 {
        let shown = ring.format(&polynomial)?;
        fail!(ValueError, "the degree of the modulus does not equal the degree of the field: {shown} for {degree}");
    }
    Ok(tail_of(prime, monic(&ring, &polynomial)?.coefficients()))
}

fn notation_for(prime: &Ring, degree: usize, repr: &str, implementation: Option<&str>) -> Result<Notation> {
    let notation = match repr {
        "poly" => Notation::Polynomial,
        "int" => Notation::Integer,
        "log" => Notation::Logarithm,
        _ => fail!(ValueError, "unknown representation '{repr}': it is 'poly', 'int' or 'log'"),
    };
    // Sage's other libraries have no tables of logarithms.
    let notation =
        if degree > 1 && matches!(implementation, Some("ntl" | "pari_ffelt")) { Notation::Counting } else { notation };
    let is_small = prime.characteristic().pow(degree) < Tables::LARGEST_ORDER.into();
    Ok(if is_small { notation } else { Notation::Polynomial })
}

builtins!(
    pub static GLOBALS: Builtins;

    /// The finite field of an order. `modulus` is a polynomial, its coefficients, or one of 'conway', 'primitive',
    /// 'minimal_weight', 'first_lexicographic' and 'random'. Below 2^16 elements `repr` may be 'int' or 'log', and
    /// with `impl='ntl'` or `'pari_ffelt'` the elements are listed by their integers instead of their logarithms.
    ///
    /// sbx: K.<a> = GF(2^8, modulus=x^8 + x^4 + x^3 + x + 1)
    /// sbx: a^-1
    /// a^7 + a^3 + a^2 + 1
    #[name("GF", "FiniteField")]
    fn finite_field(
        order: &Value,
        name: Option<&Value>,
        modulus: Option<&Value>,
        names: Option<&Value>,
        _impl: Option<&str>,
        _proof: Option<bool>,
        _check_irreducible: Option<bool>,
        prefix: Option<&str>,
        #[default("poly")] repr: &str,
        _elem_cache: Option<bool>,
        implementation: Option<&str>,
    ) -> Result<Ring> {
        let (prime, degree) = shape_of(order)?;
        if degree == 1 && modulus.is_none() {
            return Ok(prime);
        }
        let notation = notation_for(&prime, degree, repr, implementation.or(_impl))?;
        let name = match names.or(name) {
            Some(name) => names_from(name, Some(1))?.remove(0),
            None if degree == 1 => "x".into(),
            None if modulus.is_some() => fail!(ValueError, "no modulus may be specified if variable name not given"),
            None => match (prefix.unwrap_or("z"), prime.lattice_field(degree, notation)?) {
                ("z", Some(field)) => return Ok(field),
                (prefix, _) => format!("{prefix}{degree}"),
            },
        };
        let tail = match modulus {
            Some(modulus) => given_modulus(&prime, degree, modulus)?,
            None => galois::default_modulus(&prime, degree)?,
        };
        if degree == 1 && &tail + UBig::ONE == prime.characteristic() {
            return Ok(prime);
        }
        Ok(prime.galois_field(degree, tail, &name, notation)?)
    }

    /// The Conway polynomial of degree `n` over `GF(p)`.
    ///
    /// sbx: conway_polynomial(2, 8)
    /// x^8 + x^4 + x^3 + x^2 + 1
    fn conway_polynomial(p: IBig, n: usize) -> Result<Member> {
        let Some(prime) = Ring::prime_field(p.clone().unsigned_abs())? else { fail!(RuntimeError, "{p} is not prime") };
        let digits = galois::digits(&conway_tail(&prime, n)?, &prime.characteristic(), n);
        let coefficients = digits.into_iter().chain([UBig::ONE]).map(|digit| prime.integer(digit.as_ibig()));
        Ok(prime.polynomials("x")?.member(Element::dense(coefficients.collect::<crate::algebra::Result<_>>()?)))
    }

    /// Whether `conway_polynomial` knows the answer.
    ///
    /// sbx: exists_conway_polynomial(2, 128)
    /// False
    fn exists_conway_polynomial(p: IBig, n: usize) -> Result<bool> {
        let Some(prime) = Ring::prime_field(p.unsigned_abs())? else { return Ok(false) };
        Ok(galois::conway_polynomial(&prime, n)?.is_some())
    }
);
