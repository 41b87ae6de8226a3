//! From a tree to code for the register machine.

mod blocks;
mod calls;
pub(super) mod code;
mod collections;
mod definitions;
mod emit;
mod expressions;
mod folds;
mod loops;
mod scope;
mod statements;
mod variables;

use std::rc::Rc;

pub use code::Code;
use code::Instruction;
use emit::Compiler;
use scope::Scope;

use super::{Error, Result, Source, Value};
use crate::syntax;
use crate::syntax::tree::{Stmt, StmtKind};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    Script,
    /// The values of bare expressions are echoed.
    Interactive,
    /// The value of the last statement is echoed, if it is a bare expression.
    LastValue,
    /// One expression, whose value is the result.
    Expression,
}

/// With `own_namespace`, the text's variables live in a dict apart from the globals, as for `eval` with locals.
pub fn compile(source: &Rc<Source>, mode: Mode, own_namespace: bool) -> Result<Rc<Code>> {
    let refused = |error| Error::syntax(error, source);
    let mut compiler = Compiler::new(source.clone(), None, String::new());
    compiler.in_namespace = own_namespace;
    compiler.echo = mode == Mode::Interactive;
    let result = if mode == Mode::Expression {
        compiler.value(&syntax::parse_expression(&source.text, source.dialect).map_err(refused)?)?
    } else {
        let inputs = syntax::transcript_inputs(&source.text);
        compiler.echo |= inputs.is_some();
        let block = syntax::parse(inputs.as_deref().unwrap_or(&source.text), source.dialect).map_err(refused)?;
        if own_namespace {
            compiler.scope = Scope::of_block(&block);
        }
        let has_value =
            |last: &Stmt| mode == Mode::LastValue && matches!(last.kind, StmtKind::Expr(_) | StmtKind::Timed(_));
        let (earlier, last) = block.split_at(block.len() - usize::from(block.last().is_some_and(has_value)));
        compiler.block(earlier)?;
        compiler.echo = true;
        compiler.block(last)?;
        compiler.constant(Value::None)
    };
    compiler.emit(Instruction::Return { from: result });
    Ok(compiler.finish())
}
