//! Sage's `flatten`.

use std::rc::Rc;

use super::list::LIST;
use super::tuple::TUPLE;
use crate::control;
use crate::runtime::{Class, Result, Value, builtins};

struct Flattener {
    /// The types whose values are opened.
    opened: Vec<Rc<Class>>,
    leaves: Vec<Value>,
}

impl Flattener {
    fn add_items(&mut self, iterable: &Value, levels: i64) -> Result<()> {
        control::check_stack()?;
        for item in iterable.iterate()? {
            let item = item?;
            let class = item.class();
            if levels > 0 && self.opened.iter().any(|opened| class.is_subclass(opened)) {
                self.add_items(&item, levels - 1)?;
            } else {
                control::push(&mut self.leaves, item)?;
            }
        }
        Ok(())
    }
}

builtins!(
    pub static FUNCTIONS: Builtins;

    /// One list of all that is in nested lists and tuples, or in the types `ltypes`, down to the depth `max_level`.
    ///
    /// sbx: flatten([[1, (2, [3])], 4])
    /// [1, 2, 3, 4]
    /// sbx: flatten([[1, (2, [3])], 4], max_level=1)
    /// [1, (2, [3]), 4]
    fn flatten(in_list: &Value, ltypes: Option<&Value>, #[default(i64::MAX)] max_level: i64) -> Result<Value> {
        let opened = match ltypes {
            None => vec![LIST.class(), TUPLE.class()],
            Some(Value::Class(class)) => vec![class.clone()],
            Some(several) => several
                .iterate()?
                .map(|it| it?.extract::<&Rc<Class>>("each of ltypes").cloned())
                .collect::<Result<_>>()?,
        };
        let mut flattener = Flattener { opened, leaves: Vec::new() };
        flattener.add_items(in_list, max_level)?;
        Ok(Value::list(flattener.leaves))
    }
);
