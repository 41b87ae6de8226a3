//! A step of Buchberger's algorithm. Unlike F4 it follows only the monomials that do not cancel, which suits `lex`.

use std::rc::Rc;

use super::monomial::without;
use super::numbering::Term;
use super::pairs::Task;
use super::reduce::{Pace, Reducer};
use super::{bits, completion};
use crate::solve::engine::Halt;

/// The reduced echelon form of the remainders of a task in each lane, in increasing order of leading monomials.
pub fn reduce(reducer: &mut Reducer, tasks: &[Task], pace: &mut Pace) -> Result<Vec<Rc<[Term]>>, Halt> {
    for (lane, task) in tasks.iter().enumerate() {
        match task {
            Task::Generator(terms) => reducer.load(lane, &[], terms, pace)?,
            Task::Field(index, variable) => {
                let terms = reducer.divisors[*index].terms.clone();
                reducer.load(lane, &[*variable], &terms, pace)?;
            }
            Task::Pair(left, right, multiple) => {
                for index in [*left, *right] {
                    let divisor = &reducer.divisors[index];
                    let multiplier = without(&multiple.factors, &divisor.lead.factors);
                    reducer.load(lane, &multiplier, &divisor.terms.clone()[1..], pace)?;
                }
            }
        }
    }
    let (columns, remainders): (Vec<_>, Vec<_>) = reducer.divide(pace)?.into_iter().unzip();
    let mut matrix = bits::transpose(remainders.iter(), tasks.len())?;
    let rank = matrix.echelonize_reduced()?.len();
    Ok(completion::polynomials(&matrix, rank, &columns)?)
}
