//! `Zmod(n)` and `GF(p)`.

use dashu_base::UnsignedAbs;
use dashu_int::IBig;

use super::of_kind::{Named, OfKind};
use super::{Behaviour, ELEMENT, RING, convert};
use crate::algebra::kinds::Residues;
use crate::algebra::{Member, Ring};
use crate::library::fields::COMMON_METHODS;
use crate::runtime::{BinaryOp, FromValue, NativeType, Result, Value, builtins, fail, help};

pub struct Modular;

static RESIDUES: NativeType = NativeType::new("IntegerModRing").base(&RING).methods(&[COMMON_METHODS]).help(help! {
    /// The integers modulo a number. `Zmod` makes the ring.
    ///
    /// sbx: Zmod(15)
    /// Ring of integers modulo 15
});
static RESIDUE: NativeType = NativeType::new("IntegerMod").base(&ELEMENT).methods(&[METHODS]).help(help! {
    /// An integer modulo a number. `Mod` makes one.
    ///
    /// sbx: Mod(7, 15)^2
    /// 4
});

impl Named for Residues {
    const RING: &str = "a ring of integers modulo n";
    const ELEMENT: &str = "an integer modulo n";
}

type Residue = OfKind<Residues, Member>;

impl Behaviour for Modular {
    fn applies_to(&self, ring: &Ring) -> bool {
        ring.is::<Residues>()
    }

    fn ring_type(&self, _ring: &Ring) -> &'static NativeType {
        &RESIDUES
    }

    fn element_type(&self) -> &'static NativeType {
        &RESIDUE
    }

    fn is_index(&self) -> bool {
        true
    }

    fn operate(&self, this: &Member, op: BinaryOp, other: &Value) -> Result<Option<Value>> {
        if !matches!(op, BinaryOp::Mod | BinaryOp::Shl | BinaryOp::Shr) {
            return Ok(None);
        }
        let Some(amount) = IBig::from_value(other)? else { return Ok(None) };
        let ring = &this.ring;
        let element = match (op, amount < IBig::ZERO) {
            (BinaryOp::Mod, _) if amount.is_zero() => fail!(ZeroDivisionError, "reduction modulo 0 is not defined"),
            (BinaryOp::Mod, _) => {
                let smaller = Ring::residues((&amount).unsigned_abs());
                if !(ring.characteristic() % smaller.characteristic()).is_zero() {
                    fail!(ArithmeticError, "reduction modulo {amount} is not defined in {ring}");
                }
                return Ok(Some(smaller.member(this.to(&smaller)?).into()));
            }
            (BinaryOp::Shl, false) | (BinaryOp::Shr, true) => {
                ring.multiply(&this.element, &ring.power(&ring.integer(&2.into())?, &amount.unsigned_abs())?)?
            }
            _ => {
                let places = usize::try_from(amount.unsigned_abs()).unwrap_or(usize::MAX);
                ring.integer(&(this.to(&Ring::integers())?.integer() >> places))?
            }
        };
        Ok(Some(ring.member(element).into()))
    }
}

builtins!(
    pub static GLOBALS: Builtins;

    /// The ring of integers modulo `order`.
    ///
    /// sbx: Zmod(12)(7) * 5
    /// 11
    #[name("Zmod", "Integers", "IntegerModRing")]
    fn residue_ring(order: Option<IBig>) -> Ring {
        Ring::residues(order.unwrap_or_default().unsigned_abs())
    }

    /// `n` as an element of `Zmod(m)`.
    ///
    /// sbx: Mod(3, 7)^6
    /// 1
    #[name("Mod", "mod")]
    fn residue(n: &Value, m: IBig) -> Result<Member> {
        let ring = Ring::residues(m.unsigned_abs());
        Ok(ring.member(convert(&ring, n)?))
    }
);

builtins!(
    static METHODS: Builtins;

    /// The least integer in the class that is not negative.
    ///
    /// sbx: Mod(-1, 7).lift()
    /// 6
    #[name("lift", "to_integer", "integer_representation")]
    fn lift(this: Residue) -> Member {
        Member::integer(this.kind().lift(&this.element))
    }

    /// The integer in the class that is nearest to zero.
    ///
    /// sbx: Mod(6, 7).lift_centered()
    /// -1
    fn lift_centered(this: Residue) -> Member {
        let (least, modulus) = (this.kind().lift(&this.element), this.kind().modulus().as_ibig());
        Member::integer(if &least * 2 > *modulus { least - modulus } else { least })
    }

    /// The modulus.
    ///
    /// sbx: Mod(6, 7).modulus()
    /// 7
    fn modulus(this: Residue) -> Member {
        Member::integer(this.kind().modulus().clone().into())
    }
);
