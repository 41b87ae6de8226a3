//! Class members that are not plain methods: `property`, `staticmethod` and `classmethod`.

use crate::runtime::{Args, MemberForm, NativeType, Object, Result, Text, Tracer, Value, builtins, fail};

pub static PROPERTY: NativeType = NativeType::new("property").constructor(NEW_PROPERTY).methods(&[PROPERTY_METHODS]);
pub static STATIC_METHOD: NativeType = NativeType::new("staticmethod").constructor(NEW_STATIC_METHOD);
pub static CLASS_METHOD: NativeType = NativeType::new("classmethod").constructor(NEW_CLASS_METHOD);

#[derive(Clone)]
struct Property {
    getter: Option<Value>,
    setter: Option<Value>,
    deleter: Option<Value>,
    doc: Option<Value>,
}

impl Property {
    fn apply(&self, accessor: Option<&Value>, role: &str, arguments: &[Value]) -> Result<Value> {
        if let Some(accessor) = accessor {
            return accessor.call(arguments);
        }
        let name = self.getter.as_ref().and_then(|getter| getter.attribute(&"__name__".into()).ok()?.repr().ok());
        let name = name.map_or(String::new(), |name| name + " ");
        fail!(AttributeError, "property {name}of '{}' object has no {role}", arguments[0].type_name())
    }
}

impl Object for Property {
    fn holds_values(&self) -> bool {
        true
    }

    fn trace(&self, tracer: &mut Tracer) {
        tracer.visit_all([&self.getter, &self.setter, &self.deleter].into_iter().flatten());
    }

    fn native_type(&self) -> &'static NativeType {
        &PROPERTY
    }

    fn attribute(&self, _: &Value, name: &Text) -> Result<Option<Value>> {
        match (name.as_str(), &self.getter) {
            ("fget", _) => Ok(Some(self.getter.clone().into())),
            ("fset", _) => Ok(Some(self.setter.clone().into())),
            ("fdel", _) => Ok(Some(self.deleter.clone().into())),
            ("__doc__", _) if self.doc.is_some() => Ok(self.doc.clone()),
            ("__doc__" | "__isabstractmethod__", Some(getter)) => getter.find_attribute(name),
            _ => Ok(None),
        }
    }

    fn read_as_member(&self, _: &Value, receiver: Option<&Value>, _: &Value) -> Result<Option<Value>> {
        receiver.map(|receiver| self.apply(self.getter.as_ref(), "getter", std::slice::from_ref(receiver))).transpose()
    }

    fn member_form(&self) -> Option<MemberForm> {
        self.getter.clone().map(MemberForm::Getter)
    }

    fn is_data_descriptor(&self) -> bool {
        true
    }

    fn write_as_member(&self, receiver: &Value, value: Option<&Value>) -> Result<bool> {
        match value {
            Some(value) => self.apply(self.setter.as_ref(), "setter", &[receiver.clone(), value.clone()])?,
            None => self.apply(self.deleter.as_ref(), "deleter", std::slice::from_ref(receiver))?,
        };
        Ok(true)
    }
}

builtins!(
    static NEW_PROPERTY: Builtins;

    /// An attribute that is computed when it is read.
    ///
    /// sbx: class Key:
    /// ....:     @property
    /// ....:     def size(self): return 128
    /// sbx: Key().size
    /// 128
    fn property(fget: Option<Value>, fset: Option<Value>, fdel: Option<Value>, doc: Option<Value>) -> Property {
        Property { getter: fget, setter: fset, deleter: fdel, doc }
    }
);

builtins!(
    static PROPERTY_METHODS: Builtins;

    /// The property with this function for reading.
    ///
    /// sbx: class Key: size = property().getter(lambda self: 128)
    /// sbx: Key().size
    /// 128
    fn getter(this: &Property, function: Value) -> Property {
        Property { getter: Some(function), ..this.clone() }
    }

    /// The property with this function for assigning.
    ///
    /// sbx: class Key: size = property().setter(lambda self, bits: print('now', bits))
    /// sbx: Key().size = 256
    /// now 256
    fn setter(this: &Property, function: Value) -> Property {
        Property { setter: Some(function), ..this.clone() }
    }

    /// The property with this function for deleting.
    ///
    /// sbx: class Key: size = property().deleter(lambda self: print('gone'))
    /// sbx: del Key().size
    /// gone
    fn deleter(this: &Property, function: Value) -> Property {
        Property { deleter: Some(function), ..this.clone() }
    }
);

/// A function that takes the class in place of the instance, or neither.
struct Unattached {
    function: Value,
    takes_class: bool,
}

impl Object for Unattached {
    fn holds_values(&self) -> bool {
        true
    }

    fn trace(&self, tracer: &mut Tracer) {
        tracer.visit(&self.function);
    }

    fn native_type(&self) -> &'static NativeType {
        if self.takes_class { &CLASS_METHOD } else { &STATIC_METHOD }
    }

    fn attribute(&self, _: &Value, name: &Text) -> Result<Option<Value>> {
        match name.as_str() {
            "__func__" | "__wrapped__" => Ok(Some(self.function.clone())),
            "__name__" | "__doc__" | "__isabstractmethod__" => self.function.find_attribute(name),
            _ => Ok(None),
        }
    }

    fn member_form(&self) -> Option<MemberForm> {
        Some(if self.takes_class { MemberForm::OfClass } else { MemberForm::Static }(self.function.clone()))
    }

    fn is_callable(&self) -> bool {
        !self.takes_class
    }

    fn call(&self, _: &Value, args: Args) -> Result<Option<Value>> {
        self.is_callable().then(|| self.function.call_with(args)).transpose()
    }

    fn read_as_member(&self, _: &Value, _: Option<&Value>, owner: &Value) -> Result<Option<Value>> {
        let function = self.function.clone();
        Ok(Some(if self.takes_class { Value::method(owner.clone(), function) } else { function }))
    }
}

builtins!(
    static NEW_STATIC_METHOD: Builtins;

    /// A method that takes no instance.
    ///
    /// sbx: class Cipher:
    /// ....:     @staticmethod
    /// ....:     def double(x): return 2*x
    /// sbx: Cipher().double(4)
    /// 8
    fn staticmethod(function: Value) -> Unattached {
        Unattached { function, takes_class: false }
    }
);

builtins!(
    static NEW_CLASS_METHOD: Builtins;

    /// A method that takes the class in place of an instance.
    ///
    /// sbx: class Cipher:
    /// ....:     @classmethod
    /// ....:     def name(cls): return cls.__name__
    /// sbx: Cipher.name()
    /// 'Cipher'
    fn classmethod(function: Value) -> Unattached {
        Unattached { function, takes_class: true }
    }
);
