//! `subs`, and calling a polynomial.

use std::cell::RefCell;
use std::rc::{Rc, Weak};

use rustc_hash::FxHashMap;

use super::handles::{Parent, Polynomial};
use crate::algebra::boolean::{BooleanPolynomial, Variable};
use crate::algebra::{Element, Member, Ring};
use crate::control;
use crate::library::rings;
use crate::runtime::{Args, Dict, Result, Text, Value, error, fail};

/// For each variable that a dict replaces, the key that stands for it.
type Keys = Rc<FxHashMap<Variable, Value>>;

/// The keys of a large dict stay known while they do not change, so that applying it to a polynomial costs only as
/// much as that polynomial has variables.
struct KnownKeys {
    dict: Weak<Dict>,
    layout: u64,
    ring: u64,
    keys: Keys,
}

const LARGE_DICT: usize = 8;
const REMEMBERED_DICTS: usize = 8;

thread_local! {
    static KNOWN_KEYS: RefCell<Vec<KnownKeys>> = RefCell::default();
}

fn keys_of(dict: &Rc<Dict>, ring: &Parent) -> Result<Keys> {
    let (layout, serial) = (dict.layout(), ring.in_tower().serial());
    let is_current = |it: &&KnownKeys| it.dict.as_ptr() == Rc::as_ptr(dict) && (it.layout, it.ring) == (layout, serial);
    if let Some(keys) = KNOWN_KEYS.with_borrow(|known| known.iter().find(is_current).map(|it| it.keys.clone())) {
        return Ok(keys);
    }
    let keys = dict.items().into_iter().map(|(key, _)| Ok((ring.variable_for(&key)?, key)));
    let keys: Keys = Rc::new(keys.collect::<Result<_>>()?);
    if keys.len() >= LARGE_DICT {
        KNOWN_KEYS.with_borrow_mut(|known| {
            known.retain(|it| it.dict.strong_count() > 0 && it.dict.as_ptr() != Rc::as_ptr(dict));
            known.truncate(REMEMBERED_DICTS - 1);
            known.insert(0, KnownKeys { dict: Rc::downgrade(dict), layout, ring: serial, keys: keys.clone() });
        });
    }
    Ok(keys)
}

/// The arguments of `subs`. Keywords win over the dict.
pub struct Assignment<'a> {
    ring: &'a Parent,
    dict: Option<(&'a Rc<Dict>, Keys)>,
    keywords: FxHashMap<Variable, &'a Value>,
}

impl<'a> Assignment<'a> {
    pub fn new(
        ring: &'a Parent,
        dict: Option<&'a Value>,
        keywords: impl IntoIterator<Item = (&'a Text, &'a Value)>,
    ) -> Result<Self> {
        let dict = dict.map(|dict| dict.extract::<&Rc<Dict>>("the substitution")).transpose()?;
        let keywords = keywords.into_iter().map(|(name, value)| Ok((ring.variable_for(&name.clone().into())?, value)));
        Ok(Assignment {
            ring,
            dict: dict.map(|dict| keys_of(dict, ring).map(|keys| (dict, keys))).transpose()?,
            keywords: keywords.collect::<Result<_>>()?,
        })
    }

    fn image(&self, variable: Variable) -> Result<Option<Member>> {
        let value = match (self.keywords.get(&variable), &self.dict) {
            (Some(&value), _) => Some(value.clone()),
            (None, Some((dict, keys))) => keys.get(&variable).map_or(Ok(None), |key| dict.get(key))?,
            (None, None) => None,
        };
        value.map(|value| image_from(self.ring, &value)).transpose()
    }

    pub fn apply(&self, polynomial: &BooleanPolynomial) -> Result<Value> {
        let variables = polynomial.variables();
        let images = variables.iter().map(|&variable| self.image(variable)).collect::<Result<Vec<_>>>()?;
        if images.iter().all(Option::is_none) {
            return Ok(self.ring.value(polynomial.clone()));
        }
        let itself = |variable| self.ring.in_tower().member(self.ring.variable(variable).into());
        let images: Vec<_> =
            images.into_iter().zip(&variables).map(|(it, &v)| it.unwrap_or_else(|| itself(v))).collect();
        compose(polynomial, &target_for(self.ring, &images)?, &variables, &images)
    }

    pub fn apply_to_all(&self, polynomials: &[BooleanPolynomial]) -> Result<Vec<Value>> {
        polynomials.iter().map(|polynomial| self.apply(polynomial)).collect()
    }
}

/// `polynomial(…)`, with a value for each variable of the ring, or with keywords for some.
pub fn call(this: &Polynomial, args: Args) -> Result<Value> {
    let (ring, point) = (&this.parent, args.positional());
    if !args.names.is_empty() {
        if !point.is_empty() {
            fail!(ValueError, "using keywords and regular arguments not supported");
        }
        return Assignment::new(ring, None, args.keywords())?.apply(this);
    }
    let (given, wanted) = (point.len(), ring.variable_count());
    if given != wanted {
        let error = error!(ValueError, "expected one argument for each of the ring's {wanted} variables, not {given}");
        return Err(if given == 1 { error.with_hint("a point in a list is passed as f(*point)") } else { error });
    }
    if point.iter().all(|value| matches!(value, Value::Int(..))) {
        let is_odd = |variable: Variable| matches!(point[variable as usize], Value::Int(value, _) if value & 1 == 1);
        return Ok(ring.value(ring.constant(this.evaluate(is_odd))));
    }
    let point = point.iter().map(|value| image_from(ring, value)).collect::<Result<Vec<_>>>()?;
    let variables = this.variables();
    let images: Vec<_> = variables.iter().map(|&variable| point[variable as usize].clone()).collect();
    compose(this, &target_for(ring, &point)?, &variables, &images)
}

fn image_from(ring: &Parent, value: &Value) -> Result<Member> {
    rings::member_of(value)?.map_or_else(|| Ok(ring.in_tower().member(ring.convert(value)?.into())), Ok)
}

/// The ring in which the images meet. Integers and bits fit anywhere, and alone they leave a polynomial in its ring.
fn target_for(ring: &Parent, images: &[Member]) -> Result<Ring> {
    let bits = Ring::gf2();
    let mut target = bits.clone();
    for image in images {
        if !target.coerces_from(&image.ring)? {
            target = target.member(target.zero()).common_ring("substitution", image)?;
        }
    }
    Ok(if target == bits { ring.in_tower().clone() } else { target })
}

/// `images` are those of the polynomial's `variables`.
fn compose(polynomial: &BooleanPolynomial, target: &Ring, variables: &[Variable], images: &[Member]) -> Result<Value> {
    let images = images.iter().map(|image| Ok(image.to(target)?)).collect::<Result<Vec<Element>>>()?;
    let image = |variable| &images[variables.partition_point(|&lower| lower < variable)];
    if let Some(ring) = target.as_boolean() {
        return Ok(target.member(polynomial.substitute(ring, |it| image(it).boolean().clone())?.into()).into());
    }
    let mut sum = target.zero();
    for monomial in polynomial.monomials() {
        control::check()?;
        let product =
            monomial.variables().try_fold(target.one(), |product, it| target.multiply(&product, image(it)))?;
        sum = target.add(&sum, &product)?;
    }
    Ok(target.member(sum).into())
}
