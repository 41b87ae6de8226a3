//! The methods of polynomials in one variable.

use dashu_int::IBig;

use super::conversion::list_of;
use super::convert;
use super::element_methods::quo_rem;
use super::of_kind::OfKind;
use super::univariate::{base_of, coefficient, sole_generator};
use crate::algebra::kinds::Univariate;
use crate::algebra::polynomials::{self, is_binary, products};
use crate::algebra::{Element, Member, Operation, Ring, dense};
use crate::library::modules::import;
use crate::runtime::{Dict, FromValue, Rest, Result, Value, builtins, fail};

pub type Polynomial = OfKind<Univariate, Member>;

impl Polynomial {
    fn base(&self) -> &Ring {
        self.kind().coefficient_ring()
    }

    fn coefficients(&self) -> &[Element] {
        self.element.coefficients()
    }

    fn terms(&self) -> Vec<(usize, &Element)> {
        dense::terms(self.coefficients())
    }

    fn degree(&self) -> i64 {
        self.element.length() as i64 - 1
    }
}

/// Calls a function of `polynomials.sbx`.
pub fn scripted(name: &str, arguments: &[Value]) -> Result<Value> {
    import("sage.rings.polynomial.polynomial_element")?.call_method(name, arguments)
}

pub fn shifted(polynomial: &Member, places: i64) -> Result<Member> {
    let distance = places.unsigned_abs() as usize;
    if is_binary(base_of(&polynomial.ring)) {
        let bits = polynomial.element.bits();
        let shifted = if places > 0 { bits.shifted_up(distance)? } else { bits.shifted_down(distance) };
        return Ok(polynomial.ring.member(shifted.into()));
    }
    let coefficients = polynomial.element.coefficients();
    let mut shifted = dense::zeros(base_of(&polynomial.ring), if places > 0 { distance } else { 0 })?;
    shifted.extend(coefficients.iter().skip(if places < 0 { distance } else { 0 }).cloned());
    Ok(polynomial.ring.member(Element::dense(shifted)))
}

pub fn truncated(polynomial: &Member, length: i64) -> Member {
    let kept = polynomial.element.coefficients().iter().take(length.max(0) as usize);
    polynomial.ring.member(Element::dense(kept.cloned().collect()))
}

/// Exactly `length` coefficients.
pub fn padded(polynomial: &Member, length: usize) -> Result<Vec<Element>> {
    let mut padded = dense::zeros(base_of(&polynomial.ring), length)?;
    padded
        .iter_mut()
        .zip(polynomial.element.coefficients())
        .for_each(|(slot, coefficient)| *slot = coefficient.clone());
    Ok(padded)
}

builtins!(
    pub static METHODS: Builtins;

    /// The degree, which is -1 for zero.
    ///
    /// sbx: ZZ['x']([1, 0, 3]).degree()
    /// 2
    fn degree(this: Polynomial, _gen: Option<Member>) -> Value {
        Value::integer(this.degree())
    }

    /// All coefficients, from the constant one up.
    ///
    /// sbx: ZZ['x']('3*x^2 + 1').list()
    /// [1, 0, 3]
    #[name("list", "coeffs")]
    fn list(this: Polynomial) -> Vec<Value> {
        list_of(this.base(), this.coefficients().to_vec())
    }

    /// The first `n` coefficients, with zeros added as needed.
    ///
    /// sbx: ZZ['x']([1, 2]).padded_list(4)
    /// [1, 2, 0, 0]
    fn padded_list(this: Polynomial, n: Option<usize>) -> Result<Vec<Value>> {
        Ok(list_of(this.base(), padded(&this, n.unwrap_or(this.coefficients().len()))?))
    }

    /// The coefficients that are not zero, or with `sparse=False` all of them.
    ///
    /// sbx: ZZ['x']([1, 0, 3]).coefficients()
    /// [1, 3]
    fn coefficients(this: Polynomial, #[default(true)] sparse: bool) -> Vec<Value> {
        list_of(this.base(), this.coefficients().iter().filter(|it| !sparse || !it.is_zero()).cloned())
    }

    /// The degrees of the terms, rising.
    ///
    /// sbx: ZZ['x']([1, 0, 3]).exponents()
    /// [0, 2]
    fn exponents(this: Polynomial) -> Vec<Value> {
        this.terms().iter().map(|&(degree, _)| Value::size(degree)).collect()
    }

    /// The coefficients that are not zero, by degree.
    ///
    /// sbx: ZZ['x']([1, 0, 3]).dict()
    /// {0: 1, 2: 3}
    #[name("dict", "monomial_coefficients")]
    fn dict(this: Polynomial) -> Result<Dict> {
        let dict = Dict::new();
        for (degree, coefficient) in this.terms() {
            dict.set(Value::size(degree), this.base().member(coefficient.clone()).into())?;
        }
        Ok(dict)
    }

    /// The powers of the variable that occur, the highest first.
    ///
    /// sbx: ZZ['x']([1, 0, 3]).monomials()
    /// [x^2, 1]
    fn monomials(this: Polynomial) -> Result<Vec<Member>> {
        let one = this.ring.member(this.ring.one());
        this.terms().iter().rev().map(|&(degree, _)| shifted(&one, degree as i64)).collect()
    }

    /// The coefficient of a power of the variable.
    ///
    /// sbx: x = polygen(ZZ)
    /// sbx: (3*x^2 + 1).monomial_coefficient(x^2)
    /// 3
    fn monomial_coefficient(this: Polynomial, m: Polynomial) -> Member {
        coefficient(&this, &m.degree().into())
    }

    /// The number of terms.
    ///
    /// sbx: ZZ['x']([1, 0, 3]).number_of_terms()
    /// 2
    #[name("number_of_terms", "hamming_weight")]
    fn number_of_terms(this: Polynomial) -> Value {
        Value::size(this.terms().len())
    }

    /// The coefficient of the highest power.
    ///
    /// sbx: ZZ['x']([1, 0, 3]).leading_coefficient()
    /// 3
    #[name("leading_coefficient", "lc")]
    fn leading_coefficient(this: Polynomial) -> Member {
        coefficient(&this, &this.degree().into())
    }

    /// The value at zero.
    ///
    /// sbx: ZZ['x']([1, 0, 3]).constant_coefficient()
    /// 1
    fn constant_coefficient(this: Polynomial) -> Member {
        coefficient(&this, &IBig::ZERO)
    }

    /// Whether the variable does not occur.
    ///
    /// sbx: ZZ['x'](5).is_constant()
    /// True
    fn is_constant(this: Polynomial) -> bool {
        this.degree() <= 0
    }

    /// Whether the leading coefficient is one.
    ///
    /// sbx: ZZ['x']([3, 1]).is_monic()
    /// True
    fn is_monic(this: Polynomial) -> bool {
        this.coefficients().last().is_some_and(|leading| this.base().is_one(leading))
    }

    /// Whether this is a power of the variable.
    ///
    /// sbx: ZZ['x']([0, 2]).is_monomial()
    /// False
    fn is_monomial(this: Polynomial) -> bool {
        this.terms().len() == 1 && is_monic(this)
    }

    /// The polynomial divided by its leading coefficient.
    ///
    /// sbx: ZZ['x']([1, 2]).monic()
    /// x + 1/2
    fn monic(this: Polynomial) -> Result<Member> {
        let leading = coefficient(&this, &this.degree().into());
        Ok(if leading.ring.is_one(&leading.element) { this.0 } else { this.apply(Operation::Divide, &leading)? })
    }

    /// The name of the variable.
    ///
    /// sbx: polygen(ZZ, 'y').variable_name()
    /// 'y'
    fn variable_name(this: Polynomial) -> String {
        this.ring.names()[0].clone()
    }

    /// The variable in a tuple, which is empty for a constant.
    ///
    /// sbx: ZZ['x']([1, 2]).variables()
    /// (x,)
    fn variables(this: Polynomial) -> Result<Value> {
        Ok(Value::tuple(list_of(&this.ring, (this.degree() > 0).then_some(this.ring.generator(0)?))))
    }

    /// The product with the `n`-th power of the variable. A negative `n` drops the lowest terms.
    ///
    /// sbx: ZZ['x']([1, 2]).shift(2)
    /// 2*x^3 + x^2
    fn shift(this: Polynomial, n: i64) -> Result<Member> {
        shifted(&this, n)
    }

    /// The terms of degree below `n`.
    ///
    /// sbx: ZZ['x']([1, 2, 3]).truncate(2)
    /// 2*x + 1
    fn truncate(this: Polynomial, n: i64) -> Member {
        truncated(&this, n)
    }

    /// The polynomial with the coefficients up to `degree` in the opposite order.
    ///
    /// sbx: ZZ['x']([1, 2, 3]).reverse()
    /// x^2 + 2*x + 3
    fn reverse(this: Polynomial, degree: Option<usize>) -> Result<Member> {
        let mut coefficients = padded(&this, degree.map_or(this.coefficients().len(), |degree| degree + 1))?;
        coefficients.reverse();
        Ok(this.ring.member(Element::dense(coefficients)))
    }

    /// The formal derivative. Each variable that is given may be followed by a count.
    ///
    /// sbx: ZZ['x']([1, 2, 3]).derivative()
    /// 6*x + 2
    #[name("derivative", "diff", "differentiate")]
    fn derivative(this: Polynomial, variables_and_counts: Rest) -> Result<Value> {
        if variables_and_counts.is_empty() {
            return Ok(this.ring.member(polynomials::derivative(this.base(), &this.element)?).into());
        }
        scripted("repeated_derivative", &[this.0.into(), variables_and_counts.to_vec().into()])
    }

    /// The remainder of a division.
    ///
    /// sbx: x = polygen(GF(2))
    /// sbx: (x^3).mod(x^2 + x + 1)
    /// 1
    #[name("mod")]
    fn remainder(this: Polynomial, other: &Value) -> Result<Member> {
        Ok(quo_rem(this.0, sole_generator(other)?.extract("the modulus")?)?.1)
    }

    /// Whether `other` is a multiple of this polynomial.
    ///
    /// sbx: x = polygen(GF(2))
    /// sbx: (x + 1).divides(x^3 + 1)
    /// True
    fn divides(this: Polynomial, other: Member) -> Result<bool> {
        Ok(if this.element.is_zero() { other.element.is_zero() } else { quo_rem(other, this.0)?.1.element.is_zero() })
    }

    /// The inverse modulo a polynomial.
    ///
    /// sbx: x = polygen(GF(2))
    /// sbx: x.inverse_mod(x^3 + x + 1)
    /// x^2 + 1
    pub fn inverse_mod(this: Polynomial, m: &Value) -> Result<Member> {
        let modulus = this.ring.member(convert(&this.ring, &sole_generator(m)?)?);
        let quotient = this.ring.quotient(&modulus.element, &this.ring.names()[0])?;
        let Some(inverse) = quotient.try_invert(&this.to(&quotient)?)? else {
            fail!(ValueError, "{} has no inverse modulo {}", this.format()?, modulus.format()?)
        };
        Ok(this.ring.member(inverse))
    }

    /// The polynomial with its coefficients converted to another ring.
    ///
    /// sbx: ZZ['x']([3, 4]).change_ring(GF(3))
    /// x
    fn change_ring(this: Polynomial, ring: Ring) -> Result<Member> {
        let coefficients = dense::map(this.coefficients(), |coefficient| ring.convert(this.base(), coefficient))?;
        Ok(ring.polynomials(&this.ring.names()[0])?.member(coefficients))
    }

    /// The polynomial with `f` applied to each coefficient that is not zero.
    ///
    /// sbx: ZZ['x']([1, 0, 3]).map_coefficients(lambda c: c + 1)
    /// 4*x^2 + 2
    fn map_coefficients(this: Polynomial, f: &Value, new_base_ring: Option<Ring>) -> Result<Member> {
        let base = new_base_ring.unwrap_or_else(|| this.base().clone());
        let mut images = dense::zeros(&base, this.coefficients().len())?;
        for (degree, coefficient) in this.terms() {
            images[degree] = convert(&base, &f.call(&[this.base().member(coefficient.clone()).into()])?)?;
        }
        Ok(base.polynomials(&this.ring.names()[0])?.member(Element::dense(images)))
    }

    /// The coefficient of a degree, or of a power of the variable.
    ///
    /// sbx: ZZ['x']([1, 0, 3]).coefficient(2)
    /// 3
    #[name("coefficient")]
    fn coefficient_of(this: Polynomial, n: &Value) -> Result<Member> {
        let monomial = Polynomial::from_value(n)?;
        Ok(coefficient(&this, &monomial.map_or_else(|| n.extract("the degree"), |it| Ok(it.degree().into()))?))
    }

    /// The highest power of the variable that occurs.
    ///
    /// sbx: ZZ['x']([1, 0, 3]).lm()
    /// x^2
    fn lm(this: Polynomial) -> Result<Member> {
        shifted(&this.ring.member(this.ring.one()), this.degree())
    }

    /// The term of the highest degree.
    ///
    /// sbx: ZZ['x']([1, 0, 3]).lt()
    /// 3*x^2
    fn lt(this: Polynomial) -> Result<Member> {
        shifted(&shifted(&this, -this.degree())?, this.degree())
    }

    /// Whether there is exactly one term.
    ///
    /// sbx: ZZ['x']([0, 2]).is_term()
    /// True
    fn is_term(this: Polynomial) -> bool {
        this.terms().len() == 1
    }

    /// Whether this is the variable.
    ///
    /// sbx: ZZ['x']([0, 1]).is_gen()
    /// True
    fn is_gen(this: Polynomial) -> bool {
        this.degree() == 1 && is_monomial(this)
    }

    /// The same coefficients in another variable.
    ///
    /// sbx: ZZ['x']([1, 2]).change_variable_name('t')
    /// 2*t + 1
    fn change_variable_name(this: Polynomial, var: &Value) -> Result<Member> {
        Ok(this.base().polynomials(&var.str()?)?.member(this.element.clone()))
    }

    /// The first `prec` terms of the inverse as a power series.
    ///
    /// sbx: ZZ['x']([1, -1, -1]).inverse_series_trunc(5)
    /// 5*x^4 + 3*x^3 + 2*x^2 + x + 1
    fn inverse_series_trunc(this: Polynomial, prec: usize) -> Result<Member> {
        if this.base().try_invert(&coefficient(&this, &IBig::ZERO).element)?.is_none() {
            fail!(ValueError, "the constant term of {} is not a unit", this.format()?);
        }
        Ok(this.ring.member(Element::dense(products::invert_series(this.base(), this.coefficients(), prec)?)))
    }

    /// The antiderivative without a constant term.
    ///
    /// sbx: ZZ['x']([1, 1]).integral()
    /// 1/2*x^2 + x
    fn integral(this: Polynomial) -> Result<Value> {
        scripted("antiderivative", &[this.0.into()])
    }

    /// The least common denominator of the coefficients.
    ///
    /// sbx: QQ['x']([1/2, 1/3]).denominator()
    /// 6
    fn denominator(this: Polynomial) -> Result<Value> {
        scripted("common_denominator", &[this.0.into()])
    }

    /// The product with the denominator.
    ///
    /// sbx: QQ['x']([1/2, 1/3]).numerator()
    /// 2*x + 3
    fn numerator(this: Polynomial) -> Result<Value> {
        scripted("without_denominator", &[this.0.into()])
    }
);
