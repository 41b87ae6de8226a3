//! Rational functions. Their rarer methods are in `fractions.sbx`.

use super::{Behaviour, ELEMENT, Named, OfKind, RING, convert};
use crate::algebra::kinds::Fractions;
use crate::algebra::{Member, Ring};
use crate::runtime::{Args, NativeType, Result, Value, builtins, help};

pub struct RationalFunctions;

static FIELD: NativeType = NativeType::new("FractionField_generic").base(&RING).methods(&[FIELD_METHODS]).help(help! {
    /// A field of rational functions.
    ///
    /// sbx: Frac(QQ['x'])
    /// Fraction Field of Univariate Polynomial Ring in x over Rational Field
});
static FRACTION: NativeType = NativeType::new("FractionFieldElement").base(&ELEMENT).methods(&[METHODS]).help(help! {
    /// A quotient of polynomials, in lowest terms.
    ///
    /// sbx: 1/x + 1/(x + 1)
    /// (2*x + 1)/(x^2 + x)
});

impl Named for Fractions {
    const RING: &str = "a field of rational functions";
    const ELEMENT: &str = "a rational function";
}

type Field = OfKind<Fractions, Ring>;
type Fraction = OfKind<Fractions, Member>;

impl Behaviour for RationalFunctions {
    fn applies_to(&self, ring: &Ring) -> bool {
        ring.is::<Fractions>()
    }

    fn ring_type(&self, _ring: &Ring) -> &'static NativeType {
        &FIELD
    }

    fn element_type(&self) -> &'static NativeType {
        &FRACTION
    }

    fn construct_with_options(&self, ring: &Ring, args: Args) -> Result<Option<Value>> {
        let ([above, below], []) = (args.values, args.names) else { return Ok(None) };
        Ok(Some(ring.member(ring.divide(&convert(ring, above)?, &convert(ring, below)?)?).into()))
    }

    fn is_callable(&self) -> bool {
        true
    }

    fn call(&self, this: &Member, args: Args) -> Result<Option<Value>> {
        Value::from(this.clone()).attribute(&"_evaluate".into())?.call_with(args).map(Some)
    }
}

fn part(fraction: &Fraction, index: usize) -> Member {
    let polynomials = fraction.ring.base().expect("fractions are of polynomials");
    polynomials.member(fraction.kind().parts(&fraction.element)[index].clone())
}

builtins!(
    static FIELD_METHODS: Builtins;

    /// The ring of the polynomials' coefficients.
    ///
    /// sbx: Frac(QQ['x']).base_ring()
    /// Rational Field
    fn base_ring(this: Field) -> Ring {
        this.kind().scalars().clone()
    }
);

builtins!(
    static METHODS: Builtins;

    /// The numerator in lowest terms.
    ///
    /// sbx: ((x^2 - 1)/(x^2 + x)).numerator()
    /// x - 1
    fn numerator(this: Fraction) -> Member {
        part(&this, 0)
    }

    /// The denominator in lowest terms: monic, or over the integers with a positive leading coefficient.
    ///
    /// sbx: ((x^2 - 1)/(x^2 + x)).denominator()
    /// x
    fn denominator(this: Fraction) -> Member {
        part(&this, 1)
    }
);
