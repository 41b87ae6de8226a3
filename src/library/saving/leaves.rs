//! Values that hold no other values: numbers, texts, rings, elements, vectors, matrices and tables.

use std::rc::Rc;

use super::tags::Tag;
use super::wire::{Input, Output, require};
use crate::algebra::Ring;
use crate::algebra::bits::{BitMatrix, BitVector};
use crate::algebra::matrix::Matrix;
use crate::algebra::vector::Vector;
use crate::crypto::function::{BooleanFunction, MAX_VARIABLES};
use crate::crypto::sbox::{MAX_BITS, SBox};
use crate::library::boolean::{MONOMIAL, monomial_value};
use crate::library::boolean_functions::FunctionObject;
use crate::library::matrices::MatrixObject;
use crate::library::numbers::infinity::Infinity;
use crate::library::rings::{ElementObject, RingObject};
use crate::library::sboxes::SBoxObject;
use crate::library::vectors::VectorObject;
use crate::runtime::{Bytes, Kind, Object, Range, Result, Value, fail};

impl Output {
    pub fn tag(&mut self, tag: Tag) -> &mut Output {
        self.byte(tag as u8);
        self
    }

    /// Writes the value if it has no identity to keep.
    pub fn immediate(&mut self, value: &Value) -> bool {
        let is_sage = value.is_number() && value.kind() == Kind::Sage;
        match value {
            Value::None => self.byte(Tag::None as u8),
            Value::Bool(truth) => self.byte(if *truth { Tag::True } else { Tag::False } as u8),
            Value::Int(..) | Value::Wide(..) | Value::Big(..) => {
                self.tag(if is_sage { Tag::Integer } else { Tag::Int }).integer(&value.as_big().unwrap_or_default());
            }
            Value::Float(number, _) => {
                self.tag(if is_sage { Tag::Real } else { Tag::Float }).bytes.extend(number.to_le_bytes());
            }
            Value::Native(_) => match value.downcast::<Infinity>() {
                Some(infinity) => self.byte(if infinity.negative { Tag::MinusInfinity } else { Tag::Infinity } as u8),
                None => return false,
            },
            _ => return false,
        }
        true
    }

    /// Writes the value if it is a leaf.
    pub fn leaf(&mut self, value: &Value) -> Result<bool> {
        match value {
            Value::Rational(number) => self.tag(Tag::Rational).rational(number),
            Value::Str(text) => self.tag(Tag::Str).blob(text.as_bytes())?,
            Value::Bytes(bytes) => {
                self.tag(if bytes.mutable { Tag::Bytearray } else { Tag::Bytes }).blob(&bytes.data.borrow())?;
            }
            Value::Range(range) => {
                self.tag(Tag::Range);
                for bound in [&range.start, &range.stop, &range.step] {
                    self.integer(&bound.as_big().unwrap_or_default());
                }
            }
            Value::Native(_) => return self.native(value),
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn native(&mut self, value: &Value) -> Result<bool> {
        if let Some(object) = value.downcast::<ElementObject>() {
            let is_monomial = std::ptr::eq(object.native_type(), &MONOMIAL);
            self.tag(if is_monomial { Tag::Monomial } else { Tag::Element }).ring(&object.ring)?;
            self.element(&object.ring, object.element()?)?;
        } else if let Some(object) = value.downcast::<RingObject>() {
            self.tag(Tag::Ring).ring(&object.ring)?;
        } else if let Some(object) = value.downcast::<VectorObject>() {
            let vector = object.get();
            self.tag(Tag::Vector).ring(vector.ring())?;
            self.byte(object.immutable.get().into());
            self.size(vector.length());
            match vector.bits() {
                Some(bits) => self.bits(bits.words(), bits.len())?,
                None => self.elements(vector.ring(), &mut vector.iter())?,
            }
        } else if let Some(object) = value.downcast::<MatrixObject>() {
            self.tag(Tag::Matrix).matrix(object)?;
        } else if let Some(object) = value.downcast::<SBoxObject>() {
            self.tag(Tag::SBox).size(object.sbox.input_bits());
            self.size(object.sbox.output_bits());
            self.byte(object.big_endian.into());
            self.byte((object.kind == Kind::Sage).into());
            object.sbox.table().iter().for_each(|&entry| self.word(entry.into()));
        } else if let Some(object) = value.downcast::<FunctionObject>() {
            let table = object.table();
            self.tag(Tag::BooleanFunction).size(table.variable_count());
            self.bits(table.words(), table.point_count())?;
        } else {
            return Ok(false);
        }
        Ok(true)
    }

    fn matrix(&mut self, object: &MatrixObject) -> Result<()> {
        let matrix = object.get();
        self.ring(matrix.ring())?;
        self.byte(object.immutable.get().into());
        self.size(matrix.rows());
        self.size(matrix.columns());
        for row in 0..matrix.rows() {
            match matrix.bits() {
                Some(bits) => self.bits(bits.row(row), matrix.columns())?,
                None => {
                    self.elements(matrix.ring(), &mut (0..matrix.columns()).map(|column| matrix.get(row, column)))?
                }
            }
        }
        for lines in object.lines.borrow().iter() {
            self.size(lines.len());
            lines.iter().for_each(|&line| self.size(line));
        }
        Ok(())
    }
}

impl Input<'_> {
    /// An immediate value or a leaf, after its tag.
    pub fn leaf(&mut self, tag: Tag) -> Result<Value> {
        let kind = if matches!(tag, Tag::Integer | Tag::Real) { Kind::Sage } else { Kind::Python };
        Ok(match tag {
            Tag::None => Value::None,
            Tag::False | Tag::True => Value::Bool(tag == Tag::True),
            Tag::Int | Tag::Integer => Value::big(self.integer()?, kind),
            Tag::Float | Tag::Real => Value::Float(f64::from_bits(self.bits(64)?.word(0)), kind),
            Tag::Infinity | Tag::MinusInfinity => Infinity { negative: tag == Tag::MinusInfinity }.into(),
            Tag::Rational => Value::Rational(Rc::new(self.rational()?)),
            Tag::Str => self.text()?.into(),
            Tag::Bytes | Tag::Bytearray => {
                Value::Bytes(Rc::new(Bytes::new(self.blob()?.into(), tag == Tag::Bytearray)))
            }
            Tag::Range => {
                let mut bound = || self.integer().map(Value::integer);
                Value::Range(Rc::new(Range::new(&bound()?, &bound()?, &bound()?)?))
            }
            Tag::Ring => self.ring()?.into(),
            Tag::Element => {
                let ring = self.ring()?;
                ring.member(self.element(&ring)?).into()
            }
            Tag::Monomial => {
                let ring = self.ring()?;
                let term = self.element(&ring)?;
                let is_monomial = ring.as_boolean().is_some() && term.boolean().term_count() == 1;
                require(is_monomial, "a monomial is not one term of a Boolean ring")?;
                monomial_value(&ring, term.boolean().clone())
            }
            Tag::Vector => self.vector()?,
            Tag::Matrix => self.matrix()?,
            Tag::SBox => self.sbox()?,
            Tag::BooleanFunction => {
                let variables = self.below(MAX_VARIABLES + 1, "the number of a function's variables")?;
                let table = self.bits(1 << variables)?;
                BooleanFunction::from_words(variables, |index| table.word(index))?.into()
            }
            _ => fail!(SystemError, "the tag {:#04x} is not that of a leaf", tag as u8),
        })
    }

    fn vector(&mut self) -> Result<Value> {
        let (ring, immutable, length) = (self.ring()?, self.flag()?, self.size()?);
        let vector = Value::from(if ring == Ring::gf2() {
            let (bits, mut vector) = (self.bits(length)?, BitVector::zero(length)?);
            bits.fill(vector.words_mut());
            vector.into()
        } else {
            self.expect(length)?;
            Vector::from_fn(&ring, length, |_| self.element(&ring))?
        });
        vector.extract::<&VectorObject>("a vector")?.immutable.set(immutable);
        Ok(vector)
    }

    fn matrix(&mut self) -> Result<Value> {
        let (ring, immutable, rows, columns) = (self.ring()?, self.flag()?, self.size()?, self.size()?);
        let is_packed = ring == Ring::gf2();
        self.expect(rows.saturating_mul(if is_packed { columns.div_ceil(8) } else { columns }))?;
        // Rows without entries take no room in the file, so there may be any number of them.
        let filled = 0..if columns == 0 { 0 } else { rows };
        let matrix = if is_packed && rows.min(columns) > 0 {
            let mut bits = BitMatrix::zero(rows, columns)?;
            for row in filled {
                self.bits(columns)?.fill(bits.row_mut(row));
            }
            Matrix::from_bits(bits)
        } else {
            let mut matrix = Matrix::zero(&ring, rows, columns)?;
            for row in filled {
                for column in 0..columns {
                    matrix.set(row, column, self.element(&ring)?)?;
                }
            }
            matrix
        };
        let matrix = Value::from(matrix);
        let object: &MatrixObject = matrix.extract("a matrix")?;
        object.lines.replace([self.subdivisions(rows)?, self.subdivisions(columns)?]);
        object.immutable.set(immutable);
        Ok(matrix)
    }

    fn subdivisions(&mut self, size: usize) -> Result<Vec<usize>> {
        let count = self.count::<usize>()?;
        let lines = (0..count).map(|_| self.below(size + 1, "a subdivision")).collect::<Result<Vec<_>>>()?;
        require(lines.is_sorted(), "subdivisions are out of order").map(|()| lines)
    }

    fn sbox(&mut self) -> Result<Value> {
        let mut width = || self.below(MAX_BITS + 1, "the width of an S-box");
        let (inputs, outputs) = (width()?, width()?);
        require(inputs > 0, "an S-box has no input")?;
        let (big_endian, kind) = (self.flag()?, if self.flag()? { Kind::Sage } else { Kind::Python });
        let table = (0..1 << inputs).map(|_| Ok(self.below(1 << outputs, "an entry of an S-box")? as u16));
        let sbox = SBox::new(table.collect::<Result<_>>()?)?.with_output_bits(outputs)?;
        Ok(SBoxObject::new(sbox, big_endian, kind).into())
    }
}
