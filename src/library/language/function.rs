//! The attributes of functions.

use crate::runtime::{NativeType, Result, Value, builtins};

pub static FUNCTION: NativeType = NativeType::new("function").methods(&[METHODS]);

/// A bound method has its function's attribute; `own` gives that of any other.
fn describe(function: &Value, name: &str, own: impl FnOnce(&Value) -> Option<Value>) -> Result<Value> {
    match function {
        Value::Method(method) => method.function.attribute(&name.into()),
        _ => own(function).ok_or_else(|| function.no_attribute(&name.into())),
    }
}

builtins!(
    static METHODS: Builtins;

    /// The function's name.
    ///
    /// sbx: len.__name__, (lambda: 0).__name__
    /// ('len', '<lambda>')
    #[name("__name__")]
    #[kind(Property)]
    fn name(this: &Value) -> Result<Value> {
        describe(this, "__name__", |function| match function {
            Value::Function(function) => Some(function.code.name.clone().into()),
            Value::Builtin(builtin) => Some(builtin.name().into()),
            _ => None,
        })
    }

    /// The name with those of the classes and functions around it.
    #[name("__qualname__")]
    #[kind(Property)]
    fn qualified_name(this: &Value) -> Result<Value> {
        describe(this, "__qualname__", |function| match function {
            Value::Function(function) => Some(function.code.qualified_name.as_str().into()),
            _ => name(function).ok(),
        })
    }

    /// The function's help.
    #[name("__doc__")]
    #[kind(Property)]
    fn help(this: &Value) -> Result<Value> {
        describe(this, "__doc__", |function| match function {
            Value::Function(function) => Some(function.code.doc.clone().into()),
            Value::Builtin(builtin) => Some(builtin.help().into()),
            _ => None,
        })
    }

    /// The module that defines the function.
    #[name("__module__")]
    #[kind(Property)]
    fn module(this: &Value) -> Result<Value> {
        describe(this, "__module__", |function| match function {
            Value::Function(function) => Some(function.globals.get_str("__name__").into()),
            _ => Some("builtins".into()),
        })
    }

    /// The defaults of the positional parameters.
    #[name("__defaults__")]
    #[kind(Property)]
    fn defaults(this: &Value) -> Result<Value> {
        describe(this, "__defaults__", |function| {
            let Value::Function(function) = function else { return None };
            let positional = function.defaults.iter().take(function.code.signature.positional);
            let given: Vec<Value> = positional.filter(|default| !matches!(default, Value::Unbound)).cloned().collect();
            Some((!given.is_empty()).then(|| Value::tuple(given)).into())
        })
    }

    /// What a method is bound to.
    #[name("__self__")]
    #[kind(Property)]
    fn receiver(this: &Value) -> Result<Value> {
        let Value::Method(method) = this else { return Err(this.no_attribute(&"__self__".into())) };
        Ok(method.receiver.clone())
    }

    /// A bound method's function.
    #[name("__func__")]
    #[kind(Property)]
    fn unbound(this: &Value) -> Result<Value> {
        let Value::Method(method) = this else { return Err(this.no_attribute(&"__func__".into())) };
        Ok(method.function.clone())
    }

    /// Binds the function to an instance.
    #[name("__get__")]
    fn bind(this: Value, instance: Option<Value>, _owner: Option<&Value>) -> Value {
        instance.map_or(this.clone(), |instance| Value::method(instance, this))
    }
);
