//! The search over any finite field, at a cost that need not grow with the field.

use super::{Search, Systematic};
use crate::algebra::Result;
use crate::algebra::vector::{Span, Vector};
use crate::control;

/// Offers a word at least as light as every combination of exactly `count` rows.
pub(super) fn combine(matrix: &Systematic, count: usize, search: &mut Search) -> Result<()> {
    let order = matrix.rows[0].ring().order()?.map_or(f64::INFINITY, |order| order.to_f64().value());
    let checks = matrix.checks.len();
    let zero_sets: f64 = (0..count - 1).map(|taken| checks.saturating_sub(taken) as f64 / (taken + 1) as f64).product();
    let by_zeros = zero_sets < order.powi(count as i32 - 1);
    let mut chosen: Vec<usize> = (0..count).collect();
    while !search.is_over() {
        let rows: Vec<Vector> = chosen.iter().map(|&row| matrix.rows[row].clone()).collect();
        if by_zeros {
            force_zeros(&rows, &matrix.checks, search)?
        } else {
            try_coefficients(rows, search)?
        }
        let Some(place) = (0..count).rfind(|&place| chosen[place] + count - place < matrix.rows.len()) else { break };
        let first = chosen[place] + 1;
        chosen.splice(place.., first..first + count - place);
    }
    Ok(())
}

fn try_coefficients(mut rows: Vec<Vector>, search: &mut Search) -> Result<()> {
    let last = rows.remove(rows.len() - 1);
    let field = last.ring().clone();
    let mut span = Span::new(last, rows, field)?;
    while let Some(word) = span.advance()? {
        search.offer(word);
    }
    Ok(())
}

/// A lightest word is fixed by its zeros up to a factor, as otherwise one more zero could be forced. So the rows are cut
/// down to one by forcing zeros on the `columns`, in every way.
fn force_zeros(rows: &[Vector], columns: &[usize], search: &mut Search) -> Result<()> {
    control::check()?;
    if let [word] = rows {
        search.offer(word);
        return Ok(());
    }
    for (place, &column) in columns.iter().enumerate().take((columns.len() + 2).saturating_sub(rows.len())) {
        let Some(pivot) = rows.iter().position(|row| !row.get(column).is_zero()) else { continue };
        let mut rest = [&rows[..pivot], &rows[pivot + 1..]].concat();
        for row in &mut rest {
            row.eliminate(column, &rows[pivot])?;
        }
        force_zeros(&rest, &columns[place + 1..], search)?;
    }
    Ok(())
}
