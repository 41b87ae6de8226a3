//! The methods of an S-box that tell its shape and properties.

use super::SBoxObject;
use super::statistics::integer;
use crate::control;
use crate::crypto::sbox::Table;
use crate::runtime::{Kind, Result, Value, builtins, error, fail};

fn require_square(this: &SBoxObject, property: &str) -> Result<()> {
    if this.sbox.input_bits() != this.sbox.output_bits() {
        fail!(TypeError, "{property} is only defined for self.input_size() == self.output_size()");
    }
    Ok(())
}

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
        this.sbox.is_permutation()
    }

    /// The S-box that undoes this permutation.
    ///
    /// sbx: SBox(1, 3, 0, 2).inverse()
    /// (2, 0, 3, 1)
    fn inverse(this: &SBoxObject) -> Result<SBoxObject> {
        let inverse = this.sbox.inverse().ok_or_else(|| error!(TypeError, "S-Box must be a permutation"))?;
        Ok(SBoxObject::new(inverse, this.big_endian, Kind::Python))
    }

    /// The number of input bits, under its old name.
    ///
    /// sbx: S = SBox(1, 2, 3, 0)
    /// sbx: S.m
    /// 2
    #[kind(Property)]
    fn m(this: &SBoxObject) -> Value {
        input_size(this)
    }

    /// The number of output bits, under its old name.
    ///
    /// sbx: S = SBox(1, 2, 3, 0)
    /// sbx: S.n
    /// 2
    #[kind(Property)]
    fn n(this: &SBoxObject) -> Value {
        output_size(this)
    }

    /// Whether the S-box is its own inverse.
    ///
    /// sbx: SBox(1, 0, 2, 3).is_involution()
    /// True
    fn is_involution(this: &SBoxObject) -> bool {
        this.sbox.inverse().is_some_and(|inverse| inverse == this.sbox)
    }

    /// The `x` with `S(x) == x`.
    ///
    /// sbx: SBox(1, 0, 2, 3).fixed_points()
    /// [2, 3]
    fn fixed_points(this: &SBoxObject) -> Vec<Value> {
        let points = this.sbox.table().iter().enumerate().filter(|&(input, &output)| input == usize::from(output));
        points.map(|(input, _)| Value::size(input)).collect()
    }

    /// Whether all outputs are equally frequent.
    ///
    /// sbx: SBox(0, 1, 1, 0).is_balanced()
    /// True
    fn is_balanced(this: &SBoxObject) -> bool {
        this.sbox.is_balanced()
    }

    /// Whether this square S-box is almost perfect nonlinear: of differential uniformity 2.
    ///
    /// sbx: SBox(0, 1, 3, 6, 7, 4, 5, 2).is_apn()
    /// True
    fn is_apn(this: &SBoxObject) -> Result<bool> {
        require_square(this, "APN function")?;
        Ok(this.uniformity(Table::Difference)? == 2)
    }

    /// Whether this square S-box has an odd size `m` and linearity `2^((m + 1)/2)`.
    ///
    /// sbx: SBox(0, 1, 3, 6, 7, 4, 5, 2).is_almost_bent()
    /// True
    fn is_almost_bent(this: &SBoxObject) -> Result<bool> {
        require_square(this, "almost bent function")?;
        let bits = this.sbox.input_bits();
        Ok(bits % 2 == 1 && this.uniformity(Table::Linear)? == 1 << (bits / 2))
    }

    /// Whether every component is bent.
    ///
    /// sbx: SBox(0, 0, 0, 1).is_bent()
    /// True
    fn is_bent(this: &SBoxObject) -> Result<bool> {
        let bits = this.sbox.input_bits();
        let is_possible = bits.is_multiple_of(2) && this.sbox.output_bits() <= bits / 2;
        Ok(is_possible && 2 * this.uniformity(Table::Linear)? == 1 << (bits / 2))
    }

    /// Whether the Walsh coefficients of each component are zero or of one magnitude.
    ///
    /// sbx: SBox(0, 1, 3, 6, 7, 4, 5, 2).is_plateaued()
    /// True
    fn is_plateaued(this: &SBoxObject) -> Result<bool> {
        Ok(this.sbox.is_plateaued()?)
    }

    /// The highest algebraic degree of a component.
    ///
    /// sbx: SBox(0, 2, 0, 3).max_degree()
    /// 2
    fn max_degree(this: &SBoxObject) -> Value {
        integer(this.sbox.highest_degree())
    }

    /// The lowest algebraic degree of a component; -1 if one is zero.
    ///
    /// sbx: SBox(0, 2, 0, 3).min_degree()
    /// 1
    fn min_degree(this: &SBoxObject) -> Value {
        integer(this.sbox.degree_spectrum().first().map_or(-1, |&(degree, _)| degree))
    }

    /// The least number of bits in which two different points `(x, S(x))` differ.
    ///
    /// sbx: SBox(0, 7, 3, 4).differential_branch_number()
    /// 3
    fn differential_branch_number(this: &SBoxObject) -> Result<Value> {
        Ok(Value::int(this.sbox.differential_branch_number()?.into()))
    }

    /// The least joint weight of an input mask and a nonzero output mask that have a bias.
    ///
    /// sbx: SBox(0, 1, 1, 0).linear_branch_number()
    /// 3
    fn linear_branch_number(this: &SBoxObject) -> Result<Value> {
        let least = this.sbox.linear_branch_number()?;
        Ok(Value::int(least.ok_or_else(|| error!(ValueError, "this S-box has no output bits"))?.into()))
    }

    /// The triples `(b, a, c)` with `b·(S(x) ^^ S(x ^^ a)) == c` for all `x`, where neither `a` nor `b` is zero.
    ///
    /// sbx: SBox(0, 0, 1, 1).linear_structures()
    /// [(1, 1, 0), (1, 2, 1), (1, 3, 1)]
    fn linear_structures(this: &SBoxObject) -> Result<Vec<Value>> {
        let structures = this.sbox.linear_structures()?;
        control::reserve::<[Value; 5]>(structures.len())?;
        Ok(structures.into_iter().map(|triple| Value::tuple(triple.map(|part| Value::int(part.into())))).collect())
    }

    /// Whether some component has a constant derivative.
    ///
    /// sbx: SBox(0, 0, 0, 1).has_linear_structure()
    /// False
    fn has_linear_structure(this: &SBoxObject) -> Result<bool> {
        Ok(this.sbox.has_linear_structure()?)
    }
);
