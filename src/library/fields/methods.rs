//! The methods of extension fields and their elements that scripts call in loops.

use dashu_int::{IBig, UBig};

use crate::algebra::kinds::Galois;
use crate::algebra::{Element, Member, Ring};
use crate::library::rings::{Behaviour, ELEMENT, ElementObject, Named, OfKind, RING, convert};
use crate::runtime::{FromValue, Iter, Kind, NativeType, Result, Value, builtins, fail, help};

pub struct Fields;

static FIELD: NativeType =
    NativeType::new("FiniteField").base(&RING).methods(&[COMMON_METHODS, FIELD_METHODS]).help(help! {
        /// A finite field. `GF` makes one.
        ///
        /// sbx: K.<a> = GF(16)
        /// sbx: K.order(), K.modulus()
        /// (16, x^4 + x + 1)
    });
static FIELD_ELEMENT: NativeType =
    NativeType::new("FiniteFieldElement").base(&ELEMENT).methods(&[METHODS]).help(help! {
        /// An element of a finite field.
        ///
        /// sbx: K.<a> = GF(16)
        /// sbx: a^4, 1/a
        /// (a + 1, a^3 + 1)
    });

impl Named for Galois {
    const RING: &str = "a finite field";
    const ELEMENT: &str = "an element of a finite field";
}

type Field = OfKind<Galois, Ring>;
type FieldElement = OfKind<Galois, Member>;

impl Behaviour for Fields {
    fn applies_to(&self, ring: &Ring) -> bool {
        ring.is::<Galois>()
    }

    fn ring_type(&self, _ring: &Ring) -> &'static NativeType {
        &FIELD
    }

    fn element_type(&self) -> &'static NativeType {
        &FIELD_ELEMENT
    }

    fn construct(&self, ring: &Ring, value: &Value) -> Result<Option<Element>> {
        let items = match value.plain() {
            Value::None => Some(Vec::new()),
            Value::Str(_) | Value::Bytes(_) | Value::Set(_) | Value::Dict(_) => None,
            _ => Vec::<Value>::from_value(value)?,
        };
        let Some((field, items)) = ring.downcast::<Galois>().zip(items) else { return Ok(None) };
        if items.len() > field.degree() {
            fail!(ValueError, "list is too long: {} coordinates for an element of {ring}", items.len());
        }
        let coordinates = items.iter().map(|item| convert(field.prime_field(), item)).collect::<Result<Vec<_>>>()?;
        Ok(Some(field.with_coordinates(&coordinates)?))
    }

    fn iterate(&self, this: &Member) -> Result<Option<Iter>> {
        Ok(this.ring.downcast().map(|field| Iter::over(coordinates(field, &this.element))))
    }

    fn item(&self, this: &Member, key: &Value) -> Result<Option<Value>> {
        this.ring.downcast().map(|field| Value::list(coordinates(field, &this.element)).item(key)).transpose()
    }
}

fn coordinates(field: &Galois, element: &Element) -> Vec<Value> {
    field.coordinates(element).into_iter().map(|digit| field.prime_field().member(digit).into()).collect()
}

builtins!(
    pub static COMMON_METHODS: Builtins;

    /// The element whose coordinates are the digits of `n`, the constant one lowest unless `reverse` is set.
    ///
    /// sbx: GF(16, 'a').from_integer(11)
    /// a^3 + a + 1
    #[name("from_integer", "fetch_int", "_fetch_int")]
    fn from_integer(this: Ring, n: IBig, #[default(false)] reverse: bool) -> Result<Member> {
        let order = this.order()?.unwrap_or_default();
        let Some(number) = UBig::try_from(n.clone()).ok().filter(|number| *number < order) else {
            fail!(ValueError, "n must be between 0 and self.order(): {n} is not an element of {this}")
        };
        let Some(field) = this.downcast::<Galois>() else { return Ok(this.member(this.integer(&n)?)) };
        let element = field.element(number);
        Ok(this.member(if reverse { reversed(field, &element)? } else { element }))
    }
);

fn reversed(field: &Galois, element: &Element) -> Result<Element> {
    let mut coordinates = field.coordinates(element);
    coordinates.reverse();
    Ok(field.with_coordinates(&coordinates)?)
}

builtins!(
    static FIELD_METHODS: Builtins;

    /// The degree over the prime field.
    ///
    /// sbx: GF(81).degree()
    /// 4
    #[name("degree", "absolute_degree")]
    fn degree(this: Field) -> Value {
        Value::integer(this.kind().degree())
    }

    /// The minimal polynomial of the generator.
    ///
    /// sbx: GF(16).modulus()
    /// x^4 + x + 1
    fn modulus(this: Field) -> Result<Member> {
        Ok(this.kind().prime_field().polynomials("x")?.member(this.kind().modulus()))
    }
);

builtins!(
    static METHODS: Builtins;

    /// The integer whose digits are the coordinates.
    ///
    /// sbx: (GF(16).gen()^4).to_integer()
    /// 3
    #[name("to_integer", "integer_representation", "_integer_representation")]
    fn to_integer(this: &ElementObject, #[default(false)] reverse: bool) -> Result<Value> {
        let Some(field) = this.ring.downcast::<Galois>() else { fail!(TypeError, "{} is not a field", this.ring) };
        let element = this.element()?;
        let number = if reverse { field.number(&reversed(field, element)?) } else { field.number(element) };
        // In Sage, only the large fields of odd characteristic give an `Integer`.
        let prime = this.ring.characteristic();
        let is_small = || field.degree() < 16 && u16::try_from(prime.pow(field.degree())).is_ok();
        let is_int = prime == UBig::from(2u8) || is_small();
        Ok(Value::big(number.into(), if is_int { Kind::Python } else { Kind::Sage }))
    }

    /// The coordinates, from the constant one up.
    ///
    /// sbx: GF(16).gen().list()
    /// [0, 1, 0, 0]
    fn list(this: FieldElement) -> Vec<Value> {
        coordinates(this.kind(), &this.element)
    }

    /// The polynomial over the prime field whose value at the generator this is.
    ///
    /// sbx: (GF(16, 'a').gen()^4).polynomial('t')
    /// t + 1
    fn polynomial(this: FieldElement, name: Option<&Value>) -> Result<Member> {
        let name = name.map(Value::str).transpose()?;
        let ring = this.kind().prime_field().polynomials(name.as_deref().unwrap_or(&this.ring.names()[0]))?;
        Ok(ring.member(Element::dense(this.kind().coordinates(&this.element))))
    }

    /// The sum of the conjugates.
    ///
    /// sbx: (GF(16).gen()^3).trace()
    /// 1
    fn trace(this: FieldElement) -> Member {
        this.kind().prime_field().member(this.kind().trace(&this.element))
    }
);

builtins!(
    pub static HELPERS: Builtins;

    /// The logarithm of a unit to the base of its field's tables, or `None` where there are none.
    fn tabulated_logarithm(unit: Member) -> Option<Value> {
        let tables = unit.ring.downcast().and_then(Galois::tables)?;
        Some(Value::integer(tables.logarithm(unit.element.word())))
    }
);
