//! Eliminates one variable for each independent linear equation.

use super::Extension;
use crate::algebra::boolean::{BooleanPolynomial, BooleanRing, TermOrder};
use crate::control::{self, Stop};
use crate::solve::engine::Job;
use crate::solve::lanes::set_bits;
use crate::solve::system::{Equation, System, Variable};

const SECONDS_PER_WORD: f64 = 1e-9;
const SECONDS_PER_MONOMIAL: f64 = 2e-8;

/// The words of a row of bits that are not zero, each with its index, in increasing order.
type SparseRow = Vec<(u32, u64)>;

/// Linear equations in echelon form, over columns that end with the constant's.
struct Echelon {
    /// For each column, the row that starts there or an empty one.
    pivots: Vec<SparseRow>,
    /// The row being reduced. It is zero in between.
    dense: Vec<u64>,
    words_added: usize,
}

impl Echelon {
    /// Clears the pivots' columns in a row: all of them, or only until the row starts with some other column.
    fn reduce(&mut self, columns: impl Iterator<Item = usize>, is_thorough: bool) -> SparseRow {
        let (mut word, mut end) = (usize::MAX, 0);
        for column in columns {
            self.dense[column / 64] ^= 1 << (column % 64);
            (word, end) = (word.min(column / 64), end.max(column / 64 + 1));
        }
        let mut row = SparseRow::new();
        while word < end {
            let mut kept = 0;
            while let Some(bit) = set_bits(self.dense[word] & !kept).next() {
                let pivot = &self.pivots[64 * word + bit];
                let Some(&(last, _)) = pivot.last().filter(|_| is_thorough || (row.is_empty() && kept == 0)) else {
                    kept |= 1 << bit;
                    continue;
                };
                pivot.iter().for_each(|&(index, bits)| self.dense[index as usize] ^= bits);
                end = end.max(last as usize + 1);
                self.words_added += pivot.len() + 8;
            }
            if kept != 0 {
                row.push((word as u32, std::mem::take(&mut self.dense[word])));
            }
            (word, self.words_added) = (word + 1, self.words_added + 1);
        }
        row
    }
}

fn columns_of(row: &SparseRow) -> impl Iterator<Item = usize> {
    row.iter().flat_map(|&(word, bits)| set_bits(bits).map(move |bit| 64 * word as usize + bit))
}

/// `None` if there is no linear equation, or if the work would take more than about `most_seconds`.
pub fn eliminate_linear(job: Job, most_seconds: f64) -> Result<Option<(System, Extension)>, Stop> {
    let count = job.system.variable_count;
    let (linear, nonlinear): (Vec<&Equation>, Vec<_>) = job.system.equations.iter().partition(|e| e.degree() <= 1);
    if linear.is_empty() {
        return Ok(None);
    }
    let mut nonlinear_uses = vec![0usize; count];
    nonlinear.iter().flat_map(|equation| equation.factors()).for_each(|&factor| nonlinear_uses[factor as usize] += 1);
    // Earlier columns are eliminated first, and are defined by later ones.
    let mut variable_in: Vec<Variable> = (0..count as Variable).collect();
    variable_in.sort_by_cached_key(|&variable| (job.is_target(variable), nonlinear_uses[variable as usize]));
    let mut column_of = vec![0; count];
    variable_in.iter().enumerate().for_each(|(column, &variable)| column_of[variable as usize] = column);

    let mut echelon = Echelon { pivots: vec![Vec::new(); count + 1], dense: vec![0; count / 64 + 1], words_added: 0 };
    let is_overdue = |echelon: &Echelon| echelon.words_added as f64 * SECONDS_PER_WORD > most_seconds;
    for equation in linear {
        control::check()?;
        let columns = equation.monomials().map(|term| term.first().map_or(count, |&only| column_of[only as usize]));
        let row = echelon.reduce(columns, false);
        let first = columns_of(&row).next();
        match first {
            Some(column) if column == count => return Ok(Some(Extension::contradiction(count))),
            Some(column) => echelon.pivots[column] = row,
            None => {}
        }
        if is_overdue(&echelon) {
            return Ok(None);
        }
    }

    let mut definitions = Vec::new();
    let mut images = vec![None; count];
    for (column, &variable) in variable_in.iter().enumerate().rev() {
        control::check()?;
        let mut row = std::mem::take(&mut echelon.pivots[column]);
        if row.is_empty() {
            continue;
        }
        if nonlinear_uses[variable as usize] > 0 {
            row = echelon.reduce(columns_of(&row), true);
            images[variable as usize] = Some(definitions.len());
        }
        let mut definition = Equation::default();
        columns_of(&row).for_each(|column| definition.push(variable_in.get(column).copied()));
        definitions.push((variable, definition));
        echelon.pivots[column] = row;
        if is_overdue(&echelon) {
            return Ok(None);
        }
    }
    let images: Vec<Option<&Equation>> = images.iter().map(|index| index.map(|index| &definitions[index].1)).collect();
    let Some(equations) = substitute(&nonlinear, &images, count - definitions.len(), most_seconds)? else {
        return Ok(None);
    };
    definitions.reverse();
    Ok(Some(Extension::new(count, equations, definitions)))
}

/// Replaces each variable that has a definition. `None` if the results would be too long.
fn substitute(
    equations: &[&Equation],
    definitions: &[Option<&Equation>],
    kept_count: usize,
    most_seconds: f64,
) -> Result<Option<Vec<Equation>>, Stop> {
    let length = |&variable: &Variable| definitions[variable as usize].map_or(1, |d| d.monomials().len() - 1) as f64;
    let work = |equation: &&Equation| {
        let expanded: f64 = equation.monomials().map(|monomial| monomial.iter().map(length).product::<f64>()).sum();
        let possible = (kept_count as f64 + 1.0).powi(equation.degree() as i32).min((kept_count as f64).exp2());
        expanded.min(possible * definitions.len() as f64)
    };
    if equations.iter().map(work).sum::<f64>() * SECONDS_PER_MONOMIAL > most_seconds {
        return Ok(None);
    }
    let ring = BooleanRing::numbered("x", definitions.len(), TermOrder::Lex);
    let polynomial = |equation: &Equation| ring.polynomial(equation.monomials().map(|term| term.iter().copied()));
    let image = |(variable, definition): (Variable, &Option<&Equation>)| {
        &ring.variable(variable) + &definition.map_or_else(|| ring.zero(), polynomial)
    };
    let images: Vec<BooleanPolynomial> = (0..).zip(definitions).map(image).collect();
    let replace = |equation: &&Equation| polynomial(equation).substitute(&ring, |old| images[old as usize].clone());
    equations.iter().map(|equation| Ok(Equation::from(&replace(equation)?))).collect::<Result<_, _>>().map(Some)
}
