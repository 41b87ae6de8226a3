//! The polynomial of least degree through given points.

use dashu_int::UBig;
use rustc_hash::FxHashMap;

use super::{base_of, derivative, remainder};
use crate::algebra::{Element, Error, Result, Ring, arithmetic};
use crate::control::{self, Measure, Meter};

/// A transform costs the sum of the prime factors of its length for each point. Above this the tree is cheaper.
const DEAREST_TRANSFORM: usize = 4096;

/// The differences of the abscissas must be units.
pub fn interpolate(ring: &Ring, points: &[(Element, Element)]) -> Result<Element> {
    let base = base_of(ring);
    let _meter = Meter::start("interpolation", Measure::Unknown);
    let mut table = FxHashMap::default();
    for (abscissa, value) in points {
        if table.insert(abscissa, value).is_some() {
            return Err(Error::ZeroDivision(format!("two points have the abscissa {}", base.format(abscissa)?)));
        }
    }
    if points.len() > 2 && base.is_finite()? && base.order()? == Some(points.len().into()) && base.is_field()? {
        let factors = arithmetic::factor(&UBig::from(points.len() - 1))?;
        let radices = factors.iter().flat_map(|(prime, count)| vec![prime.try_into().unwrap_or(usize::MAX); *count]);
        let radices: Vec<usize> = radices.collect();
        if radices.iter().sum::<usize>() <= DEAREST_TRANSFORM {
            return on_whole_field(base, &table, &radices);
        }
    }
    by_tree(ring, points)
}

/// The coefficient of `x^k`, for positive `k`, is minus the sum of `f(a) * a^(q - 1 - k)`: a Fourier transform.
fn on_whole_field(field: &Ring, table: &FxHashMap<&Element, &Element>, radices: &[usize]) -> Result<Element> {
    let (length, mut powers, mut place) = (table.len() - 1, Vec::new(), UBig::ZERO);
    while powers.len() != length {
        let candidate = field.element_at(&place)?;
        place += UBig::ONE;
        powers = vec![field.one()];
        let mut power = candidate.clone();
        while !power.is_zero() && !field.is_one(&power) {
            control::check()?;
            let next = field.multiply(&power, &candidate)?;
            powers.push(std::mem::replace(&mut power, next));
        }
    }
    let values: Vec<&Element> = powers.iter().map(|power| table[power]).collect();
    let mut sums = transform(field, &values, &powers, radices)?;
    let constant = table[&field.zero()];
    sums[0] = field.add(&sums[0], constant)?;
    let higher = sums.iter().rev().map(|sum| field.negate(sum));
    std::iter::once(Ok(constant.clone())).chain(higher).collect::<Result<_>>().map(Element::dense)
}

/// Cooley and Tukey's, with mixed radices. `powers` are those of a root of unity whose order is a multiple of the length.
fn transform(field: &Ring, values: &[&Element], powers: &[Element], radices: &[usize]) -> Result<Vec<Element>> {
    let Some((&radix, radices)) = radices.split_first() else { return Ok(vec![values[0].clone()]) };
    let part =
        |start| transform(field, &values[start..].iter().step_by(radix).copied().collect::<Vec<_>>(), powers, radices);
    let parts = (0..radix).map(part).collect::<Result<Vec<_>>>()?;
    let (stride, mut pairs, mut sums) = (powers.len() / values.len(), Vec::new(), Vec::new());
    for frequency in 0..values.len() {
        control::check()?;
        let (place, mut exponent) = (frequency % parts[0].len(), 0);
        pairs.clear();
        for part in &parts {
            pairs.push((&part[place], &powers[exponent]));
            exponent += frequency * stride;
            exponent -= if exponent >= powers.len() { powers.len() } else { 0 };
        }
        sums.push(field.sum_of_products(&pairs)?);
    }
    Ok(sums)
}

/// Lagrange's formula on a tree of the products of `x - a`: remainders go down it, and sums come up.
fn by_tree(ring: &Ring, points: &[(Element, Element)]) -> Result<Element> {
    let base = base_of(ring);
    let linear = |(abscissa, _): &(Element, Element)| Ok(Element::dense(vec![base.negate(abscissa)?, base.one()]));
    let (mut level, mut levels) = (points.iter().map(linear).collect::<Result<Vec<_>>>()?, Vec::new());
    while level.len() > 1 {
        let product = |pair: &[Element]| ring.multiply(&pair[0], pair.get(1).unwrap_or(&ring.one()));
        let next = level.chunks(2).map(product).collect::<Result<_>>()?;
        levels.push(std::mem::replace(&mut level, next));
    }
    let Some(whole) = level.first() else { return Ok(ring.zero()) };
    let mut slopes = vec![derivative(base, whole)?];
    for level in levels.iter().rev() {
        let reduced = level.iter().enumerate().map(|(place, node)| remainder(ring, &slopes[place / 2], node));
        slopes = reduced.collect::<Result<_>>()?;
    }
    let mut sums = Vec::with_capacity(points.len());
    for ((_, value), slope) in points.iter().zip(&slopes) {
        sums.push(ring.embed(base.divide(value, &ring.constant(slope).unwrap_or_else(|| base.zero()))?)?);
    }
    for level in &levels {
        let joined = sums.chunks(2).zip(level.chunks(2)).map(|pair| match pair {
            ([left, right], [left_node, right_node]) => ring.sum_of_products(&[(left, right_node), (right, left_node)]),
            (alone, _) => Ok(alone[0].clone()),
        });
        sums = joined.collect::<Result<_>>()?;
    }
    Ok(sums.swap_remove(0))
}
