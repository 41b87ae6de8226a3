//! Instances of classes, and their attributes.
//!
//! Instances that got the same attributes in the same order share a shape, which has the names, and keep only the
//! values. So an attribute has a fixed place, and making an instance builds no table.

use std::cell::{Cell, OnceCell, RefCell};
use std::rc::Rc;

use super::assign::discard;
use super::{Class, Dict, Text, Value, bury_if_deep};
use crate::runtime::memory::{self, Tracer};

/// Shapes are never freed. Beyond these limits, as where names are computed, an instance gets a dict.
const MOST_NAMES: usize = 64;
const MOST_SUCCESSORS: usize = 256;
const MOST_SHAPES: usize = 20_000;

#[derive(Default)]
pub struct Shape {
    names: Vec<Text>,
    /// The shapes with one more name.
    successors: RefCell<Vec<&'static Shape>>,
}

thread_local! {
    static EMPTY: &'static Shape = Box::leak(Box::default());
    static SHAPES: Cell<usize> = const { Cell::new(0) };
}

impl Shape {
    pub fn empty() -> &'static Shape {
        EMPTY.with(|empty| *empty)
    }

    pub fn index_of(&self, name: &str) -> Option<usize> {
        self.names.iter().position(|known| known.as_str() == name)
    }

    pub fn with(&self, name: &str) -> Option<&'static Shape> {
        let mut successors = self.successors.borrow_mut();
        if let Some(known) = successors.iter().find(|shape| shape.names[self.names.len()].as_str() == name) {
            return Some(known);
        }
        if self.names.len() == MOST_NAMES || successors.len() == MOST_SUCCESSORS || SHAPES.get() == MOST_SHAPES {
            return None;
        }
        SHAPES.set(SHAPES.get() + 1);
        let names = self.names.iter().cloned().chain([name.into()]).collect();
        successors.push(Box::leak(Box::new(Shape { names, successors: RefCell::default() })));
        successors.last().copied()
    }
}

pub struct Attributes {
    /// `None` once they have moved to the dict, for good.
    pub(in crate::runtime) shape: Cell<Option<&'static Shape>>,
    pub(in crate::runtime) values: RefCell<Vec<Value>>,
    dict: OnceCell<Rc<Dict>>,
}

impl Attributes {
    pub fn get_str(&self, name: &str) -> Option<Value> {
        match self.shape.get() {
            Some(shape) => self.values.borrow().get(shape.index_of(name)?).cloned(),
            None => self.dict().get_str(name),
        }
    }

    pub fn get_text(&self, name: &Text) -> Option<Value> {
        if self.shape.get().is_some() { self.get_str(name) } else { self.dict().get_text(name) }
    }

    /// A snapshot, in order.
    pub fn items(&self) -> Vec<(Value, Value)> {
        match self.shape.get() {
            Some(shape) => shape.names.iter().cloned().map(Value::Str).zip(self.values.borrow().clone()).collect(),
            None => self.dict().items(),
        }
    }

    pub fn len(&self) -> usize {
        if self.shape.get().is_some() { self.values.borrow().len() } else { self.dict().len() }
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    pub fn set_str(&self, name: &str, value: Value) {
        match self.shape.get().map(|shape| shape.index_of(name).ok_or_else(|| shape.with(name))) {
            Some(Ok(index)) => self.values.borrow_mut()[index].assign(value),
            Some(Err(Some(larger))) => self.add(larger, value),
            _ => self.dict().set_str(name, value),
        }
    }

    pub fn set_text(&self, name: &Text, value: Value) {
        if self.shape.get().is_some() { self.set_str(name, value) } else { self.dict().set_text(name, value) }
    }

    #[inline]
    pub(in crate::runtime) fn add(&self, larger: &'static Shape, value: Value) {
        self.values.borrow_mut().push(value);
        self.shape.set(Some(larger));
    }

    /// `__dict__`. From then on the attributes are slower to reach.
    pub fn dict(&self) -> &Rc<Dict> {
        self.dict.get_or_init(|| {
            let (dict, names) = (Dict::new(), self.shape.take().map_or(&[][..], |shape| &shape.names));
            names.iter().zip(self.values.take()).for_each(|(name, value)| dict.set_text(name, value));
            Rc::new(dict)
        })
    }

    pub(in crate::runtime) fn drop_references(&self) {
        match self.dict.get() {
            // A dict that others hold is a node of its own in the search.
            Some(dict) if Rc::strong_count(dict) == 1 => drop(dict.clear()),
            Some(_) => {}
            None => {
                self.shape.set(Some(Shape::empty()));
                self.values.take();
            }
        }
    }
}

pub struct Instance {
    pub class: Rc<Class>,
    pub attributes: Attributes,
    payload: Option<Value>,
    /// Whether a callback waits for its end.
    pub(in crate::runtime) is_watched: Cell<bool>,
}

impl Instance {
    #[inline]
    pub fn new(class: Rc<Class>, payload: Option<Value>) -> Rc<Instance> {
        Instance::with_room(class.attribute_count.get(), class, payload)
    }

    #[inline(always)]
    pub(in crate::runtime) fn with_room(room: usize, class: Rc<Class>, payload: Option<Value>) -> Rc<Instance> {
        let (shape, values) = (Cell::new(Some(class.empty_shape)), RefCell::new(Vec::with_capacity(room)));
        let attributes = Attributes { shape, values, dict: OnceCell::new() };
        Rc::new(Instance { class, attributes, payload, is_watched: Cell::new(false) })
    }

    /// The native value that an instance of a subclass of `list`, `int` or the like stands for.
    #[inline]
    pub fn payload(&self) -> Option<&Value> {
        self.payload.as_ref()
    }

    pub(in crate::runtime) fn trace(&self, tracer: &mut Tracer) {
        tracer.visit(&self.class.clone().into());
        tracer.visit_all(&self.payload);
        self.attributes.values.try_borrow().iter().for_each(|values| tracer.visit_all(&**values));
        self.attributes.dict.get().into_iter().for_each(|dict| tracer.visit_dict(dict));
    }
}

impl Drop for Instance {
    #[inline]
    fn drop(&mut self) {
        if self.is_watched.get() {
            memory::note_death(std::ptr::from_ref(self).addr());
        }
        let values = self.attributes.values.get_mut();
        bury_if_deep(|| std::mem::take(values));
        discard(values);
    }
}
