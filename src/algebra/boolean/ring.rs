//! A Boolean ring: the names of its variables, and a term order.

use std::fmt;
use std::hash::{BuildHasher, Hash, Hasher};
use std::sync::{Arc, Mutex, OnceLock, PoisonError, Weak};

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::key::{Key, Layout, with_key};
use super::{BooleanPolynomial, TermOrder, Variable};

/// Cheap to clone. Rings with the same names and order are one object, so comparing them compares pointers.
#[derive(Clone)]
pub struct BooleanRing(Arc<Definition>);

struct Definition {
    names: Vec<String>,
    order: TermOrder,
    fingerprint: u64,
    positions: OnceLock<FxHashMap<Box<str>, Variable>>,
}

static LIVE_RINGS: Mutex<Vec<(u64, Weak<Definition>)>> = Mutex::new(Vec::new());

impl BooleanRing {
    /// The names must be distinct, and fewer than 2³².
    pub fn new(names: Vec<String>, order: TermOrder) -> BooleanRing {
        let fingerprint = FxBuildHasher.hash_one((&names, &order));
        let mut live = LIVE_RINGS.lock().unwrap_or_else(PoisonError::into_inner);
        let candidates = live.iter().filter(|entry| entry.0 == fingerprint).filter_map(|entry| entry.1.upgrade());
        if let Some(known) = candidates.into_iter().find(|known| known.names == names && known.order == order) {
            return BooleanRing(known);
        }
        if live.len() == live.capacity() {
            live.retain(|entry| entry.1.strong_count() > 0);
        }
        let definition = Arc::new(Definition { names, order, fingerprint, positions: OnceLock::new() });
        live.push((fingerprint, Arc::downgrade(&definition)));
        BooleanRing(definition)
    }

    /// The ring in `prefix0`, `prefix1` and so on.
    pub fn numbered(prefix: &str, count: usize, order: TermOrder) -> BooleanRing {
        BooleanRing::new((0..count).map(|index| format!("{prefix}{index}")).collect(), order)
    }

    pub fn variable_count(&self) -> usize {
        self.0.names.len()
    }

    pub fn names(&self) -> &[String] {
        &self.0.names
    }

    pub fn name(&self, variable: Variable) -> &str {
        &self.0.names[variable as usize]
    }

    pub fn variable_named(&self, name: &str) -> Option<Variable> {
        let index = || self.names().iter().map(|name| name.as_str().into()).zip(0..).collect();
        self.0.positions.get_or_init(index).get(name).copied()
    }

    pub fn order(&self) -> &TermOrder {
        &self.0.order
    }

    pub fn zero(&self) -> BooleanPolynomial {
        self.constant(false)
    }

    pub fn one(&self) -> BooleanPolynomial {
        self.constant(true)
    }

    pub fn constant(&self, value: bool) -> BooleanPolynomial {
        with_key!(self.layout(0), K => {
            BooleanPolynomial::from_sorted_keys(self, if value { vec![K::one()] } else { Vec::new() })
        })
    }

    pub fn variable(&self, variable: Variable) -> BooleanPolynomial {
        assert!((variable as usize) < self.variable_count(), "the ring has no variable {variable}");
        with_key!(self.layout(1), K => BooleanPolynomial::from_sorted_keys(self, vec![K::from_ascending([variable])]))
    }

    /// How this ring packs monomials of at most this degree.
    pub(super) fn layout(&self, degree: usize) -> Layout {
        Layout::choose(self.variable_count(), degree)
    }

    /// The same, but finds the degree only in the rings where it matters.
    pub(super) fn layout_for(&self, degree: impl FnOnce() -> usize) -> Layout {
        self.layout(if self.layout(0) == Layout::Packed { degree() } else { 0 })
    }
}

impl PartialEq for BooleanRing {
    fn eq(&self, other: &BooleanRing) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for BooleanRing {}

impl Hash for BooleanRing {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.fingerprint);
    }
}

/// As in Sage, a variable `x(3)` is listed as `x3`.
impl fmt::Display for BooleanRing {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "Boolean PolynomialRing in {}", self.names().join(", ").replace(['(', ')'], ""))
    }
}

impl fmt::Debug for BooleanRing {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}
