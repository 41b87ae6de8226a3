use fastrand::Rng;

use super::*;
use crate::algebra::Ring;
use crate::algebra::laws::quotient;

/// Independent rows, some of them sparse, with the columns shuffled and the rows mixed.
fn random_code(field: &Ring, dimension: usize, length: usize, generator: &mut Rng) -> Result<Vec<Vector>> {
    let mut columns: Vec<usize> = (0..length).collect();
    generator.shuffle(&mut columns);
    let (mut rows, density) = (Vec::<Vector>::new(), generator.u8(2..8));
    for index in 0..dimension {
        let mut row = Vector::from_fn(field, length, |position| match columns[position] {
            column if column == index => Ok(field.one()),
            column if column < dimension || generator.u8(..5) >= density => Ok(field.zero()),
            _ => field.random(generator),
        })?;
        for earlier in &rows {
            row.add_multiple(&field.random(generator)?, earlier)?;
        }
        rows.push(row);
    }
    Ok(rows)
}

#[test]
fn weights_agree_with_listing_all_words() -> Result<()> {
    let mut generator = Rng::with_seed(7);
    let prime = |order: u8| Ring::residues(order.into());
    let gf4 = quotient(&Ring::gf2(), &[1, 1, 1])?;
    let cases = [
        (Ring::gf2(), 2, 11, 14),
        (Ring::gf2(), 2, 9, 150),
        (prime(3), 3, 6, 9),
        (gf4, 4, 4, 7),
        (prime(11), 11, 4, 6),
    ];
    for (field, order, most_rows, most_checks) in cases {
        for _ in 0..80 {
            let dimension = generator.usize(1..=most_rows);
            let length = dimension + generator.usize(..=most_checks);
            let rows = random_code(&field, dimension, length, &mut generator)?;
            let lightest = lightest_word(&rows)?.unwrap();
            let mut span = Span::new(Vector::zero(&field, length)?, rows.clone(), field.clone())?;
            let (mut counts, mut is_a_word) = (vec![0; length + 1], false);
            while let Some(word) = span.advance()? {
                counts[word.weight()] += u64::from(!word.is_zero());
                is_a_word |= *word == lightest;
            }
            assert!(is_a_word);
            assert_eq!(Some(lightest.weight()), counts.iter().position(|&count| count > 0), "{rows:?}");
            let lines = count_lines_by_weight(&rows, length)?;
            assert_eq!(lines.iter().map(|count| count * (order - 1)).collect::<Vec<_>>(), counts);
        }
    }
    Ok(())
}
