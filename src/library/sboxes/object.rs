//! The object for an S-box.

use std::cell::{Cell, OnceCell};
use std::rc::Rc;

use super::bits::{from_bits, to_bits};
use super::{SBOX, SCRIPTED_METHODS};
use crate::crypto::sbox::{SBox, Table};
use crate::library::boolean::Entries;
use crate::library::modules;
use crate::runtime::{
    Args, CompareOp, Dict, Iter, Kind, NativeType, Object, Result, Text, Value, combine_hashes, fail,
};

pub struct SBoxObject {
    pub sbox: SBox,
    /// Whether a list of bits begins with the most significant one.
    pub big_endian: bool,
    /// Entries come out as the kind of integer that went in.
    pub kind: Kind,
    uniformities: [Cell<Option<u32>>; Table::COUNT],
    /// What scripts have assigned, and the tables that they have asked for.
    attributes: OnceCell<Box<Dict>>,
}

impl From<SBox> for Value {
    fn from(sbox: SBox) -> Value {
        SBoxObject::new(sbox, true, Kind::Sage).into()
    }
}

/// A function of the module `sage.crypto.sbox`.
pub(super) fn scripted(name: &str) -> Result<Value> {
    modules::import("sage.crypto.sbox")?.attribute(&name.into())
}

impl SBoxObject {
    pub fn new(sbox: SBox, big_endian: bool, kind: Kind) -> SBoxObject {
        SBoxObject { sbox, big_endian, kind, uniformities: Default::default(), attributes: OnceCell::new() }
    }

    /// Another S-box with the bit order of this one.
    pub fn like(&self, sbox: SBox) -> SBoxObject {
        SBoxObject::new(sbox, self.big_endian, self.kind)
    }

    pub(super) fn attributes(&self) -> &Dict {
        self.attributes.get_or_init(Box::default)
    }

    #[inline]
    pub(super) fn uniformity(&self, table: Table) -> Result<u32> {
        let known = &self.uniformities[table as usize];
        let uniformity = known.get().map_or_else(|| self.sbox.uniformity(table), Ok)?;
        known.set(Some(uniformity));
        Ok(uniformity)
    }

    #[inline]
    fn entry(&self, input: usize) -> Value {
        Value::Int(self.sbox.table()[input].into(), self.kind)
    }

    #[inline]
    fn apply(&self, this: &Value, input: &Value) -> Result<Value> {
        match input {
            Value::Int(input, _) if (*input as usize) < self.sbox.table().len() => Ok(self.entry(*input as usize)),
            _ => self.apply_to_other(this, input),
        }
    }

    fn apply_to_other(&self, this: &Value, input: &Value) -> Result<Value> {
        let size = self.sbox.table().len() as i128;
        let is_word = match input {
            Value::List(bits) => bits.len() == self.sbox.input_bits(),
            Value::Tuple(bits) => bits.len() == self.sbox.input_bits(),
            _ => false,
        };
        match input.as_wide() {
            Some((index, _)) if (-size..size).contains(&index) => Ok(self.entry(index.rem_euclid(size) as usize)),
            _ if input.is_integer() => fail!(IndexError, "list index out of range"),
            _ if is_word => {
                let output = self.apply(this, &from_bits(self, Entries(input.to_vec()?), None)?)?;
                Ok(to_bits(self, &output, Some(self.sbox.output_bits()))?.into())
            }
            _ => scripted("_apply")?.call(&[this.clone(), input.clone()]),
        }
    }
}

impl Object for SBoxObject {
    fn native_type(&self) -> &'static NativeType {
        &SBOX
    }

    fn description() -> &'static str {
        "an S-box"
    }

    fn repr(&self) -> Result<String> {
        Ok(format!("({})", self.sbox.table().iter().map(u16::to_string).collect::<Vec<_>>().join(", ")))
    }

    fn hash(&self) -> Result<Option<i64>> {
        Ok(Some(combine_hashes(self.sbox.table().iter().map(|&entry| entry.into()))))
    }

    fn compare(&self, op: CompareOp, other: &Value) -> Result<Option<bool>> {
        let other = other.downcast::<SBoxObject>().filter(|_| matches!(op, CompareOp::Eq | CompareOp::Ne));
        let same = |other: &SBoxObject| self.sbox.table() == other.sbox.table() && self.big_endian == other.big_endian;
        Ok(other.map(|other| same(other) == (op == CompareOp::Eq)))
    }

    /// As in Sage, the number of input bits.
    fn length(&self) -> Result<Option<usize>> {
        Ok(Some(self.sbox.input_bits()))
    }

    fn iterate(&self, this: &Value) -> Result<Option<Iter>> {
        let entries = |this: Rc<SBoxObject>| (0..this.sbox.table().len()).map(move |input| Ok(this.entry(input)));
        Ok(this.downcast_rc().map(entries).map(Iter::new))
    }

    fn item(&self, this: &Value, key: &Value) -> Result<Option<Value>> {
        self.apply(this, key).map(Some)
    }

    fn table(&self) -> Option<(&[u16], Kind)> {
        Some((self.sbox.table(), self.kind))
    }

    fn is_callable(&self) -> bool {
        true
    }

    fn call(&self, this: &Value, args: Args) -> Result<Option<Value>> {
        match (args.values, args.names) {
            ([input], []) => self.apply(this, input).map(Some),
            ([input], [name]) if &**name == "X" => self.apply(this, input).map(Some),
            _ => fail!(TypeError, "an S-box takes exactly one argument, its input"),
        }
    }

    fn attribute(&self, this: &Value, name: &Text) -> Result<Option<Value>> {
        if let Some(value) = self.attributes.get().and_then(|attributes| attributes.get_str(name)) {
            return Ok(Some(value));
        }
        for module in SCRIPTED_METHODS.iter().filter(|_| !name.starts_with('_')) {
            if let Some(method) = modules::import(module)?.attribute(&"Methods".into())?.find_attribute(name)? {
                return method.as_member(Some(this), &SBOX.class()).map(Some);
            }
        }
        Ok(None)
    }

    fn attribute_names(&self) -> Vec<String> {
        let class = |module: &&str| modules::import(module).ok()?.attribute(&"Methods".into()).ok();
        let classes = SCRIPTED_METHODS.iter().filter_map(class);
        let members = classes.filter_map(|class| class.own_attributes().map(|members| members.items())).flatten();
        members.filter_map(|(name, _)| name.as_str().filter(|name| !name.starts_with('_')).map(String::from)).collect()
    }

    fn set_attribute(&self, name: &Text, value: Option<Value>) -> Result<bool> {
        let attributes = self.attributes();
        match value {
            Some(value) => attributes.set_text(name, value),
            None => return Ok(attributes.remove(&name.clone().into())?.is_some()),
        }
        Ok(true)
    }
}
