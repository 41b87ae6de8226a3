//! Names, literals, and whatever stands in brackets.

use chumsky::prelude::*;

use super::context::Context;
use super::expression::{DOUBLE_STAR, Expressions, yielded};
use super::rule::{Commit, Rule, RuleExt, first_of, token};
use super::{legacy, sage, string, target};
use crate::syntax::token::Token;
use crate::syntax::tree::{Clause, Comprehension, ComprehensionKind, Expr, ExprKind};
use crate::syntax::{Span, SyntaxError, literal};

pub fn atom(rules: &Expressions) -> Rule<Expr> {
    let item = first_of(vec![rules.item.clone(), yielded(&rules.single, &rules.list)]);
    let parenthesised = inside(&item, rules).delimited_by(just(Token::LeftParen), closing(Token::RightParen));
    let parenthesised = parenthesised.build(|inside, span, _| {
        let kind = match inside {
            Inside::One(value) => return target::unstarred(value),
            Inside::Many(items) => ExprKind::Tuple(items),
            Inside::Range(items) => sage::range("ellipsis_iter", items, span),
            Inside::Loop(element, clauses) => comprehension(ComprehensionKind::Generator, element, clauses)?,
        };
        Ok(Expr { kind, span })
    });
    let list = inside(&rules.item, rules).delimited_by(just(Token::LeftBracket), closing(Token::RightBracket));
    let list = list.build(|inside, span, _| {
        let kind = match inside {
            Inside::One(value) => ExprKind::List(vec![value]),
            Inside::Many(items) => ExprKind::List(items),
            Inside::Range(items) => sage::range("ellipsis_range", items, span),
            Inside::Loop(element, clauses) => comprehension(ComprehensionKind::List, element, clauses)?,
        };
        Ok(Expr { kind, span })
    });
    first_of(vec![word(), parenthesised, list, string::strings(rules), braces(rules), legacy::backquoted(rules)])
}

/// An atom of one token.
pub fn word() -> Rule<Expr> {
    let words = [Token::Name, Token::Int, Token::Float, Token::True, Token::False, Token::None, Token::Ellipsis];
    one_of(words).build(|token, span, context| {
        let kind = match token {
            Token::Name => ExprKind::Name(context.name(span).text),
            Token::Int => literal::integer(context.written(span), context.dialect, span)?,
            Token::Float => literal::float(context.written(span), context.dialect, span)?,
            Token::True | Token::False => ExprKind::Bool(token == Token::True),
            Token::None => ExprKind::None,
            _ => ExprKind::Ellipsis,
        };
        Ok(Expr { kind, span })
    })
}

pub fn closing(bracket: Token) -> Rule<Span> {
    token(bracket).required(match bracket {
        Token::RightParen => "',' or ')'",
        Token::RightBracket => "',' or ']'",
        _ => "',' or '}'",
    })
}

/// What a pair of brackets holds.
pub enum Inside<T> {
    /// One item and no comma.
    One(T),
    Many(Vec<T>),
    /// The items of `a, b .. c`, with `None` for the dots.
    Range(Vec<Option<T>>),
    Loop(T, Vec<Clause>),
}

/// The first item is read once, and what follows it tells the cases apart.
pub fn inside<T: 'static>(item: &Rule<T>, rules: &Expressions) -> Rule<Inside<T>> {
    let comma = just(Token::Comma).or_not();
    let dots = sage::dots().padded_by(comma).ignore_then(item.clone().or_not()).map(|item| (true, item));
    let others = dots.or(just(Token::Comma).ignore_then(item.clone()).map(|item| (false, Some(item))));
    let tail = rules.clauses.clone().map(Err).or(others.repeated().collect::<Vec<_>>().then(comma).map(Ok));
    let filled = item.clone().then(tail).map(|(first, tail)| match tail {
        Err(clauses) => Inside::Loop(first, clauses),
        Ok((others, None)) if others.is_empty() => Inside::One(first),
        Ok((others, _)) if others.iter().any(|(after_dots, _)| *after_dots) => {
            let others =
                others.into_iter().flat_map(|(dots, item)| dots.then_some(None).into_iter().chain(item.map(Some)));
            Inside::Range(std::iter::once(Some(first)).chain(others).collect())
        }
        Ok((others, _)) => {
            Inside::Many(std::iter::once(first).chain(others.into_iter().filter_map(|(_, item)| item)).collect())
        }
    });
    filled.or_not().map(|inside| inside.unwrap_or(Inside::Many(Vec::new()))).rule()
}

pub fn comprehension(kind: ComprehensionKind, element: Expr, clauses: Vec<Clause>) -> Result<ExprKind, SyntaxError> {
    Ok(ExprKind::Comprehension(Box::new(Comprehension { kind, element: target::unstarred(element)?, clauses })))
}

/// What stands between two commas in braces.
enum Entry {
    Member(Expr),
    /// Without a key it is `**value`.
    Pair(Option<Expr>, Expr),
}

impl Entry {
    fn member(self) -> Result<Expr, SyntaxError> {
        match self {
            Entry::Member(member) => Ok(member),
            Entry::Pair(key, value) => {
                Err(SyntaxError::new("a set cannot hold a dict's entry", key.unwrap_or(value).span))
            }
        }
    }

    fn pair(self) -> Result<(Option<Expr>, Expr), SyntaxError> {
        match self {
            Entry::Pair(key, value) => Ok((key.map(target::unstarred).transpose()?, value)),
            Entry::Member(key) => Err(SyntaxError::new("expected ':' and a value after this key", key.span)),
        }
    }
}

fn braces(rules: &Expressions) -> Rule<Expr> {
    let keyed = rules.item.clone().then(rules.single.after(Token::Colon, "a value after ':'").or_not());
    let keyed = keyed.map(|(key, value)| match value {
        Some(value) => Entry::Pair(Some(key), value),
        None => Entry::Member(key),
    });
    let spread = rules.single.after(DOUBLE_STAR, "a dict after '**'").map(|value| Entry::Pair(None, value));
    let entries = inside(&keyed.or(spread).rule(), rules);
    entries.delimited_by(just(Token::LeftBrace), closing(Token::RightBrace)).build(set_or_dict)
}

fn set_or_dict(inside: Inside<Entry>, span: Span, _: &mut Context) -> Result<Expr, SyntaxError> {
    let display = |entries: Vec<Entry>| match entries.first() {
        Some(Entry::Member(_)) => entries.into_iter().map(Entry::member).collect::<Result<_, _>>().map(ExprKind::Set),
        _ => entries.into_iter().map(Entry::pair).collect::<Result<_, _>>().map(ExprKind::Dict),
    };
    let kind = match inside {
        Inside::One(entry) => display(vec![entry])?,
        Inside::Many(entries) => display(entries)?,
        Inside::Range(entries) => {
            let items = entries.into_iter().map(|entry| entry.map(Entry::member).transpose());
            let range = Expr { kind: sage::range("ellipsis_range", items.collect::<Result<_, _>>()?, span), span };
            ExprKind::Set(vec![Expr { kind: ExprKind::Starred(range.into()), span }])
        }
        Inside::Loop(Entry::Member(member), clauses) => comprehension(ComprehensionKind::Set, member, clauses)?,
        Inside::Loop(Entry::Pair(Some(key), value), clauses) => {
            comprehension(ComprehensionKind::Dict(value), key, clauses)?
        }
        Inside::Loop(Entry::Pair(None, value), _) => {
            return Err(SyntaxError::new("a comprehension cannot unpack with '**'", value.span));
        }
    };
    Ok(Expr { kind, span })
}
