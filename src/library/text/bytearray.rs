//! What only a `bytearray` can do.

use std::cell::RefCell;
use std::rc::Rc;

use super::bytes::{collect, contents, parse_hex};
use crate::control;
use crate::runtime::{Bytes, FromValue, Given, Result, Value, builtins, fail};

/// The contents of a `bytearray`, never of `bytes`.
struct Buffer<'a>(&'a RefCell<Vec<u8>>);

impl<'a> FromValue<'a> for Buffer<'a> {
    fn expected() -> &'static str {
        "a bytearray"
    }

    fn from_value(value: &'a Value) -> Result<Option<Self>> {
        Ok(<&Bytes>::from_value(value)?.filter(|bytes| bytes.mutable).map(|bytes| Buffer(&bytes.data)))
    }
}

fn bytearray(data: Vec<u8>) -> Value {
    Value::Bytes(Rc::new(Bytes::new(data, true)))
}

builtins!(
    pub static CONSTRUCTOR: Builtins;

    /// Bytes that can be changed; made as `bytes` are.
    ///
    /// sbx: state = bytearray(2); state[0] = 0x41; state
    /// bytearray(b'A\x00')
    #[name("bytearray")]
    fn construct(source: Given, encoding: Option<&str>, errors: Option<&str>) -> Result<Value> {
        contents(source, encoding, errors).map(bytearray)
    }
);

builtins!(
    pub static METHODS: Builtins;

    /// Replaces the contents, for the `__init__` of a subclass.
    #[name("__init__")]
    fn initialise(this: Buffer, source: Given, encoding: Option<&str>, errors: Option<&str>) -> Result<()> {
        this.0.replace(contents(source, encoding, errors)?);
        Ok(())
    }

    /// The bytearray that these hexadecimal digits spell.
    ///
    /// sbx: bytes.fromhex('6b 65 79')
    /// b'key'
    #[kind(Static)]
    fn fromhex(string: &str) -> Result<Value> {
        parse_hex(string).map(bytearray)
    }

    /// Adds a byte at the end.
    ///
    /// sbx: data = bytearray(b'abc')
    /// sbx: data.append(100); data
    /// bytearray(b'abcd')
    fn append(this: Buffer, item: &Value) -> Result<()> {
        let byte = item.to_byte()?;
        Ok(control::push(&mut this.0.borrow_mut(), byte)?)
    }

    /// Adds bytes at the end.
    ///
    /// sbx: data = bytearray(b'abc')
    /// sbx: data.extend(b'de'); data
    /// bytearray(b'abcde')
    fn extend(this: Buffer, items: &Value) -> Result<()> {
        let data = collect(items)?;
        this.0.borrow_mut().extend(data);
        Ok(())
    }

    /// Puts a byte before the one at `index`.
    ///
    /// sbx: data = bytearray(b'abc')
    /// sbx: data.insert(0, 122); data
    /// bytearray(b'zabc')
    fn insert(this: Buffer, index: i64, item: &Value) -> Result<()> {
        let (byte, mut data) = (item.to_byte()?, this.0.borrow_mut());
        let length = data.len() as i64;
        data.insert(if index < 0 { index + length } else { index }.clamp(0, length) as usize, byte);
        Ok(())
    }

    /// Takes out the byte at `index`.
    ///
    /// sbx: data = bytearray(b'abc')
    /// sbx: data.pop()
    /// 99
    fn pop(this: Buffer, #[default(-1)] index: i64) -> Result<Value> {
        let mut data = this.0.borrow_mut();
        let length = data.len() as i64;
        if data.is_empty() {
            fail!(IndexError, "pop from empty bytearray");
        } else if !(-length..length).contains(&index) {
            fail!(IndexError, "pop index out of range");
        }
        Ok(Value::int(data.remove(index.rem_euclid(length) as usize).into()))
    }

    /// Takes out the first byte of this value.
    ///
    /// sbx: data = bytearray(b'abc')
    /// sbx: data.remove(98); data
    /// bytearray(b'ac')
    fn remove(this: Buffer, value: &Value) -> Result<()> {
        let (byte, mut data) = (value.to_byte()?, this.0.borrow_mut());
        let Some(at) = memchr::memchr(byte, &data) else { fail!(ValueError, "value not found in bytearray") };
        data.remove(at);
        Ok(())
    }

    /// Reverses the bytes in place.
    ///
    /// sbx: data = bytearray(b'abc')
    /// sbx: data.reverse(); data
    /// bytearray(b'cba')
    fn reverse(this: Buffer) {
        this.0.borrow_mut().reverse();
    }

    /// Takes out every byte.
    ///
    /// sbx: data = bytearray(b'abc')
    /// sbx: data.clear(); data
    /// bytearray(b'')
    fn clear(this: Buffer) {
        this.0.borrow_mut().clear();
    }

    /// Another bytearray with the same contents.
    ///
    /// sbx: data = bytearray(b'abc')
    /// sbx: data.copy()
    /// bytearray(b'abc')
    fn copy(this: Buffer) -> Value {
        bytearray(this.0.borrow().clone())
    }
);
