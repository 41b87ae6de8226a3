//! The coefficients of Gröbner basis computations: machine words where the field allows, and else its own elements.

use crate::algebra::{Element, Result, Ring};

pub trait Field {
    type Scalar: Clone;

    fn ring(&self) -> &Ring;
    fn import(&self, element: &Element) -> Self::Scalar;
    fn export(&self, scalar: &Self::Scalar) -> Element;
    /// Leaves zero in a slot of an accumulator, and returns its value unless that was zero.
    fn take(&self, slot: &mut Self::Scalar) -> Option<Self::Scalar>;
    /// Subtracts a multiple of a sparse row from an accumulator. Neither the factor nor any value is zero.
    fn subtract_multiple(
        &self,
        slots: &mut [Self::Scalar],
        columns: &[u32],
        values: &[Self::Scalar],
        factor: &Self::Scalar,
    ) -> Result<()>;

    fn zeros(&self, count: usize) -> Vec<Self::Scalar> {
        vec![self.import(&self.ring().zero()); count]
    }

    fn one(&self) -> Self::Scalar {
        self.import(&self.ring().one())
    }

    /// Divides all values by the first.
    fn make_monic(&self, values: &mut [Self::Scalar]) -> Result<()> {
        let inverse = self.ring().invert(&self.export(&values[0]))?;
        for value in values {
            *value = self.import(&self.ring().multiply(&self.export(value), &inverse)?);
        }
        Ok(())
    }
}

/// Any field by its own arithmetic, or any ring where nothing is made monic.
pub struct Elements(pub Ring);

impl Field for Elements {
    type Scalar = Element;

    fn ring(&self) -> &Ring {
        &self.0
    }

    fn import(&self, element: &Element) -> Element {
        element.clone()
    }

    fn export(&self, scalar: &Element) -> Element {
        scalar.clone()
    }

    fn take(&self, slot: &mut Element) -> Option<Element> {
        (!slot.is_zero()).then(|| std::mem::replace(slot, self.0.zero()))
    }

    fn subtract_multiple(
        &self,
        slots: &mut [Element],
        columns: &[u32],
        values: &[Element],
        factor: &Element,
    ) -> Result<()> {
        crate::control::check()?;
        for (&column, value) in columns.iter().zip(values) {
            let slot = &mut slots[column as usize];
            *slot = self.0.subtract(slot, &self.0.multiply(value, factor)?)?;
        }
        Ok(())
    }
}

/// GF(p) below 2³¹, and GF(2ⁿ) up to 2⁸, whose elements are words.
pub struct Words {
    ring: Ring,
    order: u64,
    /// In characteristic 2, a row of products for each element. Otherwise slots are kept below p², and not below p.
    products: Vec<[u8; 256]>,
}

impl Words {
    pub fn new(ring: &Ring) -> Result<Option<Words>> {
        if ring.one() != Element::Word(1) || !ring.is_field()? {
            return Ok(None);
        }
        let order = ring.order()?.and_then(|order| u64::try_from(order).ok());
        let Some(order) = order else { return Ok(None) };
        let mut products = Vec::new();
        if order.is_power_of_two() && order <= 256 {
            products.resize(order as usize, [0; 256]);
            for (factor, row) in (0..).zip(&mut products) {
                for other in 1..order as usize {
                    let low = 1 << other.trailing_zeros();
                    row[other] = match other == low {
                        true => ring.multiply(&Element::Word(factor), &Element::Word(low as u64))?.word() as u8,
                        false => row[low] ^ row[other ^ low],
                    };
                }
            }
        } else if order >= 1 << 31 || ring.base().is_some() {
            return Ok(None);
        }
        Ok(Some(Words { ring: ring.clone(), order, products }))
    }
}

impl Field for Words {
    type Scalar = u64;

    fn ring(&self) -> &Ring {
        &self.ring
    }

    fn import(&self, element: &Element) -> u64 {
        element.word()
    }

    fn export(&self, scalar: &u64) -> Element {
        Element::Word(*scalar)
    }

    #[inline]
    fn take(&self, slot: &mut u64) -> Option<u64> {
        (*slot != 0).then(|| std::mem::take(slot) % self.order).filter(|&value| value != 0)
    }

    fn subtract_multiple(&self, slots: &mut [u64], columns: &[u32], values: &[u64], factor: &u64) -> Result<()> {
        let entries = columns.iter().zip(values);
        if let Some(products) = self.products.get(*factor as usize) {
            entries.for_each(|(&column, &value)| slots[column as usize] ^= u64::from(products[value as u8 as usize]));
        } else {
            let square = self.order * self.order;
            for (&column, value) in entries {
                let difference = slots[column as usize].wrapping_sub(value.wrapping_mul(*factor));
                slots[column as usize] = difference.min(difference.wrapping_add(square));
            }
        }
        Ok(())
    }
}
