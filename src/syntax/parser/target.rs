//! Which expressions can be assigned to.

use super::context::Context;
use crate::syntax::tree::{Expr, ExprKind};
use crate::syntax::{Dialect, SyntaxError};

pub fn unstarred(value: Expr) -> Result<Expr, SyntaxError> {
    match value.kind {
        ExprKind::Starred(_) => {
            Err(SyntaxError::new("'*' unpacks only among the items of a list, tuple, set or call", value.span))
        }
        _ => Ok(value),
    }
}

pub fn assignable(target: Expr, context: &Context) -> Result<Expr, SyntaxError> {
    check(&target, "assign to", context).map(|()| target)
}

pub fn deletable(target: Expr, context: &Context) -> Result<Expr, SyntaxError> {
    check(&target, "delete", context).map(|()| target)
}

/// A target that is one place, as `+=` and annotations need.
pub fn single(target: Expr, verb: &str) -> Result<Expr, SyntaxError> {
    match target.kind {
        ExprKind::Name(_) | ExprKind::Attribute(..) | ExprKind::Subscript(..) => Ok(target),
        _ => Err(refusal(&target, verb)),
    }
}

fn check(target: &Expr, verb: &str, context: &Context) -> Result<(), SyntaxError> {
    let is_assigned = verb != "delete";
    match &target.kind {
        ExprKind::Name(_) | ExprKind::Attribute(..) | ExprKind::Subscript(..) => Ok(()),
        ExprKind::Tuple(items) | ExprKind::List(items) => {
            let mut has_star = false;
            items.iter().try_for_each(|item| match &item.kind {
                ExprKind::Starred(_) if has_star => Err(SyntaxError::new("only one target can have a '*'", item.span)),
                ExprKind::Starred(inner) if is_assigned => {
                    has_star = true;
                    check(inner, verb, context)
                }
                _ => check(item, verb, context),
            })
        }
        ExprKind::Call(function, _)
            if is_assigned && context.dialect == Dialect::Sage && matches!(function.kind, ExprKind::Name(_)) =>
        {
            Err(SyntaxError::new("cannot assign to a call: sbx does not have Sage's symbolic functions", target.span)
                .hint("define a function with 'def' or 'lambda'; an item of a list is written a[i]"))
        }
        ExprKind::Binary(..) | ExprKind::Unary(..) if is_assigned => {
            Err(refusal(target, verb).hint("'=' assigns; compare with '=='"))
        }
        _ => Err(refusal(target, verb)),
    }
}

fn refusal(target: &Expr, verb: &str) -> SyntaxError {
    let what = match target.kind {
        ExprKind::None | ExprKind::Ellipsis | ExprKind::Bool(_) => "a constant",
        ExprKind::Int(..) | ExprKind::Float(..) => "a number",
        ExprKind::Str(_) | ExprKind::Bytes(_) | ExprKind::Formatted(_) => "a string",
        ExprKind::Tuple(_) | ExprKind::List(_) => "several targets at once",
        ExprKind::Call(..) => "a call",
        ExprKind::Compare(..) => "a comparison",
        _ => "an expression",
    };
    SyntaxError::new(format!("cannot {verb} {what}"), target.span)
}
