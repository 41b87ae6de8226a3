//! Operators, from the conditional down to calls and subscripts.

use chumsky::input::MapExtra;
use chumsky::pratt::{infix, left};
use chumsky::prelude::*;

use super::rule::{Commit, Extra, Reader, Rule, RuleExt, Tokens, ahead, first_of, name, position, token};
use super::{atom, function, sage, target};
use crate::syntax::Span;
use crate::syntax::token::Token;
use crate::syntax::tree::{Argument, BinaryOp, Clause, CompareOp, Expr, ExprKind, Name, UnaryOp};

pub const STAR: Token = Token::Operator(BinaryOp::Mul);
pub const DOUBLE_STAR: Token = Token::Operator(BinaryOp::Pow);
const OPERAND: &str = "a value after the operator";

/// The rules that other rules are built on.
pub struct Expressions {
    pub single: Rule<Expr>,
    /// Also `name := value`.
    pub named: Rule<Expr>,
    /// Also `name := value` and `*value`.
    pub item: Rule<Expr>,
    /// One expression, or a tuple without brackets.
    pub list: Rule<Expr>,
    /// A list, or `yield`.
    pub value: Rule<Expr>,
    /// What stands between `for` and `in`.
    pub targets: Rule<Expr>,
    /// The `for` and `if` clauses of a comprehension.
    pub clauses: Rule<Vec<Clause>>,
}

impl Expressions {
    pub fn new() -> Expressions {
        let (mut any_expression, mut any_primary) = (Recursive::declare(), Recursive::declare());
        let single: Rule<Expr> = any_expression.clone().rule().nested();
        let arithmetic = arithmetic(factor(any_primary.clone().rule()));
        let disjunction = disjunction(&arithmetic);

        let binding = ahead(|context, at| context.token(at + 1) == Token::Walrus).ignore_then(name());
        let binding = binding.then(single.after(Token::Walrus, "a value after ':='"));
        let named = first_of(vec![binding.node(|(name, value)| ExprKind::Named(name, value.into())), single.clone()]);
        let starred =
            arithmetic.nested().after(STAR, "a value after '*'").node(|value| ExprKind::Starred(value.into()));
        let list = bare_tuple(first_of(vec![single.clone(), starred.clone()]));
        let targets = bare_tuple(first_of(vec![arithmetic.nested(), starred.clone()]));
        let targets = targets.build(|targets, _, context| target::assignable(targets, context));
        let rules = Expressions {
            item: first_of(vec![named.clone(), starred]),
            value: first_of(vec![list.clone(), yielded(&single, &list)]),
            clauses: clauses(&targets, &disjunction.nested()),
            single,
            named,
            list,
            targets,
        };
        let lone = word_before(|next| next == Token::Comma || next.closes_bracket());
        any_expression.define(first_of(vec![lone, conditional(&disjunction, &rules.single), function::lambda(&rules)]));
        any_primary.define(primary(&rules));
        rules
    }
}

/// A short cut past the levels of precedence, for the names and numbers that long tables and polynomials are made of.
fn word_before(ends_it: fn(Token) -> bool) -> Rule<Expr> {
    let word = atom::word();
    custom(move |reader: &mut Reader| {
        let next = position(reader) + 1;
        if ends_it(reader.state().token(next)) { reader.parse(&word) } else { Err(EmptyErr::default()) }
    })
    .boxed()
}

fn bare_tuple(item: Rule<Expr>) -> Rule<Expr> {
    item.with_commas().build(|(mut items, has_comma), span, _| {
        if has_comma { Ok(Expr { kind: ExprKind::Tuple(items), span }) } else { target::unstarred(items.remove(0)) }
    })
}

pub fn yielded(single: &Rule<Expr>, list: &Rule<Expr>) -> Rule<Expr> {
    let from = single.after(Token::From, "a value after 'yield from'").map(|value| ExprKind::YieldFrom(value.into()));
    let plain = list.clone().or_not().map(|value| ExprKind::Yield(value.map(Box::new)));
    just(Token::Yield).ignore_then(from.or(plain)).node(|kind| kind)
}

fn clauses(targets: &Rule<Expr>, disjunction: &Rule<Expr>) -> Rule<Vec<Clause>> {
    let clause = targets
        .after(Token::For, "a variable after 'for'")
        .then(disjunction.after(Token::In, "something to loop over").required("'in' after the loop's variable"))
        .then(disjunction.after(Token::If, "a condition after 'if'").repeated().collect())
        .map(|((target, iterable), conditions)| Clause { target, iterable, conditions });
    // Each clause is a loop inside the one before.
    clause.repeated().at_least(1).collect().build(|clauses: Vec<Clause>, span, context| {
        context.reach(context.deepest + clauses.len(), span).map(|()| clauses)
    })
}

fn conditional(disjunction: &Rule<Expr>, single: &Rule<Expr>) -> Rule<Expr> {
    let otherwise = single.after(Token::Else, "a value after 'else'").required("'else' after the condition");
    let choice = disjunction.after(Token::If, "a condition after 'if'").then(otherwise);
    disjunction.clone().then(choice.or_not()).build(|(then, choice), span, _| {
        let Some((test, otherwise)) = choice else { return Ok(then) };
        let kind = ExprKind::Conditional { test: test.into(), then: then.into(), otherwise: otherwise.into() };
        Ok(Expr { kind, span })
    })
}

fn disjunction(arithmetic: &Rule<Expr>) -> Rule<Expr> {
    let operator = choice((
        select! { Token::Comparison(op) => op, Token::In => CompareOp::In },
        just([Token::Not, Token::In]).to(CompareOp::NotIn),
        just(Token::Is).ignore_then(just(Token::Not).to(CompareOp::IsNot).or(empty().to(CompareOp::Is))),
    ));
    let links = operator.then(arithmetic.required("a value to compare with")).repeated().collect::<Vec<_>>();
    let comparison = arithmetic.clone().then(links).build(|(first, links), span, _| {
        Ok(if links.is_empty() { first } else { Expr { kind: ExprKind::Compare(first.into(), links), span } })
    });
    let inversion = recursive(|inversion| {
        let negated: Rule<Expr> = inversion.rule().nested().after(Token::Not, "a value after 'not'");
        comparison.or(negated.node(|value| ExprKind::Not(value.into())))
    });
    joined(joined(inversion.rule(), Token::And, ExprKind::And), Token::Or, ExprKind::Or)
}

fn joined(operand: Rule<Expr>, word: Token, kind: fn(Vec<Expr>) -> ExprKind) -> Rule<Expr> {
    let others = operand.after(word, OPERAND).repeated().collect::<Vec<_>>();
    operand.then(others).build(move |(first, mut operands), span, _| {
        if operands.is_empty() {
            return Ok(first);
        }
        operands.insert(0, first);
        Ok(Expr { kind: kind(operands), span })
    })
}

fn precedence(op: BinaryOp) -> u16 {
    match op {
        BinaryOp::Or => 1,
        BinaryOp::Xor => 2,
        BinaryOp::And => 3,
        BinaryOp::Shl | BinaryOp::Shr => 4,
        BinaryOp::Add | BinaryOp::Sub => 5,
        BinaryOp::Mul | BinaryOp::MatMul | BinaryOp::Div | BinaryOp::FloorDiv | BinaryOp::Mod => 6,
        BinaryOp::Pow => 7,
    }
}

/// The operators that group to the left. A run of one precedence becomes one flat node.
fn arithmetic(factor: Rule<Expr>) -> Rule<Expr> {
    let level = |level: u16| {
        let operator = select! { Token::Operator(op) if precedence(op) == level => op };
        infix(left(level), operator, move |mut first: Expr, op, operand, extra: &mut MapExtra<Tokens, Extra>| {
            let tokens: SimpleSpan = extra.span();
            let span = extra.state().span_of(tokens.start, tokens.end);
            match &mut first.kind {
                ExprKind::Binary(_, links) if precedence(links[0].0) == level => {
                    links.push((op, operand));
                    Expr { span, ..first }
                }
                _ => Expr { kind: ExprKind::Binary(first.into(), vec![(op, operand)]), span },
            }
        })
    };
    let operators: Vec<_> = (1..precedence(BinaryOp::Pow)).rev().map(level).collect();
    // The loop gives an operator back if no operand follows it.
    let dangling = select! { Token::Operator(_) => () }.ignore_then(factor.required(OPERAND));
    factor.pratt(operators).then_ignore(dangling.or_not()).rule()
}

/// Signs and powers, which group to the right.
fn factor(primary: Rule<Expr>) -> Rule<Expr> {
    recursive(|factor| {
        let operand: Rule<Expr> = factor.rule().nested().required(OPERAND);
        let exponent = just(DOUBLE_STAR).ignore_then(operand.clone());
        let power = primary.then(exponent.or_not()).build(|(base, exponent), span, _| {
            let Some(exponent) = exponent else { return Ok(base) };
            Ok(Expr { kind: ExprKind::Binary(base.into(), vec![(BinaryOp::Pow, exponent)]), span })
        });
        let sign = select! {
            Token::Operator(BinaryOp::Sub) => UnaryOp::Minus,
            Token::Operator(BinaryOp::Add) => UnaryOp::Plus,
            Token::Tilde => UnaryOp::Invert,
        };
        let lone = word_before(|next| matches!(next, Token::Operator(op) if op != BinaryOp::Pow));
        choice((lone, power, sign.then(operand).node(|(op, operand)| ExprKind::Unary(op, operand.into()))))
    })
    .rule()
}

enum Trailer {
    Call(Vec<Argument>),
    Subscript(Expr),
    Attribute(Name),
    /// The 0 of `R.0`.
    Generator(Expr),
}

/// An atom and the calls, subscripts and attributes after it.
fn primary(rules: &Expressions) -> Rule<Expr> {
    let member = first_of(vec![name().map(Trailer::Attribute).rule(), sage::index().map(Trailer::Generator).rule()]);
    let trailer = choice((
        function::arguments(rules).map(Trailer::Call),
        subscript(rules).map(Trailer::Subscript),
        member.after(Token::Dot, "a name after '.'"),
    ));
    let trailer =
        trailer.build(|trailer, span, context| context.reach(context.deepest + 1, span).map(|()| (trailer, span)));
    let trailers = ahead(|context, at| matches!(context.token(at), Token::LeftParen | Token::LeftBracket | Token::Dot))
        .ignore_then(trailer)
        .repeated()
        .collect::<Vec<_>>();
    let chain = atom::atom(rules).then(trailers).build(|(atom, trailers), whole, _| {
        Ok(trailers.into_iter().fold(atom, |value, (trailer, last)| {
            let span = Span { start: whole.start, end: last.end };
            let kind = match trailer {
                Trailer::Call(arguments) => ExprKind::Call(value.into(), arguments),
                Trailer::Subscript(index) => ExprKind::Subscript(value.into(), index.into()),
                Trailer::Attribute(name) => ExprKind::Attribute(value.into(), name),
                Trailer::Generator(index) => sage::call_method(value, "gen", index, span),
            };
            Expr { kind, span }
        }))
    });
    custom(move |reader: &mut Reader| {
        let context = &mut reader.state().0;
        let around = std::mem::replace(&mut context.deepest, context.depth);
        let value = reader.parse(&chain);
        reader.state().deepest = reader.state().deepest.max(around);
        value
    })
    .boxed()
}

fn subscript(rules: &Expressions) -> Rule<Expr> {
    let bound = just(Token::Colon).ignore_then(rules.single.clone().or_not()).rule();
    let bounds = bound.clone().then(bound.or_not().map(Option::flatten)).rule();
    let slice = |start, (stop, step)| ExprKind::Slice(Box::new([start, stop, step]));
    let from_start = rules.item.clone().then(bounds.clone().or_not()).build(move |(start, bounds), span, _| {
        let Some(bounds) = bounds else { return Ok(start) };
        Ok(Expr { kind: slice(Some(target::unstarred(start)?), bounds), span })
    });
    let index = first_of(vec![from_start, bounds.node(move |bounds| slice(None, bounds))]);
    let indices = index.with_commas().build(|(mut items, has_comma), span, _| {
        let is_tuple = has_comma || matches!(items[0].kind, ExprKind::Starred(_));
        Ok(if is_tuple { Expr { kind: ExprKind::Tuple(items), span } } else { items.remove(0) })
    });
    let inside = first_of(vec![indices, sage::implied_names()]).after(Token::LeftBracket, "an index");
    inside.then_ignore(token(Token::RightBracket).required("']' after the index")).rule()
}
