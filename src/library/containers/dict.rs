//! `dict`.

use std::rc::Rc;

use super::special::{COLLECTION, READ_ITEMS, WRITE_ITEMS};
use super::view::{Part, View};
use crate::control;
use crate::runtime::{Dict, Error, Given, Holder, Keywords, NativeType, Rest, Result, Value, builtins, error, fail};

pub static DICT: NativeType =
    NativeType::new("dict").constructor(NEW).methods(&[METHODS, COLLECTION, READ_ITEMS, WRITE_ITEMS]);

/// Adds the entries of a mapping, or an iterable's pairs.
pub fn merge(target: &Dict, source: &Value) -> Result<()> {
    if let Value::Dict(dict) = source.plain()
        && source.class().special("__iter__").is_none()
    {
        return dict.iter().try_for_each(|entry| entry.and_then(|(key, value)| target.set(key, value)));
    }
    if let Some(keys) = source.find_attribute(&"keys".into())? {
        return keys.call(&[])?.to_vec()?.into_iter().try_for_each(|key| target.set(key.clone(), source.item(&key)?));
    }
    for (number, entry) in source.iterate()?.enumerate() {
        let [key, value] = pair(&entry?, number)?;
        target.set(key, value)?;
    }
    Ok(())
}

fn fill(target: &Dict, source: Rest, entries: Keywords) -> Result<()> {
    match source.0 {
        [] => {}
        [source] => merge(target, source)?,
        several => fail!(TypeError, "dict expected at most 1 argument, got {}", several.len()),
    }
    entries.0.into_iter().try_for_each(|(name, value)| target.set(name.clone().into(), value.clone()))
}

fn pair(entry: &Value, number: usize) -> Result<[Value; 2]> {
    if let Value::Tuple(tuple) = entry
        && let [key, value] = &**tuple
    {
        return Ok([key.clone(), value.clone()]);
    }
    let Some(items) = entry.try_iterate()? else {
        fail!(TypeError, "cannot convert dictionary update sequence element #{number} to a sequence");
    };
    items.into_vec()?.try_into().map_err(|items: Vec<Value>| {
        error!(ValueError, "dictionary update sequence element #{number} has length {}; 2 is required", items.len())
    })
}

builtins!(
    static NEW: Builtins;

    /// A table from keys to values that keeps the order of insertion. It takes a mapping or pairs, and keywords.
    ///
    /// sbx: dict(zip('xy', [0, 1]), z=1)
    /// {'x': 0, 'y': 1, 'z': 1}
    fn dict(source: Rest, entries: Keywords) -> Result<Dict> {
        let dict = Dict::new();
        fill(&dict, source, entries).map(|()| dict)
    }
);

builtins!(
    static METHODS: Builtins;

    /// Adds or replaces entries, from whatever `dict` takes.
    ///
    /// sbx: point = {'x': 0}; point.update({'x': 1}, y=0); point
    /// {'x': 1, 'y': 0}
    #[name("update", "__init__")]
    fn update(this: Holder<Dict>, source: Rest, entries: Keywords) -> Result<()> {
        source.iter().chain(entries.0.iter().map(|entry| entry.1)).for_each(|stored| this.note_store(stored));
        fill(&this, source, entries)
    }

    /// The value of `key`, or `default` if there is none.
    ///
    /// sbx: {'x': 1}.get('y', 0)
    /// 0
    fn get(this: &Dict, key: &Value, default: Given) -> Result<Value> {
        Ok(this.get(key)?.or_else(|| default.0.cloned()).unwrap_or_default())
    }

    /// The value of `key`, which is first set to `default` if there is none.
    ///
    /// sbx: groups = {}; groups.setdefault(2, []).append('x'); groups
    /// {2: ['x']}
    fn setdefault(this: Holder<Dict>, key: &Value, default: Given) -> Result<Value> {
        if let Some(value) = this.get(key)? {
            return Ok(value);
        }
        let value = default.0.cloned().unwrap_or_default();
        [key, &value].into_iter().for_each(|stored| this.note_store(stored));
        this.set(key.clone(), value.clone()).map(|()| value)
    }

    /// Removes `key` and gives its value. Without a `default`, a missing key is an error.
    ///
    /// sbx: point = {'x': 1}; point.pop('x'), point.pop('x', None)
    /// (1, None)
    fn pop(this: &Dict, key: &Value, default: Given) -> Result<Value> {
        this.remove(key)?.or_else(|| default.0.cloned()).ok_or_else(|| Error::missing_key(key))
    }

    /// Removes the newest entry and gives it as a pair.
    ///
    /// sbx: d = {'a': 1, 'b': 2}
    /// sbx: d.popitem()
    /// ('b', 2)
    fn popitem(this: &Dict) -> Result<(Value, Value)> {
        this.pop_last()?.ok_or_else(|| error!(KeyError, "popitem(): dictionary is empty"))
    }

    /// Removes all entries.
    ///
    /// sbx: d = {'a': 1, 'b': 2}
    /// sbx: d.clear(); d
    /// {}
    fn clear(this: &Dict) -> Result<()> {
        this.clear()
    }

    /// A new dict of the same entries.
    ///
    /// sbx: d = {'a': 1, 'b': 2}
    /// sbx: d.copy()
    /// {'a': 1, 'b': 2}
    fn copy(this: &Dict) -> Result<Dict> {
        control::reserve::<[Value; 3]>(this.len())?;
        Ok(this.clone())
    }

    /// A dict in which all these keys have one value.
    ///
    /// sbx: dict.fromkeys('xy', 0)
    /// {'x': 0, 'y': 0}
    #[kind(Static)]
    fn fromkeys(iterable: &Value, value: Given) -> Result<Dict> {
        let (dict, value) = (Dict::new(), value.0.cloned().unwrap_or_default());
        iterable.iterate()?.try_for_each(|key| dict.set(key?, value.clone())).map(|()| dict)
    }

    /// The keys, as a view that follows the dict and has a set's operators.
    ///
    /// sbx: {1: 0, 2: 0}.keys() & {2, 3}
    /// {2}
    #[name("keys", "viewkeys")]
    fn keys(this: &Rc<Dict>) -> View {
        View::new(this, Part::Keys)
    }

    /// The values, as a view that follows the dict.
    ///
    /// sbx: d = {'a': 1, 'b': 2}
    /// sbx: list(d.values())
    /// [1, 2]
    #[name("values", "viewvalues")]
    fn values(this: &Rc<Dict>) -> View {
        View::new(this, Part::Values)
    }

    /// The pairs of key and value, as a view that follows the dict and has a set's operators.
    ///
    /// sbx: list({'x': 1}.items())
    /// [('x', 1)]
    #[name("items", "viewitems")]
    fn items(this: &Rc<Dict>) -> View {
        View::new(this, Part::Items)
    }

    /// Python 2's `iter(self.keys())`.
    ///
    /// sbx: d = {'a': 1, 'b': 2}
    /// sbx: list(d.iterkeys())
    /// ['a', 'b']
    fn iterkeys(this: &Rc<Dict>) -> Value {
        keys(this).walk().into_value("dict_keyiterator")
    }

    /// Python 2's `iter(self.values())`.
    ///
    /// sbx: d = {'a': 1, 'b': 2}
    /// sbx: list(d.itervalues())
    /// [1, 2]
    fn itervalues(this: &Rc<Dict>) -> Value {
        values(this).walk().into_value("dict_valueiterator")
    }

    /// Python 2's `iter(self.items())`.
    ///
    /// sbx: d = {'a': 1, 'b': 2}
    /// sbx: list(d.iteritems())
    /// [('a', 1), ('b', 2)]
    fn iteritems(this: &Rc<Dict>) -> Value {
        items(this).walk().into_value("dict_itemiterator")
    }

    /// Python 2's `key in self`.
    ///
    /// sbx: d = {'a': 1, 'b': 2}
    /// sbx: d.has_key('a')
    /// True
    fn has_key(this: &Dict, key: &Value) -> Result<bool> {
        this.contains(key)
    }
);
