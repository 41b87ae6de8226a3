//! Magics. `%time` is a statement of its own, and the others become calls of the library.

use chumsky::prelude::*;

use super::context::Context;
use super::rule::{Commit, Rule, RuleExt, ahead, first_of, name, token, token_where};
use crate::syntax::magics::{self, CELL_END, Magic};
use crate::syntax::prompts::MASK;
use crate::syntax::token::Token;
use crate::syntax::tree::{Argument, Block, Expr, ExprKind, Function, Name, Parameter, ParameterKind, Stmt, StmtKind};
use crate::syntax::{Dialect, Span, SyntaxError};

const SHELL: &str = "%shell";

/// A magic, a command of the shell or a question, perhaps after `name =`.
pub fn magic(statement: &Rule<Block>, statements: &Rule<Block>) -> Rule<StmtKind> {
    let line_end = token(Token::Newline).required("the end of the line");
    let timed = statement.required("a statement to time");
    let heading = token(Token::Newline).map(|_| Block::new()).or(timed.clone());
    let cell_end = token_where(|context, at| is_magic(context, at, CELL_END)).then(line_end.clone()).or_not();
    let cell = heading.then(statements.clone()).then_ignore(cell_end.clone()).build(|(heading, body), span, _| {
        if body.is_empty() {
            return Err(SyntaxError::new("expected lines to time", span).hint("one % times the rest of a line"));
        }
        Ok((heading, body))
    });
    // Sage text may leave out the percent sign of `%time`.
    let time = token_where(|context, at| {
        is_magic(context, at, "%time")
            || context.is_word(at, "time") && context.token(at + 1).begins_value() && context.dialect == Dialect::Sage
    });
    let timeit = token_where(|context, at| is_magic(context, at, "%timeit"));
    let cell_time = token_where(|context, at| is_magic(context, at, "%%time"));
    let cell_timeit = token_where(|context, at| is_magic(context, at, "%%timeit"));
    let capture = token_where(|context, at| is_magic(context, at, "%%capture"));
    let capture = capture.then_ignore(line_end.clone()).then(statements.clone()).then_ignore(cell_end);
    let other = token_where(|context, at| context.token(at) == Token::Magic && !is_magic(context, at, CELL_END));
    let command = first_of(vec![
        time.ignore_then(timed.clone()).map(StmtKind::Timed).rule(),
        cell_time.ignore_then(cell.clone()).map(|(heading, body)| StmtKind::Timed([heading, body].concat())).rule(),
        (timeit.then(timed.map(|body| (Block::new(), body))).or(cell_timeit.then(cell)))
            .build(|(span, (setup, body)), _, context| call(context, span, Some(repeated(setup, body, span)))),
        capture.build(|(span, body), _, context| captured(call(context, span, None)?, body, span)),
        other.build(|span, _, context| call(context, span, None)).then_ignore(line_end).rule(),
    ]);
    let is_assigned =
        ahead(|context, at| [at + 1, at + 2].map(|at| context.token(at)) == [Token::Assign, Token::Magic]);
    let assigned = is_assigned.ignore_then(name()).then(command.after(Token::Assign, "a value after '='"));
    first_of(vec![command, assigned.build(|(name, command), span, _| assign(name, command, span))])
}

fn is_magic(context: &Context, at: usize, name: &str) -> bool {
    let written = || context.written(context.span(at));
    context.token(at) == Token::Magic && magics::name_of(written()) == name && !written().ends_with('?')
}

fn call(context: &Context, span: Span, function: Option<ExprKind>) -> Result<StmtKind, SyntaxError> {
    let written = context.written(span);
    if let Some(line) = written.strip_prefix('!') {
        return shell_command(line, context.dialect, span);
    }
    let (written, function) = match magics::takes_text(written).then(|| magics::heading_and_text(written)) {
        Some((heading, text)) => (heading, Some(ExprKind::Str(text.as_str().into()))),
        None => (written, function),
    };
    let subject = written.trim_matches('?').trim();
    let name = magics::name_of(subject);
    if subject.starts_with('%') && Magic::named(name).is_none() {
        return Err(magics::unknown(name, span));
    }
    let text = |text: &str| ExprKind::Str(text.into());
    let (helper, arguments) = if magics::question_length(written).is_some() {
        ("%question", vec![text(subject), ExprKind::Bool(written.starts_with("??") || written.ends_with("??"))])
    } else {
        ("%magic", vec![text(name), text(&written[name.len()..]), function.unwrap_or(ExprKind::None)])
    };
    Ok(call_helper(helper, arguments, span))
}

fn call_helper(helper: &'static str, arguments: Vec<ExprKind>, span: Span) -> StmtKind {
    let arguments = arguments.into_iter().map(|kind| Argument::Positional(Expr { kind, span })).collect();
    let kind = ExprKind::Call(Box::new(Expr { kind: ExprKind::Builtin(helper), span }), arguments);
    StmtKind::Expr(Expr { kind, span })
}

/// `line` follows the first `!`. A second one asks for the lines of the output as a value.
fn shell_command(line: &str, dialect: Dialect, span: Span) -> Result<StmtKind, SyntaxError> {
    let command = line.strip_prefix('!').unwrap_or(line).replace(MASK, "");
    if command.trim().is_empty() {
        return Err(SyntaxError::new("expected a command of the shell after '!'", span));
    }
    let local = ExprKind::Call(Box::new(Expr { kind: ExprKind::Name("locals".into()), span }), Vec::new());
    let [gives_lines, is_sage] = [line.starts_with('!'), dialect == Dialect::Sage].map(ExprKind::Bool);
    let arguments = vec![ExprKind::Str(command.as_str().into()), gives_lines, is_sage, local];
    Ok(call_helper(SHELL, arguments, span))
}

/// A `with` statement around the cell, whose last value goes where its output does.
fn captured(magic: StmtKind, mut body: Block, span: Span) -> Result<StmtKind, SyntaxError> {
    let (StmtKind::Expr(manager), Some(last)) = (magic, body.last_mut()) else {
        return Err(SyntaxError::new("expected lines whose output is to be captured", span));
    };
    if let StmtKind::Expr(value) = &last.kind {
        last.kind = call_helper("%captured", vec![value.kind.clone()], value.span);
    }
    Ok(StmtKind::With { items: vec![(manager, None)], body })
}

/// A function of `start` that does `setup`, and then `body` for each item of `start()`.
fn repeated(mut setup: Block, body: Block, span: Span) -> ExprKind {
    let variable = |name: &str| Expr { kind: ExprKind::Name(name.into()), span };
    let iterable = Expr { kind: ExprKind::Call(variable(".start").into(), Vec::new()), span };
    setup.push(Stmt { kind: StmtKind::For { target: variable(".loop"), iterable, body, otherwise: Vec::new() }, span });
    let start = Parameter { name: Name { text: ".start".into(), span }, kind: ParameterKind::Ordinary, default: None };
    let name = Name { text: "<timeit>".into(), span };
    ExprKind::Lambda(Box::new(Function { name, parameters: vec![start], body: setup }))
}

fn assign(name: Name, command: StmtKind, span: Span) -> Result<StmtKind, SyntaxError> {
    match command {
        StmtKind::Expr(mut value) => {
            if let ExprKind::Call(callee, arguments) = &mut value.kind
                && matches!(callee.kind, ExprKind::Builtin(SHELL))
            {
                arguments[1] = Argument::Positional(Expr { kind: ExprKind::Bool(true), span });
            }
            Ok(StmtKind::Assign { targets: vec![Expr { kind: ExprKind::Name(name.text), span: name.span }], value })
        }
        StmtKind::Timed(mut body) if !body.is_empty() => {
            let last = body.remove(body.len() - 1);
            body.push(Stmt { kind: assign(name, last.kind, span)?, span: last.span });
            Ok(StmtKind::Timed(body))
        }
        _ => Err(SyntaxError::new("this statement has no value to assign", span)),
    }
}
