//! The compiler's state for one body of code, and its bookkeeping.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::blocks::Enclosure;
use super::code::{Catch, Code, Instruction, Operand, Register, Signature, Target};
use super::loops::Cursors;
use super::scope::Scope;
use super::variables::Variable;
use crate::runtime::eval::AttributeSite;
use crate::runtime::host::host;
use crate::runtime::jit::Hotspots;
use crate::runtime::{Error, Result, Source, Text, Value, error};
use crate::syntax::{Span, SyntaxError};

pub struct Compiler {
    pub code: Code,
    pub scope: Scope,
    /// The function's own and captured variables.
    pub variables: FxHashMap<Rc<str>, Variable>,
    /// Those of the comprehensions around the current expression, which are compiled inline. Innermost last.
    pub inner_variables: Vec<(Rc<str>, Variable)>,
    /// The registers that surely hold a value here, and so need no check.
    pub assigned: Vec<Register>,
    pub global_indices: FxHashMap<Rc<str>, u32>,
    pub enclosures: Vec<Enclosure>,
    pub catch: Option<Catch>,
    pub span: Span,
    /// The first free register. Registers are handed out like a stack.
    pub top: Register,
    pub open_loops: Vec<Cursors>,
    pub open_folds: usize,
    pub is_function: bool,
    pub in_namespace: bool,
    /// The innermost class around this code.
    pub class_name: Option<Rc<str>>,
    pub echo: bool,
    /// Whether a handler around this code stands ready for a missing module.
    pub has_import_fallback: bool,
    /// Until `finish`, a target is an index into this.
    labels: Vec<Target>,
}

thread_local! {
    static NAMES: RefCell<FxHashMap<Rc<str>, Text>> = RefCell::default();
}

/// Names that share their text compare by address.
pub fn intern(name: &Rc<str>) -> Text {
    NAMES.with_borrow_mut(|names| names.entry(name.clone()).or_insert_with(|| Text::from(&**name)).clone())
}

/// Appends to one of the code's tables, and gives the index.
pub fn add<T>(table: &mut Vec<T>, entry: T) -> u32 {
    table.push(entry);
    table.len() as u32 - 1
}

impl Compiler {
    pub fn new(source: Rc<Source>, name: Option<Text>, qualified_name: String) -> Compiler {
        let code = Code {
            name,
            qualified_name,
            doc: None,
            source,
            span: Span::default(),
            signature: Signature::default(),
            is_generator: false,
            captures: Vec::new(),
            register_count: 0,
            variable_count: 0,
            instructions: Vec::new(),
            origins: Vec::new(),
            constants: Vec::new(),
            hot: Hotspots::default(),
            spare: Default::default(),
            names: Vec::new(),
            globals: Vec::new(),
            sites: Vec::new(),
            keyword_names: vec![Vec::new()],
            visible: Vec::new(),
            variables: Vec::new(),
            children: Vec::new(),
        };
        Compiler {
            code,
            scope: Scope::default(),
            variables: FxHashMap::default(),
            inner_variables: Vec::new(),
            assigned: Vec::new(),
            global_indices: FxHashMap::default(),
            enclosures: Vec::new(),
            catch: None,
            span: Span::default(),
            top: 0,
            open_loops: Vec::new(),
            open_folds: 0,
            is_function: false,
            in_namespace: false,
            class_name: None,
            echo: false,
            has_import_fallback: false,
            labels: Vec::new(),
        }
    }

    pub fn finish(mut self) -> Rc<Code> {
        let jumps = self.code.instructions.iter_mut().filter_map(Instruction::target_mut);
        let catches = self.code.origins.iter_mut().filter_map(|(_, catch)| Some(&mut catch.as_mut()?.target));
        for target in jumps.chain(catches) {
            *target = self.labels[*target as usize];
        }
        self.code.variable_count = self.variables.values().map(|it| it.register as usize + 1).max().unwrap_or(0);
        self.code.variables = self.variables.into_keys().collect();
        self.code.hot = Hotspots::number(&mut self.code.instructions);
        Rc::new(self.code)
    }

    pub fn emit(&mut self, instruction: Instruction) {
        self.code.instructions.push(instruction);
        self.code.origins.push((self.span, self.catch));
    }

    pub fn label(&mut self) -> Target {
        add(&mut self.labels, 0)
    }

    pub fn place(&mut self, label: Target) {
        self.labels[label as usize] = self.code.instructions.len() as Target;
    }

    pub fn register(&mut self) -> Register {
        self.registers(1)
    }

    /// The first of `count` adjacent fresh registers.
    pub fn registers(&mut self, count: usize) -> Register {
        let first = self.top;
        self.top += count as Register;
        self.code.register_count = self.code.register_count.max(self.top as usize);
        first
    }

    pub fn constant(&mut self, value: Value) -> Operand {
        Operand::constant(add(&mut self.code.constants, value) as usize)
    }

    /// One of the library's globals, whatever the script has bound to its name.
    pub fn predefined(&mut self, name: &str) -> Result<Operand> {
        let value = (host().global)(name)?.ok_or_else(|| error!(NameError, "name '{name}' is not defined"))?;
        Ok(self.constant(value))
    }

    pub fn name(&mut self, name: &Rc<str>) -> u32 {
        let name = self.mangled(name);
        add(&mut self.code.names, name)
    }

    /// Inside `class Key`, the private name `__bits` stands for `_Key__bits`.
    pub fn mangled(&self, name: &Rc<str>) -> Text {
        let class = self.class_name.as_deref().unwrap_or_default().trim_start_matches('_');
        let is_private = !class.is_empty() && name.starts_with("__") && !name.ends_with("__");
        if is_private { intern(&format!("_{class}{name}").into()) } else { intern(name) }
    }

    pub fn site(&mut self, name: &Rc<str>) -> u32 {
        let site = AttributeSite::new(self.mangled(name));
        add(&mut self.code.sites, site)
    }

    pub fn copy(&mut self, to: Register, from: Operand) {
        if from.register() != to {
            self.emit(Instruction::Move { to, from });
        }
    }

    /// Compiles a piece of source, and frees the registers that it took.
    pub fn at<T>(&mut self, span: Span, compile: impl FnOnce(&mut Compiler) -> Result<T>) -> Result<T> {
        let (outer, top) = (std::mem::replace(&mut self.span, span), self.top);
        let result = compile(self);
        (self.span, self.top) = (outer, top);
        result
    }

    /// Compiles code that may not run, whose assignments later code cannot count on.
    pub fn maybe<T>(&mut self, compile: impl FnOnce(&mut Compiler) -> Result<T>) -> Result<T> {
        let known = self.assigned.len();
        let result = compile(self);
        self.assigned.truncate(known);
        result
    }

    /// A `SyntaxError` at the current piece of source.
    pub fn refuse<T>(&self, message: impl Into<String>) -> Result<T> {
        let (message, span) = (message.into(), self.span);
        let error = SyntaxError { message, span, hint: None, indentation: false, unfinished: false };
        Err(Error::syntax(error, &self.code.source))
    }
}
