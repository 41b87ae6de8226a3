//! The work of the instructions that put values together or take them apart.

use std::cell::OnceCell;
use std::rc::Rc;

use crate::control;
use crate::runtime::compile::Code;
use crate::runtime::compile::code::{Collection, Register};
use crate::runtime::host::host;
use crate::runtime::{Args, Bytes, Class, Dict, Function, Result, Set, Slice, Text, Value, fail};

/// Moves the items out of their registers.
pub fn collect(collection: Collection, registers: &mut [Value]) -> Result<Value> {
    let mut items = registers.iter_mut().map(std::mem::take);
    Ok(match collection {
        Collection::List => Value::list(items.collect()),
        Collection::Tuple => Value::tuple(items.collect::<Rc<[Value]>>()),
        Collection::Set => {
            let set = Set::new(false);
            items.try_for_each(|item| set.insert(item))?;
            set.into()
        }
        Collection::Bytes => Value::Bytes(Rc::new(Bytes::new(Vec::new(), true))),
        Collection::Dict => {
            let dict = Dict::new();
            while let (Some(key), Some(value)) = (items.next(), items.next()) {
                dict.set(key, value)?;
            }
            dict.into()
        }
        Collection::Slice => {
            let [start, stop, step] = std::array::from_fn(|_| items.next().unwrap_or_default());
            Value::Slice(Rc::new(Slice { start, stop, step }))
        }
        Collection::Text => {
            let pieces = registers.iter().filter_map(Value::as_str);
            control::reserve::<u8>(pieces.clone().map(str::len).sum())?;
            pieces.collect::<String>().into()
        }
    })
}

pub fn extend(collection: &Value, items: &Value, keywords: bool) -> Result<()> {
    let dict = match collection {
        Value::List(list) => return list.extend(items),
        // CPython freezes the constants of a set display first, which can change the order.
        Value::Set(set) if matches!(items, Value::Tuple(_)) => {
            return set.extend(&Set::from_iterable(items, true)?.into());
        }
        Value::Set(set) => return set.extend(items),
        Value::Dict(dict) => dict,
        _ => return Ok(()),
    };
    let Some(entries) = items.mapping_items()? else {
        fail!(TypeError, "'{}' object is not a mapping", items.type_name())
    };
    for (key, value) in entries {
        if keywords && dict.contains(&key)? {
            fail!(TypeError, "got multiple values for keyword argument {}", key.repr()?);
        }
        dict.set(key, value)?;
    }
    Ok(())
}

impl Value {
    /// The entries of a dict, or of anything else that has `keys`.
    pub fn mapping_items(&self) -> Result<Option<Vec<(Value, Value)>>> {
        if let Value::Dict(dict) = self.plain() {
            return Ok(Some(dict.items()));
        }
        let Some(keys) = self.find_attribute(&"keys".into())? else { return Ok(None) };
        keys.call(&[])?
            .to_vec()?
            .into_iter()
            .map(|key| Ok((key.clone(), self.item(&key)?)))
            .collect::<Result<_>>()
            .map(Some)
    }
}

/// `starred` is the position of the target that takes the surplus.
pub fn unpack(value: &Value, targets: &mut [Value], starred: Option<usize>) -> Result<()> {
    let wanted = targets.len();
    if let (Value::Tuple(tuple), None) = (value, starred)
        && tuple.len() == wanted
    {
        targets.iter_mut().zip(tuple.iter()).for_each(|(target, item)| target.assign_clone(item));
        return Ok(());
    }
    if let (Value::List(list), None) = (value, starred)
        && list.len() == wanted
    {
        targets.iter_mut().zip(list.borrow().iter()).for_each(|(target, item)| target.assign_clone(item));
        return Ok(());
    }
    let Some(mut items) = value.try_iterate()? else {
        fail!(TypeError, "cannot unpack non-iterable {} object", value.type_name());
    };
    let Some(before) = starred else {
        for (count, target) in targets.iter_mut().enumerate() {
            match items.advance()? {
                Some(item) => target.assign(item),
                None => fail!(ValueError, "not enough values to unpack (expected {wanted}, got {count})"),
            }
        }
        return items.advance()?.map_or(Ok(()), |_| fail!(ValueError, "too many values to unpack (expected {wanted})"));
    };
    let mut items = items.into_vec()?;
    let Some(surplus) = (items.len() + 1).checked_sub(wanted) else {
        fail!(ValueError, "not enough values to unpack (expected at least {}, got {})", wanted - 1, items.len());
    };
    let middle = Value::list(items.drain(before..before + surplus).collect());
    items.insert(before, middle);
    targets.iter_mut().zip(items).for_each(|(target, item)| target.assign(item));
    Ok(())
}

/// A field of an f-string. `conversion` is its letter, or zero.
pub fn format_field(value: &Value, conversion: u8, spec: &Value) -> Result<Value> {
    let spec = spec.as_str().unwrap_or_default();
    let converted: Value = match (conversion, value) {
        (0, Value::Str(_)) if spec.is_empty() => return Ok(value.clone()),
        (0, _) => return Ok(value.format(spec)?.into()),
        (b's', _) => value.str()?.into(),
        (b'a', _) => (host().global)("ascii")?.unwrap_or_default().call(std::slice::from_ref(value))?,
        _ => value.repr()?.into(),
    };
    Ok(converted.format(spec)?.into())
}

/// `keywords` is a dict, or `None`.
pub fn call_spread(callee: &Value, positional: &Value, keywords: &Value) -> Result<Value> {
    let values = match positional {
        Value::Tuple(values) if keywords.is_none() => return callee.call(values),
        _ => positional.to_vec()?,
    };
    if keywords.is_none() {
        return callee.call(&values);
    }
    let (mut values, mut names) = (values, Vec::new());
    for (name, value) in keywords.mapping_items()?.unwrap_or_default() {
        names.push(name.extract::<&Text>("a keyword")?.clone());
        values.push(value);
    }
    callee.call_with(Args { values: &values, names: &names })
}

pub fn function(code: &Rc<Code>, globals: &Rc<Dict>, registers: &mut [Value], defaults: Option<Register>) -> Value {
    let given = defaults.map_or(0..0, |first| first as usize..first as usize + code.signature.names.len());
    Value::Function(Rc::new(Function {
        code: code.clone(),
        globals: globals.clone(),
        defaults: registers[given].iter_mut().map(std::mem::take).collect(),
        captured: code.captures.iter().map(|&cell| registers[cell as usize].clone()).collect(),
        attributes: OnceCell::new(),
    }))
}

/// `bases` is a list of the base classes, followed by a dict of the keywords.
pub fn class(body: &Value, bases: &Value) -> Result<Value> {
    let Value::Function(body) = body else { return Ok(Value::None) };
    let mut bases = bases.to_vec()?;
    let keywords = bases.pop().unwrap_or_default();
    let bases = bases.iter().map(|base| base.extract::<&Rc<Class>>("a base").cloned()).collect::<Result<_>>()?;
    let attributes = Rc::new(Dict::new());
    attributes.set_str("__module__", body.globals.get_str("__name__").unwrap_or_else(|| "__main__".into()));
    let cell = super::run_in_namespace(body, Some(attributes.clone()))?;
    let class = Class::new(body.code.name.clone().unwrap_or_else(|| "".into()), bases, attributes)?;
    let value = Value::from(class.clone());
    if let Value::Cell(cell) = cell {
        cell.0.replace(value.clone());
    }
    class.announce(&keywords)?;
    Ok(value)
}

impl Class {
    /// Tells a new class's members and bases of it. The dict `keywords` goes to `__init_subclass__`.
    pub fn announce(self: &Rc<Class>, keywords: &Value) -> Result<()> {
        for (name, member) in self.attributes.items() {
            member.call_special("__set_name__", &[self.clone().into(), name])?;
        }
        if let Some(hook) = self.ancestors.iter().find_map(|base| base.attributes.get_str("__init_subclass__")) {
            call_spread(&hook.as_member(None, self)?, &Value::list(Vec::new()), keywords)?;
        }
        Ok(())
    }
}

/// The named variables that have values, over those of the namespace.
pub fn locals(visible: &[(Text, Register)], registers: &[Value], namespace: Option<&Rc<Dict>>) -> Rc<Dict> {
    let locals = namespace.map_or_else(Dict::new, |namespace| Dict::clone(namespace));
    for (name, register) in visible {
        let value = match &registers[*register as usize] {
            Value::Cell(cell) => cell.0.borrow().clone(),
            value => value.clone(),
        };
        if !matches!(value, Value::Unbound) {
            locals.set_text(name, value);
        }
    }
    Rc::new(locals)
}
