//! The few combinators that all rules are made with.

use std::vec::IntoIter;

use chumsky::extra::{Full, SimpleState};
use chumsky::input::{InputRef, Stream};
use chumsky::prelude::*;

use super::context::Context;
use crate::syntax::token::Token;
use crate::syntax::tree::{Expr, ExprKind, Name};
use crate::syntax::{Span, SyntaxError};

/// The input owns its tokens, so that rules borrow nothing and can be kept.
pub type Tokens = Stream<IntoIter<Token>>;
/// Failing to match is free; messages go into the context.
pub type Extra = Full<EmptyErr, SimpleState<Context>, ()>;
pub type Rule<T> = Boxed<'static, 'static, Tokens, T, Extra>;
pub type Reader<'a> = InputRef<'static, 'a, Tokens, Extra>;

pub fn position(reader: &Reader) -> usize {
    *reader.cursor().inner()
}

/// Records an error, unless there is an earlier one.
pub fn fail(reader: &mut Reader, error: SyntaxError) -> EmptyErr {
    reader.state().fault.get_or_insert(error);
    EmptyErr::default()
}

pub trait RuleExt<T: 'static>: Parser<'static, Tokens, T, Extra> + Sized + 'static {
    /// Boxes the parser. Going through `custom` spares compiling it a second time, for chumsky's checking mode.
    fn rule(self) -> Rule<T> {
        custom(move |reader| reader.parse(&self)).boxed()
    }

    /// Makes something of the output and its span, or refuses it.
    fn build<U: 'static>(self, make: impl Fn(T, Span, &mut Context) -> Result<U, SyntaxError> + 'static) -> Rule<U> {
        custom(move |reader: &mut Reader| {
            let start = position(reader);
            let output = reader.parse(&self)?;
            let end = position(reader);
            let span = reader.state().span_of(start, end);
            make(output, span, reader.state()).map_err(|error| fail(reader, error))
        })
        .boxed()
    }

    fn node(self, kind: impl Fn(T) -> ExprKind + 'static) -> Rule<Expr> {
        self.build(move |output, span, _| Ok(Expr { kind: kind(output), span }))
    }
}

impl<T: 'static, P: Parser<'static, Tokens, T, Extra> + 'static> RuleExt<T> for P {}

/// These take boxed rules only, so that each is compiled once for an output type.
pub trait Commit<T> {
    /// Makes it an error, "expected `what`", if the rule does not match.
    fn required(&self, what: &'static str) -> Rule<T>;
    /// Counts a level of nesting. Every cycle of the grammar passes through here.
    fn nested(&self) -> Rule<T>;
    /// One or more, with commas between them and perhaps after them; and whether there was any comma.
    fn with_commas(&self) -> Rule<(Vec<T>, bool)>;
    /// Matches `opening`, which commits to this rule.
    fn after(&self, opening: Token, what: &'static str) -> Rule<T>;
}

impl<T: 'static> Commit<T> for Rule<T> {
    fn required(&self, what: &'static str) -> Rule<T> {
        let rule = self.clone();
        custom(move |reader: &mut Reader| {
            let start = position(reader);
            reader.parse(&rule).map_err(|_| {
                let error = reader.state().expected(what, start);
                fail(reader, error)
            })
        })
        .boxed()
    }

    fn nested(&self) -> Rule<T> {
        let rule = self.clone();
        custom(move |reader: &mut Reader| {
            let start = position(reader);
            let context = &mut reader.state().0;
            if context.fault.is_some() {
                return Err(EmptyErr::default());
            }
            context.reach(context.depth + 1, context.span(start)).map_err(|error| fail(reader, error))?;
            reader.state().depth += 1;
            let output = reader.parse(&rule);
            reader.state().depth -= 1;
            output
        })
        .boxed()
    }

    fn with_commas(&self) -> Rule<(Vec<T>, bool)> {
        let items = self.clone().separated_by(just(Token::Comma)).at_least(1).collect::<Vec<T>>();
        let items = items.then(just(Token::Comma).or_not());
        items
            .map(|(items, last)| {
                let has_comma = items.len() > 1 || last.is_some();
                (items, has_comma)
            })
            .rule()
    }

    fn after(&self, opening: Token, what: &'static str) -> Rule<T> {
        just(opening).ignore_then(self.required(what)).rule()
    }
}

pub fn token(wanted: Token) -> Rule<Span> {
    just(wanted).build(|_, span, _| Ok(span))
}

pub fn name() -> Rule<Name> {
    just(Token::Name).build(|_, span, context| Ok(context.name(span)))
}

/// Matches nothing, but only where `test` holds at the current position.
pub fn ahead(test: fn(&Context, usize) -> bool) -> Rule<()> {
    custom(move |reader: &mut Reader| {
        let at = position(reader);
        if test(reader.state(), at) { Ok(()) } else { Err(EmptyErr::default()) }
    })
    .boxed()
}

/// Skips one token where `test` holds.
pub fn token_where(test: fn(&Context, usize) -> bool) -> Rule<Span> {
    ahead(test).then(any()).build(|_, span, _| Ok(span))
}

/// The first of the rules that matches.
pub fn first_of<T: 'static>(rules: Vec<Rule<T>>) -> Rule<T> {
    choice(rules).rule()
}
