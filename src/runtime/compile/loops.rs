//! Loops. Each is one stretch of instructions, from its head to the only jump back.

use super::blocks::EnclosureKind;
use super::code::{CURSOR, Instruction, Operand, Register, Target};
use super::emit::Compiler;
use super::variables::Home;
use crate::runtime::{CompareOp, Result, Value};
use crate::syntax::Span;
use crate::syntax::tree::{Argument, Expr, ExprKind, Stmt};

const WIDEST_ROW: usize = 4;

/// The cursors of a loop that has been started. `zip` and `enumerate` have one for each target.
#[derive(Clone, Copy)]
pub struct Cursors {
    pub first: Register,
    pub width: u8,
}

impl Cursors {
    pub fn end(self) -> Instruction {
        Instruction::EndLoop { width: self.width, cursor: self.first }
    }
}

/// The parts of a target such as `a, b`.
fn row_of(target: &Expr) -> Option<&[Expr]> {
    let ExprKind::Tuple(parts) = &target.kind else { return None };
    (!parts.iter().any(|part| matches!(part.kind, ExprKind::Starred(_)))).then_some(parts)
}

/// A call of a builtin whose items a loop can take with no iterator in between: its name, its arguments, and the
/// number of cursors.
fn as_direct_call<'a>(target: &Expr, iterable: &'a Expr) -> Option<(&'a str, Vec<&'a Expr>, u8)> {
    let ExprKind::Call(callee, arguments) = &iterable.kind else { return None };
    let ExprKind::Name(name) = &callee.kind else { return None };
    let positional = |argument: &'a Argument| if let Argument::Positional(it) = argument { Some(it) } else { None };
    let arguments: Vec<&Expr> = arguments.iter().map(positional).collect::<Option<_>>()?;
    let is_small = |start: &Expr| matches!(&start.kind, ExprKind::Int(it, _) if u32::try_from(it).is_ok());
    let width = match (&**name, arguments.as_slice(), row_of(target).map(<[Expr]>::len)) {
        ("range" | "xrange", [_] | [_, _] | [_, _, _], _) => 1,
        ("zip", all, Some(width @ 2..=WIDEST_ROW)) if all.len() == width => width as u8,
        ("enumerate", [_], Some(2)) => 2,
        ("enumerate", [_, start], Some(2)) if is_small(start) => 2,
        _ => return None,
    };
    Some((name, arguments, width))
}

impl Compiler {
    pub fn while_loop(&mut self, test: &Expr, body: &[Stmt], otherwise: &[Stmt]) -> Result<()> {
        let (head, next, done, end) = (self.label(), self.label(), self.label(), self.label());
        self.place(head);
        self.branch(test, false, done)?;
        self.enclosed(EnclosureKind::Loop { next, end, cursors: None }, self.catch, |this| this.block(body))?;
        self.place(next);
        self.at(test.span, |this| {
            this.emit(Instruction::Loop { entry: 0, target: head });
            Ok(())
        })?;
        self.place(done);
        self.maybe(|this| this.block(otherwise))?;
        self.place(end);
        Ok(())
    }

    pub fn for_loop(&mut self, target: &Expr, iterable: &Expr, body: &[Stmt], otherwise: &[Stmt]) -> Result<()> {
        let (cursors, end) = (self.start_loop(target, iterable)?, self.label());
        self.each(target, cursors, iterable.span, |this, next| {
            let kind = EnclosureKind::Loop { next, end, cursors: Some(cursors) };
            this.enclosed(kind, this.catch, |this| this.block(body))
        })?;
        self.maybe(|this| this.block(otherwise))?;
        self.place(end);
        Ok(())
    }

    /// Evaluates the iterable, and puts cursors before its first item.
    pub fn start_loop(&mut self, target: &Expr, iterable: &Expr) -> Result<Cursors> {
        let direct = as_direct_call(target, iterable);
        let width = direct.as_ref().map_or(1, |call| call.2);
        let cursors = Cursors { first: self.registers(CURSOR as usize * usize::from(width)), width };
        self.at(iterable.span, |this| match (direct, &iterable.kind) {
            (Some((name, arguments, _)), ExprKind::Call(callee, _)) => {
                this.start_on_call(cursors, callee, name, &arguments)
            }
            _ => this
                .value(iterable)
                .map(|iterable| this.emit(Instruction::StartLoop { cursor: cursors.first, iterable })),
        })?;
        Ok(cursors)
    }

    /// The short way holds only while the name still means the builtin; the ordinary call stands beside it.
    fn start_on_call(&mut self, cursors: Cursors, callee: &Expr, name: &str, arguments: &[&Expr]) -> Result<()> {
        let (cursor, base, count) = (cursors.first, self.push(callee)?, arguments.len());
        arguments.iter().try_for_each(|argument| self.push(argument).map(drop))?;
        let (ordinary, started, right) = (self.label(), self.label(), self.predefined(name)?);
        let (left, op) = (Operand::kept(base), CompareOp::Is);
        self.emit(Instruction::JumpIfCompare { when: false, op, left, right, target: ordinary });
        let start = |column: u32, register| Instruction::StartLoop {
            cursor: cursor + CURSOR * column,
            iterable: Operand::temporary(register),
        };
        match name {
            "zip" => (0..count as u32).for_each(|column| self.emit(start(column, base + 1 + column))),
            "enumerate" => {
                self.emit(start(1, base + 1));
                let (first, endless) = (base + 2, self.constant(Value::int(1 << 62)));
                if count == 1 {
                    self.push_or(None, Value::int(0))?;
                }
                self.push_operand(endless);
                self.emit(Instruction::StartRange { count: 2, cursor, first });
            }
            _ => self.emit(Instruction::StartRange { count: count as u8, cursor, first: base + 1 }),
        }
        self.emit(Instruction::Jump { target: started });
        self.place(ordinary);
        self.emit(Instruction::Call { count: count as u16, to: base, base, names: 0 });
        self.emit(start(0, base));
        (cursor + CURSOR..cursor + CURSOR * u32::from(cursors.width))
            .for_each(|register| self.emit(Instruction::Unbind { register }));
        self.place(started);
        Ok(())
    }

    /// Assigns each item to `target` and runs `body`, which is given the label of the next round.
    pub fn each(
        &mut self,
        target: &Expr,
        cursors: Cursors,
        span: Span,
        body: impl FnOnce(&mut Compiler, Target) -> Result<()>,
    ) -> Result<()> {
        self.at(span, |this| {
            let Cursors { first: cursor, width } = cursors;
            let (head, next, done) = (this.label(), this.label(), this.label());
            let home = if let ExprKind::Name(name) = &target.kind { Some(this.home(name)) } else { None };
            let to = if let Some(Home::Register(register)) = home { register } else { this.registers(width.into()) };
            this.place(head);
            this.emit(Instruction::Next { width, to, cursor, target: done });
            this.open_loops.push(cursors);
            this.maybe(|this| {
                match row_of(target).filter(|_| width > 1) {
                    Some(row) => this.assign_each(row, to)?,
                    None => this.assign(target, Operand::temporary(to))?,
                }
                body(this, next)
            })?;
            this.open_loops.pop();
            this.place(next);
            this.emit(Instruction::Loop { entry: 0, target: head });
            this.place(done);
            Ok(())
        })
    }
}
