//! Annihilators of low degree: the `g` with `f g = 0`.
//!
//! Each point of the support is a linear condition on the coefficients of `g`. A sample slightly larger than the number
//! of unknowns nearly always says all, so only that is eliminated. Its solutions are then checked at every point, and
//! points where they fail join the sample.

use fastrand::Rng;

use super::{BooleanFunction, ones};
use crate::algebra::bits::BitMatrix;
use crate::control::{self, Stop};

const SPARE_POINTS: usize = 64;
const POINTS_PER_FAILURE: usize = 8;

/// The monomials up to a degree, by degree and then lexicographically, each with the position of the monomial that
/// lacks its last variable.
fn monomials(variables: usize, degree: usize) -> Result<Vec<(usize, usize)>, Stop> {
    let mut found = vec![(0usize, 0)];
    let mut next = 0;
    while let Some(&(mask, _)) = found.get(next).filter(|it| (it.0.count_ones() as usize) < degree) {
        for variable in (usize::BITS - mask.leading_zeros()) as usize..variables {
            control::push(&mut found, (mask | 1 << variable, next))?;
        }
        next += 1;
    }
    Ok(found)
}

/// The polynomials that vanish at all the points, as a reduced echelon basis.
fn vanishing(monomials: &[(usize, usize)], variables: usize, points: &[usize]) -> Result<BitMatrix, Stop> {
    let coordinates = BitMatrix::from_fn(variables, points.len(), |variable, at| points[at] >> variable & 1 == 1)?;
    let mut values = BitMatrix::zero(monomials.len(), points.len())?;
    (0..points.len()).for_each(|at| values.set(0, at, true));
    for (row, &(mask, shorter)) in monomials.iter().enumerate().skip(1) {
        control::check()?;
        values.add_row(row, shorter);
        let last = coordinates.row(mask.ilog2() as usize);
        values.row_mut(row).iter_mut().zip(last).for_each(|(word, factor)| *word &= factor);
    }
    values.left_kernel()
}

impl BooleanFunction {
    /// Up to `count` points of the support, one from each of as many equal stretches.
    fn sample(&self, count: usize, generator: &mut Rng) -> Vec<usize> {
        let weight = self.weight();
        let count = count.min(weight);
        let (mut word, mut passed) = (0, 0);
        let point = |stretch: usize| {
            let rank = generator.usize(stretch * weight / count..(stretch + 1) * weight / count);
            loop {
                let here = self.words[word].count_ones() as usize;
                if rank < passed + here {
                    return word * 64 + ones(self.words[word]).nth(rank - passed).unwrap_or_default();
                }
                (word, passed) = (word + 1, passed + here);
            }
        };
        (0..count).map(point).collect()
    }

    /// The first of the annihilators' reduced echelon basis, and their dimension. Without `counts`, that may be too high.
    fn search(&self, degree: usize, counts: bool) -> Result<Option<(BooleanFunction, usize)>, Stop> {
        let monomials = monomials(self.variables, degree)?;
        let mut generator = Rng::with_seed(0);
        let mut points = self.sample(monomials.len() + SPARE_POINTS, &mut generator);
        let is_whole = points.len() == self.weight();
        loop {
            let basis = vanishing(&monomials, self.variables, &points)?;
            let candidate = |row: usize| {
                let mut coefficients = BooleanFunction::from_words(self.variables, |_| 0)?;
                basis.row_vector(row).ones().for_each(|column| coefficients.set(monomials[column].0, true));
                Ok::<_, Stop>(coefficients.moebius())
            };
            let known = points.len();
            for row in 0..basis.row_count() {
                if is_whole || row == 1 && !counts && points.len() == known {
                    break;
                }
                points.extend(candidate(row)?.product(self)?.sample(POINTS_PER_FAILURE, &mut generator));
            }
            if points.len() == known {
                return (basis.row_count() > 0).then(|| Ok((candidate(0)?, basis.row_count()))).transpose();
            }
        }
    }

    /// An annihilator of at most this degree that is not zero.
    pub fn annihilator(&self, degree: usize) -> Result<Option<BooleanFunction>, Stop> {
        Ok(self.search(degree, false)?.map(|found| found.0))
    }

    /// The same, with the dimension of the space of them.
    pub fn annihilator_with_dimension(&self, degree: usize) -> Result<Option<(BooleanFunction, usize)>, Stop> {
        self.search(degree, true)
    }

    /// The least degree of an annihilator of the function or its complement.
    pub fn algebraic_immunity(&self) -> Result<usize, Stop> {
        let (complement, weight) = (self.complement()?, self.weight());
        let (mut degree, mut of_degree, mut unknowns) = (0, 1, 1);
        // With more unknowns than conditions there is a solution, which spares the largest system.
        while unknowns <= weight.min(self.point_count() - weight)
            && self.annihilator(degree)?.is_none()
            && complement.annihilator(degree)?.is_none()
        {
            of_degree = of_degree * (self.variables - degree) / (degree + 1);
            (degree, unknowns) = (degree + 1, unknowns + of_degree);
        }
        Ok(degree)
    }
}
