//! Stand-ins for Sage's symbolic variables, which scripts use to spell polynomials.

use crate::algebra::{Member, Ring};
use crate::library::exports::global;
use crate::library::rings::names_from;
use crate::runtime::{Rest, Result, Value, builtins, context};

builtins!(
    pub static GLOBALS: Builtins;

    /// The generator of `ZZ['x']`, until the script gives the name another meaning.
    ///
    /// sbx: GF(8, 'a', modulus=x^3 + x^2 + 1).modulus()
    /// x^3 + x^2 + 1
    #[name("x")]
    #[kind(Property)]
    fn indeterminate() -> Result<Member> {
        let ring = Ring::integers().polynomials("x")?;
        Ok(ring.member(ring.generator(0)?))
    }

    /// Defines global variables as the generators of one polynomial ring over the integers.
    ///
    /// sbx: var('t')
    /// t
    /// sbx: (t + 1)^2
    /// t^2 + 2*t + 1
    fn var(names: Rest) -> Result<Value> {
        let mut words = Vec::new();
        for argument in names.iter() {
            for part in if argument.as_str().is_some() { vec![argument.clone()] } else { argument.to_vec()? } {
                words.extend(part.str()?.replace(',', " ").split_whitespace().map(Value::from));
            }
        }
        let words = Value::list(words);
        let names = names_from(&words, None)?;
        let ring = global("PolynomialRing")?.unwrap_or_default().call(&[Ring::integers().into(), words])?;
        let generators = ring.attribute(&"gens".into())?.call(&[])?.to_vec()?;
        for (name, generator) in names.iter().zip(&generators) {
            context::globals().set_str(name, generator.clone());
        }
        Ok(if let [only] = &generators[..] { only.clone() } else { Value::tuple(generators) })
    }
);
