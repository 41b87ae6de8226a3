//! Where to branch, and which branch to take: dives from the cheapest open one, guided by pseudocosts.

use std::collections::BinaryHeap;

use super::Program;
use crate::control::{self, Stop};

struct Node {
    parent: Option<usize>,
    variable: usize,
    bounds: (f64, f64),
    /// From the variable's value in the parent to the new bound.
    movement: f64,
    parent_cost: f64,
}

pub struct Tree<'a> {
    program: &'a Program,
    nodes: Vec<Node>,
    current: Option<usize>,
    dive: Option<usize>,
    /// Nodes under their negated cost, in thousandths, and then their number. That of an unbounded half is negated, so
    /// that the oldest of those comes first and none waits for ever.
    open: BinaryHeap<(i64, isize)>,
    /// For each variable, downwards and upwards: a sum of rises in cost for a unit of movement, and their number.
    rises: Vec<[(f64, f64); 2]>,
}

impl<'a> Tree<'a> {
    pub fn new(program: &'a Program) -> Self {
        // Until it has been tried, a variable counts for more the more it weighs in the rows.
        let mut weights = vec![0.0; program.costs.len()];
        program.rows.iter().flatten().for_each(|&(variable, coefficient)| weights[variable] += coefficient.abs());
        let rises = weights.into_iter().map(|weight| [(0.01 * weight, 0.01); 2]).collect();
        Tree { program, nodes: Vec::new(), current: None, dive: None, open: BinaryHeap::new(), rises }
    }

    /// Notes what the current node has turned out to cost.
    pub fn learn(&mut self, cost: f64) {
        let node = self.current.map(|current| &self.nodes[current]);
        let Some(node) = node.filter(|node| node.parent_cost.is_finite()) else { return };
        let (sum, count) = &mut self.rises[node.variable][usize::from(node.movement > 0.0)];
        *sum += (cost - node.parent_cost).max(0.0) / node.movement.abs().max(0.01);
        *count += 1.0;
    }

    /// Notes that the current node has no point.
    pub fn learn_of_dead_end(&mut self) {
        if let Some(current) = self.current {
            self.learn(self.nodes[current].parent_cost + 1.0);
        }
    }

    /// Of the integers that are more than `margin` from being whole, the one that should raise both halves most.
    pub fn choose(&self, values: &[f64], margin: f64) -> Option<usize> {
        let is_fractional =
            |&it: &usize| self.program.is_integer[it] && (values[it] - values[it].round()).abs() > margin;
        let score = |variable: usize| {
            let ([down, up], fraction) = (self.rises[variable], values[variable] - values[variable].floor());
            (fraction * down.0 / down.1) * ((1.0 - fraction) * up.0 / up.1)
        };
        (0..self.rises.len()).filter(is_fractional).max_by(|&left, &right| score(left).total_cmp(&score(right)))
    }

    /// Cuts the current node in two at a variable's value.
    pub fn split(&mut self, variable: usize, value: f64, (lower, upper): (f64, f64), cost: f64) -> Result<(), Stop> {
        let (below, above, first) = (value.floor(), value.floor() + 1.0, self.nodes.len());
        for (bounds, movement) in [((lower, below), below - value), ((above, upper), above - value)] {
            control::push(
                &mut self.nodes,
                Node { parent: self.current, variable, bounds, movement, parent_cost: cost },
            )?;
        }
        // A dive into an unbounded half might never end.
        for (node, is_bounded) in [(first + 1, upper.is_finite()), (first, lower.is_finite())] {
            if is_bounded && self.dive.is_none() {
                self.dive = Some(node);
            } else {
                let rank = if is_bounded { node as isize } else { -(node as isize) };
                self.open.push(((-1000.0 * cost).round() as i64, rank));
            }
        }
        Ok(())
    }

    /// Sets the bounds of the next node that may cost less than `cutoff`, and tells whether there is one.
    pub fn advance(&mut self, cutoff: f64, bounds: &mut [(f64, f64)]) -> bool {
        let mut open = std::iter::from_fn(|| Some(self.open.pop()?.1.unsigned_abs()));
        self.current = self.dive.take().or_else(|| open.find(|&node| self.nodes[node].parent_cost < cutoff));
        bounds.copy_from_slice(&self.program.bounds);
        for node in std::iter::successors(self.current, |&node| self.nodes[node].parent).map(|it| &self.nodes[it]) {
            let (lower, upper) = &mut bounds[node.variable];
            (*lower, *upper) = (lower.max(node.bounds.0), upper.min(node.bounds.1));
        }
        self.current.is_some()
    }
}
