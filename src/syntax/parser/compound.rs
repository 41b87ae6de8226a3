//! Statements that hold blocks.

use chumsky::prelude::*;

use super::context::Context;
use super::expression::{Expressions, STAR};
use super::rule::{Commit, Rule, RuleExt, ahead, first_of, name, token, token_where};
use super::simple::{self, located, separated, type_parameters};
use super::{atom, function, magic, target};
use crate::syntax::SyntaxError;
use crate::syntax::token::Token;
use crate::syntax::tree::{BinaryOp, Block, Expr, Function, Handler, StmtKind};

/// Any number of statements at one level of indentation.
pub fn statements(rules: &Expressions) -> Rule<Block> {
    let line = simple::line(rules);
    let mut any_statement = Recursive::declare();
    let statement: Rule<Block> = any_statement.clone().rule().nested();
    let statements = statement.clone().repeated().collect::<Vec<_>>();
    let statements = statements.map(|blocks| blocks.into_iter().flatten().collect::<Block>()).rule();

    let indented = statements
        .clone()
        .delimited_by(token(Token::Indent).required("an indented block"), token(Token::Dedent).required("a statement"));
    let magic = magic::magic(&statement, &statements);
    let body = just(Token::Newline).ignore_then(indented).rule();
    let body = first_of(vec![body, located(magic.clone()), line.clone()]).after(Token::Colon, "a statement");
    let otherwise = body.after(Token::Else, "':' after 'else'").or_not().map(Option::unwrap_or_default).rule();
    let blocks = Blocks { rules, body, otherwise };
    let compound = first_of(vec![
        blocks.conditional(),
        blocks.loops(),
        blocks.definition(),
        blocks.attempt(),
        blocks.with(),
        magic,
        token_where(is_match_statement).build(|_, span, _| {
            Err(SyntaxError::new("sbx does not have the 'match' statement", span).hint("use 'if' and 'elif'"))
        }),
    ]);
    any_statement.define(first_of(vec![located(compound), line]));
    statements
}

fn is_match_statement(context: &Context, at: usize) -> bool {
    let mut line = (at..).map(|at| context.token(at)).take_while(|token| !matches!(token, Token::Newline | Token::End));
    context.is_word(at, "match") && line.nth(1).is_some() && line.last() == Some(Token::Colon)
}

struct Blocks<'a> {
    rules: &'a Expressions,
    /// A colon and what it introduces.
    body: Rule<Block>,
    /// An `else` block, which is empty if there is none.
    otherwise: Rule<Block>,
}

impl Blocks<'_> {
    fn guarded(&self, keyword: Token) -> Rule<(Expr, Block)> {
        self.rules.named.after(keyword, "a condition").then(self.body.required("':' after the condition")).rule()
    }

    fn conditional(&self) -> Rule<StmtKind> {
        let branches = self.guarded(Token::If).map(|first| vec![first]);
        let branches = branches.foldl(self.guarded(Token::Elif).repeated(), |mut branches, branch| {
            branches.push(branch);
            branches
        });
        branches.then(self.otherwise.clone()).map(|(branches, otherwise)| StmtKind::If { branches, otherwise }).rule()
    }

    fn loops(&self) -> Rule<StmtKind> {
        let iterable = self.rules.list.after(Token::In, "something to loop over");
        let over_items = (self.rules.targets.after(Token::For, "a variable after 'for'"))
            .then(iterable.required("'in' after the loop's variable"))
            .then(self.body.required("':' after what the loop runs over"))
            .then(self.otherwise.clone())
            .map(|(((target, iterable), body), otherwise)| StmtKind::For { target, iterable, body, otherwise });
        let while_true = self.guarded(Token::While).then(self.otherwise.clone());
        over_items.or(while_true.map(|((test, body), otherwise)| StmtKind::While { test, body, otherwise })).rule()
    }

    fn attempt(&self) -> Rule<StmtKind> {
        let group = token(STAR).build(|_, span, _| Err(SyntaxError::new("sbx does not have 'except*'", span)));
        // The comma is Python 2's.
        let binding = one_of([Token::As, Token::Comma]).ignore_then(name().required("a name for the exception"));
        let caught = first_of(vec![group, self.rules.single.clone()]).then(binding.or_not()).or_not().rule();
        let handler = just(Token::Except).ignore_then(caught).then(self.body.required("':' after the exception"));
        let handler = handler.build(|(caught, body), span, _| {
            let (class, name) = caught.unzip();
            Ok(Handler { class, name: name.flatten(), body, span })
        });
        let has_sequel = ahead(|context, at| matches!(context.token(at), Token::Except | Token::Finally));
        (self.body.after(Token::Try, "':' after 'try'"))
            .then_ignore(has_sequel.required("'except' or 'finally' after the 'try' block"))
            .then(handler.repeated().collect::<Vec<_>>())
            .then(self.otherwise.clone())
            .then(self.body.after(Token::Finally, "':' after 'finally'").or_not())
            .build(|(((body, handlers), otherwise), finally), _, _| {
                if let Some(bare) = handlers.iter().rev().skip(1).find(|handler| handler.class.is_none()) {
                    return Err(SyntaxError::new("an 'except' that catches everything must be the last", bare.span));
                }
                Ok(StmtKind::Try { body, handlers, otherwise, finally: finally.unwrap_or_default() })
            })
    }

    fn with(&self) -> Rule<StmtKind> {
        let target = self.rules.single.after(Token::As, "a name after 'as'");
        let target = target.build(|target, _, context| target::assignable(target, context));
        let item = self.rules.named.clone().then(target.or_not()).rule();
        let opening = token_where(|context, at| {
            context.token(at) == Token::LeftParen && context.after_brackets(at) == Token::Colon
        });
        let enclosed =
            item.with_commas().required("a context manager").delimited_by(opening, atom::closing(Token::RightParen));
        let items = enclosed.map(|(items, _)| items).or(separated(item, "a context manager"));
        // Each item is a block inside the one before.
        let items =
            items.build(|items, span, context| context.reach(context.depth + items.len(), span).map(|()| items));
        let statement = just(Token::With).ignore_then(items).then(self.body.required("':' after the context manager"));
        statement.map(|(items, body)| StmtKind::With { items, body }).rule()
    }

    fn function(&self) -> Rule<StmtKind> {
        let rules = self.rules;
        let annotated = name().then_ignore(rules.item.after(Token::Colon, "a type after ':'").or_not()).rule();
        let parameters = function::parameters(rules, annotated).delimited_by(
            token(Token::LeftParen).required("'(' after the function's name"),
            token(Token::RightParen).required("a parameter's name, ',' or ')'"),
        );
        (name().after(Token::Def, "the function's name"))
            .then_ignore(type_parameters(rules))
            .then(parameters.rule())
            .then_ignore(rules.single.after(Token::Arrow, "a type after '->'").or_not())
            .then(self.body.required("':' after the parameters"))
            .map(|((name, parameters), body)| StmtKind::Def {
                decorators: Vec::new(),
                function: Box::new(Function { name, parameters, body }),
            })
            .rule()
    }

    fn class(&self) -> Rule<StmtKind> {
        (name().after(Token::Class, "the class's name"))
            .then_ignore(type_parameters(self.rules))
            .then(function::arguments(self.rules).or_not().map(Option::unwrap_or_default))
            .then(self.body.required("':' before the class's body"))
            .map(|((name, bases), body)| StmtKind::Class { decorators: Vec::new(), name, bases, body })
            .rule()
    }

    fn definition(&self) -> Rule<StmtKind> {
        let plain = first_of(vec![self.function(), self.class()]);
        let decorator = self.rules.named.after(Token::Operator(BinaryOp::MatMul), "a decorator after '@'");
        let decorator = decorator.then_ignore(token(Token::Newline).required("the end of the line"));
        let decorated =
            decorator.repeated().at_least(1).collect().then(plain.required("'def' or 'class' after a decorator"));
        let decorated = decorated.map(|(written, mut definition)| {
            if let StmtKind::Def { decorators, .. } | StmtKind::Class { decorators, .. } = &mut definition {
                *decorators = written;
            }
            definition
        });
        plain.or(decorated).rule()
    }
}
