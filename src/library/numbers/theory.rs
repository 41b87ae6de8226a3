//! The number theory that scripts call in inner loops. The rest is in `theory.sbx`.

use dashu_base::{BitTest, ExtendedGcd, Signed, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::functions::deferring;
use super::infinity::infinity;
use super::integer::base_above_one;
use super::modular;
use crate::algebra::arithmetic;
use crate::control::Stop;
use crate::control::integers::{self, Cost};
use crate::library::exports::global;
use crate::runtime::{BinaryOp, Keywords, Kind, Rest, Result, Value, builtins, error, fail};

type Stoppable = std::result::Result<UBig, Stop>;

fn common_multiple(a: &UBig, b: &UBig) -> Stoppable {
    Ok(if a.is_zero() { UBig::ZERO } else { a / integers::gcd(a, b)? * b })
}

/// `gcd` or `lcm`. On fractions, the one acts on the numerators and the other on the denominators.
struct Lattice {
    name: &'static str,
    neutral: u8,
    above: fn(&UBig, &UBig) -> Stoppable,
    below: fn(&UBig, &UBig) -> Stoppable,
}

impl Lattice {
    fn of_pair(&self, a: &Value, b: &Value) -> Result<Value> {
        if let (Some(a), Some(b)) = (a.as_big(), b.as_big()) {
            return Ok(Value::integer((self.above)(&a.unsigned_abs(), &b.unsigned_abs())?));
        }
        let (a, b) = if a.is_number() { (b, a) } else { (a, b) };
        deferring(a, self.name, std::slice::from_ref(b), |a| {
            let (Some(a), Some(b)) = (a.as_rational(), b.as_rational()) else {
                fail!(TypeError, "unable to find {} of {} and {}", self.name, a.repr()?, b.repr()?)
            };
            let above = (self.above)(&a.numerator().unsigned_abs(), &b.numerator().unsigned_abs())?;
            Ok(RBig::from_parts(above.into(), (self.below)(a.denominator(), b.denominator())?).into())
        })
    }

    fn apply(&self, a: &Value, b: Option<&Value>) -> Result<Value> {
        if let Some(b) = b {
            return self.of_pair(a, b);
        }
        let (mut items, neutral) = (a.iterate()?, Value::integer(self.neutral));
        let first = match items.advance()? {
            Some(first) if !first.is_number() => first,
            first => self.of_pair(first.as_ref().unwrap_or(&neutral), &neutral)?,
        };
        items.try_fold(first, |so_far, item| self.of_pair(&so_far, &item?))
    }
}

/// Of all cofactors, those that GMP gives: the least in magnitude.
fn bezout(a: &IBig, b: &IBig) -> Result<[IBig; 3]> {
    if b.is_zero() {
        return Ok([a * a.signum(), a.signum(), IBig::ZERO]);
    }
    let (divisor, cofactor): (UBig, IBig) = Cost::Gcd(a.bit_len(), b.bit_len()).run("xgcd", || {
        let (divisor, cofactor, _) = a.gcd_ext(b);
        (divisor, cofactor)
    })?;
    let period = IBig::from(b.unsigned_abs() / &divisor);
    let mut cofactor = (cofactor % &period + &period) % &period;
    let excess = &cofactor * 2u8 - &period;
    if excess > IBig::ZERO || excess.is_zero() && a.is_negative() {
        cofactor -= period;
    }
    let other = integers::floor_division(&(divisor.as_ibig() - integers::product(a, &cofactor)?), b)?.0;
    Ok([divisor.into(), cofactor, other])
}

fn multiplicity(number: &IBig, base: &UBig) -> Result<IBig> {
    let count = || number.unsigned_abs().remove(base).unwrap_or(0);
    Ok(Cost::Halving(number.bit_len()).run("valuation", count)?.into())
}

builtins!(
    pub static FUNCTIONS: Builtins;

    /// The greatest common divisor of two values, or of all in a list.
    ///
    /// sbx: gcd(12, 18), gcd([4, 6, 8])
    /// (6, 2)
    #[name("gcd", "GCD")]
    fn gcd(a: &Value, b: Option<&Value>) -> Result<Value> {
        Lattice { name: "gcd", neutral: 0, above: integers::gcd, below: common_multiple }.apply(a, b)
    }

    /// The least common multiple of two values, or of all in a list.
    ///
    /// sbx: LCM(4, 6)
    /// 12
    #[name("lcm", "LCM")]
    fn lcm(a: &Value, b: Option<&Value>) -> Result<Value> {
        Lattice { name: "lcm", neutral: 1, above: common_multiple, below: integers::gcd }.apply(a, b)
    }

    /// `(g, s, t)` with `g = gcd(a, b) = s*a + t*b`.
    ///
    /// sbx: xgcd(240, 46)
    /// (2, -9, 47)
    #[name("xgcd", "XGCD")]
    fn xgcd(a: &Value, b: Value) -> Result<Value> {
        deferring(a, "xgcd", std::slice::from_ref(&b), |a| {
            Ok(Value::tuple(bezout(&a.extract("a")?, &b.extract("b")?)?.map(Value::integer)))
        })
    }

    /// The inverse of `a` modulo `m`.
    ///
    /// sbx: inverse_mod(7, 255)
    /// 73
    fn inverse_mod(a: &Value, m: Value) -> Result<Value> {
        deferring(a, "inverse_mod", std::slice::from_ref(&m), |a| {
            let (a, m) = (a.extract::<IBig>("a")?, IBig::from(m.extract::<IBig>("the modulus")?.unsigned_abs()));
            match bezout(&a, &m)? {
                [divisor, inverse, _] if divisor.is_one() && !m.is_zero() => Ok(Value::integer((inverse + &m) % m)),
                _ => fail!(ZeroDivisionError, "inverse of Mod({a}, {m}) does not exist"),
            }
        })
    }

    /// `a^n` modulo `m`.
    ///
    /// sbx: power_mod(3, 100, 7)
    /// 4
    fn power_mod(a: &Value, n: IBig, m: &Value) -> Result<Value> {
        if !m.truth()? {
            fail!(ZeroDivisionError, "modulus must be nonzero");
        } else if let (Some(a), Some(m)) = (a.as_big(), m.as_big()) {
            return modular::power(a, &n, &m, Kind::Sage);
        }
        let base = if n < IBig::ZERO { inverse_mod(a, m.clone())? } else { a.clone() };
        let product = |left: &Value, right: &Value| left.binary(BinaryOp::Mul, right)?.binary(BinaryOp::Mod, m);
        format!("{:b}", n.unsigned_abs()).chars().try_fold(a.binary(BinaryOp::Pow, &Value::int(0))?, |power, bit| {
            crate::control::check()?;
            let square = product(&power, &power)?;
            if bit == '1' { product(&square, &base) } else { Ok(square) }
        })
    }

    /// Kronecker's symbol, which for an odd prime `y` is 1 at the non-zero squares and -1 at the non-squares.
    ///
    /// sbx: kronecker(3, 7)
    /// -1
    #[name("kronecker", "kronecker_symbol")]
    fn kronecker(x: IBig, y: IBig) -> Result<Value> {
        Ok(Value::integer(arithmetic::kronecker(&x, &y)?))
    }

    /// The exponent of `p` in `m`.
    ///
    /// sbx: valuation(48, 2), valuation(3/8, 2)
    /// (4, -3)
    fn valuation(m: &Value, p: Option<Value>) -> Result<Value> {
        deferring(m, "valuation", p.as_slice(), |m| {
            let (m, base) = (m.extract::<RBig>("m")?, base_above_one(p.clone().unwrap_or_default().extract("p")?)?);
            let exponent = multiplicity(m.numerator(), &base)? - multiplicity(&m.denominator().clone().into(), &base)?;
            Ok(if m.is_zero() { infinity() } else { Value::integer(exponent) })
        })
    }

    /// Whether 2 divides `x`.
    ///
    /// sbx: is_even(20)
    /// True
    fn is_even(x: &Value) -> Result<Value> {
        deferring(x, "is_even", &[], |x| Ok((!x.binary(BinaryOp::Mod, &Value::int(2))?.truth()?).into()))
    }

    /// Whether 2 does not divide `x`.
    ///
    /// sbx: is_odd(20)
    /// False
    fn is_odd(x: &Value) -> Result<bool> {
        Ok(!is_even(x)?.truth()?)
    }

    /// Whether `n` is one of 1, 2, 4, 8 and so on.
    ///
    /// sbx: is_power_of_two(20)
    /// False
    fn is_power_of_two(n: IBig) -> bool {
        n > IBig::ZERO && n.unsigned_abs().count_ones() == 1
    }
);

macro_rules! functions_as_methods {
    ($($method:ident = $function:literal),+) => {
        builtins!(pub static METHODS: Builtins; $(
            /// The predefined function of this name, with the number as its first argument.
            #[doc = concat!("@builtins.", $function)]
            #[name($function)]
            fn $method(this: &Value, rest: Rest, keywords: Keywords) -> Result<Value> {
                let function = global($function)?.ok_or_else(|| error!(NameError, "{} is not defined", $function))?;
                keywords.pass_on(&rest, |args| function.call_with_first(this.plain(), args))
            }
        )+);
    };
}

pub mod methods {
    use super::{Keywords, Rest, Result, Value, builtins, error, global};

    functions_as_methods! {
        gcd = "gcd", lcm = "lcm", xgcd = "xgcd", inverse_mod = "inverse_mod", kronecker = "kronecker",
        valuation = "valuation", factor = "factor", divisors = "divisors", prime_divisors = "prime_divisors",
        prime_factors = "prime_factors", is_prime = "is_prime", is_prime_power = "is_prime_power",
        is_pseudoprime = "is_pseudoprime", next_prime = "next_prime", previous_prime = "previous_prime",
        euler_phi = "euler_phi", radical = "radical", odd_part = "odd_part", is_squarefree = "is_squarefree",
        binomial = "binomial", factorial = "factorial", is_even = "is_even", is_odd = "is_odd", crt = "crt"
    }
}

builtins!(
    pub static INTEGER_METHODS: Builtins;

    /// The exponent of `p` in the integer, and what is left without that power.
    ///
    /// sbx: 20.val_unit(2)
    /// (2, 5)
    fn val_unit(this: &Value, p: IBig) -> Result<(Value, Value)> {
        let exponent = valuation(this.plain(), Some(Value::integer(p.clone())))?;
        let power = Value::integer(p).binary(BinaryOp::Pow, if this.truth()? { &exponent } else { this })?;
        Ok((exponent, this.binary(BinaryOp::FloorDiv, &power)?))
    }

    /// Jacobi's symbol, for an odd `b`.
    ///
    /// sbx: 20.jacobi(3)
    /// -1
    fn jacobi(this: IBig, b: IBig) -> Result<Value> {
        if b.trailing_zeros() != Some(0) {
            fail!(ValueError, "Jacobi symbol not defined for even b.");
        }
        kronecker(this, b)
    }

    /// The base and the exponent that give the integer, with the greatest exponent.
    ///
    /// sbx: 64.perfect_power(), (-64).perfect_power()
    /// ((2, 6), (-4, 3))
    fn perfect_power(this: IBig) -> Result<(Value, Value)> {
        let (sign, magnitude) = this.clone().into_parts();
        let (base, exponent) = arithmetic::perfect_power(&magnitude)?;
        let kept = if this < IBig::ZERO { 1 << exponent.trailing_zeros() } else { 1 };
        Ok((Value::integer(IBig::from_parts(sign, base.pow(kept))), Value::integer(exponent / kept)))
    }

    /// Whether the integer is a square, a cube or a higher power.
    ///
    /// sbx: 20.is_perfect_power()
    /// False
    fn is_perfect_power(this: IBig) -> Result<bool> {
        Ok((&this).unsigned_abs() <= UBig::ONE || !perfect_power(this)?.1.equals(&Value::int(1))?)
    }
);
