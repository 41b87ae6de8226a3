//! The hot parts of `collections`. Its script makes methods of these functions.

use crate::library::Exports;
use crate::runtime::{BinaryOp, Dict, Error, Result, Value, builtins};

pub static EXPORTS: Exports = Exports { functions: &[FUNCTIONS], types: &[&super::deque::DEQUE] };

builtins!(
    static FUNCTIONS: Builtins;

    /// `defaultdict.__missing__`
    fn _store_default(this: &Value, key: &Value) -> Result<Value> {
        let factory = this.attribute(&"default_factory".into())?;
        if factory.is_none() {
            return Err(Error::missing_key(key));
        }
        let value = factory.call(&[])?;
        this.set_item(key, Some(value.clone())).map(|()| value)
    }

    /// Adds one to the count of each item.
    fn _tally(this: &Dict, items: &Value) -> Result<()> {
        for item in items.iterate()? {
            let item = item?;
            let mut count = this.get(&item)?.unwrap_or(Value::int(0));
            count.accumulate(BinaryOp::Add, &Value::int(1))?;
            this.set(item, count)?;
        }
        Ok(())
    }
);
