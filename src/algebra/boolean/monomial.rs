//! A borrowed monomial, whatever its packing.

use super::Variable;
use super::key::Packed;

/// A product of distinct variables, borrowed from a polynomial.
#[derive(Clone, Copy)]
pub struct Monomial<'a>(pub(super) View<'a>);

#[derive(Clone, Copy)]
pub(super) enum View<'a> {
    Mask(&'a [u64]),
    Packed(&'a Packed),
    List(&'a [u32]),
}

impl<'a> Monomial<'a> {
    #[inline]
    pub fn degree(self) -> usize {
        match self.0 {
            View::Mask(words) => words.iter().map(|word| word.count_ones() as usize).sum(),
            View::Packed(packed) => packed.degree(),
            View::List(complements) => complements.len(),
        }
    }

    /// In ascending order.
    #[inline]
    pub fn variables(self) -> impl Iterator<Item = Variable> + Clone + use<'a> {
        match self.0 {
            View::Mask(words) => Variables::Mask { word: words[0], offset: 0, rest: &words[1..] },
            View::Packed(packed) => Variables::Packed(*packed),
            View::List(complements) => Variables::List(complements.iter()),
        }
    }
}

#[derive(Clone)]
enum Variables<'a> {
    Mask { word: u64, offset: u32, rest: &'a [u64] },
    Packed(Packed),
    List(std::slice::Iter<'a, u32>),
}

impl Iterator for Variables<'_> {
    type Item = Variable;

    #[inline]
    fn next(&mut self) -> Option<Variable> {
        match self {
            Variables::Mask { word, offset, rest } => {
                while *word == 0 {
                    *word = *rest.split_off_first()?;
                    *offset += 64;
                }
                let position = word.leading_zeros();
                *word ^= 1 << (63 - position);
                Some(*offset + position)
            }
            Variables::Packed(packed) => packed.take_first(),
            Variables::List(complements) => complements.next().map(|complement| !complement),
        }
    }
}
