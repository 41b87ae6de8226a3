//! `type`, `super`, and the tests of classes.

use std::rc::Rc;

use super::special::special_method;
use crate::control;
use crate::library::modules::MODULES;
use crate::runtime::{Builtin, Class, Dict, NativeType, Object, Result, Text, Tracer, Value, builtins, fail};

pub static TYPE: NativeType = NativeType::new("type").constructor(CONSTRUCTOR).methods(&[METHODS]);
static SUPER: NativeType = NativeType::new("super");

fn as_tuple<'a>(classes: impl Iterator<Item = &'a Rc<Class>>) -> Value {
    Value::tuple(classes.cloned().map(Value::Class).collect::<Vec<_>>())
}

builtins!(
    static CONSTRUCTOR: Builtins;

    /// The value's class; or a new class from a name, its bases and a dict of attributes.
    ///
    /// sbx: type([]) is list
    /// True
    #[name("type")]
    fn type_of(object: &Value, bases: Option<Vec<Value>>, attributes: Option<&Dict>) -> Result<Rc<Class>> {
        let (bases, attributes) = match (bases, attributes) {
            (None, None) => return Ok(object.class()),
            (Some(bases), Some(attributes)) => (bases, Rc::new(attributes.clone())),
            _ => fail!(TypeError, "type() takes 1 or 3 arguments"),
        };
        let bases = bases.iter().map(|base| base.extract::<&Rc<Class>>("a base").cloned()).collect::<Result<_>>()?;
        let class = Class::new(object.extract::<&Text>("a class's name")?.clone(), bases, attributes)?;
        class.announce(&Dict::new().into())?;
        Ok(class)
    }
);

builtins!(
    static METHODS: Builtins;

    /// The class's name.
    #[name("__name__", "__qualname__")]
    #[kind(Property)]
    fn name(this: &Rc<Class>) -> &str {
        this.name.rsplit('.').next().unwrap_or_default()
    }

    /// The module that defines the class.
    #[name("__module__")]
    #[kind(Property)]
    fn module(this: &Rc<Class>) -> Value {
        this.attributes.get_str("__module__").filter(|_| this.native.is_none()).unwrap_or_else(|| "builtins".into())
    }

    /// The class's help.
    #[name("__doc__")]
    #[kind(Property)]
    fn help(this: &Rc<Class>) -> Value {
        match this.native {
            Some(native) => native.help_text().into(),
            None => this.attributes.get_str("__doc__").into(),
        }
    }

    /// The direct bases.
    #[name("__bases__")]
    #[kind(Property)]
    fn bases(this: &Rc<Class>) -> Value {
        as_tuple(this.bases.iter())
    }

    /// The class and its ancestors, in the order in which methods are looked for.
    #[name("__mro__")]
    #[kind(Property)]
    fn lineage(this: &Rc<Class>) -> Value {
        as_tuple(this.lineage())
    }

    /// `__mro__` as a list.
    ///
    /// sbx: KeyError.mro()[:2]
    /// [<class 'KeyError'>, <class 'LookupError'>]
    fn mro(this: &Rc<Class>) -> Result<Vec<Value>> {
        lineage(this).to_vec()
    }
);

/// Looks up attributes in the classes that follow `after` among the receiver's.
struct Super {
    after: Rc<Class>,
    receiver: Value,
}

impl Object for Super {
    fn holds_values(&self) -> bool {
        true
    }

    fn trace(&self, tracer: &mut Tracer) {
        tracer.visit_all([&self.after.clone().into(), &self.receiver]);
    }

    fn native_type(&self) -> &'static NativeType {
        &SUPER
    }

    fn attribute(&self, _: &Value, name: &Text) -> Result<Option<Value>> {
        let (owner, instance) = match &self.receiver {
            Value::Class(class) => (class.clone(), None),
            instance => (instance.class(), Some(instance)),
        };
        let mut later = owner.lineage().skip_while(|class| !Rc::ptr_eq(class, &self.after)).skip(1);
        match later.find_map(|class| class.attributes.get_text(name)) {
            Some(member) => member.as_member(instance, &owner).map(Some),
            None => special_method(&self.receiver, name),
        }
    }
}

/// Python's makers of iterators are classes, and ours are functions.
fn is_class_in_python(function: &Builtin) -> bool {
    let mut itertools = MODULES.iter().filter(|entry| entry.0 == "itertools").flat_map(|entry| entry.1.names());
    matches!(function.name(), "zip" | "map" | "filter" | "enumerate" | "reversed")
        || itertools.any(|name| name == function.name())
}

/// `wanted` is a class or nested tuples of them. A class can decide for itself, as `collections.abc.Iterable` does.
fn belongs(value: &Value, wanted: &Value, as_instance: bool) -> Result<bool> {
    control::check_stack()?;
    match (wanted, value) {
        (Value::Tuple(options), _) => {
            options.iter().try_fold(false, |found, option| Ok(found || belongs(value, option, as_instance)?))
        }
        (Value::Class(class), _) if as_instance && value.class().is_subclass(class) => Ok(true),
        (Value::Class(class), _) if as_instance => match class.attributes.get_str("__instancecheck__") {
            Some(test) => test.as_member(None, class)?.call(std::slice::from_ref(value))?.truth(),
            None => Ok(false),
        },
        (Value::Class(class), Value::Class(candidate)) => match class.attributes.get_str("__subclasscheck__") {
            _ if candidate.is_subclass(class) => Ok(true),
            Some(test) => test.as_member(None, class)?.call(std::slice::from_ref(value))?.truth(),
            None => Ok(false),
        },
        (Value::Builtin(function), _) if as_instance && is_class_in_python(function) => {
            Ok(matches!(value, Value::Iterator(_)) && value.type_name().rsplit('.').next() == Some(function.name()))
        }
        (Value::Class(_), _) => fail!(TypeError, "issubclass() arg 1 must be a class"),
        _ => {
            let function = if as_instance { "isinstance" } else { "issubclass" };
            fail!(TypeError, "{function}() arg 2 must be a type or a tuple of types, not '{}'", wanted.type_name())
        }
    }
}

builtins!(
    pub static FUNCTIONS: Builtins;

    /// Whether the value belongs to the class, or to one of a tuple of classes.
    ///
    /// sbx: isinstance(5, Integer), isinstance(len([]), (str, int))
    /// (True, True)
    fn isinstance(object: &Value, classes: &Value) -> Result<bool> {
        belongs(object, classes, true)
    }

    /// Whether the class derives from the other, or from one of a tuple of classes.
    ///
    /// sbx: issubclass(KeyError, LookupError)
    /// True
    fn issubclass(class: &Value, classes: &Value) -> Result<bool> {
        belongs(class, classes, false)
    }

    /// Reaches the methods of the base classes. Inside a method it needs no arguments.
    ///
    /// sbx: class Counted(list):
    /// ....:     def append(self, item): super().append((len(self), item))
    /// sbx: items = Counted(); items.append('a'); items
    /// [(0, 'a')]
    #[name("super")]
    fn bases_of(class: &Rc<Class>, receiver: Value) -> Result<Super> {
        if !belongs(&receiver, &class.clone().into(), !matches!(receiver, Value::Class(_)))? {
            fail!(TypeError, "super(type, obj): obj must be an instance or subtype of type");
        }
        Ok(Super { after: class.clone(), receiver })
    }
);
