//! Which names a body binds, uses, and shares with the functions inside it.

use std::rc::Rc;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;

use super::folds::Fold;
use crate::syntax::tree::{
    Argument, Comprehension, ComprehensionKind, Expr, ExprKind, FormatPart, Function, Name, Stmt, StmtKind,
};

pub type Names = IndexSet<Rc<str>, FxBuildHasher>;

#[derive(Default)]
pub struct Scope {
    pub bound: Names,
    pub globals: Names,
    pub nonlocals: Names,
    /// Wanted by inner functions.
    pub captured: Names,
    /// Deleted somewhere, so never surely bound.
    pub deleted: Names,
    /// Assigned by `:=`, so they may change in the middle of an expression.
    pub named: Names,
    pub yields: bool,
    used: Names,
    /// Wanted by the generator expressions of folds, each with whether an earlier statement assigns it.
    folded: Vec<(Rc<str>, bool)>,
    /// How often each name is assigned. Once in a loop counts as more.
    assignments: IndexMap<Rc<str>, usize, FxBuildHasher>,
    /// How many of those names were assigned before the present statement.
    earlier: usize,
    loop_depth: usize,
}

impl Scope {
    pub fn of_block(body: &[Stmt]) -> Scope {
        let mut scope = Scope::default();
        scope.block(body);
        scope.capture_folded(|_, _| true);
        scope
    }

    pub fn of_function(function: &Function) -> Scope {
        let mut scope = Scope::default();
        scope.assignments.extend(function.parameters.iter().map(|parameter| (parameter.name.text.clone(), 1)));
        scope.block(&function.body);
        scope.bound.extend(function.parameters.iter().map(|parameter| parameter.name.text.clone()));
        // A fold seldom makes its generator. If it does, that may as well get a copy of a variable that never changes.
        scope.capture_folded(|scope, (name, before)| {
            let is_settled = *before && scope.assignments.get(name) == Some(&1);
            !is_settled || !scope.is_local(name) || scope.deleted.contains(name) || scope.named.contains(name)
        });
        scope
    }

    fn capture_folded(&mut self, needs_cell: impl Fn(&Scope, &(Rc<str>, bool)) -> bool) {
        let shared: Vec<_> = self.folded.iter().filter(|it| needs_cell(self, it)).map(|it| it.0.clone()).collect();
        self.captured.extend(shared);
    }

    fn note_folded(&mut self, name: &Rc<str>) {
        self.folded.push((name.clone(), self.assignments.get_index_of(name).is_some_and(|index| index < self.earlier)));
        self.used.insert(name.clone());
    }

    fn assign(&mut self, name: Rc<str>) {
        *self.assignments.entry(name.clone()).or_default() += 1 + self.loop_depth;
        self.bound.insert(name);
    }

    /// The first iterable is left out: it belongs to the scope around.
    pub fn of_comprehension(comprehension: &Comprehension) -> Scope {
        let mut scope = Scope::default();
        for (index, clause) in comprehension.clauses.iter().enumerate() {
            scope.target(&clause.target);
            scope.all(clause.conditions.iter().chain((index > 0).then_some(&clause.iterable)));
        }
        scope.expression(&comprehension.element);
        if let ComprehensionKind::Dict(value) = &comprehension.kind {
            scope.expression(value);
        }
        scope.bound.retain(|name| !scope.named.contains(name));
        scope.capture_folded(|scope, (name, _)| scope.bound.contains(name));
        scope
    }

    pub fn is_local(&self, name: &str) -> bool {
        self.bound.contains(name) && !self.globals.contains(name) && !self.nonlocals.contains(name)
    }

    /// What a function wants from the scopes around it.
    pub fn free(&self) -> Names {
        let wanted = self.used.iter().chain(&self.captured).chain(&self.nonlocals);
        wanted.filter(|name| !self.is_local(name) && !self.globals.contains(*name)).cloned().collect()
    }

    /// The same for a class body, whose own names its methods and comprehensions do not see.
    pub fn free_in_class(&self) -> Names {
        let used = self.used.difference(&self.globals).chain(&self.nonlocals);
        used.chain(&self.captured).filter(|name| &***name != "__class__").cloned().collect()
    }

    fn block(&mut self, block: &[Stmt]) {
        for statement in block {
            self.earlier = self.assignments.len();
            self.statement(statement);
        }
    }

    fn bind(&mut self, name: &Name) {
        self.assign(name.text.clone());
    }

    fn statement(&mut self, statement: &Stmt) {
        match &statement.kind {
            StmtKind::Expr(value) => self.expression(value),
            StmtKind::Assign { targets, value } => {
                targets.iter().for_each(|target| self.target(target));
                self.expression(value);
            }
            StmtKind::AugAssign { target, value, .. } => {
                self.target(target);
                self.all([target, value]);
            }
            StmtKind::Annotated { target, value, .. } => {
                self.target(target);
                self.all(value);
            }
            StmtKind::Delete(targets) => {
                let mut inner = Scope::default();
                for target in targets {
                    inner.target(target);
                    self.target(target);
                }
                self.deleted.extend(inner.bound);
            }
            StmtKind::Pass | StmtKind::Break | StmtKind::Continue => {}
            StmtKind::Return(value) => self.all(value),
            StmtKind::Raise { exception, cause } => self.all(exception.iter().chain(cause)),
            StmtKind::Assert { test, message } => self.all(message.iter().chain([test])),
            StmtKind::Global(names) => self.globals.extend(names.iter().map(|name| name.text.clone())),
            StmtKind::Nonlocal(names) => self.nonlocals.extend(names.iter().map(|name| name.text.clone())),
            StmtKind::Import(aliases) | StmtKind::ImportFrom { names: Some(aliases), .. } => {
                let paths = aliases.iter().map(|alias| &alias.rename.as_ref().unwrap_or(&alias.name).text);
                paths.filter_map(|path| path.split('.').next()).for_each(|name| self.assign(name.into()));
            }
            StmtKind::ImportFrom { names: None, .. } => {}
            StmtKind::If { branches, otherwise } => {
                for (test, body) in branches {
                    self.expression(test);
                    self.block(body);
                }
                self.block(otherwise);
            }
            StmtKind::While { test: head, body, otherwise } | StmtKind::For { iterable: head, body, otherwise, .. } => {
                self.loop_depth += 1;
                if let StmtKind::For { target, .. } = &statement.kind {
                    self.target(target);
                }
                self.expression(head);
                self.block(body);
                self.loop_depth -= 1;
                self.block(otherwise);
            }
            StmtKind::Try { body, handlers, otherwise, finally } => {
                for handler in handlers {
                    self.all(&handler.class);
                    handler.name.iter().for_each(|name| self.bind(name));
                    self.deleted.extend(handler.name.iter().map(|name| name.text.clone()));
                    self.block(&handler.body);
                }
                [body, otherwise, finally].into_iter().for_each(|block| self.block(block));
            }
            StmtKind::With { items, body } => {
                for (manager, target) in items {
                    self.expression(manager);
                    target.iter().for_each(|target| self.target(target));
                }
                self.block(body);
            }
            StmtKind::Def { decorators, function } => {
                self.all(decorators);
                self.bind(&function.name);
                self.function(function);
            }
            StmtKind::Class { decorators, name, bases, body } => {
                self.all(decorators.iter().chain(bases.iter().map(argument_value)));
                self.bind(name);
                self.captured.extend(Scope::of_block(body).free_in_class());
            }
            StmtKind::Timed(body) => self.block(body),
        }
    }

    fn target(&mut self, target: &Expr) {
        match &target.kind {
            ExprKind::Name(name) => self.assign(name.clone()),
            ExprKind::Tuple(items) | ExprKind::List(items) => items.iter().for_each(|item| self.target(item)),
            ExprKind::Starred(inner) => self.target(inner),
            _ => self.expression(target),
        }
    }

    fn function(&mut self, function: &Function) {
        self.all(function.parameters.iter().filter_map(|parameter| parameter.default.as_ref()));
        self.captured.extend(Scope::of_function(function).free());
    }

    fn comprehension(&mut self, comprehension: &Comprehension, is_folded: bool) {
        self.all(comprehension.clauses.first().map(|clause| &clause.iterable));
        let inner = Scope::of_comprehension(comprehension);
        if matches!(comprehension.kind, ComprehensionKind::Generator) && !is_folded {
            self.captured.extend(inner.free());
        } else {
            let folded = inner.folded.iter().map(|it| &it.0).chain(inner.used.iter().filter(|_| is_folded));
            folded.filter(|name| !inner.bound.contains(*name)).for_each(|name| self.note_folded(name));
            self.used.extend(inner.used.difference(&inner.bound).cloned());
            self.captured.extend(inner.captured.difference(&inner.bound).cloned());
        }
        self.bound.extend(inner.named.iter().cloned());
        self.named.extend(inner.named);
        self.yields |= inner.yields;
    }

    fn all<'a>(&mut self, expressions: impl IntoIterator<Item = &'a Expr>) {
        expressions.into_iter().for_each(|expression| self.expression(expression));
    }

    fn format_parts(&mut self, parts: &[FormatPart]) {
        for part in parts {
            if let FormatPart::Field { value, spec, .. } = part {
                self.expression(value);
                self.format_parts(spec);
            }
        }
    }

    fn expression(&mut self, expression: &Expr) {
        use ExprKind as E;
        match &expression.kind {
            E::None
            | E::Ellipsis
            | E::Bool(_)
            | E::Int(..)
            | E::Float(..)
            | E::Str(_)
            | E::Bytes(_)
            | E::Builtin(_) => {}
            E::Name(name) => {
                self.used.insert(name.clone());
                self.used.extend((&**name == "super").then(|| "__class__".into()));
            }
            E::Formatted(parts) => self.format_parts(parts),
            E::Tuple(items) | E::List(items) | E::Set(items) | E::And(items) | E::Or(items) => self.all(items),
            E::Dict(entries) => self.all(entries.iter().flat_map(|(key, value)| key.iter().chain([value]))),
            E::Comprehension(comprehension) => self.comprehension(comprehension, false),
            E::Starred(inner) | E::Unary(_, inner) | E::Not(inner) | E::Attribute(inner, _) => self.expression(inner),
            E::Binary(first, rest) => self.all(rest.iter().map(|(_, operand)| operand).chain([&**first])),
            E::Compare(first, rest) => self.all(rest.iter().map(|(_, operand)| operand).chain([&**first])),
            E::Conditional { test, then, otherwise } => self.all([&**test, then, otherwise]),
            E::Named(name, value) => {
                self.bind(name);
                self.named.insert(name.text.clone());
                self.used.insert(name.text.clone());
                self.expression(value);
            }
            E::Lambda(function) => self.function(function),
            E::Call(callee, arguments) if let Some(fold) = Fold::of(callee, arguments) => {
                self.comprehension(fold.items, true);
                self.all(fold.start.into_iter().chain([&**callee]));
            }
            E::Call(callee, arguments) => self.all(arguments.iter().map(argument_value).chain([&**callee])),
            E::Subscript(object, key) => self.all([&**object, key]),
            E::Slice(bounds) => self.all(bounds.iter().flatten()),
            E::Yield(value) => {
                self.yields = true;
                self.all(value.as_deref());
            }
            E::YieldFrom(value) => {
                self.yields = true;
                self.expression(value);
            }
        }
    }
}

pub fn argument_value(argument: &Argument) -> &Expr {
    let (Argument::Positional(value)
    | Argument::Keyword(_, value)
    | Argument::Star(value)
    | Argument::DoubleStar(value)) = argument;
    value
}
