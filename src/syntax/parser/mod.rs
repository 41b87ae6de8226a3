//! The grammar, as chumsky rules.
//!
//! No two alternatives share more than a token or two, so time is linear. Once a rule has seen its first token the
//! rest is `required`: the first requirement that fails writes its message into the [`Context`], and that ends the
//! parse.

mod atom;
mod compound;
mod context;
mod expression;
mod function;
mod legacy;
mod magic;
mod rule;
mod sage;
mod simple;
mod string;
mod target;

use chumsky::extra::SimpleState;
use chumsky::input::Stream;
use chumsky::prelude::*;

use self::context::Context;
use self::expression::Expressions;
use self::rule::{Commit, Rule, RuleExt, token};
use super::indentation::Layout;
use super::lexer::Lexer;
use super::token::Token;
use super::tree::{Block, Expr};
use super::{Dialect, SyntaxError};

struct Grammar {
    program: Rule<Block>,
    expression: Rule<Expr>,
}

thread_local! {
    /// Built once, because scripts call `eval` in loops.
    static GRAMMAR: Grammar = Grammar::new();
}

impl Grammar {
    fn new() -> Grammar {
        let expressions = Expressions::new();
        let program = compound::statements(&expressions).then_ignore(token(Token::End).required("a statement"));
        let margin = one_of([Token::Newline, Token::Indent, Token::Dedent]).repeated().rule();
        let expression = expressions.list.required("an expression").padded_by(margin);
        let expression = expression.then_ignore(token(Token::End).required("the end of the expression"));
        Grammar { program: program.rule(), expression: expression.rule() }
    }
}

/// Parses a whole program.
pub fn parse(text: &str, dialect: Dialect) -> Result<Block, SyntaxError> {
    GRAMMAR.with(|grammar| run(&grammar.program, text, dialect))
}

/// Parses what `eval` takes: one expression or a bare tuple, which may be indented.
pub fn parse_expression(text: &str, dialect: Dialect) -> Result<Expr, SyntaxError> {
    GRAMMAR.with(|grammar| run(&grammar.expression, text, dialect))
}

fn run<T>(rule: &Rule<T>, text: &str, dialect: Dialect) -> Result<T, SyntaxError> {
    let mut lexer = Lexer::new(dialect);
    let fault = lexer.scan(text).err();
    let layout = Layout::new(text, &std::mem::take(&mut lexer.lexemes), fault);
    let input = Stream::from_iter(layout.tokens.clone());
    let mut context = SimpleState(Context::new(text, dialect, layout));
    let tree = rule.parse_with_state(input, &mut context).into_output();
    let error = match (tree, context.fault.take()) {
        (Some(tree), None) => return Ok(tree),
        (_, fault) => fault.unwrap_or_else(|| context.expected("a statement", 0)),
    };
    // Lines that a forgotten bracket has swallowed make no sense, but the bracket is the cause.
    let cause = lexer.unclosed(text).filter(|bracket| {
        context.layout.fault.as_ref().is_some_and(|fault| fault.span == bracket.span)
            && text.get(bracket.span.end as usize..error.span.start as usize).is_some_and(|gap| gap.contains('\n'))
    });
    Err(cause.unwrap_or(error))
}
