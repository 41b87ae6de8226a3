//! What a dict's `keys`, `values` and `items` give.

use std::rc::Rc;

use super::special::COLLECTION;
use crate::runtime::{
    BinaryOp, CompareOp, Dict, Iter, NativeType, Object, Result, Set, Tracer, Value, builtins, fail, help, holds,
    repr_guarded,
};

static KEYS: NativeType = NativeType::new("dict_keys").methods(&[METHODS, SET_METHODS, COLLECTION]).help(help! {
    /// The keys of a dict, as they are at any moment.
    ///
    /// sbx: {'a': 1}.keys()
    /// dict_keys(['a'])
});
static VALUES: NativeType = NativeType::new("dict_values").methods(&[METHODS, COLLECTION]);
static ITEMS: NativeType = NativeType::new("dict_items").methods(&[METHODS, SET_METHODS, COLLECTION]);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Part {
    Keys,
    Values,
    Items,
}

impl Part {
    #[inline]
    fn of(self, entry: (Value, Value)) -> Value {
        match self {
            Part::Keys => entry.0,
            Part::Values => entry.1,
            Part::Items => entry.into(),
        }
    }
}

#[derive(Clone)]
pub struct View {
    dict: Rc<Dict>,
    part: Part,
}

impl View {
    pub fn new(dict: &Rc<Dict>, part: Part) -> View {
        View { dict: dict.clone(), part }
    }

    pub fn walk(&self) -> Iter {
        let part = self.part;
        Iter::new(self.dict.iter().map(move |entry| Ok(part.of(entry?))))
    }

    pub fn walk_backwards(&self) -> Iter {
        let part = self.part;
        Iter::new(self.dict.iter_backwards().map(move |entry| Ok(part.of(entry?))))
    }
}

fn is_set_like(value: &Value) -> bool {
    matches!(value.plain(), Value::Set(_)) || value.downcast::<View>().is_some_and(|view| view.part != Part::Values)
}

/// Whether `container` has all of the members, or none of them.
pub(super) fn membership_is(wanted: bool, members: Iter, container: &Value) -> Result<bool> {
    for member in members {
        if container.contains(&member?)? != wanted {
            return Ok(false);
        }
    }
    Ok(true)
}

fn to_set(operand: &Value) -> Result<Set> {
    match operand.downcast::<View>() {
        Some(View { dict, part: Part::Keys }) => Set::from_iterable(&Value::Dict(dict.clone()), false),
        _ => Set::from_iterable(operand, false),
    }
}

impl Object for View {
    fn holds_values(&self) -> bool {
        true
    }

    fn trace(&self, tracer: &mut Tracer) {
        tracer.visit_dict(&self.dict);
    }

    fn native_type(&self) -> &'static NativeType {
        match self.part {
            Part::Keys => &KEYS,
            Part::Values => &VALUES,
            Part::Items => &ITEMS,
        }
    }

    fn description() -> &'static str {
        "a view of a dict"
    }

    fn repr(&self) -> Result<String> {
        let print = || Ok(format!("{}({})", self.native_type().name, Value::list(self.walk().into_vec()?).repr()?));
        Ok(repr_guarded(std::ptr::from_ref(self).addr(), print)?.unwrap_or_else(|| "...".into()))
    }

    fn hash(&self) -> Result<Option<i64>> {
        if self.part == Part::Values {
            Ok(None)
        } else {
            fail!(TypeError, "unhashable type: '{}'", self.native_type().name)
        }
    }

    fn compare(&self, op: CompareOp, other: &Value) -> Result<Option<bool>> {
        if self.part == Part::Values || !is_set_like(other) {
            return Ok(None);
        }
        crate::control::check_stack()?;
        let sizes = self.dict.len().cmp(&other.length()?);
        Ok(Some(match op {
            CompareOp::Ne => sizes.is_ne() || !membership_is(true, self.walk(), other)?,
            CompareOp::Gt | CompareOp::Ge => {
                holds(op, sizes) && membership_is(true, other.iterate()?, &self.clone().into())?
            }
            _ => holds(op, sizes) && membership_is(true, self.walk(), other)?,
        }))
    }

    fn binary(&self, op: BinaryOp, left: &Value, right: &Value) -> Result<Option<Value>> {
        let result = match op {
            _ if self.part == Part::Values => return Ok(None),
            BinaryOp::And => {
                // Only the common members are hashed, so the other items may have lists as values.
                let is_left = left.downcast::<View>().is_some_and(|view| std::ptr::eq(view, self));
                let (mut searched, mut walked) = if is_left { (left, right) } else { (right, left) };
                if is_set_like(walked) && walked.length()? > searched.length()? {
                    std::mem::swap(&mut searched, &mut walked);
                }
                super::set::members_in(walked, searched, false)?
            }
            BinaryOp::Or => to_set(left).and_then(|set| set.extend(right).map(|()| set))?,
            BinaryOp::Sub => to_set(left).and_then(|set| set.subtract(right).map(|()| set))?,
            BinaryOp::Xor => {
                to_set(left).and_then(|set| set.update(op, &Set::from_iterable(right, false)?).map(|_| set))?
            }
            _ => return Ok(None),
        };
        Ok(Some(result.into()))
    }

    fn length(&self) -> Result<Option<usize>> {
        Ok(Some(self.dict.len()))
    }

    fn iterate(&self, _this: &Value) -> Result<Option<Iter>> {
        Ok(Some(self.walk()))
    }

    fn contains(&self, item: &Value) -> Result<Option<bool>> {
        Ok(Some(match (self.part, item.plain()) {
            (Part::Values, _) => return Ok(None),
            (Part::Keys, _) => self.dict.contains(item)?,
            (Part::Items, Value::Tuple(pair)) if pair.len() == 2 => {
                self.dict.get(&pair[0])?.map_or(Ok(false), |value| value.is_or_equals(&pair[1]))?
            }
            (Part::Items, _) => false,
        }))
    }

    /// Python 2 gave lists here, and its scripts say `solution.keys()[0]`.
    fn item(&self, _this: &Value, key: &Value) -> Result<Option<Value>> {
        Value::list(self.walk().into_vec()?).item(key).map(Some)
    }
}

builtins!(
    static METHODS: Builtins;

    /// `reversed(self)`
    #[name("__reversed__")]
    fn backwards(this: &View) -> Value {
        this.walk_backwards().into_value("reversed")
    }
);

builtins!(
    static SET_METHODS: Builtins;

    /// Whether no item of an iterable is in the view.
    ///
    /// sbx: {'a': 1}.keys().isdisjoint(['b'])
    /// True
    fn isdisjoint(this: &Value, other: &Value) -> Result<bool> {
        membership_is(false, other.iterate()?, this)
    }
);
