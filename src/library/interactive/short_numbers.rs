//! The ends of huge integers and polynomials.

use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};

use crate::algebra::kinds::Fractions;
use crate::algebra::{Element, Ring};
use crate::control;
use crate::runtime::Result;

/// At each end of an integer.
const DIGITS_SHOWN: usize = 30;
/// The bits that are kept of a power of ten, to find the leading digits.
const PRECISION: usize = 320;
/// A low guess at the characters of a polynomial's term.
const TERM_LENGTH: usize = 8;

pub struct Short {
    pub text: String,
    /// Such as `7 terms`.
    pub size: String,
}

pub fn integer(number: &IBig) -> Short {
    let (sign, magnitude) = (if *number < IBig::ZERO { "-" } else { "" }, number.unsigned_abs());
    if magnitude.bit_len() < 2 * PRECISION {
        return Short { text: number.to_string(), size: format!("{} digits", magnitude.to_string().len()) };
    }
    let dropped = (magnitude.bit_len() as f64 * std::f64::consts::LOG10_2) as usize - DIGITS_SHOWN - 1;
    let head = without_last_digits(&magnitude, dropped).to_string();
    let (tail, digits) = ((magnitude % UBig::from(10u8).pow(DIGITS_SHOWN)).to_string(), head.len() + dropped);
    let (head, hidden) = (&head[..DIGITS_SHOWN], digits - 2 * DIGITS_SHOWN);
    let text = format!("{sign}{head}...{hidden} more digits...{tail:0>DIGITS_SHOWN$}");
    Short { text, size: format!("{digits} digits") }
}

/// Divides by bounds on the power of ten, and by the power itself only if their quotients differ.
fn without_last_digits(number: &UBig, count: usize) -> UBig {
    let (mut low, mut high, mut shift) = (UBig::ONE, UBig::ONE, 0);
    for bit in (0..count.bit_len()).rev() {
        let factor = if count.bit(bit) { 10u8 } else { 1 };
        (low, high) = (low.sqr() * factor, high.sqr() * factor);
        let excess = low.bit_len().saturating_sub(PRECISION);
        (low, high, shift) = (low >> excess, (high >> excess) + u8::from(excess > 0), 2 * shift + excess);
    }
    let top = number >> shift;
    let (least, most) = (&top / high, top / low);
    if least == most { least } else { (number >> count) / UBig::from(5u8).pow(count) }
}

fn dense_terms(element: &Element) -> impl Iterator<Item = (usize, Element)> {
    (0..element.length())
        .rev()
        .filter_map(|degree| Some((degree, element.coefficient(degree).filter(|it| !it.is_zero())?)))
}

/// A low guess at the length of an element's text.
pub fn least_length(element: &Element) -> usize {
    match element {
        Element::Dense(_) => dense_terms(element).count() * TERM_LENGTH,
        Element::Boolean(_) | Element::Sparse(_) => element.weight() * TERM_LENGTH,
        _ => 1,
    }
}

/// The first `shown` terms, if it is a polynomial with more.
pub fn polynomial(ring: &Ring, element: &Element, shown: usize) -> Result<Option<Short>> {
    let count = least_length(element) / TERM_LENGTH;
    control::check()?;
    let head = match (element, ring.base(), ring.names()) {
        _ if count <= shown => return Ok(None),
        (Element::Boolean(polynomial), ..) => {
            polynomial.ordered_terms().take(shown).map(|term| term.to_string()).collect::<Vec<_>>().join(" + ")
        }
        (Element::Sparse(terms), ..) => ring.format(&Element::sparse(terms[..shown].to_vec()))?,
        (Element::Dense(_), Some(base), [name]) if !ring.is::<Fractions>() => {
            let term = |(degree, coefficient)| {
                let power = if degree == 1 { name.clone() } else { format!("{name}^{degree}") };
                Ok(match base.format(&coefficient)?.as_str() {
                    "1" => power,
                    "-1" => format!("-{power}"),
                    sum if sum.contains(' ') => format!("({sum})*{power}"),
                    factor => format!("{factor}*{power}"),
                })
            };
            dense_terms(element).take(shown).map(term).collect::<Result<Vec<_>>>()?.join(" + ").replace("+ -", "- ")
        }
        _ => return Ok(None),
    };
    Ok(Some(Short { text: format!("{head} + ... {} more terms", count - shown), size: format!("{count} terms") }))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_ends_of_an_integer_are_those_of_its_whole_text() {
        let mut random = fastrand::Rng::with_seed(7);
        for _ in 0..500 {
            let power = IBig::from([2, 3, 10, 10, -7][random.usize(..5)]).pow(random.usize(700..3000));
            let number = power + random.i8(-1..=1);
            let whole = number.to_string();
            let digits = whole.trim_start_matches('-').len();
            let (head, tail) = (&whole[..whole.len() - digits + DIGITS_SHOWN], &whole[whole.len() - DIGITS_SHOWN..]);
            assert_eq!(integer(&number).text, format!("{head}...{} more digits...{tail}", digits - 2 * DIGITS_SHOWN));
        }
    }
}
