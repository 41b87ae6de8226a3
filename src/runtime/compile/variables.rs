//! Reading, assigning and deleting: names, and the other targets.

use std::cell::Cell;
use std::rc::Rc;

use super::code::{Global, Instruction, Operand, Register};
use super::emit::{Compiler, add};
use crate::runtime::{Result, Value};
use crate::syntax::tree::{Expr, ExprKind};

#[derive(Clone, Copy)]
pub struct Variable {
    pub register: Register,
    /// The register holds a cell, which inner functions share.
    pub in_cell: bool,
}

pub enum Home {
    Register(Register),
    Cell(Register),
    Namespace(u32),
    Global(u32),
}

impl Compiler {
    fn inner_variable(&self, name: &str) -> Option<Variable> {
        self.inner_variables.iter().rev().find(|(inner, _)| **inner == *name).map(|&(_, variable)| variable)
    }

    /// The variable that an inner function sees under this name.
    pub fn variable(&self, name: &str) -> Option<Variable> {
        self.inner_variable(name).or_else(|| self.variables.get(name).copied())
    }

    pub fn home(&mut self, name: &Rc<str>) -> Home {
        // A comprehension in a class body does not see the class's variables, any more than a method does.
        let in_namespace = self.in_namespace && (self.code.name.is_none() || self.inner_variables.is_empty());
        let hidden = in_namespace && self.scope.is_local(name);
        match if hidden { self.inner_variable(name) } else { self.variable(name) } {
            Some(Variable { register, in_cell: true }) => Home::Cell(register),
            Some(Variable { register, .. }) => Home::Register(register),
            None if in_namespace && !self.scope.globals.contains(name) => Home::Namespace(self.global(name)),
            None => Home::Global(self.global(name)),
        }
    }

    fn global(&mut self, name: &Rc<str>) -> u32 {
        let mangled = self.mangled(name);
        *self.global_indices.entry(name.clone()).or_insert_with(|| {
            let (index, predefined, is_assigned_often, is_known_to_vary) = Default::default();
            let layout = Cell::new(u64::MAX);
            add(
                &mut self.code.globals,
                Global { name: mangled, layout, index, predefined, is_assigned_often, is_known_to_vary },
            )
        })
    }

    pub fn mark_assigned(&mut self, register: Register) {
        if !self.assigned.contains(&register) {
            self.assigned.push(register);
        }
    }

    fn check_bound(&mut self, name: &Rc<str>, register: Register) {
        if !self.assigned.contains(&register) || self.scope.deleted.contains(name) {
            let name = self.name(name);
            self.emit(Instruction::CheckBound { register, name });
            self.mark_assigned(register);
        }
    }

    /// The variable's register, if instructions can read it there.
    pub fn in_place(&mut self, name: &Rc<str>) -> Option<Operand> {
        let Home::Register(register) = self.home(name) else { return None };
        self.check_bound(name, register);
        (!self.scope.named.contains(name)).then_some(Operand::kept(register))
    }

    pub fn load(&mut self, name: &Rc<str>, to: Register) {
        let instruction = match self.home(name) {
            Home::Register(register) => {
                self.check_bound(name, register);
                return self.copy(to, Operand::kept(register));
            }
            Home::Cell(cell) => Instruction::LoadCell { to, cell, name: self.name(name) },
            Home::Namespace(global) => Instruction::LoadName { to, global },
            Home::Global(global) => Instruction::LoadGlobal { to, global },
        };
        self.emit(instruction);
    }

    pub fn store(&mut self, name: &Rc<str>, from: Operand) {
        match self.home(name) {
            Home::Register(register) => {
                self.copy(register, from);
                self.mark_assigned(register);
            }
            Home::Cell(cell) => self.emit(Instruction::StoreCell { cell, from }),
            Home::Namespace(global) => self.emit(Instruction::StoreName { global, from }),
            Home::Global(global) => {
                self.code.globals[global as usize].is_assigned_often |= self.is_function || self.is_in_loop();
                self.emit(Instruction::StoreGlobal { global, from });
            }
        }
    }

    pub fn unbind(&mut self, name: &Rc<str>) {
        let instruction = match self.home(name) {
            Home::Register(register) => {
                self.check_bound(name, register);
                Instruction::Unbind { register }
            }
            Home::Cell(cell) => {
                // Reading it raises the error for a variable that has no value.
                let to = self.register();
                self.load(name, to);
                self.emit(Instruction::Unbind { register: to });
                Instruction::StoreCell { cell, from: self.constant(Value::Unbound) }
            }
            Home::Namespace(global) => Instruction::DeleteName { global },
            Home::Global(global) => Instruction::DeleteGlobal { global },
        };
        self.emit(instruction);
    }

    pub fn assign(&mut self, target: &Expr, from: Operand) -> Result<()> {
        self.at(target.span, |this| {
            match &target.kind {
                ExprKind::Name(name) => this.store(name, from),
                ExprKind::Attribute(object, name) => {
                    let (object, site) = (this.value(object)?, this.site(&name.text));
                    this.emit(Instruction::SetAttribute { object, site, from });
                }
                ExprKind::Subscript(object, key) => {
                    let (object, key) = (this.value(object)?, this.value(key)?);
                    this.emit(Instruction::SetItem { object, key, from });
                }
                ExprKind::Starred(inner) => this.assign(inner, from)?,
                ExprKind::Tuple(targets) | ExprKind::List(targets) => {
                    let star = targets.iter().position(|target| matches!(target.kind, ExprKind::Starred(_)));
                    let Ok(before) = u16::try_from(star.unwrap_or(0)) else {
                        return this.refuse("too many targets before the starred one");
                    };
                    let (first, count) = (this.registers(targets.len()), targets.len() as u32);
                    this.emit(Instruction::Unpack { starred: star.is_some(), before, count, first, from });
                    this.assign_each(targets, first)?;
                }
                _ => return this.refuse("cannot assign to this expression"),
            }
            Ok(())
        })
    }

    /// Assigns adjacent temporary registers to the targets.
    pub fn assign_each(&mut self, targets: &[Expr], first: Register) -> Result<()> {
        targets.iter().zip(first..).try_for_each(|(target, register)| self.assign(target, Operand::temporary(register)))
    }

    pub fn delete(&mut self, target: &Expr) -> Result<()> {
        self.at(target.span, |this| {
            match &target.kind {
                ExprKind::Name(name) => this.unbind(name),
                ExprKind::Attribute(object, name) => {
                    let (object, name) = (this.value(object)?, this.name(&name.text));
                    this.emit(Instruction::DeleteAttribute { object, name });
                }
                ExprKind::Subscript(object, key) => {
                    let (object, key) = (this.value(object)?, this.value(key)?);
                    this.emit(Instruction::DeleteItem { object, key });
                }
                ExprKind::Tuple(targets) | ExprKind::List(targets) => {
                    targets.iter().try_for_each(|it| this.delete(it))?
                }
                _ => return this.refuse("cannot delete this expression"),
            }
            Ok(())
        })
    }
}
