//! The algorithms against their definitions, over every kind of ring.

use dashu_int::IBig;
use dashu_ratio::RBig;
use fastrand::Rng;

use super::Matrix;
use crate::algebra::laws::{booleans, galois, quotient};
use crate::algebra::{Element, Result, Ring};

/// Entries are often zero, so that ranks fall short.
fn sample(ring: &Ring, rows: usize, columns: usize, generator: &mut Rng) -> Result<Matrix> {
    let zeros = generator.u8(..4);
    Matrix::from_fn(ring, rows, columns, &mut |_, _| {
        if generator.u8(..4) < zeros { Ok(ring.zero()) } else { ring.random(generator) }
    })
}

fn fields() -> Result<Vec<Ring>> {
    let mut rings = vec![Ring::gf2(), Ring::rationals(), quotient(&Ring::gf2(), &[1, 1, 0, 1])?];
    for (prime, degree) in [(2, 3), (2, 8), (2, 33), (2, 64), (2, 70), (3, 4)] {
        rings.push(galois(prime, degree)?);
    }
    for prime in [3u128, 65537, (1 << 30) - 35, (1 << 61) - 1, (1 << 64) - 59, (1 << 89) - 1] {
        rings.extend(Ring::prime_field(prime.into())?);
    }
    Ok(rings)
}

fn for_samples(rings: Vec<Ring>, law: impl Fn(&Ring, &mut Rng) -> Result<()>) -> Result<()> {
    let mut generator = Rng::with_seed(4);
    rings.iter().try_for_each(|ring| (0..25).try_for_each(|_| law(ring, &mut generator)))
}

fn all_rings() -> Result<Vec<Ring>> {
    let others = [Ring::integers(), Ring::residues(12u8.into()), booleans(3), Ring::gf2().polynomials("x")?];
    Ok(fields()?.into_iter().chain(others).collect())
}

fn by_cofactors(matrix: &Matrix) -> Result<Element> {
    let (ring, size) = (matrix.ring(), matrix.rows());
    (0..size).rev().try_fold(if size == 0 { ring.one() } else { ring.zero() }, |rest, column| {
        let others: Vec<usize> = (0..size).filter(|&other| other != column).collect();
        let minor = by_cofactors(&matrix.select(&(1..size).collect::<Vec<_>>(), &others)?)?;
        ring.subtract(&ring.multiply(&matrix.get(0, column), &minor)?, &rest)
    })
}

#[test]
fn products_are_sums_of_products() -> Result<()> {
    for_samples(all_rings()?, |ring, generator| {
        let [rows, inner, columns] = [6, 6, 70].map(|bound| generator.usize(..bound));
        let small = if ring.coerces_from(&Ring::gf2())? && generator.bool() { Ring::gf2() } else { ring.clone() };
        let (left, right) = (sample(&small, rows, inner, generator)?, sample(ring, inner, columns, generator)?);
        let wide = left.over(ring)?;
        let expected = Matrix::from_fn(ring, rows, columns, &mut |row, column| {
            let term = |place| ring.multiply(&wide.get(row, place), &right.get(place, column));
            (0..inner).try_fold(ring.zero(), |total, place| ring.add(&total, &term(place)?))
        })?;
        assert_eq!(left.mul(&right)?, expected);
        assert_eq!(right.transpose()?.mul(&left.transpose()?)?, expected.transpose()?);
        Ok(())
    })
}

#[test]
fn determinants_and_inverses_agree_with_cofactors() -> Result<()> {
    for_samples(all_rings()?, |ring, generator| {
        let size = generator.usize(..5);
        let (matrix, identity) = (sample(ring, size, size, generator)?, Matrix::identity(ring, size)?);
        let determinant = by_cofactors(&matrix)?;
        assert_eq!(matrix.determinant()?, determinant);
        assert_eq!(matrix.mul(&matrix.adjugate()?)?, identity.scale(&ring.member(determinant.clone()))?);
        assert_eq!(matrix.characteristic_polynomial()?, matrix.berkowitz()?);
        if let Ok(rank) = matrix.rank() {
            assert_eq!(rank < size, determinant.is_zero());
        }
        match matrix.inverse() {
            Ok(inverse) => assert!(inverse.mul(&matrix)?.equals(&identity)?),
            Err(_) => assert_eq!(ring.try_invert(&determinant)?, None),
        }
        Ok(())
    })
}

#[test]
fn minimal_polynomials_are_the_first_relation_among_powers() -> Result<()> {
    for_samples(fields()?, |ring, generator| {
        let size = generator.usize(1..6);
        let matrix = sample(ring, size, size, generator)?;
        let coefficients = matrix.minimal_polynomial()?;
        let (count, mut powers) = (coefficients.len(), Vec::new());
        for exponent in 0..count {
            powers.extend(matrix.power(&exponent.into())?.entries());
        }
        let powers = Matrix::from_elements(ring, count, size * size, powers)?;
        assert_eq!((powers.rank()?, &coefficients[count - 1]), (count - 1, &ring.one()));
        assert!(Matrix::from_elements(ring, 1, count, coefficients)?.mul(&powers)?.is_zero());
        Ok(())
    })
}

#[test]
fn kernels_and_solutions_satisfy_their_systems() -> Result<()> {
    let rings = fields()?.into_iter().chain([Ring::integers(), Ring::residues(12u8.into())]);
    for_samples(rings.collect(), |ring, generator| {
        let (rows, columns) = (generator.usize(..6), generator.usize(..6));
        let matrix = sample(ring, rows, columns, generator)?;
        let (kernel, target) = (matrix.right_kernel_basis()?, matrix.mul(&sample(ring, columns, 2, generator)?)?);
        assert!(matrix.mul(&kernel.transpose()?)?.is_zero());
        assert!(matrix.mul(&matrix.solve_right(&target)?.expect("a solution"))?.equals(&target)?);
        let Ok((form, pivots)) = matrix.echelon() else { return Ok(()) };
        assert_eq!((kernel.rows() + pivots.len(), &pivots), (columns, &matrix.pivots()?));
        assert_eq!(kernel.echelon()?.0, kernel);
        let mut mixed = matrix.clone();
        for row in 1..rows {
            mixed.add_multiple_of_row(generator.usize(..row), row, &ring.random(generator)?, 0)?;
            mixed.swap_rows(row, generator.usize(..row));
        }
        assert_eq!(mixed.echelon()?.0, form);
        let other = sample(ring, rows, 1, generator)?;
        assert_eq!(matrix.solve_right(&other)?.is_some(), matrix.augment(&other)?.rank()? == pivots.len());
        Ok(())
    })
}

#[test]
fn reduced_lattices_keep_their_span_and_meet_the_definition() -> Result<()> {
    for_samples(vec![Ring::integers(); 4], |ring, generator| {
        let (rows, columns) = (generator.usize(..6), generator.usize(..6));
        let matrix = sample(ring, rows, 6, generator)?.mul(&sample(ring, 6, columns, generator)?)?;
        let ratio = |top: u8, bottom: u8| RBig::from(top) / RBig::from(bottom);
        let reduced = matrix.lll(&ratio(3, 4))?;
        assert_eq!(reduced.echelon()?, matrix.echelon()?);
        let dot =
            |left: &Matrix, right: &Matrix| Result::Ok(left.mul(&right.transpose()?)?.get(0, 0).rational().clone());
        let mut orthogonal: Vec<Matrix> = Vec::new();
        for place in rows - matrix.rank()?..rows {
            let (mut row, mut share) = (reduced.row(place)?.change_ring(&Ring::rationals())?, RBig::ZERO);
            for earlier in &orthogonal {
                share = dot(&row, earlier)? / dot(earlier, earlier)?;
                assert!(share.sqr() <= ratio(1, 4));
                row = row.sub(&earlier.scale(&Ring::rationals().member(share.clone().into()))?)?;
            }
            if let Some(last) = orthogonal.last() {
                assert!(dot(&row, &row)? >= (ratio(3, 4) - share.sqr()) * dot(last, last)?);
            }
            orthogonal.push(row);
        }
        Ok(())
    })
}

#[test]
fn fast_eliminations_and_long_products_agree_with_plain_ones() -> Result<()> {
    let mut generator = Rng::with_seed(6);
    for ring in fields()?.iter().filter(|ring| **ring != Ring::gf2()) {
        // Beyond the number of products that a word holds, and beyond one word of packed entries.
        let most = if matches!(ring.zero(), Element::Word(_)) { 45 } else { 10 };
        for round in 0..12 {
            let [rows, inner, other] = [(); 3].map(|()| generator.usize(1..most));
            let columns = if round % 2 == 0 { rows } else { other };
            let left = Matrix::random(ring, rows, inner, &mut generator)?;
            let right = sample(ring, inner, columns, &mut generator)?;
            let matrix = left.mul(&right)?;
            let (row, column) = (generator.usize(..rows), generator.usize(..columns));
            let term = |place| ring.multiply(&left.get(row, place), &right.get(place, column));
            let entry = (0..inner).try_fold(ring.zero(), |total, place| ring.add(&total, &term(place)?))?;
            assert_eq!(matrix.get(row, column), entry);

            let mut form = matrix.clone();
            let (pivots, determinant) = form.plain_gauss(true, &matrix.elimination_meter())?;
            assert_eq!((matrix.pivots()?, matrix.echelon()?), (pivots.clone(), (form, pivots.clone())));
            if rows == columns && pivots.len() == rows {
                assert_eq!(matrix.determinant()?, determinant);
            }
        }
    }
    Ok(())
}

#[test]
fn primes_agree_with_exact_divisions_on_integers() -> Result<()> {
    for_samples(vec![Ring::integers(); 4], |ring, generator| {
        let (size, inner) = (generator.usize(2..9), generator.usize(1..12));
        let matrix = sample(ring, size, inner, generator)?.mul(&sample(ring, inner, size, generator)?)?;
        let (pivots, minor) = matrix.clone().bareiss()?;
        assert_eq!(matrix.determinant()?, if pivots.len() == size { minor } else { ring.zero() });
        assert_eq!(matrix.pivots()?, pivots);
        Ok(())
    })
}

#[test]
fn integer_products_are_exact_at_the_ends_of_words() -> Result<()> {
    let (ring, length) = (Ring::integers(), 7);
    for (left_bits, right_bits) in (26..70).flat_map(|bits| [(bits, bits), (bits, 1), (bits, bits + 1)]) {
        let [left, right] = [left_bits, right_bits].map(|bits| -(IBig::ONE << bits));
        let all =
            |entry: &IBig| Matrix::from_fn(&ring, length, length, &mut |_, _| Ok(Element::Integer(entry.clone())));
        assert_eq!(all(&left)?.mul(&all(&right)?)?, all(&(left * right * length))?);
    }
    Ok(())
}
