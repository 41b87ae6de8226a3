//! Which variables occur in which equations.

use super::system::{System, Variable};

pub struct Incidence {
    variables: Lists,
    equations: Lists,
}

/// List `i` is `items[starts[i]..starts[i + 1]]`.
struct Lists {
    items: Vec<u32>,
    starts: Vec<usize>,
}

impl Lists {
    #[inline]
    fn get(&self, index: u32) -> &[u32] {
        &self.items[self.starts[index as usize]..self.starts[index as usize + 1]]
    }
}

impl Incidence {
    pub fn new(system: &System) -> Incidence {
        let mut variables = Lists { items: Vec::new(), starts: vec![0] };
        let mut last_seen_in = vec![usize::MAX; system.variable_count];
        let mut starts = vec![0; system.variable_count + 1];
        for (index, equation) in system.equations.iter().enumerate() {
            for &variable in equation.factors() {
                if std::mem::replace(&mut last_seen_in[variable as usize], index) != index {
                    variables.items.push(variable);
                    starts[variable as usize] += 1;
                }
            }
            variables.starts.push(variables.items.len());
        }
        // The counts become ends, and then starts as each list fills from the back.
        (1..starts.len()).for_each(|variable| starts[variable] += starts[variable - 1]);
        let mut items = vec![0; variables.items.len()];
        for equation in (0..system.equations.len() as u32).rev() {
            for &variable in variables.get(equation) {
                starts[variable as usize] -= 1;
                items[starts[variable as usize]] = equation;
            }
        }
        Incidence { variables, equations: Lists { items, starts } }
    }

    /// Without repeats, in no particular order.
    #[inline]
    pub fn variables_of(&self, equation: u32) -> &[Variable] {
        self.variables.get(equation)
    }

    /// In increasing order.
    #[inline]
    pub fn equations_of(&self, variable: Variable) -> &[u32] {
        self.equations.get(variable)
    }
}
