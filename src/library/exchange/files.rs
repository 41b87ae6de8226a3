//! From text to systems, and back.

use super::clauses::Clauses;
use crate::algebra::boolean::{BooleanPolynomial, BooleanRing, TermOrder};
use crate::control;
use crate::library::boolean::{Equations, Parent};
use crate::runtime::{Error, Result, Value, builtins, error, fail};
use crate::solve::exchange::{Content, Fault, Format, NamedSystem, writing};
use crate::solve::system::{Equation, System, Variable};

impl From<Fault> for Error {
    fn from(fault: Fault) -> Error {
        match fault {
            Fault::Malformed { line, cause } => error!(ValueError, "line {line}: {cause}"),
            Fault::Stopped(stop) => stop.into(),
        }
    }
}

/// The ring and a sequence of its polynomials.
pub fn ring_and_sequence(NamedSystem { system, names }: NamedSystem) -> Result<(Value, Value)> {
    let ring = Parent::of(&BooleanRing::new(names, TermOrder::Lex));
    let polynomial = |equation: Equation| {
        control::check()?;
        Ok(ring.polynomial(equation.monomials().map(|monomial| monomial.iter().copied())))
    };
    let polynomials = system.equations.into_iter().map(polynomial).collect::<Result<_>>()?;
    Ok((ring.in_tower().clone().into(), Equations { ring, polynomials }.to_sequence(false)))
}

builtins!(
    pub static FUNCTIONS: Builtins;

    /// The clauses in a DIMACS text, or the ring and the polynomials in another.
    ///
    /// sbx: import _exchange; _exchange.parse('a, b\na*b + 1')[1]
    /// [a*b + 1]
    fn parse(
        text: &str,
        format: Option<&str>,
        #[default("")] ending: &str,
        #[default(true)] is_strict: bool,
    ) -> Result<Value> {
        let format = match format.map(|name| Format::NAMES.iter().find(|known| known.0 == name).ok_or(name)) {
            None => Format::of(text, ending),
            Some(Ok(known)) => known.1,
            Some(Err(other)) => {
                let names = Format::NAMES.map(|known| known.0).join("', '");
                fail!(ValueError, "the formats that can be read are '{names}', not '{other}'")
            }
        };
        Ok(match format.read(text, is_strict)? {
            Content::Polynomials(source) => ring_and_sequence(source)?.into(),
            Content::Clauses(cnf) => Clauses::new(cnf).into(),
        })
    }

    /// The text of a system.
    ///
    /// sbx: B.<a,b> = BooleanPolynomialRing()
    /// sbx: import _exchange; _exchange.render([a + 1], 'dimacs', False)
    /// 'c var 1 a\nc var 2 b\np cnf 2 1\n1 0\n'
    fn render(system: Equations, format: &str, xor: bool) -> Result<String> {
        let names = system.ring.names().to_vec();
        let in_order = |polynomial: &BooleanPolynomial| {
            let mut equation = Equation::default();
            polynomial.ordered_monomials().into_iter().for_each(|monomial| equation.push(monomial.variables()));
            equation
        };
        let equations = system.polynomials.iter().map(in_order).collect();
        let source = NamedSystem { system: System { variable_count: names.len(), equations }, names };
        Ok(match format {
            "dimacs" => writing::dimacs(&source, xor),
            _ if xor => fail!(ValueError, "only the format 'dimacs' has XOR lines"),
            "plain" => writing::plain(&source),
            "anf" => writing::anf(&source),
            "magma" => writing::magma(&source),
            "msolve" => writing::msolve(&source),
            _ => fail!(ValueError, "the formats are 'plain', 'anf', 'dimacs', 'magma' and 'msolve', not '{format}'"),
        }?)
    }

    /// The variables of the system's ring.
    ///
    /// sbx: B.<a,b> = BooleanPolynomialRing()
    /// sbx: import _exchange; _exchange.ring_variables([a + 1])
    /// (a, b)
    fn ring_variables(system: Equations) -> Value {
        system.ring.variable_tuple((0..system.ring.variable_count() as Variable).collect())
    }

    /// The position of the first polynomial that is not zero where just the variables with these DIMACS numbers are 1.
    ///
    /// sbx: B.<a,b> = BooleanPolynomialRing()
    /// sbx: import _exchange; _exchange.first_failing([a + 1, a*b + 1], [1])
    /// 1
    fn first_failing(system: Equations, ones: &Value) -> Result<Option<Value>> {
        let is_one = |index: usize| ones.contains(&Value::size(index + 1));
        let values = (0..system.ring.variable_count()).map(is_one).collect::<Result<Vec<bool>>>()?;
        Ok(system.polynomials.iter().position(|it| it.evaluate(|variable| values[variable as usize])).map(Value::size))
    }
);
