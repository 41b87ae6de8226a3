//! Handles on rings. Equal rings are one object, so comparing two is a pointer test.

use std::any::Any;
use std::cell::RefCell;
use std::fmt;
use std::hash::{BuildHasher, Hash, Hasher};
use std::ops::Deref;
use std::rc::{Rc, Weak};

use dashu_base::{Sign, UnsignedAbs};
use dashu_int::IBig;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{Element, Error, Kind, Member, Result};

/// A ring of any kind. It dereferences to its [`Kind`], which does the arithmetic: `ring.add(&a, &b)`.
#[derive(Clone)]
pub struct Ring(Rc<Parent<dyn Kind>>);

struct Parent<K: ?Sized> {
    serial: u64,
    kind: K,
}

/// The rings alive on this thread, by the hash of their kind.
#[derive(Default)]
struct Registry {
    rings: FxHashMap<u64, Vec<Weak<Parent<dyn Kind>>>>,
    made: u64,
}

thread_local! {
    static REGISTRY: RefCell<Registry> = RefCell::default();
}

impl Ring {
    /// The one ring that `kind` describes.
    pub fn unique<K: Kind + Eq + Hash>(kind: K) -> Ring {
        let hash = FxBuildHasher.hash_one(&kind);
        REGISTRY.with_borrow_mut(|registry| {
            let mut alike = registry.rings.get(&hash).into_iter().flatten().filter_map(Weak::upgrade).map(Ring);
            if let Some(ring) = alike.find(|ring| ring.downcast() == Some(&kind)) {
                return ring;
            }
            registry.made += 1;
            if registry.made.is_multiple_of(1024) {
                registry.rings.retain(|_, alike| alike.iter().any(|ring| ring.strong_count() > 0));
            }
            let ring = Ring(Rc::new(Parent { serial: registry.made, kind }));
            let alike = registry.rings.entry(hash).or_default();
            alike.retain(|ring| ring.strong_count() > 0);
            alike.push(Rc::downgrade(&ring.0));
            ring
        })
    }

    #[inline]
    pub fn downcast<K: Kind>(&self) -> Option<&K> {
        (&self.0.kind as &dyn Any).downcast_ref()
    }

    #[inline]
    pub fn is<K: Kind>(&self) -> bool {
        self.downcast::<K>().is_some()
    }

    /// A number that no other ring has had or will have, for caches that must not keep rings alive.
    pub fn serial(&self) -> u64 {
        self.0.serial
    }

    /// This ring, its base, the base of that, and so on.
    pub fn tower(&self) -> impl Iterator<Item = &Ring> {
        std::iter::successors(Some(self), |ring| ring.base())
    }

    pub fn member(&self, element: Element) -> Member {
        Member { ring: self.clone(), element }
    }

    pub fn signed_power(&self, base: &Element, exponent: &IBig) -> Result<Element> {
        match exponent.sign() {
            Sign::Positive => self.power(base, &exponent.unsigned_abs()),
            Sign::Negative => self.power(&self.invert(base)?, &exponent.unsigned_abs()),
        }
    }
}

/// Refuses what Sage refuses as the name of a generator.
pub fn check_name(name: &str) -> Result<()> {
    if !name.starts_with(char::is_alphabetic) {
        Err(Error::Value(format!("variable name '{name}' does not start with a letter")))
    } else if !name.chars().all(|character| character.is_alphanumeric() || character == '_') {
        Err(Error::Value(format!("variable name '{name}' is not alphanumeric")))
    } else {
        Ok(())
    }
}

impl Deref for Ring {
    type Target = dyn Kind;

    #[inline]
    fn deref(&self) -> &Self::Target {
        &self.0.kind
    }
}

impl PartialEq for Ring {
    #[inline]
    fn eq(&self, other: &Ring) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for Ring {}

impl Hash for Ring {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.serial().hash(state);
    }
}

impl fmt::Display for Ring {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.0.kind.fmt(formatter)
    }
}

impl fmt::Debug for Ring {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.0.kind.fmt(formatter)
    }
}
