//! The methods that elements of all rings have.

use super::{member_of, ring_methods};
use crate::algebra::{Member, Ring};
use crate::runtime::{Kind, NativeType, Result, Value, builtins};

pub static ELEMENT: NativeType = NativeType::new("RingElement").methods(&[METHODS, crate::library::saving::METHODS]);

builtins!(
    pub static GLOBALS: Builtins;

    /// The ring or space that a value belongs to, or else its type.
    ///
    /// sbx: parent(1/2)
    /// Rational Field
    #[name("parent")]
    fn parent_of(x: &Value) -> Result<Value> {
        match (member_of(x)?, x.find_attribute(&"parent".into())?) {
            (Some(member), _) if !x.is_integer() || x.kind() == Kind::Sage => Ok(member.ring.into()),
            (None, Some(method)) => method.call(&[]),
            _ => Ok(x.class().into()),
        }
    }
);

builtins!(
    static METHODS: Builtins;

    /// The ring that the element belongs to.
    ///
    /// sbx: GF(7)(3).parent()
    /// Finite Field of size 7
    fn parent(this: &super::ElementObject) -> Ring {
        this.ring.clone()
    }

    /// The parent's ring of constants.
    ///
    /// sbx: QQ['x'].gen().base_ring()
    /// Rational Field
    fn base_ring(this: Member) -> Ring {
        ring_methods::base_ring(this.ring)
    }

    /// Whether the element is zero.
    ///
    /// sbx: GF(7)(14).is_zero()
    /// True
    fn is_zero(this: Member) -> bool {
        this.element.is_zero()
    }

    /// Whether the element is one.
    ///
    /// sbx: GF(7)(8).is_one()
    /// True
    fn is_one(this: Member) -> bool {
        this.ring.is_one(&this.element)
    }

    /// Whether the element has an inverse.
    ///
    /// sbx: Zmod(8)(2).is_unit()
    /// False
    fn is_unit(this: Member) -> Result<bool> {
        Ok(this.ring.try_invert(&this.element)?.is_some())
    }

    /// Whether some power of the element is zero.
    ///
    /// sbx: Zmod(8)(2).is_nilpotent()
    /// True
    fn is_nilpotent(this: Member) -> Result<bool> {
        Ok(this.ring.is_nilpotent(&this.element)?)
    }

    /// The inverse of a unit.
    ///
    /// sbx: Zmod(8)(3).inverse()
    /// 3
    #[name("inverse", "inverse_of_unit")]
    fn inverse(this: Member) -> Result<Member> {
        Ok(this.ring.member(this.ring.invert(&this.element)?))
    }

    /// The quotient and the remainder of a division.
    ///
    /// sbx: x = QQ['x'].gen()
    /// sbx: (x^2 + 1).quo_rem(x - 1)
    /// (x + 1, 2)
    #[name("quo_rem", "__divmod__")]
    pub fn quo_rem(this: Member, other: Member) -> Result<(Member, Member)> {
        let ring = this.common_ring("quo_rem", &other)?;
        let (quotient, remainder) = ring.divide_with_remainder(&this.to(&ring)?, &other.to(&ring)?)?;
        Ok((ring.member(quotient), ring.member(remainder)))
    }
);
