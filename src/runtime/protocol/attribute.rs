//! Attributes, and the binding of methods.

use std::rc::Rc;

use crate::runtime::host::host;
use crate::runtime::{Args, BuiltinKind, Class, Dict, Error, Exception, Result, Text, Value, error, fail, memory};

impl Value {
    /// `self.name`
    pub fn attribute(&self, name: &Text) -> Result<Value> {
        self.hooked_attribute(name)?.ok_or_else(|| self.no_attribute(name))
    }

    /// The attribute, through the hooks of a script's class.
    fn hooked_attribute(&self, name: &Text) -> Result<Option<Value>> {
        if !matches!(self, Value::Instance(_)) {
            return self.ordinary_attribute(name);
        }
        let hook = |special| self.call_special(special, &[name.clone().into()]).transpose();
        match hook("__getattribute__").or_else(|| self.ordinary_attribute(name).transpose()) {
            Some(Err(error)) if error.is(Exception::AttributeError) => hook("__getattr__").or(Some(Err(error))),
            found => found.or_else(|| hook("__getattr__")),
        }
        .transpose()
    }

    /// Whether, as an attribute of a class, it goes before an instance's own attribute.
    fn is_data_descriptor(&self) -> bool {
        match self {
            Value::Native(object) => object.is_data_descriptor(),
            Value::Instance(it) => it.class.special("__set__").is_some() && it.class.special("__get__").is_some(),
            _ => false,
        }
    }

    /// `None` where reading it raises `AttributeError`.
    pub fn find_attribute(&self, name: &Text) -> Result<Option<Value>> {
        let found = self.hooked_attribute(name);
        found.or_else(|error| if error.is(Exception::AttributeError) { Ok(None) } else { Err(error) })
    }

    /// The dict in which the value keeps attributes of its own.
    pub fn own_attributes(&self) -> Option<&Rc<Dict>> {
        match self {
            Value::Instance(instance) => Some(instance.attributes.dict()),
            Value::Class(class) => Some(&class.attributes),
            Value::Function(function) => Some(function.attributes.get_or_init(Rc::default)),
            _ => None,
        }
    }

    /// One of those, which leaves an instance its shape.
    pub fn own_attribute(&self, name: &str) -> Option<Value> {
        match self {
            Value::Instance(instance) => instance.attributes.get_str(name),
            _ => self.own_attributes()?.get_str(name),
        }
    }

    /// Whether, as an attribute of a class, it is the same through the class and through an instance.
    pub(in crate::runtime) fn is_plain_data(&self) -> bool {
        !matches!(self, Value::Function(_) | Value::Builtin(_) | Value::Instance(_) | Value::Native(_))
    }

    /// The attribute, past any `__getattr__` that a script's class has.
    pub fn ordinary_attribute(&self, name: &Text) -> Result<Option<Value>> {
        let is_special = name.starts_with("__");
        if let Value::Class(class) = self {
            // A class's `__name__` and the like are its own, not what it gives its instances.
            let reflective = is_special.then(|| self.class().lookup(name)).flatten();
            match (reflective, class.lookup(name)) {
                (Some(Value::Builtin(property)), _) if property.kind == BuiltinKind::Property => {}
                (_, Some(member)) => return member.as_member(None, class).map(Some),
                _ => {}
            }
        } else if let Some(own) = self.own_attribute(name)
            && !matches!(self, Value::Instance(it) if it.class.lookup(name).is_some_and(|it| it.is_data_descriptor()))
        {
            return Ok(Some(own));
        }
        let class = self.class();
        let member = class.lookup(name);
        // A native object speaks before `object` does, so that `super().__init__` is not `super`'s own.
        if let plain @ Value::Native(object) = self.plain()
            && (member.is_none() || is_special && matches!(self, Value::Native(_)))
            && let Some(own) = object.attribute(plain, name)?
        {
            return Ok(Some(own));
        }
        match (member, self) {
            (Some(member), _) => member.as_member(Some(self), &class).map(Some),
            (None, Value::Method(method)) if !is_special => method.function.find_attribute(name),
            (None, _) if is_special => (host().special_method)(self, name),
            (None, _) => Ok(None),
        }
    }

    /// What this attribute of the class `owner` gives when it is read through `receiver`, or through the class.
    pub fn as_member(&self, receiver: Option<&Value>, owner: &Rc<Class>) -> Result<Value> {
        let special = match (self, receiver) {
            (Value::Builtin(builtin), Some(receiver)) if builtin.kind == BuiltinKind::Property => {
                Some(builtin.call(Args::new(std::slice::from_ref(receiver)))?)
            }
            (_, Some(receiver)) if self.binds_as_method() => Some(Value::method(receiver.clone(), self.clone())),
            (Value::Native(object), _) => object.read_as_member(self, receiver, &owner.clone().into())?,
            (Value::Instance(_), _) => {
                self.call_special("__get__", &[receiver.cloned().into(), owner.clone().into()])?
            }
            _ => None,
        };
        Ok(special.unwrap_or_else(|| self.clone()))
    }

    /// Whether, as an attribute of a class, it takes the instance as its first argument.
    #[inline]
    pub(in crate::runtime) fn binds_as_method(&self) -> bool {
        match self {
            Value::Function(_) => true,
            Value::Builtin(builtin) => builtin.kind == BuiltinKind::Plain && builtin.is_method(),
            _ => false,
        }
    }

    /// `self.name = value`, or `del self.name` without a value.
    pub fn set_attribute(&self, name: &Text, value: Option<Value>) -> Result<()> {
        if let Value::Instance(instance) = self {
            let special = if value.is_some() { "__setattr__" } else { "__delattr__" };
            if instance.class.special(special).is_some() {
                let arguments: Vec<Value> = [name.clone().into()].into_iter().chain(value).collect();
                return self.call_special(special, &arguments).map(drop);
            }
        }
        self.set_ordinary_attribute(name, value)
    }

    /// The same, past any `__setattr__` that a script's class has.
    pub fn set_ordinary_attribute(&self, name: &Text, value: Option<Value>) -> Result<()> {
        if let Value::Class(class) = self {
            // A counter in a class must not make every use of an attribute look it up again.
            let is_data = |value: &Option<Value>| value.as_ref().is_some_and(Value::is_plain_data);
            if name.ends_with('_') || !is_data(&value) || !is_data(&class.attributes.get_text(name)) {
                Class::note_change();
            }
        }
        let member = if let Value::Instance(instance) = self { instance.class.lookup(name) } else { None };
        let taken_over = match (&member, &value) {
            (Some(Value::Native(object)), _) => object.write_as_member(self, value.as_ref())?,
            (Some(member), Some(value)) => member.call_special("__set__", &[self.clone(), value.clone()])?.is_some(),
            (Some(member), None) => member.call_special("__delete__", std::slice::from_ref(self))?.is_some(),
            (None, _) => false,
        };
        let may_close_cycle = value.as_ref().is_some_and(Value::may_close_cycle);
        let done = match (self, value) {
            _ if taken_over => true,
            (Value::Class(class), _) if class.native.is_some() => false,
            (Value::Instance(_), _) if matches!(name.as_str(), "__class__" | "__dict__") => {
                fail!(NotImplementedError, "sbx cannot replace an instance's {name}")
            }
            (Value::Instance(instance), _) if member.is_none() && !instance.class.has_room_for(name) => false,
            (Value::Instance(instance), Some(value)) => {
                instance.attributes.set_text(name, value);
                true
            }
            (Value::Native(object), value) => object.set_attribute(name, value)?,
            (_, Some(value)) => self.own_attributes().map(|attributes| attributes.set_text(name, value)).is_some(),
            (_, None) => self.own_attributes().map_or(Ok(None), |it| it.remove(&name.clone().into()))?.is_some(),
        };
        if done && may_close_cycle {
            memory::track(self);
        }
        if done { Ok(()) } else { Err(self.no_attribute(name)) }
    }

    /// The error keeps `name` and `obj`, so that a report can look for what was meant.
    #[cold]
    pub fn no_attribute(&self, name: &Text) -> Error {
        let error = match self {
            Value::Class(class) => error!(AttributeError, "type object '{}' has no attribute '{name}'", class.name),
            _ => error!(AttributeError, "'{}' object has no attribute '{name}'", self.type_name()),
        };
        error.with_attribute("name", name.clone().into()).with_attribute("obj", self.clone())
    }
}
