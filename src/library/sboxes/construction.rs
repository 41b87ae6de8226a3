//! `SBox(…)`

use super::object::{SBoxObject, scripted};
use crate::crypto::sbox::{MAX_BITS, SBox};
use crate::library::modules;
use crate::library::rings::ElementObject;
use crate::runtime::{Keywords, Kind, Rest, Result, Value, builtins, error, fail};

/// `None` if some entry is not yet an integer of 16 bits.
fn plain_table(entries: &[Value]) -> Option<(Vec<u16>, Kind)> {
    let (mut table, mut joint) = (Vec::with_capacity(entries.len()), Kind::Python);
    for entry in entries {
        let Value::Int(number, kind) = entry else { return None };
        table.push(u16::try_from(*number).ok()?);
        joint = joint.join(*kind);
    }
    Some((table, joint))
}

fn table_of(entries: &[Value]) -> Result<(Vec<u16>, Kind)> {
    if let Some(table) = plain_table(entries) {
        return Ok(table);
    }
    let convert = scripted("_entry")?;
    let entry = |entry: &Value| {
        let number = convert.call(std::slice::from_ref(entry))?;
        match number.as_wide().and_then(|(number, _)| u16::try_from(number).ok()) {
            Some(number) => Ok(number),
            None => fail!(ValueError, "an S-box's entries are from 0 to 2^{MAX_BITS} - 1, not {}", number.repr()?),
        }
    };
    Ok((entries.iter().map(entry).collect::<Result<_>>()?, Kind::Sage))
}

fn table_from(source: &Value) -> Result<(Vec<u16>, Kind)> {
    if let Value::List(list) = source
        && let Some(table) = plain_table(&list.borrow())
    {
        return Ok(table);
    }
    if source.downcast::<ElementObject>().is_some() {
        return table_of(&scripted("_values")?.call(std::slice::from_ref(source))?.to_vec()?);
    }
    match source.plain() {
        Value::Dict(dict) => {
            let missing = |input| error!(ValueError, "the keys of a table are its inputs, and {input} is missing");
            let output = |input| dict.get(&Value::size(input))?.ok_or_else(|| missing(input));
            return table_from(&(0..dict.len()).map(output).collect::<Result<Vec<_>>>()?.into());
        }
        Value::Set(_) => fail!(TypeError, "a set has no order, so it is no lookup table"),
        _ => {}
    }
    // The source may be endless.
    let entries = source.iterate()?.take((1 << MAX_BITS) + 1).collect::<Result<Vec<_>>>()?;
    if entries.len() > 1 << MAX_BITS {
        fail!(ValueError, "an S-box has at most {MAX_BITS} input bits");
    }
    table_of(&entries)
}

builtins!(
    pub static CONSTRUCTOR: Builtins;

    /// An S-box, from its table (a list, or a dict by input) or from a polynomial over GF(2^n).
    /// Entries are integers or field elements.
    ///
    /// Lists of bits begin with the most significant one unless `big_endian` is false. The output is as wide as the
    /// largest entry unless `output_size` says more.
    ///
    /// sbx: S = SBox(1, 3, 0, 2); S(1), S([1, 1])
    /// (3, [1, 0])
    #[name("SBox")]
    fn sbox(
        entries: Rest,
        #[default(true)] big_endian: bool,
        output_size: Option<usize>,
        named: Keywords,
    ) -> Result<SBoxObject> {
        if let Some((name, _)) = named.0.iter().find(|(name, _)| &***name != "S") {
            fail!(TypeError, "SBox() got an unexpected keyword argument '{}'", &***name);
        }
        let (table, kind) = match (entries.0, named.0.first()) {
            ([], None) => fail!(TypeError, "no lookup table provided"),
            ([source], None) | ([], Some(&(_, source))) => table_from(source)?,
            (entries, None) => table_of(entries)?,
            _ => fail!(TypeError, "SBox() got two lookup tables"),
        };
        if table.len() == 1 {
            fail!(ValueError, "an S-box has at least one input bit, so two entries");
        }
        let sbox = SBox::new(table)?;
        let width = output_size.unwrap_or(sbox.output_bits());
        Ok(SBoxObject::new(sbox.with_output_bits(width)?, big_endian, kind))
    }
);

builtins!(
    pub static GLOBALS: Builtins;

    /// The module of `SBox` and of small-scale AES.
    ///
    /// sbx: mq.SBox(1, 0)
    /// (1, 0)
    #[kind(Property)]
    fn mq() -> Result<Value> {
        modules::import("sage.crypto.mq")
    }
);
