//! Running program text that a script has made.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::runtime::{
    Code, Dict, Mode, NativeType, Object, Rest, Result, Source, Value, builtins, compile, context, fail, run,
};
use crate::syntax::{self, Dialect};

/// Loops evaluate the same few texts, or never the same one twice, so a full cache is simply emptied.
const MOST_CACHED_BYTES: usize = 1 << 20;
const LABEL: &str = "<string>";

/// The texts compiled so far, each in every way that was asked for.
#[derive(Default)]
struct Cache {
    compiled: FxHashMap<Box<str>, Vec<(Reading, Rc<Code>)>>,
    bytes: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct Reading {
    mode: Mode,
    dialect: Dialect,
    has_locals: bool,
}

thread_local! {
    static CACHE: RefCell<Cache> = RefCell::default();
}

fn compile_cached(text: &str, reading: Reading) -> Result<Rc<Code>> {
    let known = CACHE.with_borrow(|cache| cache.compiled.get(text)?.iter().find(|it| it.0 == reading).cloned());
    if let Some((_, code)) = known {
        return Ok(code);
    }
    let trimmed = if reading.mode == Mode::Expression { text.trim() } else { text };
    let code = compile(&Source::new(LABEL, trimmed, reading.dialect), reading.mode, reading.has_locals)?;
    CACHE.with_borrow_mut(|cache| {
        cache.bytes += text.len() + size_of::<Code>();
        if cache.bytes > MOST_CACHED_BYTES {
            *cache = Cache::default();
        } else {
            cache.compiled.entry(text.into()).or_default().push((reading, code.clone()));
        }
    });
    Ok(code)
}

/// What `compile` gives.
struct Compiled {
    for_globals: Rc<Code>,
    for_locals: Rc<Code>,
}

static CODE: NativeType = NativeType::new("code");

impl Object for Compiled {
    fn native_type(&self) -> &'static NativeType {
        &CODE
    }
}

fn run_python(source: &Value, mode: Mode, globals: Option<&Rc<Dict>>, locals: Option<&Rc<Dict>>) -> Result<Value> {
    let callers_locals = context::take_locals().filter(|_| globals.is_none());
    let globals = globals.cloned().unwrap_or_else(context::globals);
    let locals = locals.cloned().or(callers_locals).filter(|locals| !Rc::ptr_eq(locals, &globals));
    let reading = Reading { mode, dialect: Dialect::Python, has_locals: locals.is_some() };
    let code = match (source.plain(), source.downcast::<Compiled>()) {
        (_, Some(compiled)) if reading.has_locals => compiled.for_locals.clone(),
        (_, Some(compiled)) => compiled.for_globals.clone(),
        (Value::Str(text), _) => compile_cached(text, reading)?,
        (Value::Bytes(bytes), _) => compile_cached(&syntax::decode(&bytes.data.borrow()), reading)?,
        _ => fail!(TypeError, "the source must be a string, bytes or code object, not '{}'", source.type_name()),
    };
    run(code, globals, locals)
}

builtins!(
    pub static FUNCTIONS: Builtins;

    /// The value of a Python expression. As in Sage, `^` is xor here; `sage_eval` reads it as a power.
    ///
    /// sbx: eval('6 ^ 3'), eval('a + 1', {'a': 2})
    /// (5, 3)
    fn eval(source: &Value, globals: Option<&Rc<Dict>>, locals: Option<&Rc<Dict>>) -> Result<Value> {
        run_python(source, Mode::Expression, globals, locals)
    }

    /// Runs Python statements. As in Sage, `^` is xor here.
    ///
    /// sbx: exec('k%d = 6 ^ 3' % 1); k1
    /// 5
    fn exec(source: &Value, globals: Option<&Rc<Dict>>, locals: Option<&Rc<Dict>>) -> Result<()> {
        run_python(source, Mode::Script, globals, locals).map(drop)
    }

    /// Prepares Python text for `eval` or `exec`. The mode is 'eval', 'exec' or 'single'.
    ///
    /// sbx: eval(compile('a * a', 'square', 'eval'), {'a': 7})
    /// 49
    #[name("compile")]
    fn compile_text(source: &str, filename: &Value, mode: &str) -> Result<Value> {
        let mode = match mode {
            "eval" => Mode::Expression,
            "exec" => Mode::Script,
            "single" => Mode::Interactive,
            _ => fail!(ValueError, "compile() mode must be 'exec', 'eval' or 'single'"),
        };
        let source = Source::new(&filename.str()?, source, Dialect::Python);
        Ok(Compiled { for_globals: compile(&source, mode, false)?, for_locals: compile(&source, mode, true)? }.into())
    }

    /// The value of a Sage expression, after the statements `cmds`. It sees the predefined names and `locals`, but not
    /// the caller's variables. The source may also be a list: statements, expression, and optionally the locals.
    ///
    /// sbx: sage_eval('a^b / 3', locals={'a': 2}, cmds='b = 5')
    /// 32/3
    fn sage_eval(
        source: &Value,
        locals: Option<&Rc<Dict>>,
        #[default("")] cmds: &str,
        #[default(true)] preparse: bool,
    ) -> Result<Value> {
        let parts = if matches!(source, Value::List(_) | Value::Tuple(_)) { source.to_vec()? } else { Vec::new() };
        let (cmds, source, locals) = match parts.as_slice() {
            [cmds, source] => (cmds.extract("the statements")?, source, locals.cloned()),
            [cmds, source, locals] => {
                let locals = Dict::clone(locals.extract::<&Dict>("the locals")?);
                (cmds.extract("the statements")?, source, Some(Rc::new(locals)))
            }
            _ => (cmds, source, locals.cloned()),
        };
        let dialect = if preparse { Dialect::Sage } else { Dialect::Python };
        // As globals, the variables are also seen by the text's functions and generators.
        let variables = locals.unwrap_or_default();
        let perform = |text, mode| {
            run(compile_cached(text, Reading { mode, dialect, has_locals: false })?, variables.clone(), None)
        };
        if !cmds.is_empty() {
            perform(cmds, Mode::Script)?;
        }
        perform(source.extract("the source")?, Mode::Expression)
    }

    /// Refused: sbx reads Sage's syntax itself, and never turns it into Python text.
    ///
    /// sbx: preparse('2^3')
    /// NotImplementedError: sbx has no preparser; sage_eval(text, locals=globals()) evaluates Sage's syntax
    fn preparse(_arguments: Rest) -> Result<()> {
        fail!(NotImplementedError, "sbx has no preparser; sage_eval(text, locals=globals()) evaluates Sage's syntax")
    }
);
