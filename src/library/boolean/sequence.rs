//! Sage's `Sequence`: a subclass of `list` whose items share a ring, and which can be frozen.

use std::rc::Rc;

use super::door::{polynomials_of, refuse_truth_values};
use super::equations::common_ring;
use super::ideal::Ideal;
use super::polynomial_sequence;
use crate::algebra::Ring;
use crate::algebra::multivariate::Multivariate;
use crate::library::{multivariate, rings};
use crate::runtime::{
    Args, Builtins, Class, Dict, Exception, FromValue, Instance, Keywords, Rest, Result, Value, builtins, fail, help,
};

const UNIVERSE: &str = "_universe";
pub const IMMUTABLE: &str = "_is_immutable";
pub const ONE_A_LINE: &str = "_cr";

const BOOLEAN_HELP: &str = help! {
    /// A system of polynomials over GF(2). `Sequence` makes one.
    ///
    /// sbx: R.<a, b, c> = BooleanPolynomialRing()
    /// sbx: Sequence([a*b + c, a + 1]).monomials()
    /// (a*b, a, c, 1)
};

const MULTIVARIATE_HELP: &str = help! {
    /// A system of polynomials in several variables. `Sequence` makes one.
    ///
    /// sbx: R.<x, y> = QQ[]
    /// sbx: Sequence([x*y, x + 1]).variables()
    /// (y, x)
};

thread_local! {
    pub static GENERIC: Rc<Class> = {
        let tables = [METHODS, MUTATORS, crate::library::saving::METHODS];
        subclass("Sequence_generic", "A list whose items lie in one ring.", &Value::list(Vec::new()).class(), &tables)
    };
    pub static OF_POLYNOMIALS: Rc<Class> = OF_MULTIVARIATE.with(|base| {
        subclass("PolynomialSequence_gf2", BOOLEAN_HELP, base, polynomial_sequence::TABLES)
    });
    pub static OF_MULTIVARIATE: Rc<Class> = GENERIC.with(|base| {
        let tables = [polynomial_sequence::SHARED_METHODS, multivariate::SEQUENCE_METHODS];
        subclass("PolynomialSequence_generic", MULTIVARIATE_HELP, base, &tables)
    });
}

fn subclass(name: &str, help: &str, base: &Rc<Class>, tables: &[Builtins]) -> Rc<Class> {
    let attributes = Dict::new();
    attributes.set_str("__doc__", help.into());
    for method in tables.iter().copied().flatten() {
        method.names.iter().for_each(|name| attributes.set_str(name, Value::Builtin(method)));
    }
    Class::derive(name, base, attributes)
}

/// Whether sequences over this ring are systems of polynomials.
pub fn has_systems(ring: &Ring) -> bool {
    ring.as_boolean().is_some() || ring.is::<Multivariate>()
}

/// The items must lie in the universe already.
pub fn new_sequence(items: Vec<Value>, universe: Option<&Ring>, immutable: bool) -> Value {
    let class = match universe {
        Some(ring) if ring.as_boolean().is_some() => &OF_POLYNOMIALS,
        Some(ring) if ring.is::<Multivariate>() => &OF_MULTIVARIATE,
        _ => &GENERIC,
    };
    let instance = Instance::new(class.with(Rc::clone), Some(Value::list(items)));
    instance.attributes.set_str(UNIVERSE, universe.cloned().into());
    instance.attributes.set_str(IMMUTABLE, immutable.into());
    Value::Instance(instance)
}

/// Without a universe, takes the ring in which the items meet, if there is one.
pub fn coerced(items: Vec<Value>, universe: Option<Ring>, immutable: bool) -> Result<Value> {
    // As 0 and 1 they could no longer be told from equations.
    if universe.is_none() && items.iter().all(|item| matches!(item, Value::Bool(_))) {
        return Ok(new_sequence(items, None, immutable));
    }
    let universe = match universe.map_or_else(|| common_ring(&items), |ring| Ok(Some(ring))) {
        Err(error) if error.is(Exception::TypeError) => None,
        found => found?,
    };
    Ok(new_sequence(converted(universe.as_ref(), items)?, universe.as_ref(), immutable))
}

fn converted(universe: Option<&Ring>, items: Vec<Value>) -> Result<Vec<Value>> {
    let Some(ring) = universe else { return Ok(items) };
    if has_systems(ring) {
        refuse_truth_values(&items)?;
    }
    items.iter().map(|item| Ok(ring.member(rings::convert(ring, item)?).into())).collect()
}

fn stored(sequence: &Value, name: &str) -> Option<Value> {
    sequence.own_attributes()?.get_str(name)
}

fn is_set(sequence: &Value, flag: &str) -> bool {
    matches!(stored(sequence, flag), Some(Value::Bool(true)))
}

/// The ring of a sequence or of an ideal.
pub fn universe_of(container: &Value) -> Option<Ring> {
    match container.downcast::<Ideal>() {
        Some(ideal) => Some(ideal.generators.ring.in_tower().clone()),
        None => Ring::from_value(&stored(container, UNIVERSE)?).ok()?,
    }
}

/// The items of an iterable, the generators of an ideal, or a single polynomial of a system.
pub fn items_of(container: &Value) -> Result<Vec<Value>> {
    let is_polynomial = rings::member_of(container)?.is_some_and(|member| has_systems(&member.ring));
    if is_polynomial || container.downcast::<Ideal>().is_some() {
        polynomials_of(container)
    } else {
        container.to_vec()
    }
}

/// As `items_of`, for a sequence over this ring.
pub fn items_for(universe: Option<&Ring>, container: &Value) -> Result<Vec<Value>> {
    if universe.is_some_and(has_systems) { polynomials_of(container) } else { items_of(container) }
}

pub fn listing(sequence: &Value) -> Result<String> {
    if !is_set(sequence, ONE_A_LINE) {
        return sequence.plain().repr();
    }
    let lines = sequence.to_vec()?.iter().map(Value::repr).collect::<Result<Vec<_>>>()?;
    Ok(format!("[\n{}\n]", lines.join(",\n")))
}

/// The list inside, for changing it.
fn unfrozen(sequence: &Value) -> Result<&Value> {
    if is_set(sequence, IMMUTABLE) {
        fail!(ValueError, "object is immutable; please change a copy instead.");
    }
    Ok(sequence.plain())
}

fn admitted(sequence: &Value, item: &Value) -> Result<Value> {
    Ok(converted(universe_of(sequence).as_ref(), vec![item.clone()])?.remove(0))
}

fn all_admitted(sequence: &Value, items: &Value) -> Result<Value> {
    let universe = universe_of(sequence);
    Ok(Value::list(converted(universe.as_ref(), items_for(universe.as_ref(), items)?)?))
}

builtins!(
    pub static FUNCTIONS: Builtins;

    /// A list whose items are converted to one ring, the `universe`. `cr` prints one item a line.
    /// With `check=False` numbers stay as they are.
    /// A sequence of Boolean polynomials has methods for the system as a whole.
    ///
    /// sbx: B.<u,v,w> = BooleanPolynomialRing()
    /// sbx: Sequence([u*v, 3])
    /// [u*v, 1]
    #[name("Sequence")]
    fn sequence(
        x: &Value,
        universe: Option<Ring>,
        #[default(true)] check: bool,
        #[default(false)] immutable: bool,
        #[default(false)] cr: bool,
    ) -> Result<Value> {
        let universe = universe.or_else(|| universe_of(x));
        let items = items_for(universe.as_ref(), x)?;
        let sequence = match &universe {
            Some(ring) if has_systems(ring) => polynomial_sequence::in_parts(items, universe, immutable)?,
            Some(ring) if !check => new_sequence(items, Some(ring), immutable),
            _ => coerced(items, universe, immutable)?,
        };
        sequence.set_attribute(&ONE_A_LINE.into(), Some(cr.into()))?;
        Ok(sequence)
    }
);

builtins!(
    static METHODS: Builtins;

    /// The items.
    ///
    /// sbx: Sequence([1, 2])
    /// [1, 2]
    #[name("__repr__")]
    fn repr(this: &Value) -> Result<String> {
        listing(this)
    }

    /// An item, or a slice as a sequence.
    ///
    /// sbx: Sequence([1, 2, 3])[1:].universe()
    /// Integer Ring
    #[name("__getitem__")]
    fn item(this: &Value, key: &Value) -> Result<Value> {
        let item = this.native_item(key)?;
        let is_slice = matches!(key, Value::Slice(_));
        Ok(if is_slice { new_sequence(item.to_vec()?, universe_of(this).as_ref(), false) } else { item })
    }

    /// The items of both, as a sequence.
    ///
    /// sbx: Sequence([1, 2]) + [1/2]
    /// [1, 2, 1/2]
    #[name("__add__")]
    fn concatenate(this: &Value, other: &Value) -> Result<Value> {
        let items = [this.to_vec()?, items_of(other)?].concat();
        let universe = universe_of(this).filter(|_| items.is_empty());
        coerced(items, universe, false)
    }

    /// The hash of the items. Only an immutable sequence has one.
    ///
    /// sbx: hash(Sequence([1, 2], immutable=True)) == hash((1, 2))
    /// True
    #[name("__hash__")]
    fn hash(this: &Value) -> Result<Value> {
        if !is_set(this, IMMUTABLE) {
            fail!(ValueError, "mutable sequences are unhashable");
        }
        Ok(Value::int(Value::tuple(this.to_vec()?).hash()?))
    }

    /// A copy that can be changed.
    ///
    /// sbx: Sequence([1], immutable=True).__copy__().is_mutable()
    /// True
    #[name("__copy__")]
    fn copy(this: &Value) -> Result<Value> {
        Ok(new_sequence(this.to_vec()?, universe_of(this).as_ref(), false))
    }

    /// The ring of the items, or `None` if they share none.
    ///
    /// sbx: Sequence([1, 1/2]).universe()
    /// Rational Field
    fn universe(this: &Value) -> Option<Ring> {
        universe_of(this)
    }

    /// Whether changes are refused.
    ///
    /// sbx: Sequence([1]).is_immutable()
    /// False
    fn is_immutable(this: &Value) -> bool {
        is_set(this, IMMUTABLE)
    }

    /// Whether changes are allowed.
    ///
    /// sbx: Sequence([1]).is_mutable()
    /// True
    fn is_mutable(this: &Value) -> bool {
        !is_set(this, IMMUTABLE)
    }

    /// Refuses all further changes.
    ///
    /// sbx: s = Sequence([1])
    /// sbx: s.set_immutable()
    /// sbx: s.is_mutable()
    /// False
    fn set_immutable(this: &Value) -> Result<()> {
        this.set_attribute(&IMMUTABLE.into(), Some(true.into()))
    }
);

builtins!(
    static MUTATORS: Builtins;

    /// Adds an item at the end.
    ///
    /// sbx: s = Sequence([3, 1, 2])
    /// sbx: s.append(4)
    /// sbx: s
    /// [3, 1, 2, 4]
    fn append(this: &Value, x: &Value) -> Result<Value> {
        unfrozen(this)?.call_method("append", &[admitted(this, x)?])
    }

    /// Adds items at the end.
    ///
    /// sbx: s = Sequence([3, 1, 2])
    /// sbx: s.extend([4, 5])
    /// sbx: s
    /// [3, 1, 2, 4, 5]
    fn extend(this: &Value, iterable: &Value) -> Result<Value> {
        unfrozen(this)?.call_method("extend", &[all_admitted(this, iterable)?])
    }

    /// Adds items at the end. An immutable sequence gives a longer copy.
    ///
    /// sbx: s = Sequence([3, 1, 2])
    /// sbx: s += [4]
    /// sbx: s
    /// [3, 1, 2, 4]
    #[name("__iadd__")]
    fn extend_in_place(this: &Value, other: &Value) -> Result<Value> {
        if is_immutable(this) { concatenate(this, other) } else { extend(this, other).map(|_| this.clone()) }
    }

    /// Adds an item before `index`.
    ///
    /// sbx: s = Sequence([3, 1, 2])
    /// sbx: s.insert(0, 4)
    /// sbx: s
    /// [4, 3, 1, 2]
    fn insert(this: &Value, index: Value, object: &Value) -> Result<Value> {
        unfrozen(this)?.call_method("insert", &[index, admitted(this, object)?])
    }

    /// Replaces an item or a slice.
    ///
    /// sbx: s = Sequence([3, 1, 2])
    /// sbx: s[0] = 4
    /// sbx: s
    /// [4, 1, 2]
    #[name("__setitem__")]
    fn set_item(this: &Value, key: &Value, value: &Value) -> Result<()> {
        let admit = if matches!(key, Value::Slice(_)) { all_admitted } else { admitted };
        unfrozen(this)?.set_item(key, Some(admit(this, value)?))
    }

    /// Removes an item or a slice.
    ///
    /// sbx: s = Sequence([3, 1, 2])
    /// sbx: del s[0]
    /// sbx: s
    /// [1, 2]
    #[name("__delitem__")]
    fn delete_item(this: &Value, key: &Value) -> Result<()> {
        unfrozen(this)?.set_item(key, None)
    }

    /// Removes and returns an item, by default the last.
    ///
    /// sbx: Sequence([3, 1, 2]).pop()
    /// 2
    fn pop(this: &Value, index: Rest) -> Result<Value> {
        unfrozen(this)?.call_method("pop", &index)
    }

    /// Removes the first item that equals `value`.
    ///
    /// sbx: s = Sequence([3, 1, 2])
    /// sbx: s.remove(1)
    /// sbx: s
    /// [3, 2]
    fn remove(this: &Value, value: Value) -> Result<Value> {
        unfrozen(this)?.call_method("remove", &[value])
    }

    /// Removes all items.
    ///
    /// sbx: s = Sequence([3, 1, 2])
    /// sbx: s.clear()
    /// sbx: s
    /// []
    fn clear(this: &Value) -> Result<Value> {
        unfrozen(this)?.call_method("clear", &[])
    }

    /// Reverses the items in place.
    ///
    /// sbx: s = Sequence([3, 1, 2])
    /// sbx: s.reverse()
    /// sbx: s
    /// [2, 1, 3]
    fn reverse(this: &Value) -> Result<Value> {
        unfrozen(this)?.call_method("reverse", &[])
    }

    /// Sorts the items in place, with the options of a list's `sort`.
    ///
    /// sbx: s = Sequence([3, 1, 2])
    /// sbx: s.sort()
    /// sbx: s
    /// [1, 2, 3]
    fn sort(this: &Value, options: Keywords) -> Result<Value> {
        let (names, values): (Vec<_>, Vec<_>) =
            options.0.into_iter().map(|(name, it)| (name.clone(), it.clone())).unzip();
        unfrozen(this)?.attribute(&"sort".into())?.call_with(Args { values: &values, names: &names })
    }
);
