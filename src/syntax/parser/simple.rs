//! Statements that fit on a line.

use chumsky::prelude::*;

use super::atom::closing;
use super::context::Context;
use super::expression::{Expressions, STAR};
use super::rule::{Commit, Rule, RuleExt, first_of, name, token, token_where};
use super::{legacy, sage, target};
use crate::syntax::token::Token;
use crate::syntax::tree::{Alias, BinaryOp, Block, Expr, ExprKind, Name, Stmt, StmtKind};

/// Statements with semicolons between them, and the end of their line.
pub fn line(rules: &Expressions) -> Rule<Block> {
    let kinds = first_of(vec![
        legacy::print(rules),
        legacy::exec(rules),
        type_alias(rules),
        assignment(rules),
        keyword_statement(rules),
    ]);
    let statement = first_of(vec![sage::generator_assignment(rules), located(kinds)]);
    let statements = statement.separated_by(just(Token::Semicolon)).at_least(1).allow_trailing().collect::<Vec<_>>();
    let end = token(Token::Newline).required("the end of the statement");
    statements.then_ignore(end).map(|blocks| blocks.into_iter().flatten().collect()).rule()
}

pub fn located(kind: Rule<StmtKind>) -> Rule<Block> {
    kind.build(|kind, span, _| Ok(vec![Stmt { kind, span }]))
}

/// What follows the expression that a statement begins with.
enum Sequel {
    Values(Vec<Expr>),
    Augmented(BinaryOp, Expr),
    Annotation(Expr, Option<Expr>),
}

/// An assignment of any kind, or a bare expression.
fn assignment(rules: &Expressions) -> Rule<StmtKind> {
    let assigned = rules.value.after(Token::Assign, "a value after '='");
    let augmented = select! { Token::Augmented(op) => op }.then(rules.value.required("a value after the operator"));
    let annotation = rules.single.after(Token::Colon, "a type after ':'").then(assigned.clone().or_not());
    let sequel = choice((
        augmented.map(|(op, value)| Sequel::Augmented(op, value)),
        annotation.map(|(annotation, value)| Sequel::Annotation(annotation, value)),
        assigned.repeated().collect().map(Sequel::Values),
    ));
    rules.value.clone().then(sequel).build(|(first, sequel), _, context| {
        Ok(match sequel {
            Sequel::Augmented(op, value) => StmtKind::AugAssign { target: target::single(first, "update")?, op, value },
            Sequel::Annotation(annotation, value) => {
                StmtKind::Annotated { target: target::single(first, "annotate")?, annotation, value }
            }
            Sequel::Values(mut values) => {
                let Some(value) = values.pop() else { return Ok(StmtKind::Expr(first)) };
                let targets = std::iter::once(first).chain(values).map(|target| target::assignable(target, context));
                StmtKind::Assign { targets: targets.collect::<Result<_, _>>()?, value }
            }
        })
    })
}

/// `[T, *Ts]` after the name of a function, class or type. Like annotations, they are dropped.
pub fn type_parameters(rules: &Expressions) -> Rule<()> {
    let stars = one_of([STAR, Token::Operator(BinaryOp::Pow)]).or_not();
    let parameter =
        stars.ignore_then(name()).then_ignore(rules.single.after(Token::Colon, "a type after ':'").or_not());
    let list = parameter.rule().with_commas().after(Token::LeftBracket, "the name of a type parameter");
    list.then(closing(Token::RightBracket)).or_not().ignored().rule()
}

/// `type Name = value`. Only annotations use it, so the name stands for the text of the type.
fn type_alias(rules: &Expressions) -> Rule<StmtKind> {
    let value = rules.single.after(Token::Assign, "a type after '='").required("'=' after the type's name");
    token_where(|context, at| context.is_word(at, "type") && context.token(at + 1) == Token::Name)
        .ignore_then(name())
        .then_ignore(type_parameters(rules))
        .then(value)
        .build(|(name, value), _, context| {
            let target = Expr { kind: ExprKind::Name(name.text), span: name.span };
            let value = Expr { kind: ExprKind::Str(context.written(value.span).into()), span: value.span };
            Ok(StmtKind::Assign { targets: vec![target], value })
        })
}

fn keyword_statement(rules: &Expressions) -> Rule<StmtKind> {
    let single = &rules.single;
    let bare = select! { Token::Pass => StmtKind::Pass, Token::Break => StmtKind::Break, Token::Continue => StmtKind::Continue };
    let names = separated(name(), "a name");
    let deleted = single.clone().build(|target, _, context| target::deletable(target, context)).with_commas();
    let assertion = single.after(Token::Assert, "a condition after 'assert'");
    let assertion = assertion.then(single.after(Token::Comma, "a message after ','").or_not());
    let exception = single.clone().then(single.after(Token::Comma, "a message after ','").or_not());
    let exception = exception.map(|(class, value)| value.into_iter().fold(class, legacy::exception)).rule();
    let raised = exception.then(single.after(Token::From, "an exception after 'from'").or_not()).or_not();
    let raise = just(Token::Raise).ignore_then(raised).map(|raised| {
        let (exception, cause) = raised.unzip();
        StmtKind::Raise { exception, cause: cause.flatten() }
    });
    first_of(vec![
        just(Token::Return).ignore_then(rules.list.clone().or_not()).map(StmtKind::Return).rule(),
        bare.rule(),
        assertion.map(|(test, message)| StmtKind::Assert { test, message }).rule(),
        raise.rule(),
        deleted.after(Token::Del, "something to delete").map(|(targets, _)| StmtKind::Delete(targets)).rule(),
        names.after(Token::Global, "a name").map(StmtKind::Global).rule(),
        names.after(Token::Nonlocal, "a name").map(StmtKind::Nonlocal).rule(),
        import(),
    ])
}

/// One or more, with no comma after the last.
pub fn separated<T: 'static>(item: Rule<T>, what: &'static str) -> Rule<Vec<T>> {
    item.required(what).separated_by(just(Token::Comma)).at_least(1).collect().rule()
}

fn import() -> Rule<StmtKind> {
    let without_spaces = |(), span, context: &mut Context| {
        Ok(Name { text: context.written(span).replace(|c: char| c.is_whitespace() || c == '\\', "").into(), span })
    };
    let path = just(Token::Name).ignore_then(name().after(Token::Dot, "a name after '.'").repeated()).rule();
    let dots = one_of([Token::Dot, Token::DotDot, Token::Ellipsis]).repeated().at_least(1);
    let source = dots.then_ignore(path.clone().or_not()).or(path.clone()).build(without_spaces);
    let alias = |imported: Rule<Name>| {
        let rename = name().after(Token::As, "a name after 'as'").or_not();
        imported.then(rename).map(|(name, rename)| Alias { name, rename }).rule()
    };
    let modules = separated(alias(path.build(without_spaces)), "a module's name");
    let enclosed = alias(name()).with_commas().after(Token::LeftParen, "a name to import");
    let names = choice((
        just(STAR).map(|_| None),
        enclosed.then_ignore(closing(Token::RightParen)).map(|(names, _)| Some(names)),
        separated(alias(name()), "a name to import").map(Some),
    ));
    let names = names.rule().after(Token::Import, "a name to import").required("'import' after the module's name");
    let from = source.after(Token::From, "a module's name").then(names);
    let plain = modules.after(Token::Import, "a module's name").map(StmtKind::Import);
    plain.or(from.map(|(module, names)| StmtKind::ImportFrom { module, names })).rule()
}
