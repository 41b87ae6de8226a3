//! Where magics and questions arrive, and what `magics.sbx` needs of the interpreter.

use std::path::Path;
use std::rc::Rc;

use super::{attached, files, history, short};
use crate::library::language::timing;
use crate::library::{inspection, modules};
use crate::runtime::console::{self, Stream};
use crate::runtime::{Dict, Result, Value, builtins, context, memory};
use crate::syntax::{Magic, magic_names};

builtins!(
    pub static FUNCTIONS: Builtins;

    /// Runs a magic. `body` is the function that `%timeit` repeats, or the text that `%%writefile` and its like take.
    #[name("%magic")]
    fn magic(name: &str, line: Value, body: Value) -> Result<Value> {
        let (name, usage) = Magic::named(name).map(|magic| (magic.names[0], magic.usage())).unwrap_or_default();
        let arguments = [name.into(), usage.into(), line, Value::Dict(context::globals()), body];
        modules::import("_magics")?.call_method("perform", &arguments)
    }

    /// Runs `!line` in the shell, with these local variables at hand.
    #[name("%shell")]
    fn shell(line: Value, gives_lines: bool, is_sage: bool, local: Value) -> Result<Value> {
        let arguments = [line, gives_lines.into(), is_sage.into(), Value::Dict(context::globals()), local];
        modules::import("_commands")?.call_method("command", &arguments)
    }

    /// Shows the last value of a cell under `%%capture`.
    #[name("%captured")]
    fn captured(value: &Value) -> Result<()> {
        if value.is_none() { Ok(()) } else { crate::library::display::publish(value) }
    }

    /// Answers `subject?`, or with the source `subject??`.
    #[name("%question")]
    fn question(subject: &str, with_source: bool) -> Result<()> {
        console::write(Stream::Output, &inspection::query(subject, &context::globals(), with_source)?)
    }

    /// Times a text among the caller's globals: the best of `repeat` runs of `number` loops, or of enough loops to
    /// fill 0.2 s. It is printed with `precision` digits, or with `seconds` given as a number.
    ///
    /// sbx: timeit('2^10', number=5)
    /// 5 loops, best of 3: ... per loop
    fn timeit(
        stmt: &str,
        #[default(0)] number: usize,
        #[default(3)] repeat: usize,
        #[default(3)] precision: usize,
        #[default(false)] seconds: bool,
    ) -> Result<Value> {
        let [number, repeat, precision] = [number, repeat, precision].map(Value::size);
        let arguments = [stmt.into(), Value::Dict(context::globals()), number, repeat, precision, seconds.into()];
        modules::import("_magics")?.call_method("best_time", &arguments)
    }

    /// Deletes all variables, or those named in `vars`, so that predefined names have their first meaning again. With
    /// `attached`, it also detaches all files.
    ///
    /// sbx: sum, key = 1, 2
    /// sbx: reset('sum'); sum([key, key])
    /// 4
    /// sbx: reset(); key
    /// NameError: name 'key' is not defined
    fn reset(vars: Option<&Value>, #[default(false)] attached: bool) -> Result<()> {
        let globals = context::globals();
        if attached {
            attached::detach_all();
        }
        let Some(vars) = vars else { return delete_variables(&globals) };
        let names = match vars.as_str() {
            Some(text) => text.split([',', ' ']).map(Value::from).collect(),
            None => vars.to_vec()?,
        };
        names.iter().try_for_each(|name| globals.remove(name).map(drop))
    }
);

builtins!(
    pub static HELPERS: Builtins;

    /// Deletes all but `__name__` and its like, and the kept results.
    fn delete_variables(globals: &Dict) -> Result<()> {
        history::forget_results(globals)?;
        let before = globals.items();
        globals.clear()?;
        let is_special = |name: &Value| name.as_str().is_some_and(|it| it.starts_with("__") && it.ends_with("__"));
        before
            .into_iter()
            .filter(|entry| is_special(&entry.0))
            .try_for_each(|(name, value)| globals.set(name, value))?;
        memory::reclaim();
        Ok(())
    }

    /// The names of all magics.
    #[name("magic_names")]
    fn names() -> Vec<String> {
        magic_names().map(String::from).collect()
    }

    /// Runs a script file among these globals.
    fn run_file(path: &str, globals: &Rc<Dict>) -> Result<()> {
        files::run_file(&files::find_file(Path::new(path)).unwrap_or_else(|| path.into()), globals.clone())
    }

    /// `attach`, among these globals.
    fn attach_files(paths: Vec<Value>, globals: &Rc<Dict>) -> Result<()> {
        attached::attach_in(&paths, globals)
    }

    /// Seconds, with so many digits and a unit.
    fn duration(seconds: f64, #[default(3)] digits: usize) -> String {
        timing::duration(seconds, digits)
    }

    /// The start of a value's text, quickly even if it is huge.
    fn glimpse(value: &Value) -> Result<String> {
        short::glimpse(value)
    }
);
