//! The code of a Jupyter notebook.

use super::magics::CELL_END;
use super::tree::{Expr, ExprKind};
use super::{Dialect, parse_expression};

/// The code cells as one program, and the dialect of their kernel. Nothing, if the text is no notebook.
pub fn notebook_code(json: &str) -> Option<(String, Dialect)> {
    // JSON as Jupyter writes it is an expression, in which `true` and `null` are names.
    let notebook = parse_expression(json, Dialect::Python).ok()?;
    let ExprKind::List(cells) = &field(&notebook, "cells")?.kind else { return None };
    let mut code = String::new();
    for cell in cells.iter().filter(|cell| field(cell, "cell_type").and_then(string) == Some("code")) {
        let source = field(cell, "source")?;
        let pieces = if let ExprKind::List(lines) = &source.kind { &lines[..] } else { std::slice::from_ref(source) };
        let text: String = pieces.iter().filter_map(string).collect();
        code.extend([&text, "\n"]);
        if text.trim_start().starts_with(CELL_END) {
            code.extend([CELL_END, "\n"]);
        }
    }
    let kernel = ["metadata", "kernelspec", "name"].into_iter().try_fold(&notebook, field).and_then(string);
    let is_python = kernel.is_some_and(|name| name.starts_with("python"));
    Some((code, if is_python { Dialect::Python } else { Dialect::Sage }))
}

fn field<'a>(object: &'a Expr, name: &str) -> Option<&'a Expr> {
    let ExprKind::Dict(entries) = &object.kind else { return None };
    entries.iter().find(|(key, _)| key.as_ref().and_then(string) == Some(name)).map(|(_, value)| value)
}

fn string(value: &Expr) -> Option<&str> {
    if let ExprKind::Str(text) = &value.kind { Some(text) } else { None }
}
