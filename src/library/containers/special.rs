//! The containers' special methods, for `super().__getitem__(key)` and `key=table.__getitem__`.
//!
//! Operators do not come through here. Each method acts on the plain container, past a subclass's own.

use crate::runtime::{BinaryOp, Result, Value, builtins};

builtins!(
    pub static COLLECTION: Builtins;

    /// `len(self)`
    #[name("__len__")]
    fn length(this: &Value) -> Result<Value> {
        this.plain().length().map(Value::size)
    }

    /// `iter(self)`
    #[name("__iter__")]
    fn iterate(this: &Value) -> Result<Value> {
        crate::library::language::iterator::iterator_over(this.plain())
    }

    /// `item in self`
    #[name("__contains__")]
    fn contains(this: &Value, item: &Value) -> Result<bool> {
        this.plain().contains(item)
    }

    /// `self == other`
    #[name("__eq__")]
    fn equals(this: &Value, other: &Value) -> Result<bool> {
        this.plain().equals(other.plain())
    }

    /// `hash(self)`
    #[name("__hash__")]
    fn hash(this: &Value) -> Result<Value> {
        this.plain().hash().map(Value::int)
    }

    /// `repr(self)`
    #[name("__repr__")]
    fn repr(this: &Value) -> Result<String> {
        this.plain().repr()
    }
);

builtins!(
    pub static READ_ITEMS: Builtins;

    /// `self[key]`
    ///
    /// sbx: sorted(range(3), key=[9, 4, 7].__getitem__)
    /// [1, 2, 0]
    #[name("__getitem__")]
    fn item(this: &Value, key: &Value) -> Result<Value> {
        this.native_item(key)
    }

    /// `reversed(self)`
    #[name("__reversed__")]
    fn backwards(this: &Value) -> Result<Value> {
        super::adapters::reversed(this.plain())
    }
);

builtins!(
    pub static WRITE_ITEMS: Builtins;

    /// `self[key] = value`
    #[name("__setitem__")]
    fn set_item(this: &Value, key: &Value, value: Value) -> Result<()> {
        this.plain().set_item(key, Some(value))
    }

    /// `del self[key]`
    #[name("__delitem__")]
    fn delete_item(this: &Value, key: &Value) -> Result<()> {
        this.plain().set_item(key, None)
    }
);

builtins!(
    pub static CONCATENATION: Builtins;

    /// `self + other`
    #[name("__add__")]
    fn concatenate(this: &Value, other: &Value) -> Result<Value> {
        this.plain().binary(BinaryOp::Add, other.plain())
    }

    /// `self * times`
    #[name("__mul__", "__rmul__")]
    fn repeat(this: &Value, times: &Value) -> Result<Value> {
        this.plain().binary(BinaryOp::Mul, times)
    }
);
