//! Strings, bytes and f-strings, and runs of them side by side.

use chumsky::prelude::*;

use super::context::Context;
use super::expression::Expressions;
use super::rule::{Commit, Rule, RuleExt, first_of, token, token_where};
use crate::syntax::literal::{Style, unescape, unquote};
use crate::syntax::token::Token;
use crate::syntax::tree::{Expr, ExprKind, FormatPart};
use crate::syntax::{Span, SyntaxError};

enum Literal {
    Plain(Span),
    Formatted(Vec<FormatPart>),
}

pub fn strings(rules: &Expressions) -> Rule<Expr> {
    let end = token(Token::FormatEnd).required("the end of the f-string");
    let formatted = format_parts(rules).delimited_by(just(Token::FormatStart), end).map(Literal::Formatted);
    token(Token::Str).map(Literal::Plain).or(formatted).repeated().at_least(1).collect().build(join)
}

fn join(literals: Vec<Literal>, span: Span, context: &mut Context) -> Result<Expr, SyntaxError> {
    let (mut parts, mut text) = (Vec::new(), String::new());
    let (mut has_bytes, mut has_text) = (false, false);
    let is_formatted = literals.iter().any(|literal| matches!(literal, Literal::Formatted(_)));
    let flush = |text: &mut String| (!text.is_empty()).then(|| FormatPart::Text(std::mem::take(text).into()));
    for literal in literals {
        match literal {
            Literal::Plain(span) => {
                let (style, inside) = unquote(&context.text, span);
                has_bytes |= style.bytes;
                has_text |= !style.bytes;
                text += &unescape(&context.text, inside, style)?;
            }
            Literal::Formatted(more) => parts.extend(flush(&mut text).into_iter().chain(more)),
        }
    }
    let kind = if has_bytes && (has_text || is_formatted) {
        return Err(SyntaxError::new("bytes and a string cannot be joined", span));
    } else if has_bytes {
        ExprKind::Bytes(text.chars().map(|byte| byte as u8).collect())
    } else if is_formatted {
        parts.extend(flush(&mut text));
        ExprKind::Formatted(parts)
    } else {
        ExprKind::Str(text.into())
    };
    Ok(Expr { kind, span })
}

/// The text and fields of an f-string, or of a format spec.
fn format_parts(rules: &Expressions) -> Rule<Vec<FormatPart>> {
    let text = one_of([Token::FormatText, Token::RawFormatText]).build(|token, span, context| {
        let style = Style { raw: token == Token::RawFormatText, bytes: false };
        Ok(vec![FormatPart::Text(unescape(&context.text, span, style)?.into())])
    });
    recursive(|parts| {
        let part = first_of(vec![text, field(rules, parts.rule().nested())]);
        part.repeated().collect::<Vec<_>>().map(|parts| parts.into_iter().flatten().collect())
    })
    .rule()
}

fn field(rules: &Expressions, spec: Rule<Vec<FormatPart>>) -> Rule<Vec<FormatPart>> {
    // `{x = }` shows all that stands between the brace and the token after the sign.
    let echo_end = just(Token::Assign).ignore_then(token_where(|_, _| true).rewind());
    let letter = token_where(|context, at| ["r", "s", "a"].iter().any(|letter| context.is_word(at, letter)));
    let shown = rules.value.after(Token::LeftBrace, "an expression in the braces").then(echo_end.or_not()).rule();
    shown
        .then(letter.after(Token::Bang, "'r', 's' or 'a' after '!'").or_not())
        .then(just(Token::Colon).ignore_then(spec).or_not())
        .then_ignore(token(Token::RightBrace).required("'}' after the expression"))
        .build(|(((value, echo_end), letter), spec), span, context| {
            let echo = echo_end.map(|next| context.written(Span { start: span.start + 1, end: next.start }));
            let conversion = letter.and_then(|letter| context.written(letter).chars().next());
            let conversion = conversion.or((echo.is_some() && spec.is_none()).then_some('r'));
            let field = FormatPart::Field { value, conversion, spec: spec.unwrap_or_default() };
            Ok(echo.map(|echo| FormatPart::Text(echo.into())).into_iter().chain([field]).collect())
        })
}
