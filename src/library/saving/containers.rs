//! Mutable containers, which are made empty and filled later.

use std::rc::Rc;

use super::classes::{class_of, field, instance_of, set_field};
use super::instances::{attributes, set_attributes};
use super::tags::{Tag, entry_of};
use super::wire::{Input, Output, require};
use crate::control;
use crate::library::HOST;
use crate::library::modules::deque::DEQUE;
use crate::library::rings::RingObject;
use crate::runtime::{Result, Set, Value};

const FACTORY: &str = "default_factory";
const KEY_RING: &str = "key_conversion_function";

/// What a `defaultdict` may call. The position is the code.
fn factories() -> Result<Vec<Value>> {
    let it = &HOST.types;
    let numbers = [it.boolean, it.int, it.integer, it.float];
    let others = [it.text, it.bytes, it.bytearray, it.list, it.tuple, it.dict, it.set, it.frozenset, &DEQUE];
    let native = numbers.into_iter().chain(others).map(|native| native.class().into());
    Ok([Value::None].into_iter().chain(native).chain([class_of(Tag::OrderedDict)?, class_of(Tag::Counter)?]).collect())
}

/// What a container holds. In a mapping, keys and values take turns.
pub fn contents(container: &Value) -> Result<Vec<Value>> {
    if let Value::Instance(instance) = container.plain() {
        return Ok(attributes(instance));
    }
    let Value::Dict(dict) = container.plain() else { return container.to_vec() };
    control::reserve::<[Value; 4]>(dict.len())?;
    Ok(dict.items().into_iter().flat_map(|(key, value)| [key, value]).collect())
}

pub fn fill(container: &Value, items: Vec<Value>) -> Result<()> {
    let count = items.len();
    let held = match container.plain() {
        Value::List(list) => {
            *list.borrow_mut() = items;
            count
        }
        Value::Dict(dict) => {
            require(count.is_multiple_of(2), "a key has no value")?;
            for entry in items.chunks(2) {
                control::check()?;
                dict.set(entry[0].clone(), entry[1].clone())?;
            }
            2 * dict.len()
        }
        Value::Set(set) => {
            for item in items {
                control::check()?;
                set.insert(item)?;
            }
            set.len()
        }
        Value::Instance(instance) => return set_attributes(instance, &items),
        deque => {
            deque.call_method("extend", &[Value::list(items)])?;
            return require(deque.to_vec()?.len() == count, "a deque is longer than its limit");
        }
    };
    require(held == count, "a key occurs twice")
}

impl Output {
    /// Writes what the empty container needs, or says which of its settings cannot be saved.
    pub fn container(&mut self, tag: Tag, container: &Value) -> Result<Option<(&'static str, Value)>> {
        self.tag(tag);
        match tag {
            Tag::Instance | Tag::Record => self.class(tag, &container.class())?,
            Tag::Deque => {
                let limit = container.attribute(&"maxlen".into())?;
                self.size(limit.extract::<Option<usize>>("maxlen")?.map_or(0, |limit| limit + 1));
            }
            Tag::DefaultDict => {
                let factory = field(container, FACTORY);
                match factories()?.iter().position(|known| known.is(&factory)) {
                    Some(code) => self.byte(code as u8),
                    None => return Ok(Some((FACTORY, factory))),
                }
            }
            Tag::Solution => {
                let conversion = field(container, KEY_RING);
                match conversion.downcast::<RingObject>() {
                    Some(object) => self.ring(&object.ring)?,
                    None => return Ok(Some((KEY_RING, conversion))),
                }
            }
            _ => {}
        }
        Ok(None)
    }
}

impl Input<'_> {
    /// The empty container, after its tag.
    pub fn container(&mut self, tag: Tag) -> Result<Value> {
        Ok(match tag {
            Tag::Instance | Tag::Record => self.blank_instance(tag)?,
            Tag::List => Value::list(Vec::new()),
            Tag::Set => Value::Set(Rc::new(Set::new(false))),
            Tag::Dict => Value::Dict(Rc::default()),
            Tag::Deque => {
                let limit = self.size()?.checked_sub(1).map(Value::size);
                Value::from(DEQUE.class()).call(&[Value::tuple([]), limit.into()])?
            }
            _ => {
                let mapping = instance_of(tag, Value::Dict(Rc::default()))?;
                match tag {
                    Tag::DefaultDict => set_field(&mapping, FACTORY, entry_of(&factories()?, self.byte()?)?),
                    Tag::Solution => set_field(&mapping, KEY_RING, self.ring()?.into()),
                    _ => {}
                }
                mapping
            }
        })
    }
}
