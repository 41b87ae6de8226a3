//! Sage's additions to Python, rewritten into the calls that Sage's preparser makes of them.

use chumsky::prelude::*;

use super::expression::Expressions;
use super::rule::{Commit, Rule, RuleExt, ahead, name, token, token_where};
use super::{atom, function};
use crate::syntax::token::Token;
use crate::syntax::tree::{Argument, Block, CompareOp, Expr, ExprKind, Name, Stmt, StmtKind};
use crate::syntax::{Dialect, Span, SyntaxError};

/// The dots of `[a..b]`.
pub fn dots() -> Rule<Span> {
    token_where(|context, at| context.token(at) == Token::DotDot && context.dialect == Dialect::Sage)
}

/// A call of `function` on the items of a range, where `None` stands for the dots.
pub fn range(function: &'static str, items: Vec<Option<Expr>>, span: Span) -> ExprKind {
    let arguments = items.into_iter().map(|item| match item {
        Some(Expr { kind: ExprKind::Starred(values), .. }) => Argument::Star(*values),
        _ => Argument::Positional(item.unwrap_or(Expr { kind: ExprKind::Ellipsis, span })),
    });
    ExprKind::Call(Box::new(Expr { kind: ExprKind::Builtin(function), span }), arguments.collect())
}

/// The 0 of `R.0`.
pub fn index() -> Rule<Expr> {
    ahead(|context, at| context.token(at) == Token::Int && context.dialect == Dialect::Sage)
        .ignore_then(atom::word())
        .rule()
}

pub fn call_method(object: Expr, method: &str, argument: Expr, span: Span) -> ExprKind {
    let method = ExprKind::Attribute(object.into(), Name { text: method.into(), span });
    ExprKind::Call(Box::new(Expr { kind: method, span }), vec![Argument::Positional(argument)])
}

/// What the empty brackets of `R.<x, y> = K[]` hold.
pub fn implied_names() -> Rule<Expr> {
    ahead(|context, at| context.token(at) == Token::RightBracket && context.generators.is_some()).build(
        |(), span, context| Ok(Expr { kind: ExprKind::Str(context.generators.take().unwrap_or_default()), span }),
    )
}

/// `R.<x, y> = F(a)` is `R = F(a, names=('x', 'y'))` and `x, y = R._first_ngens(2)`.
pub fn generator_assignment(rules: &Expressions) -> Rule<Block> {
    let opening = [Token::Dot, Token::Comparison(CompareOp::Lt)];
    let ring = name().then_ignore(just(opening)).build(|ring, span, context| match context.dialect {
        Dialect::Sage => Ok(ring),
        Dialect::Python => Err(SyntaxError::new("'R.<x> = …' is Sage's syntax, and this is a Python file", span)),
    });
    let names = name().with_commas().required("the names of the generators").build(|(names, _), _, context| {
        context.generators = Some(names.iter().map(|name| &*name.text).collect::<Vec<_>>().join(", ").into());
        Ok(names)
    });
    let others = name().after(Token::Comma, "a name after ','").repeated().collect::<Vec<_>>();
    let others = others.then_ignore(just(Token::Assign)).rule();
    let apart = others.after(Token::Comparison(CompareOp::Gt), "'=' after the generators");
    let joined = token(Token::Comparison(CompareOp::Ge)).map(|_| Vec::new());
    let others = apart.or(joined).rule().required("'>' after the generators");
    ring.then(names).then(others).then(rules.single.required("a ring after '='")).build(
        |(((ring, names), others), value), span, context| {
            context.generators = None;
            assign_generators(&ring, &names, &others, value, span)
        },
    )
}

fn assign_generators(
    ring: &Name,
    names: &[Name],
    others: &[Name],
    mut value: Expr,
    span: Span,
) -> Result<Block, SyntaxError> {
    let listed = Span { start: names[0].span.start, end: names[names.len() - 1].span.end };
    let tuple = |kind: fn(_) -> ExprKind| {
        let items = names.iter().map(|name| Expr { kind: kind(name.text.clone()), span: name.span });
        Expr { kind: ExprKind::Tuple(items.collect()), span: listed }
    };
    if let ExprKind::Call(_, arguments) = &mut value.kind {
        arguments.push(Argument::Keyword(Name { text: "names".into(), span: listed }, tuple(ExprKind::Str)));
        function::check_order(arguments)?;
    }
    // The power series of `R.<t> = K[[]]`.
    if let ExprKind::Subscript(_, index) = &mut value.kind
        && let ExprKind::List(items) = &mut index.kind
        && items.is_empty()
    {
        items.extend(names.iter().map(|name| Expr { kind: ExprKind::Str(name.text.clone()), span: name.span }));
    }
    let variable = |name: &Name| Expr { kind: ExprKind::Name(name.text.clone()), span: name.span };
    let targets = std::iter::once(ring).chain(others).map(variable).collect();
    let target = if others.is_empty() { variable(ring) } else { Expr { kind: ExprKind::Tuple(targets), span } };
    let count = Expr { kind: ExprKind::Int(names.len().into(), Dialect::Python), span: listed };
    let generators = Expr { kind: call_method(variable(ring), "_first_ngens", count, span), span };
    let assign = |target, value| Stmt { kind: StmtKind::Assign { targets: vec![target], value }, span };
    Ok(vec![assign(target, value), assign(tuple(ExprKind::Name), generators)])
}
