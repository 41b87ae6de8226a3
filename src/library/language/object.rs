//! `object`, and the functions that look at any value's attributes.

use std::rc::Rc;

use crate::runtime::{
    Args, Class, Given, Instance, Keywords, NativeType, Rest, Result, Text, Value, builtins, context, error,
};

pub static OBJECT: NativeType = NativeType::new("object").constructor(CONSTRUCTOR).methods(&[METHODS]);
pub static NONE: NativeType = NativeType::new("NoneType");

builtins!(
    static CONSTRUCTOR: Builtins;

    /// The base of all classes. Calling it makes a value that equals only itself.
    ///
    /// sbx: object() == object()
    /// False
    fn object() -> Value {
        Value::Instance(Instance::new(OBJECT.class(), None))
    }
);

builtins!(
    static METHODS: Builtins;

    /// Makes an instance without initialising it.
    #[name("__new__")]
    #[kind(Static)]
    fn allocate(class: &Rc<Class>, arguments: Rest, keywords: Keywords) -> Result<Value> {
        match keywords.0.is_empty() {
            true => class.allocate(Args::new(&arguments), true),
            false => keywords.pass_on(&arguments, |args| class.allocate(args, true)),
        }
    }

    /// Does nothing; subclasses have their own.
    #[name("__init__")]
    fn initialise(_this: &Value, _arguments: Rest, _keywords: Keywords) {}

    /// Does nothing; a class defines its own to hear of its subclasses.
    #[name("__init_subclass__")]
    #[kind(Static)]
    fn initialise_subclass() {}

    /// Assigns an attribute, past a class's own `__setattr__`.
    #[name("__setattr__")]
    fn assign(this: &Value, name: &Text, value: Value) -> Result<()> {
        this.set_ordinary_attribute(name, Some(value))
    }

    /// Deletes an attribute, past a class's own `__delattr__`.
    #[name("__delattr__")]
    fn delete(this: &Value, name: &Text) -> Result<()> {
        this.set_ordinary_attribute(name, None)
    }

    /// Reads an attribute, past a class's own `__getattr__`.
    #[name("__getattribute__")]
    fn read(this: &Value, name: &Text) -> Result<Value> {
        this.ordinary_attribute(name)?.ok_or_else(|| this.no_attribute(name))
    }

    /// The value's type.
    #[name("__class__")]
    #[kind(Property)]
    fn class_of(this: &Value) -> Rc<Class> {
        this.class()
    }

    /// The value's own attributes.
    #[name("__dict__")]
    #[kind(Property)]
    fn own_attributes(this: &Value) -> Result<Value> {
        this.own_attributes().cloned().map(Value::Dict).ok_or_else(|| this.no_attribute(&"__dict__".into()))
    }
);

/// The names of a value's attributes, in no order and with repeats.
pub fn attribute_names(value: &Value) -> Vec<Value> {
    let class = if let Value::Class(class) = value { class.clone() } else { value.class() };
    let dicts = class.lineage().map(|class| &class.attributes).chain(value.own_attributes());
    let mut names: Vec<Value> = dicts.flat_map(|dict| dict.items()).map(|(name, _)| name).collect();
    if let Value::Native(object) = value.plain() {
        names.extend(object.attribute_names().into_iter().map(Value::from));
    }
    names
}

builtins!(
    pub static FUNCTIONS: Builtins;

    /// The attribute of this name, or `default` if there is none.
    ///
    /// sbx: getattr([], 'size', 0)
    /// 0
    fn getattr(object: &Value, name: &Text, default: Given) -> Result<Value> {
        match default.0 {
            Some(default) => Ok(object.find_attribute(name)?.unwrap_or_else(|| default.clone())),
            None => object.attribute(name),
        }
    }

    /// Whether there is an attribute of this name.
    ///
    /// sbx: hasattr([], '__iter__'), hasattr(5, '__iter__')
    /// (True, False)
    fn hasattr(object: &Value, name: &Text) -> Result<bool> {
        Ok(object.find_attribute(name)?.is_some())
    }

    /// Assigns the attribute of this name.
    ///
    /// sbx: class Key: pass
    /// sbx: setattr(Key, 'size', 128); Key.size
    /// 128
    fn setattr(object: &Value, name: &Text, value: Value) -> Result<()> {
        object.set_attribute(name, Some(value))
    }

    /// Deletes the attribute of this name.
    ///
    /// sbx: class Key: size = 128
    /// sbx: delattr(Key, 'size'); hasattr(Key, 'size')
    /// False
    fn delattr(object: &Value, name: &Text) -> Result<()> {
        object.set_attribute(name, None)
    }

    /// The sorted names of a value's attributes, or of the caller's variables.
    ///
    /// sbx: 'append' in dir([])
    /// True
    fn dir(object: Given) -> Result<Vec<String>> {
        let variables = context::take_locals().unwrap_or_else(context::globals);
        let names = object.0.map_or_else(|| Value::Dict(variables).to_vec(), |object| Ok(attribute_names(object)))?;
        let mut names: Vec<String> = names.iter().filter_map(Value::as_str).map(String::from).collect();
        names.sort();
        names.dedup();
        Ok(names)
    }

    /// A value's own attributes, or the caller's variables, as a dict.
    ///
    /// sbx: class Key: pass
    /// sbx: key = Key(); key.size = 128; vars(key)
    /// {'size': 128}
    fn vars(object: Given) -> Result<Value> {
        let variables = locals();
        let Some(object) = object.0 else { return Ok(variables) };
        let own = object.find_attribute(&"__dict__".into())?;
        own.ok_or_else(|| error!(TypeError, "vars() argument must have __dict__ attribute"))
    }

    /// The caller's variables as a dict. In a function it is a copy.
    ///
    /// sbx: (lambda key: locals())(5)
    /// {'key': 5}
    fn locals() -> Value {
        Value::Dict(context::take_locals().unwrap_or_else(context::globals))
    }

    /// The dict of the global variables.
    ///
    /// sbx: globals()['k0'] = 1; k0
    /// 1
    fn globals() -> Value {
        Value::Dict(context::globals())
    }

    /// Whether the value can be called.
    ///
    /// sbx: callable(len), callable(5)
    /// (True, False)
    fn callable(object: &Value) -> bool {
        object.is_callable()
    }

    /// A number that no other living value has.
    ///
    /// sbx: rows = []; id(rows) == id(rows)
    /// True
    fn id(object: &Value) -> Value {
        object.address().map_or_else(|| Value::int(object.hash().unwrap_or(0).wrapping_mul(2) | 1), Value::size)
    }

    /// The number by which dicts and sets file the value.
    ///
    /// sbx: hash(7) == hash(7.0) == hash(14/2)
    /// True
    fn hash(object: &Value) -> Result<Value> {
        object.hash().map(Value::int)
    }

    /// What a special method returns for operands that it does not know.
    ///
    /// sbx: NotImplemented
    /// NotImplemented
    #[name("NotImplemented")]
    #[kind(Property)]
    fn not_implemented() -> Value {
        Value::NotImplemented
    }

    /// The value of `...`.
    ///
    /// sbx: Ellipsis
    /// Ellipsis
    #[name("Ellipsis")]
    #[kind(Property)]
    fn ellipsis() -> Value {
        Value::Ellipsis
    }
);
