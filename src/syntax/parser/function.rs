//! Parameters and arguments.

use chumsky::prelude::*;
use rustc_hash::FxHashSet;

use super::atom::{Inside, closing, comprehension, inside};
use super::context::Context;
use super::expression::{DOUBLE_STAR, Expressions, STAR};
use super::rule::{Commit, Rule, RuleExt, ahead, first_of, name, token};
use super::sage;
use crate::syntax::token::Token;
use crate::syntax::tree::{
    Argument, BinaryOp, ComprehensionKind, Expr, ExprKind, Function, Name, Parameter, ParameterKind, Stmt, StmtKind,
};
use crate::syntax::{Span, SyntaxError};

pub fn lambda(rules: &Expressions) -> Rule<Expr> {
    let body = rules.single.after(Token::Colon, "the lambda's value").required("':' after the lambda's parameters");
    token(Token::Lambda).then(parameters(rules, name())).then(body).node(|((keyword, parameters), value)| {
        let name = Name { text: "<lambda>".into(), span: keyword };
        let body = vec![Stmt { span: value.span, kind: StmtKind::Return(Some(value)) }];
        ExprKind::Lambda(Box::new(Function { name, parameters, body }))
    })
}

/// What stands between two commas in a list of parameters.
enum Written {
    Slash,
    Star(Option<Name>),
    DoubleStar(Name),
    Plain(Name, Option<Expr>),
}

/// `name` reads a parameter's name, with its annotation where there can be one.
pub fn parameters(rules: &Expressions, name: Rule<Name>) -> Rule<Vec<Parameter>> {
    let default = rules.single.after(Token::Assign, "a default value after '='").or_not();
    let written = choice((
        name.clone().then(default).map(|(name, default)| Written::Plain(name, default)),
        just(Token::Operator(BinaryOp::Div)).map(|_| Written::Slash),
        just(STAR).ignore_then(name.clone().or_not()).map(Written::Star),
        name.after(DOUBLE_STAR, "a name after '**'").map(Written::DoubleStar),
    ));
    let list = written.build(|written, span, _| Ok((written, span))).with_commas().or_not();
    list.build(|list, _, _| classify(list.unwrap_or_default().0))
}

fn classify(list: Vec<(Written, Span)>) -> Result<Vec<Parameter>, SyntaxError> {
    let mut parameters: Vec<Parameter> = Vec::new();
    let mut names = FxHashSet::default();
    let (mut after_star, mut bare_star) = (false, None);
    for (written, span) in list {
        let refuse = |message: &str| Err(SyntaxError::new(message, span));
        let last = parameters.last();
        let (name, kind, default) = match written {
            _ if last.is_some_and(|last| last.kind == ParameterKind::Keywords) => {
                return refuse("the '**' parameter must be the last");
            }
            Written::Slash if after_star || last.is_none() || parameters[0].kind == ParameterKind::PositionalOnly => {
                return refuse("'/' comes once, after a parameter and before any '*'");
            }
            Written::Slash => {
                parameters.iter_mut().for_each(|parameter| parameter.kind = ParameterKind::PositionalOnly);
                continue;
            }
            Written::Star(_) if after_star => return refuse("there can be only one '*' parameter"),
            Written::Star(name) => {
                after_star = true;
                let Some(name) = name else {
                    bare_star = Some(span);
                    continue;
                };
                (name, ParameterKind::Rest, None)
            }
            Written::DoubleStar(name) => (name, ParameterKind::Keywords, None),
            Written::Plain(name, default) if after_star => {
                bare_star = None;
                (name, ParameterKind::KeywordOnly, default)
            }
            Written::Plain(_, None) if last.is_some_and(|last| last.default.is_some()) => {
                return refuse("a parameter without a default cannot follow one with a default");
            }
            Written::Plain(name, default) => (name, ParameterKind::Ordinary, default),
        };
        if !names.insert(name.text.clone()) {
            return refuse(&format!("there are two parameters named '{}'", name.text));
        }
        parameters.push(Parameter { name, kind, default });
    }
    bare_star.map_or(Ok(parameters), |span| Err(SyntaxError::new("expected a parameter after the bare '*'", span)))
}

/// The arguments of a call, with their parentheses.
pub fn arguments(rules: &Expressions) -> Rule<Vec<Argument>> {
    let keyword = ahead(|context, at| context.token(at + 1) == Token::Assign).ignore_then(name());
    let keyword = keyword.then(rules.single.after(Token::Assign, "a value after '='"));
    let argument = choice((
        keyword.map(|(name, value)| Argument::Keyword(name, value)),
        rules.named.clone().map(Argument::Positional),
        rules.single.after(STAR, "a value after '*'").map(Argument::Star),
        rules.single.after(DOUBLE_STAR, "a dict after '**'").map(Argument::DoubleStar),
    ));
    let loop_among_others = token(Token::For).build(|_, span, _| Err(generator_among_others(span)));
    let end = first_of(vec![loop_among_others, closing(Token::RightParen)]);
    inside(&argument.rule(), rules).delimited_by(just(Token::LeftParen), end).build(argument_list)
}

fn generator_among_others(span: Span) -> SyntaxError {
    SyntaxError::new("a generator needs parentheses of its own unless it is the only argument", span)
}

fn argument_list(inside: Inside<Argument>, span: Span, _: &mut Context) -> Result<Vec<Argument>, SyntaxError> {
    let kind = match inside {
        Inside::One(argument) => return Ok(vec![argument]),
        Inside::Many(arguments) => return check_order(&arguments).map(|()| arguments),
        Inside::Loop(Argument::Positional(element), clauses) => {
            comprehension(ComprehensionKind::Generator, element, clauses)?
        }
        Inside::Loop(..) => return Err(generator_among_others(span)),
        Inside::Range(arguments) => {
            let bound = |argument| match argument {
                Argument::Positional(value) => Ok(value),
                _ => Err(SyntaxError::new("a range needs brackets of its own among other arguments", span)),
            };
            let items = arguments.into_iter().map(|argument| argument.map(bound).transpose());
            sage::range("ellipsis_iter", items.collect::<Result<_, _>>()?, span)
        }
    };
    Ok(vec![Argument::Positional(Expr { kind, span })])
}

pub fn check_order(arguments: &[Argument]) -> Result<(), SyntaxError> {
    let mut keywords = FxHashSet::default();
    let mut after_double_star = false;
    for argument in arguments {
        match argument {
            Argument::Positional(value) if after_double_star || !keywords.is_empty() => {
                return Err(SyntaxError::new("a positional argument cannot follow a keyword argument", value.span));
            }
            Argument::Star(value) if after_double_star => {
                return Err(SyntaxError::new("a '*' argument cannot follow a '**' argument", value.span));
            }
            Argument::Keyword(name, _) if !keywords.insert(&name.text) => {
                return Err(SyntaxError::new(format!("the argument '{}' is given twice", name.text), name.span));
            }
            Argument::DoubleStar(_) => after_double_star = true,
            _ => {}
        }
    }
    Ok(())
}
