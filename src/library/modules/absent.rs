//! What stands for a module or a Sage name that sbx lacks. Scripts import much that they never use.

use crate::runtime::{Args, BinaryOp, Error, Iter, NativeType, Object, Result, Text, Value, error};

static ABSENT: NativeType = NativeType::new("absent");

/// Holds the dotted path.
pub struct Absent(pub String);

impl Absent {
    /// The global that records `from an_absent_module import *`.
    pub const STARRED: &str = "__absent__";

    fn refusal(&self) -> Error {
        error!(NotImplementedError, "sbx does not have {}", self.0)
            .with_hint("importing it is allowed, so that scripts which never use it still run")
    }
}

impl Object for Absent {
    fn native_type(&self) -> &'static NativeType {
        &ABSENT
    }

    fn repr(&self) -> Result<String> {
        Ok(format!("<{}, which sbx does not have>", self.0))
    }

    fn binary(&self, _: BinaryOp, _: &Value, _: &Value) -> Result<Option<Value>> {
        Err(self.refusal())
    }

    fn to_number(&self) -> Result<Option<Value>> {
        Err(self.refusal())
    }

    fn iterate(&self, _: &Value) -> Result<Option<Iter>> {
        Err(self.refusal())
    }

    fn item(&self, _: &Value, _: &Value) -> Result<Option<Value>> {
        Err(self.refusal())
    }

    fn is_callable(&self) -> bool {
        true
    }

    fn call(&self, _: &Value, _: Args) -> Result<Option<Value>> {
        Err(self.refusal())
    }

    fn attribute(&self, _: &Value, name: &Text) -> Result<Option<Value>> {
        if name.starts_with("__") { Ok(None) } else { Err(self.refusal()) }
    }
}
