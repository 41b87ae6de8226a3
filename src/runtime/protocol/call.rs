//! Calls, including those of classes.

use std::rc::Rc;

use smallvec::SmallVec;

use crate::control;
use crate::runtime::host::host;
use crate::runtime::{Args, Class, Exception, Instance, Result, Text, Value, error, eval, fail};

impl Value {
    #[inline]
    pub fn call(&self, values: &[Value]) -> Result<Value> {
        self.call_with(Args::new(values))
    }

    #[inline]
    pub fn call_with(&self, args: Args) -> Result<Value> {
        if let Value::Function(function) = self { eval::call(function, args) } else { self.call_other(args) }
    }

    fn call_other(&self, args: Args) -> Result<Value> {
        control::check_stack()?;
        let result = match self {
            Value::Builtin(builtin) => return builtin.call(args),
            Value::Method(method) => return method.function.call_with_first(&method.receiver, args),
            Value::Class(class) => return class.instantiate(args),
            Value::Native(object) => object.call(self, args)?,
            Value::Instance(instance) => match instance.class.special("__call__") {
                Some(method) => Some(self.call_member(&method, args)?),
                None => instance.payload().map(|payload| payload.call_with(args)).transpose()?,
            },
            _ => None,
        };
        result.ok_or_else(|| error!(TypeError, "'{}' object is not callable", self.type_name()))
    }

    /// `self(first, *args)`
    pub fn call_with_first(&self, first: &Value, args: Args) -> Result<Value> {
        let call = |values: &[Value]| self.call_with(Args { values, names: args.names });
        match args.values {
            [] => call(std::slice::from_ref(first)),
            [second] => call(&[first.clone(), second.clone()]),
            others => call(&std::iter::once(first).chain(others).cloned().collect::<SmallVec<[Value; 6]>>()),
        }
    }

    /// `self.name(*values)`
    pub fn call_method(&self, name: &str, values: &[Value]) -> Result<Value> {
        self.attribute(&Text::from(name))?.call(values)
    }

    /// Calls a special method, if the value is an instance whose script class has it.
    #[inline]
    pub fn call_special(&self, name: &'static str, values: &[Value]) -> Result<Option<Value>> {
        let Value::Instance(instance) = self else { return Ok(None) };
        instance.class.special(name).map(|method| self.call_member(&method, Args::new(values))).transpose()
    }

    /// Calls an attribute of the value's class as a method.
    fn call_member(&self, member: &Value, args: Args) -> Result<Value> {
        match member {
            Value::Function(_) => member.call_with_first(self, args),
            _ => member.as_member(Some(self), &self.class())?.call_with(args),
        }
    }

    pub fn is_callable(&self) -> bool {
        match self {
            Value::Builtin(_) | Value::Function(_) | Value::Method(_) | Value::Class(_) => true,
            Value::Native(object) => object.is_callable(),
            Value::Instance(instance) => {
                instance.class.special("__call__").is_some() || instance.payload().is_some_and(Value::is_callable)
            }
            _ => false,
        }
    }
}

impl Class {
    fn instantiate(self: &Rc<Class>, args: Args) -> Result<Value> {
        if let Some(constructor) = self.native.and_then(|native| native.constructor) {
            return constructor.call(args);
        }
        let initialiser = self.special("__init__");
        let instance = match self.special("__new__") {
            Some(new) => new.as_member(None, self)?.call_with_first(&self.clone().into(), args)?,
            None if initialiser.is_some() && self.is_plain() => Value::Instance(Instance::new(self.clone(), None)),
            None => self.allocate(args, initialiser.is_some())?,
        };
        if let Some(initialiser) = initialiser
            && instance.class().is_subclass(self)
            && let result = instance.call_member(&initialiser, args)?
            && !result.is_none()
        {
            fail!(TypeError, "__init__() should return None, not '{}'", result.type_name());
        }
        Ok(instance)
    }

    /// Whether `object` is its only native ancestor, and it cannot be abstract.
    #[inline]
    pub(in crate::runtime) fn is_plain(self: &Rc<Class>) -> bool {
        self.ancestors.iter().rev().skip(1).all(|base| base.native.is_none())
            && self.special("_abstract_complaint_").is_none()
    }

    /// A new instance, before its `__init__`: Python's `__new__`.
    ///
    /// Under a native base it holds that type's value. If the type is mutable, which shows in its having an `__init__`,
    /// and a script's `__init__` is to follow, then that value starts empty.
    pub fn allocate(self: &Rc<Class>, args: Args, initialised_later: bool) -> Result<Value> {
        if self.special("_abstract_complaint_").is_some()
            && let Some(Value::Str(complaint)) = self.attributes.get_str("_abstract_complaint_")
        {
            fail!(TypeError, "{complaint}");
        }
        let types = &host().types;
        let base = self.lineage().find(|class| class.native.is_some()).unwrap_or(self);
        let native = base.native.unwrap_or(types.object);
        if std::ptr::eq(native, types.exception) {
            let instance = Instance::new(self.clone(), None);
            instance.attributes.set_str("args", Value::tuple(args.positional()));
            if self.is_subclass(&Exception::StopIteration.class()) {
                instance.attributes.set_str("value", args.positional().first().cloned().unwrap_or_default());
            }
            return Ok(Value::Instance(instance));
        }
        let payload = match native.constructor {
            _ if std::ptr::eq(native, types.object) => {
                if !initialised_later && !args.values.is_empty() {
                    fail!(TypeError, "{}() takes no arguments", self.name);
                }
                None
            }
            _ if let ([same @ Value::Tuple(_)], true) =
                (args.values, args.names.is_empty() && std::ptr::eq(native, types.tuple)) =>
            {
                Some(same.clone())
            }
            Some(constructor) if initialised_later && base.attributes.get_str("__init__").is_some() => {
                Some(constructor.call(Args::new(&[]))?)
            }
            Some(constructor) => Some(constructor.call(args)?),
            None => fail!(TypeError, "cannot create '{}' instances", self.name),
        };
        Ok(Value::Instance(Instance::new(self.clone(), payload)))
    }
}
