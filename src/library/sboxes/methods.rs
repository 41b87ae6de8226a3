//! The methods of an S-box that need no table of statistics.

use super::SBoxObject;
use crate::runtime::{Result, Value, builtins, error};

builtins!(
    pub static METHODS: Builtins;

    /// The number of input bits.
    ///
    /// sbx: SBox(0, 1, 1, 0).input_size()
    /// 2
    fn input_size(this: &SBoxObject) -> Value {
        Value::size(this.sbox.input_bits())
    }

    /// The number of output bits.
    ///
    /// sbx: SBox(0, 1, 1, 0).output_size()
    /// 1
    fn output_size(this: &SBoxObject) -> Value {
        Value::size(this.sbox.output_bits())
    }

    /// Whether lists of bits begin with the most significant one.
    #[name("_big_endian")]
    #[kind(Property)]
    fn big_endian(this: &SBoxObject) -> bool {
        this.big_endian
    }

    /// Whether input and output are equally wide and no output is repeated.
    ///
    /// sbx: SBox(1, 3, 0, 2).is_permutation()
    /// True
    fn is_permutation(this: &SBoxObject) -> bool {
        this.sbox.inverse().is_some()
    }

    /// The S-box that undoes this permutation.
    ///
    /// sbx: SBox(1, 3, 0, 2).inverse()
    /// (2, 0, 3, 1)
    fn inverse(this: &SBoxObject) -> Result<SBoxObject> {
        Ok(this.like(this.sbox.inverse().ok_or_else(|| error!(TypeError, "S-Box must be a permutation"))?))
    }
);
