//! The lexicographic basis of a set of points, without linear algebra.
//!
//! Split the points on the greatest variable x and forget x, which leaves two sets. A function on the points is
//! `base + x·slope`, where `slope` is needed only on the intersection of the two and `base` on their union. So the
//! standard monomials are those of the union, and x times those of the intersection (Felszeghy, Ráth and Rónyai's lex
//! game), and the same recursion interpolates.

use rustc_hash::{FxHashMap, FxHashSet};

use super::bits::{self, LANE_COUNT, Lanes};
use super::monomial::{Factors, largest_divisors, product};
use crate::algebra::boolean::{BooleanPolynomial, BooleanRing, Variable};
use crate::control::{self, Stop};
use crate::solve::point::Point;

/// The reduced basis of the ideal that vanishes on `points`, which are distinct and at least one. Bit `i` of a point is
/// the value of `variables[i]`.
pub fn basis(ring: &BooleanRing, variables: &[Variable], points: &[Point]) -> Result<Vec<BooleanPolynomial>, Stop> {
    let trie = Trie::new(variables.len(), points)?;
    control::reserve::<(Factors, Node)>(4 * points.len())?;
    let mut standard = Vec::with_capacity(points.len());
    list_standard(&trie.levels, (0..points.len() as u32).collect(), Factors::new(), &mut standard)?;
    let in_ring = |monomial: &Factors| monomial.iter().map(|&bit| variables[bit as usize]).collect::<Factors>();
    let every_term = ring.polynomial(standard.iter().map(in_ring));
    let mut basis = Vec::new();
    for leads in leading_monomials(&trie, &standard)?.chunks(LANE_COUNT) {
        let monomials = Monomials::new(leads);
        let mut nodes = vec![Node::default(); points.len()];
        for (point, &class) in points.iter().zip(&trie.leaves) {
            control::check()?;
            nodes[class as usize] = Node { class, known: true, value: monomials.at(point) };
        }
        let mut coefficients = Vec::with_capacity(points.len());
        interpolate(&trie.levels, &mut nodes, &mut coefficients)?;
        let tails = bits::transpose(coefficients.iter(), leads.len())?;
        for (index, lead) in leads.iter().enumerate() {
            control::check()?;
            basis.push(&ring.monomial(in_ring(lead)) + &every_term.select(bits::ones(tails.row(index))));
        }
    }
    Ok(basis)
}

/// The points, told apart by one variable after another from the least. A class is a set of points that agree so far.
struct Trie {
    levels: Vec<Level>,
    /// The variables that split no class, being functions of the lesser ones.
    dependent: Vec<Variable>,
    /// Each point's class at the last level.
    leaves: Vec<u32>,
}

struct Level {
    variable: Variable,
    /// For each class, twice its class at the level before plus its value of the variable. Increasing.
    origins: Vec<u32>,
}

impl Level {
    fn parent(&self, class: u32) -> u32 {
        self.origins[class as usize] / 2
    }

    fn is_one(&self, class: u32) -> bool {
        self.origins[class as usize] % 2 == 1
    }
}

impl Trie {
    fn new(variable_count: usize, points: &[Point]) -> Result<Trie, Stop> {
        let mut trie = Trie { levels: Vec::new(), dependent: Vec::new(), leaves: vec![0; points.len()] };
        let mut class_count = 1;
        for variable in (0..variable_count as Variable).rev() {
            control::check()?;
            if class_count == points.len() {
                trie.dependent.push(variable);
                continue;
            }
            let origin = |class: u32, point: &Point| 2 * class as usize + usize::from(point.get(variable));
            let mut numbers = vec![0; 2 * class_count];
            trie.leaves.iter().zip(points).for_each(|(&class, point)| numbers[origin(class, point)] = 1);
            let origins: Vec<u32> = (0..).zip(&numbers).filter(|(_, used)| **used == 1).map(|(key, _)| key).collect();
            if origins.len() == class_count {
                trie.dependent.push(variable);
                continue;
            }
            (0..).zip(&origins).for_each(|(class, &key)| numbers[key as usize] = class);
            trie.leaves.iter_mut().zip(points).for_each(|(class, point)| *class = numbers[origin(*class, point)]);
            class_count = origins.len();
            trie.levels.push(Level { variable, origins });
        }
        Ok(trie)
    }
}

/// Lists `prefix` times each standard monomial of these classes of the last level, in decreasing order.
fn list_standard(levels: &[Level], mut classes: Vec<u32>, prefix: Factors, out: &mut Vec<Factors>) -> Result<(), Stop> {
    control::check()?;
    for (depth, level) in levels.iter().enumerate().rev() {
        if classes.len() == 1 {
            break;
        }
        classes.iter_mut().for_each(|class| *class = level.parent(*class));
        let shared: Vec<u32> = classes.windows(2).filter(|pair| pair[0] == pair[1]).map(|pair| pair[0]).collect();
        if !shared.is_empty() {
            // Each call at least halves the classes, which bounds the depth.
            list_standard(&levels[..depth], shared, product(&prefix, &[level.variable]), out)?;
            classes.dedup();
        }
    }
    out.push(prefix);
    Ok(())
}

/// The monomials that are not standard although all their divisors are.
fn leading_monomials(trie: &Trie, standard: &[Factors]) -> Result<Vec<Factors>, Stop> {
    let is_standard: FxHashSet<&[Variable]> = standard.iter().map(Factors::as_slice).collect();
    let mut leads: Vec<Factors> = trie.dependent.iter().map(|&variable| Factors::from_slice(&[variable])).collect();
    for monomial in standard.iter().filter(|monomial| !monomial.is_empty()) {
        control::check()?;
        for level in trie.levels.iter().rev().take_while(|level| level.variable < monomial[0]) {
            let multiple = product(&[level.variable], monomial);
            if !is_standard.contains(&multiple[..])
                && largest_divisors(&multiple).all(|divisor| is_standard.contains(&divisor[..]))
            {
                control::push(&mut leads, multiple)?;
            }
        }
    }
    Ok(leads)
}

/// A monomial in each lane.
struct Monomials {
    /// The variables that occur, each with the lanes that have it.
    factors: Vec<(Variable, Lanes)>,
    used: Lanes,
}

impl Monomials {
    fn new(monomials: &[Factors]) -> Monomials {
        let mut factors = FxHashMap::<Variable, Lanes>::default();
        let mut used = Lanes::default();
        for (lane, monomial) in monomials.iter().enumerate() {
            bits::flip(&mut used, lane);
            monomial.iter().for_each(|&variable| bits::flip(factors.entry(variable).or_default(), lane));
        }
        Monomials { factors: factors.into_iter().collect(), used }
    }

    fn at(&self, point: &Point) -> Lanes {
        let mut values = self.used;
        for (variable, lanes) in &self.factors {
            let if_zero = u64::from(point.get(*variable)).wrapping_sub(1);
            values.iter_mut().zip(lanes).for_each(|(value, lanes)| *value &= !(lanes & if_zero));
        }
        values
    }
}

/// A class where the functions' values are either known or wanted.
#[derive(Clone, Copy, Default)]
struct Node {
    class: u32,
    known: bool,
    value: Lanes,
}

/// Interpolates the known values, of which there is at least one, and fills in the others. The coefficients come in the
/// order in which `list_standard` lists the monomials of the known classes.
fn interpolate(levels: &[Level], nodes: &mut [Node], coefficients: &mut Vec<Lanes>) -> Result<(), Stop> {
    control::check()?;
    control::check_stack()?;
    let mut known = nodes.iter().filter(|node| node.known).map(|node| node.value);
    if let (Some(constant), None) = (known.next(), known.next()) {
        coefficients.push(constant);
        nodes.iter_mut().for_each(|node| node.value = constant);
        return Ok(());
    }
    let (level, below) = levels.split_last().expect("two classes differ in some variable");
    let are_siblings = |left: &Node, right: &Node| level.parent(left.class) == level.parent(right.class);

    let mut slopes = Vec::new();
    for family in nodes.chunk_by(are_siblings) {
        let mut last = family[family.len() - 1];
        if level.is_one(last.class) {
            let known = family.len() == 2 && family[0].known && last.known;
            bits::add_lanes(&mut last.value, &family[0].value);
            let value = if known { last.value } else { Lanes::default() };
            slopes.push(Node { class: level.parent(last.class), known, value });
        }
    }
    if slopes.iter().any(|slope| slope.known) {
        interpolate(below, &mut slopes, coefficients)?;
    }

    // From here on a node holds only its share of x·slope, until the base is added back.
    let mut slopes = slopes.into_iter();
    let mut bases = Vec::with_capacity(nodes.len());
    for family in nodes.chunk_by_mut(are_siblings) {
        let mut base = Node { class: level.parent(family[0].class), ..Node::default() };
        for node in family {
            let slope = if level.is_one(node.class) { slopes.next() } else { None };
            let share = slope.map_or(Lanes::default(), |slope| slope.value);
            if node.known {
                (base.known, base.value) = (true, node.value);
                bits::add_lanes(&mut base.value, &share);
            }
            node.value = share;
        }
        bases.push(base);
    }
    drop(slopes);
    interpolate(below, &mut bases, coefficients)?;
    for (family, base) in nodes.chunk_by_mut(are_siblings).zip(bases) {
        family.iter_mut().for_each(|node| bits::add_lanes(&mut node.value, &base.value));
    }
    Ok(())
}
