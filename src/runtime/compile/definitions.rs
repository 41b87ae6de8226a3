//! Bodies with a scope of their own: functions, generator expressions and classes.

use std::rc::Rc;

use super::code::{CURSOR, Collection, Instruction, Operand, Register, Signature};
use super::emit::{Compiler, add, intern};
use super::loops::Cursors;
use super::scope::{Names, Scope};
use super::variables::Variable;
use crate::runtime::{Result, Text, Value};
use crate::syntax::tree::{Argument, Comprehension, Expr, ExprKind, Function, Name, ParameterKind, Stmt, StmtKind};

fn docstring(body: &[Stmt]) -> Option<Text> {
    match &body.first()?.kind {
        StmtKind::Expr(Expr { kind: ExprKind::Str(text), .. }) => Some(Text::from(&**text)),
        _ => None,
    }
}

impl Compiler {
    /// A compiler for an inner body, with its parameters and what it captures in their registers.
    fn child(&self, name: &str, scope: Scope, parameters: &[Rc<str>], free: Names) -> Result<Compiler> {
        let qualified_name = match self.code.name {
            Some(_) => {
                format!("{}{}.{name}", self.code.qualified_name, if self.is_function { ".<locals>" } else { "" })
            }
            None => name.to_owned(),
        };
        let mut child = Compiler::new(self.code.source.clone(), Some(name.into()), qualified_name);
        (child.scope, child.span, child.class_name) = (scope, self.span, self.class_name.clone());
        (child.open_folds, child.code.span) = (self.open_folds, self.span);
        for name in parameters {
            if !child.scope.is_local(name) && child.scope.bound.contains(name) {
                return self.refuse(format!("name '{name}' is a parameter, so it cannot be global or nonlocal"));
            }
            let register = child.declare(name);
            child.assigned.push(register);
        }
        for name in free {
            if let Some(outer) = self.variable(&name).filter(|variable| variable.in_cell) {
                child.code.captures.push(outer.register);
                let register = child.register();
                child.variables.insert(name, Variable { register, in_cell: true });
            }
        }
        match child.scope.nonlocals.iter().find(|name| !child.variables.contains_key(*name)) {
            Some(name) => self.refuse(format!("no binding for nonlocal '{name}' found")),
            None => Ok(child),
        }
    }

    fn declare(&mut self, name: &Rc<str>) -> Register {
        let (register, in_cell) = (self.register(), self.scope.captured.contains(name));
        if in_cell {
            self.emit(Instruction::MakeCell { register });
        }
        self.variables.insert(name.clone(), Variable { register, in_cell });
        register
    }

    fn begin_function(&mut self, signature: Signature) {
        (self.code.signature, self.is_function) = (signature, true);
        for name in self.scope.bound.clone() {
            if self.scope.is_local(&name) && !self.variables.contains_key(&name) {
                self.declare(&name);
            }
        }
    }

    /// Ends the child's code, and makes the function in `to`.
    fn adopt(&mut self, mut child: Compiler, result: Option<Operand>, defaults: Option<Register>, to: Register) {
        let from = result.unwrap_or_else(|| child.constant(Value::None));
        child.emit(Instruction::Return { from });
        let child = add(&mut self.code.children, child.finish());
        let has_defaults = defaults.is_some();
        self.emit(Instruction::MakeFunction { has_defaults, to, child, defaults: defaults.unwrap_or(0) });
    }

    pub fn function(&mut self, function: &Function, to: Register) -> Result<()> {
        use ParameterKind::{KeywordOnly, Keywords, Ordinary, PositionalOnly, Rest};
        let of_kinds =
            |kinds: &'static [ParameterKind]| function.parameters.iter().filter(|it| kinds.contains(&it.kind));
        let named = of_kinds(&[PositionalOnly, Ordinary, KeywordOnly]);
        let defaults = named.clone().any(|parameter| parameter.default.is_some()).then_some(self.top);
        for parameter in named.clone().filter(|_| defaults.is_some()) {
            self.push_or(parameter.default.as_ref(), Value::Unbound)?;
        }
        let signature = Signature {
            names: named.clone().map(|parameter| intern(&parameter.name.text)).collect(),
            positional_only: of_kinds(&[PositionalOnly]).count(),
            positional: of_kinds(&[PositionalOnly, Ordinary]).count(),
            rest: of_kinds(&[Rest]).next().map(|parameter| intern(&parameter.name.text)),
            keywords: of_kinds(&[Keywords]).next().map(|parameter| intern(&parameter.name.text)),
        };
        let parameters: Vec<_> = named.chain(of_kinds(&[Rest, Keywords])).map(|it| it.name.text.clone()).collect();
        let scope = Scope::of_function(function);
        let free = scope.free();
        let mut child = self.child(&function.name.text, scope, &parameters, free)?;
        child.begin_function(signature);
        (child.code.doc, child.code.is_generator) = (docstring(&function.body), child.scope.yields);
        child.block(&function.body)?;
        self.adopt(child, None, defaults, to);
        Ok(())
    }

    /// A generator function of the first iterable, called at once.
    pub fn generator_expression(&mut self, comprehension: &Comprehension, to: Register) -> Result<()> {
        let (scope, parameter) = (Scope::of_comprehension(comprehension), Rc::from(".0"));
        let signature = Signature { names: vec![intern(&parameter)], positional: 1, ..Signature::default() };
        let (free, outer_count) = (scope.free(), self.inner_variables.len());
        // The scope has left those variables without a cell that never change.
        for name in &free {
            if let Some(Variable { register, in_cell: false }) = self.variable(name) {
                let register = self.push_operand(Operand::kept(register));
                self.emit(Instruction::MakeCell { register });
                self.inner_variables.push((name.clone(), Variable { register, in_cell: true }));
            }
        }
        let mut child = self.child("<genexpr>", scope, &[parameter], free)?;
        self.inner_variables.truncate(outer_count);
        child.begin_function(signature);
        child.code.is_generator = true;
        let cursors = Cursors { first: child.registers(CURSOR as usize), width: 1 };
        child.emit(Instruction::StartLoop { cursor: cursors.first, iterable: Operand::temporary(0) });
        child.clauses(&comprehension.clauses, cursors, &|this| {
            let from = this.value(&comprehension.element)?;
            let to = this.register();
            this.emit(Instruction::Yield { to, from, entry: 0 });
            Ok(())
        })?;
        let base = self.register();
        self.adopt(child, None, None, base);
        let iterable = &comprehension.clauses[0].iterable;
        let iterator = self.push(iterable)?;
        self.at(iterable.span, |this| {
            this.emit(Instruction::MakeIterator { to: iterator, iterable: Operand::kept(iterator) });
            Ok(())
        })?;
        self.emit(Instruction::Call { count: 1, to, base, names: 0 });
        Ok(())
    }

    /// The body runs as a function that fills a namespace, and returns the cell in which its methods find the class.
    pub fn class(&mut self, name: &Name, bases: &[Argument], body: &[Stmt], to: Register) -> Result<()> {
        let mut scope = Scope::of_block(body);
        let (free, own_class) = (scope.free_in_class(), Rc::<str>::from("__class__"));
        scope.captured.insert(own_class.clone());
        let mut child = self.child(&name.text, scope, &[], free)?;
        (child.in_namespace, child.class_name) = (true, Some(name.text.clone()));
        let cell = child.declare(&own_class);
        let doc = child.constant(docstring(body).into());
        child.store(&"__doc__".into(), doc);
        child.block(body)?;
        self.adopt(child, Some(Operand::kept(cell)), None, to);

        let (list, keywords) = (self.register(), self.register());
        self.start_empty(Collection::List, list);
        self.start_empty(Collection::Dict, keywords);
        for base in bases {
            match base {
                Argument::Positional(base) => self.append(list, base)?,
                Argument::Star(bases) => self.extend(list, bases, false)?,
                // `ABCMeta` is the one metaclass that scripts use, and here it works as a base.
                Argument::Keyword(key, meta) if &*key.text == "metaclass" && names_abc_meta(meta) => {
                    self.append(list, meta)?
                }
                Argument::Keyword(key, _) if &*key.text == "metaclass" => return self.refuse("sbx has no metaclasses"),
                Argument::Keyword(key, value) => {
                    let (key, from) = (self.constant(intern(&key.text).into()), self.value(value)?);
                    self.emit(Instruction::SetItem { object: Operand::kept(keywords), key, from });
                }
                Argument::DoubleStar(mapping) => self.extend(keywords, mapping, true)?,
            }
        }
        self.emit(Instruction::Append { collection: list, from: Operand::temporary(keywords) });
        self.emit(Instruction::MakeClass { to, body: Operand::temporary(to), bases: Operand::temporary(list) });
        Ok(())
    }

    /// Binds `name` to what `define` makes, passed through the decorators.
    pub fn definition(
        &mut self,
        name: &Name,
        decorators: &[Expr],
        define: impl FnOnce(&mut Compiler, Register) -> Result<()>,
    ) -> Result<()> {
        let first = self.top;
        decorators.iter().try_for_each(|decorator| self.push(decorator).map(drop))?;
        let defined = self.register();
        self.at(name.span, |this| define(this, defined))?;
        for (decorator, base) in decorators.iter().zip(first..defined).rev() {
            self.span = decorator.span;
            self.emit(Instruction::Call { count: 1, to: base, base, names: 0 });
        }
        self.store(&name.text, Operand::temporary(first));
        Ok(())
    }
}

fn names_abc_meta(expression: &Expr) -> bool {
    matches!(&expression.kind, ExprKind::Name(text) | ExprKind::Attribute(_, Name { text, .. }) if &**text == "ABCMeta")
}
