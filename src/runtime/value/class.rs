//! Classes.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use super::{Dict, Shape, Text, Value};
use crate::runtime::host::host;
use crate::runtime::memory::{self, Tracer};
use crate::runtime::{NativeType, Result, errands, fail};

const LEGACY_METHODS: [(&str, &str); 5] = [
    ("__div__", "__truediv__"),
    ("__rdiv__", "__rtruediv__"),
    ("__idiv__", "__itruediv__"),
    ("__nonzero__", "__bool__"),
    ("next", "__next__"),
];

type Special = (*const str, Option<Value>);

pub struct Class {
    pub name: Text,
    pub bases: Vec<Rc<Class>>,
    /// The method resolution order, without the class itself.
    pub ancestors: Vec<Rc<Class>>,
    pub attributes: Rc<Dict>,
    pub native: Option<&'static NativeType>,
    /// The most attributes that an instance has got, so that the next has room for them from the start.
    pub(in crate::runtime) attribute_count: Cell<usize>,
    pub(super) empty_shape: &'static Shape,
    /// The answers of `special` so far, by the address of the name, and the count of changes for which they hold.
    specials: RefCell<(Vec<Special>, u64)>,
}

thread_local! {
    /// How often a class has changed or gone.
    static CHANGES: Cell<u64> = const { Cell::new(1) };
}

impl Drop for Class {
    /// Another class may get its address.
    fn drop(&mut self) {
        Class::note_change();
    }
}

impl Class {
    /// While this stays the same, so do all classes, but for the values of their plain data.
    #[inline]
    pub(in crate::runtime) fn changes() -> u64 {
        CHANGES.get()
    }

    pub(in crate::runtime) fn note_change() {
        CHANGES.set(CHANGES.get() + 1);
        errands::review_machine_code();
    }

    pub fn new(name: Text, mut bases: Vec<Rc<Class>>, attributes: Rc<Dict>) -> Result<Rc<Class>> {
        // `class A(object, metaclass=ABCMeta)` arrives with `ABCMeta` as a last base, which must precede `object`.
        if bases.last().is_some_and(|base| base.name.as_str() == "ABCMeta") {
            bases.retain(|base| !base.bases.is_empty());
        }
        if bases.is_empty() {
            bases.push(host().types.object.class());
        }
        if attributes.get_str("__eq__").is_some() && attributes.get_str("__hash__").is_none() {
            attributes.set_str("__hash__", Value::None);
        }
        for name in ["__init_subclass__", "__class_getitem__"] {
            if let Some(function @ Value::Function(_)) = attributes.get_str(name) {
                attributes.set_str(name, (host().global)("classmethod")?.unwrap_or_default().call(&[function])?);
            }
        }
        let class = Rc::new(Class {
            name,
            ancestors: linearise(&bases)?,
            bases,
            attributes,
            native: None,
            attribute_count: Cell::new(0),
            empty_shape: Shape::empty(),
            specials: RefCell::default(),
        });
        class.adopt_legacy_methods();
        class.attributes.start_watching();
        // Its methods may find it through a cell, and its attributes may be its instances.
        memory::track(&class.clone().into());
        Ok(class)
    }

    /// Lets Python 2's special methods stand in where the class has no modern one.
    fn adopt_legacy_methods(self: &Rc<Class>) {
        for (legacy, modern) in LEGACY_METHODS {
            // `next` is an ordinary name unless the class is iterable.
            if let Some(method @ Value::Function(_)) = self.attributes.get_str(legacy)
                && (legacy != "next" || self.special("__iter__").is_some())
                && self.special(modern).is_none_or(|found| self.inherits_as(legacy, &found))
            {
                self.attributes.set_str(modern, method);
                Class::note_change();
            }
        }
    }

    fn inherits_as(&self, name: &str, method: &Value) -> bool {
        self.ancestors.iter().any(|base| base.attributes.get_str(name).is_some_and(|it| it.is(method)))
    }

    /// A class with a single base.
    pub fn derive(name: &str, base: &Rc<Class>, attributes: Dict) -> Rc<Class> {
        Rc::new(Class::below(name, Some(base.clone()), attributes))
    }

    pub(in crate::runtime) fn native(of: &'static NativeType, base: Option<Rc<Class>>, methods: Dict) -> Rc<Class> {
        let mut class = Class::below(of.name, base, methods);
        class.native = Some(of);
        Rc::new(class)
    }

    fn below(name: &str, base: Option<Rc<Class>>, attributes: Dict) -> Class {
        let ancestors = base.iter().flat_map(Class::lineage).cloned().collect();
        let bases = base.into_iter().collect();
        Class {
            name: name.into(),
            bases,
            ancestors,
            attributes: Rc::new(attributes),
            native: None,
            attribute_count: Cell::new(0),
            empty_shape: Shape::empty(),
            specials: RefCell::default(),
        }
    }

    /// With its module, where it has one.
    pub fn full_name(&self) -> String {
        match self.attributes.get_str("__module__").as_ref().and_then(Value::as_str) {
            Some(module) => format!("{module}.{}", self.name),
            None => self.name.to_string(),
        }
    }

    /// The class, then its ancestors.
    pub fn lineage(self: &Rc<Class>) -> impl Iterator<Item = &Rc<Class>> {
        std::iter::once(self).chain(&self.ancestors)
    }

    pub fn is_subclass(self: &Rc<Class>, other: &Rc<Class>) -> bool {
        self.lineage().any(|class| Rc::ptr_eq(class, other))
    }

    #[inline]
    pub fn lookup(self: &Rc<Class>, name: &Text) -> Option<Value> {
        self.lineage().find_map(|class| class.attributes.get_text(name))
    }

    /// What an enumeration iterates over. Python leaves this to a metaclass.
    pub fn members(&self) -> Option<Value> {
        self.attributes.get_str("_member_list_")
    }

    /// A special method that a script has defined. Native types answer through [`super::Object`] instead.
    #[inline]
    pub fn special(self: &Rc<Class>, name: &'static str) -> Option<Value> {
        if let (known, changes) = &*self.specials.borrow()
            && *changes == CHANGES.get()
            && let Some((_, found)) = known.iter().find(|(asked, _)| std::ptr::eq(*asked, name))
        {
            return found.clone();
        }
        self.find_special(name)
    }

    #[inline(never)]
    fn find_special(self: &Rc<Class>, name: &'static str) -> Option<Value> {
        let mut is_hidden = false;
        let found = self.lineage().find_map(|class| {
            is_hidden |= class.native.is_some_and(|native| has_special(native.name, name));
            // The library's enumerations win over `int` and `str`, as their metaclass sees to in Python.
            let is_ours = |method: &Value| matches!(method, Value::Function(it) if it.code.source.is_library());
            class.attributes.get_str(name).filter(|method| class.native.is_none() && (!is_hidden || is_ours(method)))
        });
        let (mut known, changes) = self.specials.take();
        known.retain(|_| changes == CHANGES.get());
        known.push((name, found.clone()));
        self.specials.replace((known, CHANGES.get()));
        found
    }

    /// Whether `__slots__` lets an instance have this attribute.
    pub(in crate::runtime) fn has_room_for(self: &Rc<Class>, name: &Text) -> bool {
        let allows = |class: &Rc<Class>| {
            let Some(slots) = class.attributes.get_str("__slots__") else { return true };
            let unmangled = name.strip_prefix(&format!("_{}", class.name.trim_start_matches('_'))).unwrap_or(name);
            let slots = if slots.as_str().is_some() { vec![slots] } else { slots.to_vec().unwrap_or_default() };
            slots.iter().filter_map(Value::as_str).any(|slot| [name.as_str(), unmangled, "__dict__"].contains(&slot))
        };
        self.special("__slots__").is_none() || self.lineage().filter(|class| class.native.is_none()).any(allows)
    }

    pub(in crate::runtime) fn trace(&self, tracer: &mut Tracer) {
        self.bases.iter().chain(&self.ancestors).for_each(|base| tracer.visit(&base.clone().into()));
        tracer.visit_dict(&self.attributes);
        self.specials.try_borrow().iter().for_each(|it| tracer.visit_all(it.0.iter().flat_map(|entry| &entry.1)));
    }

    pub(in crate::runtime) fn drop_references(&self) {
        self.specials.take();
        if Rc::strong_count(&self.attributes) == 1 {
            let _ = self.attributes.clear();
        }
    }
}

/// Whether Python's type has this special method itself, and so hides that of a later base: `class L(list, Mixin)`.
fn has_special(native: &str, name: &str) -> bool {
    const VALUE: &str = "repr eq ne lt le gt ge hash";
    const COLLECTION: &str = "len iter contains";
    const SEQUENCE: &str = "getitem add mul rmul";
    const NUMBER: &str = "bool format int float abs neg pos add radd sub rsub mul rmul truediv rtruediv floordiv \
        rfloordiv mod rmod pow rpow";
    const BITS: &str = "and rand or ror xor rxor";
    let groups: &[&str] = match native {
        "list" => &[VALUE, COLLECTION, SEQUENCE, "init setitem delitem iadd imul reversed"],
        "tuple" => &[VALUE, COLLECTION, SEQUENCE],
        "str" => &[VALUE, COLLECTION, SEQUENCE, "str format mod"],
        "bytes" => &[VALUE, COLLECTION, SEQUENCE, "str mod"],
        "dict" => &[VALUE, COLLECTION, "init getitem setitem delitem or ror ior reversed"],
        "set" => &[VALUE, COLLECTION, BITS, "init sub rsub iand ior ixor isub"],
        "frozenset" => &[VALUE, COLLECTION, BITS, "sub rsub"],
        "int" => &[VALUE, NUMBER, BITS, "index invert lshift rlshift rshift rrshift"],
        "float" => &[VALUE, NUMBER],
        _ => &[],
    };
    groups.iter().flat_map(|group| group.split(' ')).any(|known| known == name.trim_matches('_'))
}

/// C3: a class comes before its bases, and bases keep their order.
fn linearise(bases: &[Rc<Class>]) -> Result<Vec<Rc<Class>>> {
    let mut orders: Vec<Vec<&Rc<Class>>> = bases.iter().map(|base| base.lineage().collect()).collect();
    orders.push(bases.iter().collect());
    let mut merged = Vec::new();
    while !orders.is_empty() {
        let must_wait = |head| orders.iter().any(|order| order[1..].iter().any(|class| Rc::ptr_eq(class, head)));
        let Some(next) = orders.iter().map(|order| order[0]).find(|&head| !must_wait(head)) else {
            let names: Vec<&str> = bases.iter().map(|base| base.name.as_str()).collect();
            fail!(TypeError, "Cannot create a consistent method resolution order (MRO) for bases {}", names.join(", "));
        };
        merged.push(next.clone());
        orders.iter_mut().for_each(|order| order.retain(|class| !Rc::ptr_eq(class, next)));
        orders.retain(|order| !order.is_empty());
    }
    Ok(merged)
}
