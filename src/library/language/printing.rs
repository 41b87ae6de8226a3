//! `print`, and the echo of bare expressions.

use crate::library::text::pretty::pretty;
use crate::runtime::console::{self, Stream};
use crate::runtime::{Rest, Result, Value, builtins, context};

builtins!(
    pub static FUNCTIONS: Builtins;

    /// Writes the values, with `sep` between them and `end` after them.
    ///
    /// sbx: print(1, 'a', [2], sep='; ')
    /// 1; a; [2]
    fn print(
        values: Rest,
        sep: Option<&str>,
        end: Option<&str>,
        file: Option<&Value>,
        #[default(false)] flush: bool,
    ) -> Result<()> {
        let mut line = values.iter().map(Value::str).collect::<Result<Vec<_>>>()?.join(sep.unwrap_or(" "));
        line.push_str(end.unwrap_or("\n"));
        let Some(file) = file else {
            console::write(Stream::Output, &line)?;
            return if flush { console::flush() } else { Ok(()) };
        };
        file.call_method("write", &[line.into()])?;
        if flush { file.call_method("flush", &[]).map(drop) } else { Ok(()) }
    }

    /// Shows the value of a bare expression, and keeps it as `_`.
    #[name("%echo")]
    fn echo(value: &Value) -> Result<()> {
        if value.is_none() {
            return Ok(());
        }
        context::globals().set_str("_", value.clone());
        console::write(Stream::Output, &(pretty(value)? + "\n"))
    }
);
