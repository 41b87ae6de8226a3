//! The loops under `binascii` and `base64`.

use crate::control;
use crate::library::Exports;
use crate::runtime::{Bytes, Result, Value, builtins, fail};

pub static EXPORTS: Exports = Exports { functions: &[FUNCTIONS], types: &[] };

builtins!(
    static FUNCTIONS: Builtins;

    /// The same bits in digits of another width. Bits that are left over are filled with zeros, or dropped.
    fn _regroup(digits: &Bytes, old_width: usize, new_width: usize, fill: bool) -> Result<Value> {
        if ![old_width, new_width].iter().all(|width| (1..=8).contains(width)) {
            fail!(ValueError, "a digit has from 1 to 8 bits");
        }
        let digits = digits.data.borrow();
        control::reserve::<u8>(digits.len() * old_width / new_width)?;
        let (mut regrouped, mut held, mut count) = (Vec::new(), 0u32, 0);
        for &digit in digits.iter() {
            control::check()?;
            (held, count) = (held << old_width | u32::from(digit), count + old_width);
            while count >= new_width {
                count -= new_width;
                regrouped.push((held >> count) as u8);
                held &= (1 << count) - 1;
            }
        }
        regrouped.extend((fill && count > 0).then(|| (held << (new_width - count)) as u8));
        Ok(Value::bytes(regrouped))
    }

    /// CRC-32, continued from an earlier checksum.
    fn _checksum(data: &Bytes, start: i64) -> Value {
        let mut state = crc32fast::Hasher::new_with_initial(start as u32);
        state.update(&data.data.borrow());
        Value::int(state.finalize().into())
    }
);
