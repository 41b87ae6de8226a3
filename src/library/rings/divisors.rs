//! The methods of polynomials in one variable that concern their divisors and roots.

use dashu_base::UnsignedAbs;
use dashu_int::IBig;

use super::conversion::list_of;
use super::polynomial::{Polynomial, inverse_mod, scripted};
use super::{convert, member_of};
use crate::algebra::factoring::{self, Powers};
use crate::algebra::kinds::{Integers, Residues, Univariate};
use crate::algebra::polynomials::{self, base_of};
use crate::algebra::{Element, Member, Ring};
use crate::runtime::{FromValue, Result, Value, builtins, fail};

/// The polynomial ring in which both lie, and each in it.
fn together(symbol: &str, this: &Member, other: &Member) -> Result<(Ring, Element, Element)> {
    let ring = this.common_ring(symbol, other)?;
    if !ring.is::<Univariate>() {
        fail!(
            TypeError,
            "{symbol} needs polynomials in one variable, but {} and {} meet in {ring}",
            this.ring,
            other.ring
        );
    }
    Ok((ring.clone(), this.to(&ring)?, other.to(&ring)?))
}

fn pairs(ring: &Ring, powers: Powers) -> Value {
    let pair = |(element, count)| Value::tuple(vec![ring.member(element).into(), Value::size(count)]);
    powers.into_iter().map(pair).collect::<Vec<Value>>().into()
}

/// `pow(base, exponent, modulus)`, if the base is a polynomial in one variable.
pub fn polynomial_power_mod(base: &Value, exponent: &Value, modulus: &Value) -> Result<Option<Value>> {
    let (Some(base), Some(other)) = (Polynomial::from_value(base)?, member_of(modulus)?) else { return Ok(None) };
    let (ring, mut base, divisor) = together("pow", &base, &other)?;
    let exponent: IBig = exponent.extract("the exponent")?;
    if exponent < IBig::ZERO {
        base = inverse_mod(Value::from(ring.member(base)).extract("the base")?, modulus)?.element;
    }
    Ok(Some(ring.member(polynomials::power_mod(&ring, &base, &exponent.unsigned_abs(), &divisor)?).into()))
}

builtins!(
    pub static METHODS: Builtins;

    /// The greatest common divisor: monic, or over the integers with a positive leading coefficient.
    ///
    /// sbx: x = polygen(GF(2))
    /// sbx: (x^6 + 1).gcd(x^4 + 1)
    /// x^2 + 1
    fn gcd(this: Polynomial, other: Member) -> Result<Member> {
        let (ring, left, right) = together("gcd", &this, &other)?;
        Ok(ring.member(factoring::gcd(&ring, &left, &right)?))
    }

    /// The least common multiple.
    ///
    /// sbx: x = polygen(GF(2))
    /// sbx: (x^2 + 1).lcm(x^2 + x)
    /// x^3 + x
    fn lcm(this: Polynomial, other: Member) -> Result<Member> {
        let (ring, left, right) = together("lcm", &this, &other)?;
        if left.is_zero() {
            return Ok(ring.member(left));
        }
        let multiple = ring.multiply(&ring.divide(&left, &factoring::gcd(&ring, &left, &right)?)?, &right)?;
        Ok(ring.member(if base_of(&ring).is::<Integers>() { multiple } else { factoring::monic(&ring, &multiple)? }))
    }

    /// `(g, s, t)` with `g == s*self + t*other`, where `g` is the gcd, or over the integers a multiple of it.
    ///
    /// sbx: x = polygen(GF(2))
    /// sbx: (x^3 + x + 1).xgcd(x^2)
    /// (1, x + 1, x^2 + x + 1)
    fn xgcd(this: Polynomial, other: Member) -> Result<Value> {
        let (ring, left, right) = together("xgcd", &this, &other)?;
        let Some(kind) = ring.downcast::<Univariate>().filter(|_| !base_of(&ring).is::<Integers>()) else {
            return scripted("integer_xgcd", &list_of(&ring, [left, right]));
        };
        let (divisor, first) = kind.gcd_with_cofactor(&left, &right)?;
        let rest = ring.subtract(&divisor, &ring.multiply(&first, &left)?)?;
        let second = if right.is_zero() { right } else { ring.divide_with_remainder(&rest, &right)?.0 };
        Ok(Value::tuple(list_of(&ring, [divisor, first, second])))
    }

    /// The irreducible factors, over a finite field, the integers or the rationals.
    ///
    /// sbx: (polygen(GF(2))^6 + 1).factor()
    /// (x + 1)^2 * (x^2 + x + 1)^2
    fn factor(this: Polynomial, _proof: Option<bool>) -> Result<Value> {
        let factors = pairs(&this.ring, factoring::factor(&this.ring, &this.element)?);
        scripted("factorization", &[this.0.into(), factors])
    }

    /// Coprime squarefree factors, one for each multiplicity.
    ///
    /// sbx: ZZ['x']('x^4 - x^2').squarefree_decomposition()
    /// (x^2 - 1) * x^2
    fn squarefree_decomposition(this: Polynomial) -> Result<Value> {
        let parts = pairs(&this.ring, factoring::squarefree_parts(&this.ring, &this.element)?);
        scripted("decomposition", &[this.0.into(), parts])
    }

    /// Whether no square divides this polynomial, but for those of units.
    ///
    /// sbx: GF(2)['x']('x^2 + 1').is_squarefree()
    /// False
    fn is_squarefree(this: &Value) -> Result<Value> {
        scripted("has_no_square_factor", std::slice::from_ref(this))
    }

    /// The product of the different irreducible factors.
    ///
    /// sbx: GF(2)['x']('x^4 + x^2').radical()
    /// x^2 + x
    fn radical(this: &Value) -> Result<Value> {
        scripted("squarefree_kernel", std::slice::from_ref(this))
    }

    /// Whether this is the square of a polynomial. With `root=True`, also such a polynomial or `None`.
    ///
    /// sbx: GF(2)['x']('x^2 + 1').is_square(root=True)
    /// (True, x + 1)
    fn is_square(this: &Value, #[default(false)] root: bool) -> Result<Value> {
        scripted("square_test", &[this.clone(), root.into()])
    }

    /// A polynomial whose `n`-th power this is.
    ///
    /// sbx: ZZ['x']([1, 6, 12, 8]).nth_root(3)
    /// 2*x + 1
    fn nth_root(this: Polynomial, n: usize) -> Result<Value> {
        scripted("exact_root", &[this.0.into(), Value::size(n)])
    }

    /// The roots in the ring of coefficients or in `ring`, each with its multiplicity.
    ///
    /// sbx: GF(7)['x']('x^3 - 2*x').roots()
    /// [(0, 1), (4, 1), (3, 1)]
    fn roots(
        this: Polynomial,
        ring: Option<Ring>,
        #[default(true)] multiplicities: bool,
        _algorithm: Option<&str>,
    ) -> Result<Value> {
        let base = ring.unwrap_or_else(|| base_of(&this.ring).clone());
        if base.is::<Integers>() && base_of(&this.ring) == &Ring::rationals() {
            return scripted("integer_roots", &[this.0.into(), multiplicities.into()]);
        }
        let polynomials = base.polynomials(&this.ring.names()[0])?;
        let polynomial = this.to(&polynomials)?;
        if base.is::<Residues>() && !base.is_field()? {
            return scripted("modular_roots", &[polynomials.member(polynomial).into(), multiplicities.into()]);
        }
        let mut roots = factoring::roots(&polynomials, &polynomial)?;
        if !multiplicities && base.is_finite()? {
            // Sage orders them as the factors `x - root`, whatever their multiplicities.
            let opposite = |root: &Element| base.negate(root).unwrap_or_else(|_| root.clone());
            roots.sort_by(|left, right| base.compare(&opposite(&left.0), &opposite(&right.0)));
        }
        Ok(if multiplicities { pairs(&base, roots) } else { list_of(&base, roots.into_iter().map(|it| it.0)).into() })
    }

    /// One root in the ring of coefficients or in `ring`.
    ///
    /// sbx: GF(7)['x']('x^3 + x').any_root()
    /// 0
    fn any_root(this: &Value, ring: Option<&Value>) -> Result<Value> {
        scripted("first_root", &[this.clone()].into_iter().chain(ring.cloned()).collect::<Vec<_>>())
    }

    /// Whether this is neither a unit nor a product of two others that are not units.
    ///
    /// sbx: GF(2)['x']('x^8 + x^4 + x^3 + x + 1').is_irreducible()
    /// True
    fn is_irreducible(this: Polynomial) -> Result<bool> {
        Ok(factoring::is_irreducible(&this.ring, &this.element)?)
    }

    /// Over a finite field, whether this is irreducible and its roots generate all units of their field. Over the
    /// integers, whether the coefficients are coprime. `n` is the number of those units and `n_prime_divs` its primes.
    ///
    /// sbx: GF(2)['x']('x^8 + x^4 + x^3 + x + 1').is_primitive()
    /// False
    fn is_primitive(this: Polynomial, n: Option<&Value>, n_prime_divs: Option<&Value>) -> Result<bool> {
        if n.is_none() && n_prime_divs.is_none() {
            return Ok(factoring::is_primitive(&this.ring, &this.element)?);
        }
        let [n, primes] = [n, n_prime_divs].map(|given| given.cloned().unwrap_or(Value::None));
        scripted("has_roots_of_order", &[this.0.into(), n, primes])?.truth()
    }

    /// The gcd of integer coefficients, with the sign of the leading one.
    ///
    /// sbx: ZZ['x']([4, -6]).content()
    /// -2
    fn content(this: Polynomial) -> Result<Value> {
        if !base_of(&this.ring).is::<Integers>() {
            fail!(TypeError, "content() needs integer coefficients, not those of {}", base_of(&this.ring));
        }
        let sign = this.element.coefficients().last().map_or(IBig::ZERO, |it| it.integer().signum());
        Ok(Value::integer(sign * factoring::content(&this.element)))
    }

    /// The resultant, which over a field is zero just if there is a common factor.
    ///
    /// sbx: x = polygen(ZZ)
    /// sbx: (x^2 + 1).resultant(2*x - 3)
    /// 13
    fn resultant(this: Polynomial, other: Member) -> Result<Member> {
        let (ring, left, right) = together("resultant", &this, &other)?;
        Ok(base_of(&ring).member(polynomials::resultant(&ring, &left, &right)?))
    }

    /// The discriminant, which over a field is zero just if there is a repeated root.
    ///
    /// sbx: ZZ['x']([1, 1, 2]).discriminant()
    /// -7
    fn discriminant(this: &Value) -> Result<Value> {
        scripted("discriminant_of", std::slice::from_ref(this))
    }

    /// How often `p` divides this polynomial. By default `p` is the variable.
    ///
    /// sbx: ZZ['x']([0, 0, 3, 1]).valuation()
    /// 2
    #[name("valuation", "ord")]
    fn valuation(this: Polynomial, p: Option<&Value>) -> Result<Value> {
        let divisor = p.map(|p| convert(&this.ring, p)).transpose()?.map(|p| this.ring.member(p).into());
        scripted("multiplicity", &[this.0.into()].into_iter().chain(divisor).collect::<Vec<_>>())
    }

    /// The matrix whose determinant is the resultant.
    ///
    /// sbx: ZZ['x']([1, 2]).sylvester_matrix(ZZ['x']([3, 4])).list()
    /// [2, 1, 4, 3]
    fn sylvester_matrix(this: Polynomial, right: Member) -> Result<Value> {
        let (ring, left, right) = together("sylvester_matrix", &this, &right)?;
        scripted("shifted_rows", &list_of(&ring, [left, right]))
    }

    /// `(n, d)` within the bounds on their degrees, with `d` monic and `self * d == n` modulo `m`, over a field.
    ///
    /// sbx: QQ['x']([1, 1, 2, 3, 5]).rational_reconstruction('x^5')
    /// (-1, x^2 + x - 1)
    fn rational_reconstruction(
        this: Polynomial,
        m: &Value,
        n_deg: Option<usize>,
        d_deg: Option<usize>,
    ) -> Result<Value> {
        let [above, below] = [n_deg, d_deg].map(|degree| degree.map_or(Value::None, Value::size));
        scripted("as_fraction", &[this.0.into(), m.clone(), above, below])
    }
);
