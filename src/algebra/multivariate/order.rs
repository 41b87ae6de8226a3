//! Term orders on monomials with exponents.

use std::cmp::{Ordering, Reverse};

use super::{Monomial, Power, Variable};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Comparison {
    Lex,
    InvLex,
    DegLex,
    DegNegLex,
    DegRevLex,
}

impl Comparison {
    /// Under Sage's names.
    pub const ALL: [(Comparison, &str); 5] = [
        (Comparison::Lex, "lex"),
        (Comparison::InvLex, "invlex"),
        (Comparison::DegLex, "deglex"),
        (Comparison::DegNegLex, "degneglex"),
        (Comparison::DegRevLex, "degrevlex"),
    ];

    pub fn name(self) -> &'static str {
        Comparison::ALL[self as usize].1
    }

    #[inline]
    fn compare(self, left: &[Power], right: &[Power], by_degree: Ordering) -> Ordering {
        let (forward, backward) =
            (|it: &Power| (Reverse(it.variable), it.exponent), |it: &Power| (it.variable, it.exponent));
        let lex = || left.iter().map(forward).cmp(right.iter().map(forward));
        let invlex = || left.iter().rev().map(backward).cmp(right.iter().rev().map(backward));
        match self {
            Comparison::Lex => lex(),
            Comparison::InvLex => invlex(),
            Comparison::DegLex => by_degree.then_with(lex),
            Comparison::DegNegLex => by_degree.then_with(|| lex().reverse()),
            Comparison::DegRevLex => by_degree.then_with(|| invlex().reverse()),
        }
    }
}

/// One or more runs of variables, each with its length, which are compared one after the other.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct MonomialOrder(pub Vec<(Comparison, usize)>);

impl MonomialOrder {
    pub fn plain(comparison: Comparison, variable_count: usize) -> MonomialOrder {
        MonomialOrder(vec![(comparison, variable_count)])
    }

    /// Whether a higher degree always wins.
    pub fn is_graded(&self) -> bool {
        matches!(self.0[..], [(Comparison::DegLex | Comparison::DegNegLex | Comparison::DegRevLex, _)])
    }

    pub fn compare(&self, left: &Monomial, right: &Monomial) -> Ordering {
        if let [(only, _)] = self.0[..] {
            return only.compare(left.powers(), right.powers(), left.degree().cmp(&right.degree()));
        }
        let (mut rests, mut end) = ([left.powers(), right.powers()], 0);
        for &(comparison, length) in &self.0 {
            end += length as Variable;
            let [left, right] = rests.map(|rest| rest.split_at(rest.partition_point(|power| power.variable < end)));
            let degree = |powers: &[Power]| powers.iter().map(|power| power.exponent).sum::<u32>();
            match comparison.compare(left.0, right.0, degree(left.0).cmp(&degree(right.0))) {
                Ordering::Equal => rests = [left.1, right.1],
                verdict => return verdict,
            }
        }
        Ordering::Equal
    }
}
