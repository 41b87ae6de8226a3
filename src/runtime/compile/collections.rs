//! Displays and comprehensions.

use super::code::{CURSOR, Collection, Instruction, Operand, Register};
use super::emit::Compiler;
use super::expressions::fold;
use super::loops::Cursors;
use super::scope::Scope;
use super::variables::Variable;
use crate::runtime::{Result, Value};
use crate::syntax::tree::{Clause, Comprehension, ComprehensionKind, Expr, ExprKind};

/// Longer displays are filled item by item, which keeps frames small.
const MOST_BUILT_AT_ONCE: usize = 64;

impl Compiler {
    pub fn start_empty(&mut self, collection: Collection, to: Register) {
        self.emit(Instruction::Build { collection, to, first: 0, count: 0 });
    }

    pub fn display(&mut self, collection: Collection, items: &[Expr], to: Register) -> Result<()> {
        let is_tuple = matches!(collection, Collection::Tuple);
        if let Some(table) = items.iter().map(fold).collect::<Option<Vec<Value>>>().filter(|table| table.len() > 2) {
            self.start_empty(collection, to);
            let from = self.constant(Value::tuple(table));
            self.emit(Instruction::Extend { collection: to, from, keywords: false });
        } else if items.len() <= MOST_BUILT_AT_ONCE && !items.iter().any(|it| matches!(it.kind, ExprKind::Starred(_))) {
            let first = self.top;
            items.iter().try_for_each(|item| self.push(item).map(drop))?;
            self.emit(Instruction::Build { collection, to, first, count: items.len() as u32 });
        } else {
            self.start_empty(if is_tuple { Collection::List } else { collection }, to);
            for item in items {
                match &item.kind {
                    ExprKind::Starred(iterable) => self.extend(to, iterable, false)?,
                    _ => self.append(to, item)?,
                }
            }
            if is_tuple {
                self.emit(Instruction::ListToTuple { register: to });
            }
        }
        Ok(())
    }

    pub fn append(&mut self, collection: Register, item: &Expr) -> Result<()> {
        self.at(item.span, |this| this.value(item).map(|from| this.emit(Instruction::Append { collection, from })))
    }

    pub fn extend(&mut self, collection: Register, items: &Expr, keywords: bool) -> Result<()> {
        self.at(items.span, |this| {
            this.value(items).map(|from| this.emit(Instruction::Extend { collection, from, keywords }))
        })
    }

    fn insert(&mut self, dict: Register, key: &Expr, value: &Expr) -> Result<()> {
        self.at(key.span, |this| {
            let (key, from) = (this.value(key)?, this.value(value)?);
            this.emit(Instruction::SetItem { object: Operand::kept(dict), key, from });
            Ok(())
        })
    }

    pub fn dict_display(&mut self, entries: &[(Option<Expr>, Expr)], to: Register) -> Result<()> {
        self.start_empty(Collection::Dict, to);
        entries.iter().try_for_each(|(key, value)| match key {
            Some(key) => self.insert(to, key, value),
            None => self.extend(to, value, false),
        })
    }

    pub fn comprehension(&mut self, comprehension: &Comprehension, to: Register) -> Result<()> {
        let collection = match comprehension.kind {
            ComprehensionKind::Generator => return self.generator_expression(comprehension, to),
            ComprehensionKind::List => Collection::List,
            ComprehensionKind::Set => Collection::Set,
            ComprehensionKind::Dict(_) => Collection::Dict,
        };
        let cursors = self.start_loop(&comprehension.clauses[0].target, &comprehension.clauses[0].iterable)?;
        self.start_collection(collection, comprehension, cursors, to);
        self.inline_clauses(comprehension, cursors, &|this| match &comprehension.kind {
            ComprehensionKind::Dict(value) => this.insert(to, &comprehension.element, value),
            _ => this.append(to, &comprehension.element),
        })
    }

    /// The empty collection that a comprehension fills.
    pub fn start_collection(&mut self, collection: Collection, items: &Comprehension, cursors: Cursors, to: Register) {
        match items.clauses.as_slice() {
            // The first cursor of `enumerate` is endless.
            [only] if only.conditions.is_empty() && collection == Collection::List => {
                self.emit(Instruction::StartList { to, cursor: cursors.first + CURSOR * u32::from(cursors.width - 1) })
            }
            _ => self.start_empty(collection, to),
        }
    }

    /// The comprehension's loops around `element`, with its variables in registers of the enclosing code.
    pub fn inline_clauses(
        &mut self,
        comprehension: &Comprehension,
        cursors: Cursors,
        element: &dyn Fn(&mut Compiler) -> Result<()>,
    ) -> Result<()> {
        let (scope, outer_count) = (Scope::of_comprehension(comprehension), self.inner_variables.len());
        for name in &scope.bound {
            let variable = Variable { register: self.register(), in_cell: scope.captured.contains(name) };
            if variable.in_cell || comprehension.clauses.len() > 1 {
                self.emit(Instruction::Unbind { register: variable.register });
            }
            if variable.in_cell {
                self.emit(Instruction::MakeCell { register: variable.register });
            }
            self.inner_variables.push((name.clone(), variable));
        }
        self.clauses(&comprehension.clauses, cursors, element)?;
        self.inner_variables.truncate(outer_count);
        Ok(())
    }

    /// Nested loops and conditions around `element`. The first clause's loop has been started.
    pub fn clauses(
        &mut self,
        clauses: &[Clause],
        cursors: Cursors,
        element: &dyn Fn(&mut Compiler) -> Result<()>,
    ) -> Result<()> {
        crate::control::check_stack()?;
        let (clause, inner) = (&clauses[0], &clauses[1..]);
        self.each(&clause.target, cursors, clause.iterable.span, |this, next| {
            clause.conditions.iter().try_for_each(|condition| this.branch(condition, false, next))?;
            let Some(following) = inner.first() else { return element(this) };
            let cursors = this.start_loop(&following.target, &following.iterable)?;
            this.clauses(inner, cursors, element)
        })
    }
}
