//! The syntax tree.
//!
//! It is Python's, nearly: the parser rewrites Sage's forms (`R.<x> = …`, `R.0`, `[a..b]`) and Python 2's `print`
//! into calls. The parser bounds the tree's depth, so walking it recursively is safe.

use std::rc::Rc;

use dashu_int::IBig;

/// Which language a text is written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    /// `^` is a power, `^^` is xor, and number literals are Sage's.
    Sage,
    /// `^` is xor, and number literals are Python's.
    Python,
}

/// A range of bytes in a source text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

#[derive(Clone, Debug)]
pub struct Name {
    pub text: Rc<str>,
    pub span: Span,
}

pub type Block = Vec<Stmt>;

#[derive(Clone, Debug)]
pub struct Stmt {
    pub kind: StmtKind,
    pub span: Span,
}

/// Targets are expressions that the parser has checked: names, attributes, subscripts, and tuples or lists of
/// targets with at most one starred.
#[derive(Clone, Debug)]
pub enum StmtKind {
    Expr(Expr),
    /// `a = b = value`
    Assign {
        targets: Vec<Expr>,
        value: Expr,
    },
    AugAssign {
        target: Expr,
        op: BinaryOp,
        value: Expr,
    },
    /// `target: annotation = value`
    Annotated {
        target: Expr,
        annotation: Expr,
        value: Option<Expr>,
    },
    Delete(Vec<Expr>),
    Pass,
    Break,
    Continue,
    Return(Option<Expr>),
    Raise {
        exception: Option<Expr>,
        cause: Option<Expr>,
    },
    Assert {
        test: Expr,
        message: Option<Expr>,
    },
    Global(Vec<Name>),
    Nonlocal(Vec<Name>),
    /// `import a.b as c`, with dotted names whole.
    Import(Vec<Alias>),
    /// `from a.b import c as d`. A relative module keeps its leading dots; `names` is `None` for `*`.
    ImportFrom {
        module: Name,
        names: Option<Vec<Alias>>,
    },
    /// `if` and every `elif`, flat.
    If {
        branches: Vec<(Expr, Block)>,
        otherwise: Block,
    },
    While {
        test: Expr,
        body: Block,
        otherwise: Block,
    },
    For {
        target: Expr,
        iterable: Expr,
        body: Block,
        otherwise: Block,
    },
    Try {
        body: Block,
        handlers: Vec<Handler>,
        otherwise: Block,
        finally: Block,
    },
    /// Each item is a context manager and its `as` target.
    With {
        items: Vec<(Expr, Option<Expr>)>,
        body: Block,
    },
    Def {
        decorators: Vec<Expr>,
        function: Box<Function>,
    },
    Class {
        decorators: Vec<Expr>,
        name: Name,
        bases: Vec<Argument>,
        body: Block,
    },
    /// `%time body`
    Timed(Block),
}

#[derive(Clone, Debug)]
pub struct Alias {
    pub name: Name,
    pub rename: Option<Name>,
}

#[derive(Clone, Debug)]
pub struct Handler {
    pub class: Option<Expr>,
    pub name: Option<Name>,
    pub body: Block,
    pub span: Span,
}

/// A `def`, or a lambda, which is named `<lambda>` and whose body is one `return`. Annotations are dropped.
#[derive(Clone, Debug)]
pub struct Function {
    pub name: Name,
    /// In the order written, which the parser has checked.
    pub parameters: Vec<Parameter>,
    pub body: Block,
}

#[derive(Clone, Debug)]
pub struct Parameter {
    pub name: Name,
    pub kind: ParameterKind,
    pub default: Option<Expr>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ParameterKind {
    PositionalOnly,
    Ordinary,
    /// `*args`
    Rest,
    KeywordOnly,
    /// `**kwargs`
    Keywords,
}

#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum ExprKind {
    None,
    Ellipsis,
    Bool(bool),
    /// The dialect says whose number it is; the suffix `r` makes a Python number in Sage text.
    Int(IBig, Dialect),
    Float(f64, Dialect),
    Str(Rc<str>),
    Bytes(Rc<[u8]>),
    /// An f-string, joined with the literals next to it.
    Formatted(Vec<FormatPart>),
    Name(Rc<str>),
    /// The library's global of this name, even where the script has reused the name.
    Builtin(&'static str),
    Tuple(Vec<Expr>),
    List(Vec<Expr>),
    Set(Vec<Expr>),
    /// An entry without a key is `**value`.
    Dict(Vec<(Option<Expr>, Expr)>),
    Comprehension(Box<Comprehension>),
    /// `*value` in a display, a subscript or a target.
    Starred(Box<Expr>),
    Unary(UnaryOp, Box<Expr>),
    Not(Box<Expr>),
    /// `first op a op b …`, evaluated from the left. Flat, because people paste sums of 100,000 terms.
    Binary(Box<Expr>, Vec<(BinaryOp, Expr)>),
    Compare(Box<Expr>, Vec<(CompareOp, Expr)>),
    And(Vec<Expr>),
    Or(Vec<Expr>),
    Conditional {
        test: Box<Expr>,
        then: Box<Expr>,
        otherwise: Box<Expr>,
    },
    /// `name := value`
    Named(Name, Box<Expr>),
    Lambda(Box<Function>),
    Call(Box<Expr>, Vec<Argument>),
    Attribute(Box<Expr>, Name),
    Subscript(Box<Expr>, Box<Expr>),
    /// Start, stop and step, inside a subscript.
    Slice(Box<[Option<Expr>; 3]>),
    Yield(Option<Box<Expr>>),
    YieldFrom(Box<Expr>),
}

#[derive(Clone, Debug)]
pub enum FormatPart {
    Text(Rc<str>),
    /// `{value!conversion:spec}`, where the conversion is `r`, `s` or `a`.
    Field {
        value: Expr,
        conversion: Option<char>,
        spec: Vec<FormatPart>,
    },
}

#[derive(Clone, Debug)]
pub enum Argument {
    Positional(Expr),
    Keyword(Name, Expr),
    Star(Expr),
    DoubleStar(Expr),
}

#[derive(Clone, Debug)]
pub struct Comprehension {
    pub kind: ComprehensionKind,
    /// The item, or the key in a dict comprehension.
    pub element: Expr,
    pub clauses: Vec<Clause>,
}

#[derive(Clone, Debug)]
pub enum ComprehensionKind {
    List,
    Set,
    /// Holds the value that goes with each key.
    Dict(Expr),
    Generator,
}

/// `for target in iterable if condition …`
#[derive(Clone, Debug)]
pub struct Clause {
    pub target: Expr,
    pub iterable: Expr,
    pub conditions: Vec<Expr>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnaryOp {
    Minus,
    Plus,
    Invert,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BinaryOp {
    Add,
    Sub,
    Mul,
    MatMul,
    Div,
    FloorDiv,
    Mod,
    Pow,
    Shl,
    Shr,
    And,
    Or,
    Xor,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CompareOp {
    Eq,
    Ne,
    Lt,
    Le,
    Gt,
    Ge,
    Is,
    IsNot,
    In,
    NotIn,
}
