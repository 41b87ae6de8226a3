//! Short clauses for equations in few variables, read off their truth table.

use crate::algebra::boolean::moebius_transform;
use crate::solve::system::{Equation, Variable};

/// The points that agree with `values` on the bits of `fixed`.
#[derive(Clone, Copy, Debug)]
pub struct Cube {
    pub fixed: usize,
    pub values: usize,
}

impl Cube {
    /// `all` has a bit for each variable.
    #[inline]
    pub fn points(self, all: usize) -> impl Iterator<Item = usize> {
        let free = all & !self.fixed;
        let subsets = std::iter::successors(Some(free), move |&subset| subset.checked_sub(1).map(|less| less & free));
        subsets.map(move |subset| self.values & self.fixed | subset)
    }
}

/// The points where some equation fails. Bit `i` of a point is the value of the `i`th variable.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Failures {
    variable_count: usize,
    table: Vec<u64>,
}

impl Failures {
    /// `variables` are in increasing order, and include all that occur.
    pub fn of(equations: &[&Equation], variables: &[Variable]) -> Failures {
        let mut table = vec![0; (1usize << variables.len()).div_ceil(64)];
        for equation in equations {
            let mut values = vec![0; table.len()];
            for monomial in equation.monomials() {
                let mask: usize = monomial.iter().map(|factor| 1 << variables.partition_point(|v| v < factor)).sum();
                values[mask / 64] |= 1 << (mask % 64);
            }
            moebius_transform(&mut values, variables.len());
            table.iter_mut().zip(values).for_each(|(failed, value)| *failed |= value);
        }
        Failures { variable_count: variables.len(), table }
    }

    fn contains(&self, point: usize) -> bool {
        self.table[point / 64] >> (point % 64) & 1 == 1
    }

    /// Sorts the variables into classes of which only the sums matter, and gives the table in those sums.
    pub fn in_sums(&self) -> (Vec<Vec<usize>>, Failures) {
        let mut classes: Vec<Vec<usize>> = Vec::new();
        for variable in 0..self.variable_count {
            let ignores =
                |flip: usize| (0..1 << self.variable_count).all(|p| self.contains(p) == self.contains(p ^ flip));
            match classes.iter_mut().find(|class| ignores(1 << class[0] | 1 << variable)) {
                Some(class) => class.push(variable),
                None => classes.push(vec![variable]),
            }
        }
        let mut table = vec![0; (1usize << classes.len()).div_ceil(64)];
        for sums in 0..1usize << classes.len() {
            let point = classes.iter().enumerate().map(|(bit, class)| (sums >> bit & 1) << class[0]).sum();
            table[sums / 64] |= u64::from(self.contains(point)) << (sums % 64);
        }
        let variable_count = classes.len();
        (classes, Failures { variable_count, table })
    }

    /// Cubes that cannot be widened and that together hold exactly these points, none of them needless. `None` if the
    /// search finds more than `most`.
    pub fn cover(&self, most: usize) -> Option<Vec<Cube>> {
        let all = (1 << self.variable_count) - 1;
        let mut times_covered = vec![0u32; all + 1];
        let mut cubes = Vec::new();
        for point in (0..=all).filter(|&point| self.contains(point)) {
            if times_covered[point] == 0 {
                if cubes.len() == most {
                    return None;
                }
                let cube = self.widen(point, &times_covered);
                cube.points(all).for_each(|inside| times_covered[inside] += 1);
                cubes.push(cube);
            }
        }
        // Short clauses propagate early, so the long ones are the first to go.
        cubes.sort_by_key(|cube| std::cmp::Reverse(cube.fixed.count_ones()));
        cubes.retain(|cube| {
            let needed = cube.points(all).any(|inside| times_covered[inside] == 1);
            if !needed {
                cube.points(all).for_each(|inside| times_covered[inside] -= 1);
            }
            needed
        });
        Some(cubes)
    }

    /// Frees one variable after another, each time the one that gains most uncovered points.
    fn widen(&self, point: usize, times_covered: &[u32]) -> Cube {
        let all = times_covered.len() - 1;
        let mut cube = Cube { fixed: all, values: point };
        loop {
            let gain = |bit: usize| {
                let mut mirror = Cube { values: point ^ bit, ..cube }.points(all);
                mirror.try_fold(0, |gain, p| self.contains(p).then(|| gain + usize::from(times_covered[p] == 0)))
            };
            let fixed_bits = (0..self.variable_count).map(|variable| 1 << variable).filter(|bit| cube.fixed & bit != 0);
            match fixed_bits.filter_map(|bit| Some((gain(bit)?, bit))).max() {
                Some((_, bit)) => cube.fixed ^= bit,
                None => return cube,
            }
        }
    }
}
