//! Statements without blocks, and the dispatch of all.

use super::code::{Instruction, Operand, Operation};
use super::emit::{Compiler, add};
use super::expressions::writes_last;
use super::variables::Home;
use crate::runtime::{BinaryOp, Exception, Result, Value};
use crate::syntax::tree::{Alias, Expr, ExprKind, Name, Stmt, StmtKind};

/// A handler of all errors counts only where the block does little but import.
pub fn is_import_fallback(caught: Option<&Expr>, body: &[Stmt]) -> bool {
    let is_setup =
        |it: &Stmt| matches!(it.kind, StmtKind::Import(..) | StmtKind::ImportFrom { .. } | StmtKind::Assign { .. });
    match caught.map(|class| &class.kind) {
        Some(ExprKind::Tuple(classes)) => classes.iter().any(|class| is_import_fallback(Some(class), body)),
        Some(ExprKind::Name(name)) if &**name != "Exception" => {
            matches!(&**name, "ImportError" | "ModuleNotFoundError")
        }
        Some(ExprKind::Name(_)) | None => body.iter().all(is_setup),
        Some(_) => false,
    }
}

impl Compiler {
    pub fn block(&mut self, block: &[Stmt]) -> Result<()> {
        block.iter().try_for_each(|statement| self.at(statement.span, |this| this.statement(&statement.kind)))
    }

    fn statement(&mut self, statement: &StmtKind) -> Result<()> {
        match statement {
            StmtKind::Expr(expression) => self.value(expression).and_then(|value| self.discard(value)),
            StmtKind::Assign { targets, value } => self.assignment(targets, value),
            StmtKind::AugAssign { target, op, value } => self.update(target, *op, value, true),
            StmtKind::Annotated { target, annotation, value } => {
                self.record_annotation(target, annotation)?;
                value.iter().try_for_each(|value| self.assignment(std::slice::from_ref(target), value))
            }
            StmtKind::Delete(targets) => {
                self.empty_temporaries();
                targets.iter().try_for_each(|target| self.delete(target))
            }
            StmtKind::Nonlocal(_) if self.code.name.is_none() => self.refuse("'nonlocal' outside function"),
            StmtKind::Pass | StmtKind::Global(_) | StmtKind::Nonlocal(_) => Ok(()),
            StmtKind::Break => self.leave_loop(true),
            StmtKind::Continue => self.leave_loop(false),
            StmtKind::Return(value) => self.leave_function(value.as_ref()),
            StmtKind::Raise { exception, cause } => {
                let exception = self.value_or(exception.as_ref(), Value::Unbound)?;
                let cause = self.value_or(cause.as_ref(), Value::Unbound)?;
                self.emit(Instruction::Raise { exception, cause });
                Ok(())
            }
            StmtKind::Assert { test, message } => self.assertion(test, message.as_ref()),
            StmtKind::Import(aliases) => aliases.iter().try_for_each(|alias| self.import(alias)),
            StmtKind::ImportFrom { module, names } => self.import_from(module, names.as_deref()),
            StmtKind::If { branches, otherwise } => self.branches(branches, otherwise),
            StmtKind::While { test, body, otherwise } => self.while_loop(test, body, otherwise),
            StmtKind::For { target, iterable, body, otherwise } => self.for_loop(target, iterable, body, otherwise),
            StmtKind::Try { body, handlers, otherwise, finally } => {
                self.with_finally(finally, |this| this.with_handlers(body, handlers, otherwise))
            }
            StmtKind::With { items, body } => self.with_managers(items, body),
            StmtKind::Def { decorators, function } => {
                self.definition(&function.name, decorators, |this, to| this.function(function, to))
            }
            StmtKind::Class { decorators, name, bases, body } => {
                self.definition(name, decorators, |this, to| this.class(name, bases, body, to))
            }
            StmtKind::Timed(body) => self.timed(body),
        }
    }

    /// Ends a bare expression. Letting go of its value at once closes a file that nothing else holds.
    fn discard(&mut self, value: Operand) -> Result<()> {
        if self.echo {
            self.call_helper("%echo", &[value])?;
        } else if value.is_temporary() && self.open_loops.is_empty() {
            self.emit(Instruction::Unbind { register: value.register() });
        }
        Ok(())
    }

    /// An earlier statement may have left a copy of the value that a script now wants to be rid of.
    fn empty_temporaries(&mut self) {
        if self.open_loops.is_empty() {
            (self.top..self.code.register_count as u32)
                .for_each(|register| self.emit(Instruction::Unbind { register }));
        }
    }

    fn assignment(&mut self, targets: &[Expr], value: &Expr) -> Result<()> {
        let unstarred = |items: &[Expr]| !items.iter().any(|item| matches!(item.kind, ExprKind::Starred(_)));
        let [target] = targets else {
            let register = self.push(value)?;
            return targets.iter().try_for_each(|target| self.assign(target, Operand::kept(register)));
        };
        match (&target.kind, &value.kind) {
            (ExprKind::Name(name), ExprKind::Binary(first, rest))
                if rest.len() == 1 && matches!(&first.kind, ExprKind::Name(read) if read == name) =>
            {
                return self.at(value.span, |this| this.update(first, rest[0].0, &rest[0].1, false));
            }
            (ExprKind::Name(name), _) if writes_last(value) => {
                if let Home::Register(register) = self.home(name) {
                    self.compute(value, register)?;
                    self.mark_assigned(register);
                    return Ok(());
                }
            }
            (ExprKind::Tuple(targets), ExprKind::Tuple(values))
                if targets.len() == values.len() && unstarred(targets) && unstarred(values) =>
            {
                let first = self.top;
                values.iter().try_for_each(|value| self.push(value).map(drop))?;
                return self.assign_each(targets, first);
            }
            _ => {}
        }
        let from = self.value(value)?;
        self.assign(target, from)
    }

    /// `target op= value`, or `target = target op value`.
    fn update(&mut self, target: &Expr, op: BinaryOp, value: &Expr, augmented: bool) -> Result<()> {
        let apply = |this: &mut Compiler, load: &dyn Fn(u32) -> Instruction| -> Result<Operand> {
            let to = this.register();
            this.emit(load(to));
            let (left, right) = (Operand::temporary(to), this.value(value)?);
            this.operation(Operation { op, augmented, to, left, right });
            Ok(left)
        };
        match &target.kind {
            ExprKind::Name(name) if let Home::Global(global) = self.home(name) => {
                let left = self.register();
                self.at(target.span, |this| {
                    this.emit(Instruction::LoadGlobal { to: left, global });
                    Ok(())
                })?;
                let (left, right) = (Operand::temporary(left), self.value(value)?);
                self.code.globals[global as usize].is_assigned_often = true;
                self.emit(Instruction::UpdateGlobal(Operation { op, augmented, to: global, left, right }));
            }
            ExprKind::Name(name) => {
                let (left, right) = (self.value(target)?, self.value(value)?);
                self.operation(Operation { op, augmented, to: left.register(), left, right });
                self.store(name, left);
            }
            ExprKind::Attribute(object, name) => {
                let (object, site) = (self.value(object)?, self.site(&name.text));
                let from = apply(self, &|to| Instruction::Attribute { to, object: object.borrowed(), site })?;
                self.emit(Instruction::SetAttribute { object, site, from });
            }
            ExprKind::Subscript(object, key) => {
                let (object, key) = (self.value(object)?, self.value(key)?);
                let from = apply(self, &|to| Instruction::Item { to, object: object.borrowed(), key: key.borrowed() })?;
                self.emit(Instruction::SetItem { object, key, from });
            }
            _ => return self.refuse("cannot update this expression in place"),
        }
        Ok(())
    }

    /// Annotations are never evaluated. A class keeps its fields' as text, for `dataclass` and `NamedTuple`.
    fn record_annotation(&mut self, target: &Expr, annotation: &Expr) -> Result<()> {
        if let (ExprKind::Name(name), true) = (&target.kind, self.in_namespace && self.code.name.is_some()) {
            let text = self.code.source.text.get(annotation.span.start as usize..annotation.span.end as usize);
            let arguments = [self.mangled(name).into(), text.into()].map(|argument| self.constant(argument));
            let table = add(&mut self.code.visible, Vec::new());
            self.emit(Instruction::ShowLocals { table });
            self.call_helper("%annotate", &arguments)?;
        }
        Ok(())
    }

    fn assertion(&mut self, test: &Expr, message: Option<&Expr>) -> Result<()> {
        let passed = self.label();
        self.branch(test, true, passed)?;
        let mut exception = self.constant(Exception::AssertionError.class().into());
        if let Some(message) = message {
            let message = self.maybe(|this| this.value(message))?;
            exception = self.call_operand(exception, &[message]);
        }
        let cause = self.constant(Value::Unbound);
        self.emit(Instruction::Raise { exception, cause });
        self.place(passed);
        Ok(())
    }

    fn import_module(&mut self, path: &str) -> Result<Operand> {
        let path = self.constant(path.into());
        let module = self.call_helper("%import", &[path])?;
        self.imported(module)
    }

    /// A module that sbx lacks can be imported, unless the script has a plan for doing without it.
    fn imported(&mut self, value: Operand) -> Result<Operand> {
        if self.has_import_fallback { self.call_helper("%refuse_absent", &[value]) } else { Ok(value) }
    }

    fn import(&mut self, alias: &Alias) -> Result<()> {
        self.at(alias.name.span, |this| {
            let mut module = this.import_module(&alias.name.text)?;
            let name = match (&alias.rename, alias.name.text.split_once('.')) {
                (Some(rename), _) => rename.text.clone(),
                (None, None) => alias.name.text.clone(),
                (None, Some((package, _))) => {
                    module = this.import_module(package)?;
                    package.into()
                }
            };
            this.store(&name, module);
            Ok(())
        })
    }

    fn import_from(&mut self, module: &Name, aliases: Option<&[Alias]>) -> Result<()> {
        self.span = module.span;
        let module = self.import_module(&module.text)?;
        let Some(aliases) = aliases else { return self.call_helper("%import_all", &[module]).map(drop) };
        aliases.iter().try_for_each(|alias| {
            self.at(alias.name.span, |this| {
                let name = this.constant(Value::from(&*alias.name.text));
                let value = this.call_helper("%import_from", &[module.borrowed(), name])?;
                let value = this.imported(value)?;
                this.store(&alias.rename.as_ref().unwrap_or(&alias.name).text, value);
                Ok(())
            })
        })
    }

    /// Only the last of the timed statements is echoed, after the times.
    fn timed(&mut self, body: &[Stmt]) -> Result<()> {
        let timer = self.call_helper("%start_timer", &[])?;
        let echo = std::mem::take(&mut self.echo);
        let value = match body {
            [earlier @ .., Stmt { kind: StmtKind::Expr(last), .. }] => {
                self.block(earlier).and_then(|()| self.value(last))?
            }
            _ => self.block(body).map(|()| self.constant(Value::None))?,
        };
        self.echo = echo;
        self.call_helper("%print_times", &[timer])?;
        self.discard(value)
    }
}
