//! Python 2's `print`, `exec`, `raise` and backquotes, where they cannot be read as Python 3.

use chumsky::prelude::*;

use super::context::Context;
use super::expression::Expressions;
use super::rule::{Commit, Rule, RuleExt, token, token_where};
use crate::syntax::Span;
use crate::syntax::token::Token;
use crate::syntax::tree::{Argument, BinaryOp, CompareOp, Expr, ExprKind, Name, StmtKind};

const REDIRECT: Token = Token::Operator(BinaryOp::Shr);

fn is_print_statement(context: &Context, at: usize) -> bool {
    context.is_word(at, "print")
        && match context.token(at + 1) {
            // Nothing can be done with the `None` of a call, so `print (a + b) * c` prints the product.
            Token::LeftParen => {
                matches!(context.after_brackets(at + 1), Token::Operator(_) | Token::Dot | Token::LeftBracket)
            }
            Token::Newline | Token::Semicolon | Token::LeftBracket | Token::Not | Token::Backquote | REDIRECT => true,
            Token::Operator(BinaryOp::Add | BinaryOp::Sub) => true,
            next => next.begins_value(),
        }
}

pub fn print(rules: &Expressions) -> Rule<StmtKind> {
    let file = rules.single.after(REDIRECT, "a file after '>>'").then_ignore(just(Token::Comma).or_not());
    let values = rules.single.with_commas().or_not().map(|values| values.unwrap_or_default().0);
    token_where(is_print_statement).then(file.or_not()).then(values).build(|((word, file), values), span, context| {
        let keyword = |name: &str, value| Argument::Keyword(Name { text: name.into(), span: word }, value);
        let mut arguments: Vec<_> = values.into_iter().map(Argument::Positional).collect();
        if context.written(span).ends_with(',') {
            arguments.push(keyword("end", Expr { kind: ExprKind::Str(" ".into()), span: word }));
        }
        arguments.extend(file.map(|file| keyword("file", file)));
        let function = Expr { kind: ExprKind::Builtin("print"), span: word };
        Ok(StmtKind::Expr(Expr { kind: ExprKind::Call(function.into(), arguments), span }))
    })
}

/// `exec code in globals, locals`
pub fn exec(rules: &Expressions) -> Rule<StmtKind> {
    let word = token_where(|context, at| {
        context.is_word(at, "exec") && matches!(context.token(at + 1), Token::Name | Token::Str | Token::FormatStart)
    });
    word.ignore_then(rules.single.with_commas().required("the code to run")).build(|(values, _), span, _| {
        let mut arguments = Vec::new();
        for value in values {
            match value.kind {
                ExprKind::Compare(code, mut links) if matches!(links[..], [(CompareOp::In, _)]) => {
                    arguments.extend([*code, links.remove(0).1]);
                }
                kind => arguments.push(Expr { kind, span: value.span }),
            }
        }
        Ok(StmtKind::Expr(call("exec", arguments, span)))
    })
}

/// An expression in backquotes is its `repr`.
pub fn backquoted(rules: &Expressions) -> Rule<Expr> {
    let inside = rules.list.after(Token::Backquote, "an expression in the backquotes");
    let closed = inside.then_ignore(token(Token::Backquote).required("the closing backquote"));
    closed.build(|value, span, _| Ok(call("repr", vec![value], span)))
}

fn call(function: &'static str, arguments: Vec<Expr>, span: Span) -> Expr {
    let function = Expr { kind: ExprKind::Builtin(function), span };
    Expr { kind: ExprKind::Call(function.into(), arguments.into_iter().map(Argument::Positional).collect()), span }
}

/// The exception of `raise Class, value`, where a tuple is several arguments.
pub fn exception(class: Expr, value: Expr) -> Expr {
    let span = Span { start: class.span.start, end: value.span.end };
    let argument =
        if matches!(value.kind, ExprKind::Tuple(_)) { Argument::Star(value) } else { Argument::Positional(value) };
    Expr { kind: ExprKind::Call(class.into(), vec![argument]), span }
}
