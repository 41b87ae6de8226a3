//! Systems to test with.

use fastrand::Rng;

pub use crate::solve::hardness::shuffled;
use crate::solve::point::Point;
use crate::solve::system::{Equation, System, Variable};

type Terms = Vec<Vec<Variable>>;

pub fn system(variable_count: usize, equations: impl IntoIterator<Item = Terms>) -> System {
    System { variable_count, equations: equations.into_iter().map(Equation::sum_of).collect() }
}

pub fn random_point(random: &mut Rng, variable_count: usize) -> Point {
    Point::from_fn(variable_count, |_| random.bool())
}

/// Changes constant terms so that `point` is a solution.
pub fn plant(system: &mut System, point: &Point) {
    for equation in system.equations.iter_mut().filter(|equation| !equation.holds_at(point)) {
        *equation = Equation::sum_of(equation.monomials().chain([&[][..]]));
    }
}

/// Anything small: sparse or dense, local or spread out, with constants, unused variables and contradictions.
pub fn assorted(random: &mut Rng, variable_count: usize) -> System {
    let (most_terms, most_degree, reach) = (random.usize(2..14), random.usize(1..6), random.u32(2..16));
    let count = variable_count as Variable;
    let equations: Vec<Terms> = (0..random.usize(..=variable_count + 2))
        .map(|_| {
            let start = random.u32(..count.max(1));
            let degree = random.usize(1..=most_degree).min(variable_count);
            let term_count = random.usize(..=most_terms);
            let mut term = |_| (0..random.usize(..=degree)).map(|_| (start + random.u32(..reach)) % count).collect();
            (0..term_count).map(&mut term).collect()
        })
        .collect();
    let mut system = system(variable_count, equations);
    if random.u8(..4) > 0 {
        plant(&mut system, &random_point(random, variable_count));
    }
    system
}

pub fn dense_quadratic(random: &mut Rng, variable_count: usize, equation_count: usize) -> System {
    let pairs = (0..variable_count as Variable).flat_map(|i| (0..=i).map(move |j| vec![i, j]));
    system(variable_count, (0..equation_count).map(|_| pairs.clone().filter(|_| random.bool()).collect()))
}

/// A byte `y`, its powers up to `x = y^bytes`, and `x y = 1` but for the lowest bit.
pub fn power_chain(bytes: Variable) -> System {
    let product = |left: Variable, right: Variable, bit: u32| -> Terms {
        let power = |exponent| (0..exponent).fold(1u32, |p, _| if p & 0x80 == 0 { p << 1 } else { p << 1 ^ 0x11B });
        let pairs = (0..64).map(|pair| (pair / 8, pair % 8)).filter(|(i, j)| power(i + j) >> bit & 1 == 1);
        pairs.map(|(i, j)| vec![8 * left + i, 8 * right + j]).collect()
    };
    let inverse = (1..8).map(|bit| product(0, bytes - 1, bit));
    let powers = (8..8 * bytes).map(|v| [product(v / 8 - 1, 0, v % 8), vec![vec![v]]].concat());
    system(8 * bytes as usize, inverse.chain(powers))
}

const SBOX: [usize; 16] = [12, 5, 6, 11, 9, 0, 10, 13, 3, 14, 15, 8, 4, 7, 1, 2];

/// A basis of the quadratic relations between the S-box's input, variables 0 to 3, and its output.
fn sbox_relations() -> Vec<Terms> {
    let monomials: Vec<usize> = (0..256usize).filter(|mask| mask.count_ones() <= 2).collect();
    let (mut pivots, mut relations) = (Vec::<(u16, u64)>::new(), Vec::new());
    for (index, &mask) in monomials.iter().enumerate() {
        let values = (0..16).map(|x| u16::from((x | SBOX[x] << 4) & mask == mask) << x).sum();
        let (values, sum) = pivots.iter().fold((values, 1 << index), |row, pivot| {
            if row.0 ^ pivot.0 < row.0 { (row.0 ^ pivot.0, row.1 ^ pivot.1) } else { row }
        });
        if values == 0 {
            let masks = (0..monomials.len()).filter(|index| sum >> index & 1 == 1).map(|index| monomials[index]);
            relations.push(masks.map(|mask| (0..8).filter(|bit| mask >> bit & 1 == 1).collect()).collect());
        } else {
            pivots.push((values, sum));
        }
    }
    relations
}

/// A 16-bit substitution-permutation network.
pub struct Cipher {
    pub rounds: usize,
}

impl Cipher {
    fn key_bit(round: usize, bit: usize) -> usize {
        (bit + 3 * round) % 16
    }

    fn source_of(bit: usize) -> usize {
        4 * (bit % 4) + bit / 4
    }

    pub fn encrypt(&self, key: u16, text: u16) -> u16 {
        (0..self.rounds).fold(text, |state, round| {
            let mixed = usize::from(state ^ key.rotate_right(Cipher::key_bit(round, 0) as u32));
            let boxed: usize = [0, 4, 8, 12].map(|shift| SBOX[mixed >> shift & 15] << shift).iter().sum();
            (0..16).map(|bit| ((boxed >> Cipher::source_of(bit) & 1) as u16) << bit).sum()
        })
    }

    /// Key recovery from these texts and their encryptions. The key is variables 0 to 15.
    pub fn attack(&self, key: u16, texts: &[u16]) -> System {
        let relations = sbox_relations();
        let constant = |word: u16, bit: usize| vec![vec![]; usize::from(word >> bit & 1)];
        let mut equations: Vec<Terms> = Vec::new();
        let mut fresh = 16;
        for &text in texts {
            let mut state: Vec<Terms> = (0..16).map(|bit| constant(text, bit)).collect();
            for round in 0..self.rounds {
                (0..16).for_each(|bit| state[bit].push(vec![Cipher::key_bit(round, bit) as Variable]));
                let outputs: Vec<Terms> = (fresh..fresh + 16).map(|variable| vec![vec![variable]]).collect();
                fresh += 16;
                for (inputs, outputs) in state.chunks(4).zip(outputs.chunks(4)) {
                    let wires = [inputs, outputs].concat();
                    equations.extend(relations.iter().map(|relation| expand(relation, &wires)));
                }
                state = (0..16).map(|bit| outputs[Cipher::source_of(bit)].clone()).collect();
            }
            equations.extend((0..16).map(|bit| [&state[bit][..], &constant(self.encrypt(key, text), bit)].concat()));
        }
        system(fresh as usize, equations)
    }
}

/// The polynomial with each variable replaced by its wire.
fn expand(polynomial: &Terms, wires: &[Terms]) -> Terms {
    let times = |product: Terms, &factor: &Variable| -> Terms {
        product
            .iter()
            .flat_map(|left| wires[factor as usize].iter().map(move |right| [&left[..], right].concat()))
            .collect()
    };
    polynomial.iter().flat_map(|monomial| monomial.iter().fold(vec![vec![]], times)).collect()
}
