//! The methods that compare an S-box with others.

use super::SBoxObject;
use crate::crypto::equivalence::{self, Likeness, Maps};
use crate::crypto::sbox::SBox;
use crate::runtime::{Dict, Result, Value, builtins, fail};

fn table(this: &SBoxObject) -> Vec<u32> {
    this.sbox.table().iter().map(|&entry| entry.into()).collect()
}

fn maps_between(this: &SBoxObject, other: &SBoxObject, maps: Maps) -> Result<Value> {
    for (sbox, name) in [(this, "this S-box"), (other, "the other S-box")] {
        if !sbox.sbox.is_permutation() {
            fail!(TypeError, "equivalence is decided for permutations, and {name} is not one");
        }
    }
    let Some(found) = equivalence::find(&table(this), &table(other), maps)? else { return Ok(Value::None) };
    let sbox = |table: Vec<u32>| SBox::new(table.into_iter().map(|entry| entry as u16).collect());
    Ok((this.like(sbox(found.inner)?), this.like(sbox(found.outer)?)).into())
}

builtins!(
    pub static METHODS: Builtins;

    /// Linear permutations `(inner, outer)` with `other(x) == outer(S(inner(x)))`, or `None` if there are none.
    ///
    /// sbx: SBox(0, 1, 2, 3).linear_equivalence(SBox(1, 0, 3, 2)) is None
    /// True
    fn linear_equivalence(this: &SBoxObject, other: &SBoxObject) -> Result<Value> {
        maps_between(this, other, Maps::Linear)
    }

    /// Affine permutations `(inner, outer)` with `other(x) == outer(S(inner(x)))`, or `None` if there are none.
    ///
    /// sbx: SBox(0, 1, 2, 3).affine_equivalence(SBox(1, 0, 3, 2))
    /// ((0, 1, 2, 3), (1, 0, 3, 2))
    fn affine_equivalence(this: &SBoxObject, other: &SBoxObject) -> Result<Value> {
        maps_between(this, other, Maps::Affine)
    }

    /// A dict from names in the catalogue to 'equal' or, for a permutation, 'affine equivalent'.
    ///
    /// sbx: SBox(12, 5, 6, 11, 9, 0, 10, 13, 3, 14, 15, 8, 4, 7, 1, 2).identify()['PRESENT']
    /// 'equal'
    fn identify(this: &SBoxObject) -> Result<Dict> {
        let found = Dict::new();
        for (name, likeness) in equivalence::identify(&table(this))? {
            found
                .set_text(&name.into(), if likeness == Likeness::Equal { "equal" } else { "affine equivalent" }.into());
        }
        Ok(found)
    }
);
