//! The algorithm of Berlekamp and Massey.

use super::{BinaryPolynomial, is_binary};
use crate::algebra::{Element, Result, Ring};
use crate::control;

/// The monic characteristic polynomial of a shortest linear recurrence that the whole sequence satisfies.
pub fn shortest_recurrence(field: &Ring, sequence: &[Element]) -> Result<Element> {
    let (mut connection, order) = if is_binary(field) { on_bits(sequence)? } else { on_elements(field, sequence)? };
    connection.resize(order + 1, field.zero());
    connection.reverse();
    Ok(Element::dense(connection))
}

/// The connection polynomial and the order of the recurrence.
fn on_elements(field: &Ring, sequence: &[Element]) -> Result<(Vec<Element>, usize)> {
    let (mut connection, mut order) = (vec![field.one()], 0);
    // What the connection was before the order last grew, the inverse of its error then, and how long ago that was.
    let (mut earlier, mut earlier_inverse, mut age) = (connection.clone(), field.one(), 0);
    for step in 0..sequence.len() {
        control::check()?;
        age += 1;
        let error =
            field.sum_of_products(&connection.iter().zip(sequence[..=step].iter().rev()).collect::<Vec<_>>())?;
        if error.is_zero() {
            continue;
        }
        let outgrown = (2 * order <= step).then(|| connection.clone());
        let factor = field.multiply(&error, &earlier_inverse)?;
        connection.resize(connection.len().max(earlier.len() + age), field.zero());
        for (slot, term) in connection[age..].iter_mut().zip(&earlier) {
            *slot = field.subtract(slot, &field.multiply(&factor, term)?)?;
        }
        if let Some(outgrown) = outgrown {
            (earlier, earlier_inverse, age, order) = (outgrown, field.invert(&error)?, 0, step + 1 - order);
        }
    }
    Ok((connection, order))
}

fn on_bits(sequence: &[Element]) -> Result<(Vec<Element>, usize)> {
    let reversed = BinaryPolynomial::pack(&sequence.iter().rev().cloned().collect::<Vec<_>>());
    let (mut connection, mut order) = (BinaryPolynomial::one(), 0);
    let (mut earlier, mut age) = (connection.clone(), 0);
    for step in 0..sequence.len() {
        control::check()?;
        age += 1;
        if connection.meets_oddly(&reversed, sequence.len() - 1 - step) {
            let outgrown = (2 * order <= step).then(|| connection.clone());
            connection.add_shifted(&earlier, age);
            if let Some(outgrown) = outgrown {
                (earlier, age, order) = (outgrown, 0, step + 1 - order);
            }
        }
    }
    Ok((Element::from(connection).coefficients().to_vec(), order))
}
