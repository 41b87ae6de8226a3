//! Statements with blocks, and the jumps out of them.

use std::rc::Rc;

use super::code::{Catch, Instruction, Operand, Register, Target};
use super::emit::Compiler;
use super::loops::Cursors;
use super::statements::is_import_fallback;
use crate::runtime::{Result, Value};
use crate::syntax::tree::{Block, Expr, Handler, Stmt};

/// A block around the current statement, which a jump out has to take leave of.
#[derive(Clone)]
pub struct Enclosure {
    kind: EnclosureKind,
    /// Where exceptions go outside it.
    outer_catch: Option<Catch>,
}

#[derive(Clone)]
pub enum EnclosureKind {
    Loop {
        next: Target,
        end: Target,
        cursors: Option<Cursors>,
    },
    /// `result` keeps a value that is being returned while the `finally` block runs.
    Finally {
        link: Register,
        target: Target,
        result: Register,
    },
    Handler {
        saved: Register,
        exception: Register,
        name: Option<Rc<str>>,
    },
    With {
        exit: Register,
    },
}

impl Compiler {
    /// Compiles a body inside an enclosure, and takes leave of that at the end.
    pub fn enclosed(
        &mut self,
        kind: EnclosureKind,
        catch: Option<Catch>,
        body: impl FnOnce(&mut Compiler) -> Result<()>,
    ) -> Result<()> {
        let enclosure = Enclosure { kind, outer_catch: self.catch };
        self.enclosures.push(enclosure.clone());
        self.catch = catch;
        self.maybe(body)?;
        self.enclosures.pop();
        self.take_leave(&enclosure);
        Ok(())
    }

    fn take_leave(&mut self, enclosure: &Enclosure) {
        self.catch = enclosure.outer_catch;
        match &enclosure.kind {
            EnclosureKind::Loop { .. } => {}
            &EnclosureKind::Finally { link, target, .. } => self.emit(Instruction::RunFinally { link, target }),
            EnclosureKind::Handler { saved, name, .. } => {
                self.emit(Instruction::LeaveHandler { saved: *saved });
                if let Some(name) = name {
                    let nothing = self.constant(Value::None);
                    self.store(name, nothing);
                    self.unbind(name);
                }
            }
            &EnclosureKind::With { exit } => {
                let exception = self.constant(Value::None);
                self.emit(Instruction::ExitWith { exit, exception });
            }
        }
    }

    /// Emits a yield. The exceptions that a waiting generator is handling are hidden from its caller.
    pub fn suspend(&mut self, instruction: Instruction) {
        let handler = |enclosure: &Enclosure| match enclosure.kind {
            EnclosureKind::Handler { saved, exception, .. } => Some((saved, exception)),
            _ => None,
        };
        let handlers: Vec<_> = self.enclosures.iter().filter_map(handler).collect();
        handlers.iter().rev().for_each(|&(saved, _)| self.emit(Instruction::LeaveHandler { saved }));
        self.emit(instruction);
        handlers.iter().for_each(|&(saved, exception)| self.emit(Instruction::EnterHandler { saved, exception }));
    }

    pub fn is_in_loop(&self) -> bool {
        !self.open_loops.is_empty() || self.enclosures.iter().any(|it| matches!(it.kind, EnclosureKind::Loop { .. }))
    }

    pub fn leave_loop(&mut self, breaking: bool) -> Result<()> {
        let catch = self.catch;
        for enclosure in self.enclosures.clone().iter().rev() {
            if let EnclosureKind::Loop { next, end, cursors } = enclosure.kind {
                cursors.filter(|_| breaking).into_iter().for_each(|cursors| self.emit(cursors.end()));
                self.emit(Instruction::Jump { target: if breaking { end } else { next } });
                self.catch = catch;
                return Ok(());
            }
            self.take_leave(enclosure);
        }
        self.refuse(format!("'{}' outside loop", if breaking { "break" } else { "continue" }))
    }

    pub fn leave_function(&mut self, value: Option<&Expr>) -> Result<()> {
        if !self.is_function {
            return self.refuse("'return' outside function");
        }
        let (mut from, catch) = (self.value_or(value, Value::None)?, self.catch);
        for enclosure in self.enclosures.clone().iter().rev() {
            let safe = match enclosure.kind {
                EnclosureKind::Finally { result, .. } => Some(result),
                EnclosureKind::Handler { .. } if !from.is_temporary() => Some(self.register()),
                _ => None,
            };
            if let Some(safe) = safe {
                self.copy(safe, from);
                from = Operand::temporary(safe);
            }
            self.take_leave(enclosure);
        }
        self.emit(Instruction::Return { from });
        self.catch = catch;
        Ok(())
    }

    pub fn branches(&mut self, branches: &[(Expr, Block)], otherwise: &[Stmt]) -> Result<()> {
        let end = self.label();
        self.maybe(|this| {
            for (index, (test, body)) in branches.iter().enumerate() {
                let next = this.label();
                this.branch(test, false, next)?;
                this.maybe(|this| this.block(body))?;
                if index + 1 < branches.len() || !otherwise.is_empty() {
                    this.emit(Instruction::Jump { target: end });
                }
                this.place(next);
            }
            this.block(otherwise)
        })?;
        self.place(end);
        Ok(())
    }

    fn new_catch(&mut self) -> Catch {
        Catch { target: self.label(), register: self.register() }
    }

    pub fn with_finally(&mut self, finally: &[Stmt], body: impl FnOnce(&mut Compiler) -> Result<()>) -> Result<()> {
        if finally.is_empty() {
            return body(self);
        }
        let (link, result, catch) = (self.register(), self.register(), self.new_catch());
        let (target, end, context) = (self.label(), self.label(), self.constant(Value::None));
        self.copy(catch.register, context);
        self.enclosed(EnclosureKind::Finally { link, target, result }, Some(catch), body)?;
        self.emit(Instruction::Jump { target: end });
        self.place(catch.target);
        self.emit(Instruction::RunFinally { link, target });
        self.emit(Instruction::Reraise { exception: catch.register, context });
        self.place(target);
        let (saved, exception, escaped) = (self.register(), catch.register, self.new_catch());
        self.emit(Instruction::EnterHandler { saved, exception });
        self.enclosed(EnclosureKind::Handler { saved, exception, name: None }, Some(escaped), |this| {
            this.block(finally)
        })?;
        self.emit(Instruction::EndFinally { link });
        self.place(escaped.target);
        self.emit(Instruction::LeaveHandler { saved });
        self.emit(Instruction::Reraise { exception: escaped.register, context });
        self.place(end);
        Ok(())
    }

    pub fn with_handlers(&mut self, body: &[Stmt], handlers: &[Handler], otherwise: &[Stmt]) -> Result<()> {
        if handlers.is_empty() {
            return self.block(body);
        }
        let (outer, caught, escaped) = (self.catch, self.new_catch(), self.new_catch());
        let (saved, exception, end) = (self.register(), caught.register, self.label());
        self.maybe(|this| {
            this.catch = Some(caught);
            let had_fallback = this.has_import_fallback;
            this.has_import_fallback |= handlers.iter().any(|it| is_import_fallback(it.class.as_ref(), body));
            this.block(body)?;
            (this.catch, this.has_import_fallback) = (outer, had_fallback);
            this.block(otherwise)
        })?;
        self.emit(Instruction::Jump { target: end });
        self.place(caught.target);
        self.emit(Instruction::EnterHandler { saved, exception });
        for handler in handlers {
            let (next, name) = (self.label(), handler.name.as_ref().map(|name| name.text.clone()));
            self.enclosed(EnclosureKind::Handler { saved, exception, name: name.clone() }, Some(escaped), |this| {
                if let Some(class) = &handler.class {
                    this.at(class.span, |this| {
                        let class = this.value(class)?;
                        this.emit(Instruction::JumpUnlessMatches { exception, class, target: next });
                        Ok(())
                    })?;
                }
                name.iter().for_each(|name| this.store(name, Operand::kept(exception)));
                this.block(&handler.body)
            })?;
            self.emit(Instruction::Jump { target: end });
            self.place(next);
        }
        self.copy(escaped.register, Operand::kept(exception));
        self.place(escaped.target);
        self.emit(Instruction::LeaveHandler { saved });
        self.emit(Instruction::Reraise { exception: escaped.register, context: Operand::kept(exception) });
        self.place(end);
        Ok(())
    }

    pub fn with_managers(&mut self, items: &[(Expr, Option<Expr>)], body: &[Stmt]) -> Result<()> {
        let Some(((manager, target), others)) = items.split_first() else { return self.block(body) };
        crate::control::check_stack()?;
        self.at(manager.span, |this| {
            let (exit, to, catch, end) = (this.register(), this.register(), this.new_catch(), this.label());
            let manager = this.value(manager)?;
            this.emit(Instruction::EnterWith { to, exit, manager });
            this.enclosed(EnclosureKind::With { exit }, Some(catch), |this| {
                target.iter().try_for_each(|target| this.assign(target, Operand::temporary(to)))?;
                this.with_managers(others, body)
            })?;
            this.emit(Instruction::Jump { target: end });
            this.place(catch.target);
            this.emit(Instruction::ExitWith { exit, exception: Operand::temporary(catch.register) });
            this.place(end);
            Ok(())
        })
    }
}
