//! Between integers and lists of bits, in an S-box's bit order.

use dashu_int::ops::BitTest;
use dashu_int::{IBig, UBig};

use super::SBoxObject;
use super::object::scripted;
use crate::algebra::{Element, Ring};
use crate::control;
use crate::library::boolean::Entries;
use crate::library::rings::ElementObject;
use crate::runtime::{Result, Value, builtins, fail};

thread_local! {
    static BITS: [Value; 2] = [0, 1].map(|bit| Ring::gf2().member(Element::Word(bit)).into());
}

fn integer_of(value: &Value) -> Result<IBig> {
    match (value.as_big(), value.downcast::<ElementObject>()) {
        (Some(number), _) => Ok(number),
        (_, Some(bit)) if bit.ring == Ring::gf2() => Ok(bit.element()?.word().into()),
        _ => scripted("_integer")?.call(std::slice::from_ref(value))?.extract("a bit"),
    }
}

builtins!(
    pub static METHODS: Builtins;

    /// The bits of `x` over GF(2), padded to `n`. Without `n`, a square S-box pads to its own size.
    ///
    /// sbx: SBox(range(8)).to_bits(3)
    /// [0, 1, 1]
    pub fn to_bits(this: &SBoxObject, x: &Value, n: Option<usize>) -> Result<Vec<Value>> {
        let Ok(number) = UBig::try_from(integer_of(x)?) else { fail!(ValueError, "a negative number has no bits") };
        let size = Some(this.sbox.input_bits()).filter(|&size| size == this.sbox.output_bits());
        let length = n.or(size).unwrap_or(0).max(number.bit_len());
        control::reserve::<Value>(length)?;
        let places = (0..length).map(|index| if this.big_endian { length - 1 - index } else { index });
        Ok(BITS.with(|bits| places.map(|place| bits[usize::from(number.bit(place))].clone()).collect()))
    }

    /// The integer of the bits `x`. Padding them to `n` bits does not change it.
    ///
    /// sbx: SBox(range(8)).from_bits([0, 1, 1])
    /// 3
    pub fn from_bits(this: &SBoxObject, x: Entries, _n: Option<usize>) -> Result<Value> {
        let (x, mut number) = (x.0, IBig::ZERO);
        for index in 0..x.len() {
            control::check()?;
            number = (number << 1) + integer_of(&x[if this.big_endian { index } else { x.len() - 1 - index }])?;
        }
        Ok(Value::integer(number))
    }
);
