//! `sage.matrix.berlekamp_massey`.

use crate::algebra::kinds::Integers;
use crate::algebra::polynomials::shortest_recurrence;
use crate::algebra::{Member, Ring};
use crate::library::Exports;
use crate::runtime::{Result, Value, builtins, fail};

pub static RECURRENCE_MODULE: Exports = Exports { functions: &[GLOBALS, INTERNALS], types: &[] };

builtins!(
    pub static GLOBALS: Builtins;

    /// The minimal polynomial of a linear recurrence, from an even number of its terms. Its degree is the linear
    /// complexity.
    ///
    /// sbx: berlekamp_massey([2, 1, 3, 4, 7, 11])
    /// x^2 - x - 1
    fn berlekamp_massey(a: Vec<Value>) -> Result<Member> {
        if a.len() % 2 == 1 {
            fail!(ValueError, "argument must have an even number of terms");
        }
        of_any_length(a)
    }
);

builtins!(
    static INTERNALS: Builtins;

    /// As `berlekamp_massey`, for any number of terms.
    ///
    /// sbx: sage.matrix.berlekamp_massey._shortest_recurrence([1, 3, 9])
    /// x - 3
    #[name("_shortest_recurrence")]
    fn of_any_length(terms: Vec<Value>) -> Result<Member> {
        let terms = terms.iter().map(|term| term.extract("a term")).collect::<Result<Vec<Member>>>()?;
        let mut field = Ring::integers();
        for term in &terms {
            if term.ring != field {
                field = term.common_ring("a recurrence", &field.member(field.zero()))?;
            }
        }
        let field = if field.is::<Integers>() { Ring::rationals() } else { field };
        let terms = terms.iter().map(|term| Ok(term.to(&field)?)).collect::<Result<Vec<_>>>()?;
        Ok(field.polynomials("x")?.member(shortest_recurrence(&field, &terms)?))
    }
);
