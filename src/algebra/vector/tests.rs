use super::*;

/// The integers modulo 2 are the same ring as GF(2), but their vectors are not packed.
#[test]
fn packed_vectors_agree_with_plain_ones() -> Result<()> {
    let (mut generator, plain) = (Rng::with_seed(1), Ring::residues(2u8.into()));
    for length in [0, 1, 7, 63, 64, 65, 128, 200, 300] {
        let left = Vector::random(&Ring::gf2(), length, &mut generator)?;
        let right = Vector::random(&Ring::gf2(), length, &mut generator)?;
        let (plain_left, plain_right) = (left.over(&plain)?, right.over(&plain)?);
        assert!(left.bits().is_some() && plain_left.bits().is_none());
        assert_eq!(left.weight(), plain_left.weight());
        assert!(left.support().eq(plain_left.support()));
        assert_eq!(left.dot(&right)?, plain_left.dot(&plain_right)?);
        for operation in [Operation::Add, Operation::Subtract, Operation::Multiply] {
            let expected = plain_left.pairwise(operation, &plain_right)?;
            assert_eq!(left.pairwise(operation, &right)?, *expected.over(&Ring::gf2())?);
        }
        for _ in 0..20 {
            let start = generator.usize(..=length);
            let range = start..generator.usize(start..=length);
            assert_eq!(left.part(range.clone()), *plain_left.part(range).over(&Ring::gf2())?);
        }
    }
    Ok(())
}

#[test]
fn a_span_counts_through_the_coefficients() -> Result<()> {
    for (ring, order) in [(Ring::gf2(), 2u64), (Ring::residues(5u8.into()), 5)] {
        let mut generator = Rng::with_seed(order);
        let basis = (0..3).map(|_| Vector::random(&ring, 9, &mut generator)).collect::<Result<Vec<_>>>()?;
        let mut span = Span::new(Vector::zero(&ring, 9)?, basis.clone(), ring.clone())?;
        for index in 0..order.pow(3) {
            let mut expected = Vector::zero(&ring, 9)?;
            for (digit, row) in (0..).zip(&basis) {
                expected.add_multiple(&Element::Word(index / order.pow(digit) % order), row)?;
            }
            assert_eq!(span.advance()?, Some(&expected));
        }
        assert_eq!(span.advance()?, None);
    }
    Ok(())
}
