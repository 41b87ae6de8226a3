//! `print`, `input`, `exit`, and the echo of bare expressions.

use crate::library::interactive;
use crate::runtime::console::{self, Stream};
use crate::runtime::{Error, Exception, Rest, Result, Value, builtins, context, fail};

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
        let Some(file) = file.cloned().or_else(|| console::redirection(Stream::Output).filter(|it| !it.is_none()))
        else {
            console::write(Stream::Output, &line)?;
            return if flush { console::flush() } else { Ok(()) };
        };
        file.call_method("write", &[line.into()])?;
        if flush { file.call_method("flush", &[]).map(drop) } else { Ok(()) }
    }

    /// Shows the prompt, and gives the next line of input without its ending.
    ///
    /// sbx: def ask_rounds(): return int(input('Rounds: '))
    #[name("input", "raw_input")]
    fn input(prompt: Option<&Value>) -> Result<String> {
        if let Some(prompt) = prompt {
            console::write(Stream::Output, &prompt.str()?)?;
            console::flush()?;
        }
        let line = console::read_line()?;
        if line.is_empty() {
            fail!(EOFError, "EOF when reading a line");
        }
        Ok(line.trim_end_matches(['\n', '\r']).into())
    }

    /// Shows the value of a bare expression, and keeps it as `_`.
    #[name("%echo")]
    fn echo(value: &Value) -> Result<()> {
        if value.is_none() {
            return Ok(());
        }
        interactive::keep_result(value, &context::globals())?;
        crate::library::display::show_result(value, interactive::echo_text(value)?)
    }
);

builtins!(
    pub static EXIT: Builtins;

    /// Ends the program with this status, or with a message and status 1.
    ///
    /// sbx: try: exit(3)
    /// ....: except SystemExit as stop: print(stop.code)
    /// 3
    #[name("exit", "quit")]
    fn exit(code: Option<Value>) -> Result<()> {
        Err(Error::raised(&Value::from(Exception::SystemExit.class()).call(code.as_slice())?))
    }
);
