//! The kinds of token.

use logos::Logos;

use super::Span;
use super::tree::{BinaryOp, CompareOp};

#[derive(Clone, Copy, Debug)]
pub struct Lexeme {
    pub token: Token,
    pub span: Span,
}

/// A token's kind. Its value is read from the text when the parser takes it.
#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[ \t\x00\x0c\x1a\u{a0}\u{ad}\u{2000}-\u{200f}\u{202f}\u{2060}\u{3000}\u{feff}]+")]
#[logos(skip(r"#[^\r\n]*", allow_greedy = true))]
pub enum Token {
    /// The lexer extends names beyond ASCII, which keeps Unicode's tables out of this automaton.
    #[regex("[A-Za-z_][A-Za-z0-9_]*")]
    Name,
    #[regex("[0-9](_?[0-9])*|0[xX](_?[0-9a-fA-F])+|0[oO](_?[0-7])+|0[bB](_?[01])+")]
    Int,
    #[regex(r"([0-9](_?[0-9])*\.([0-9](_?[0-9])*)?|\.[0-9](_?[0-9])*)([eE][+-]?[0-9](_?[0-9])*)?")]
    #[regex("[0-9](_?[0-9])*[eE][+-]?[0-9](_?[0-9])*")]
    Float,
    /// The pattern is the prefix and the opening quote; the lexer finds the end.
    #[regex(r#"([rR][bBfF]?|[uUbBfF][rR]?)?("|'|"""|''')"#)]
    Str,
    #[regex(r"\r\n?|\n")]
    Newline,
    #[regex(r"\\(\r\n?|\n)")]
    Continuation,

    #[token("and")]
    And,
    #[token("as")]
    As,
    #[token("assert")]
    Assert,
    #[token("break")]
    Break,
    #[token("class")]
    Class,
    #[token("continue")]
    Continue,
    #[token("def")]
    Def,
    #[token("del")]
    Del,
    #[token("elif")]
    Elif,
    #[token("else")]
    Else,
    #[token("except")]
    Except,
    #[token("False")]
    False,
    #[token("finally")]
    Finally,
    #[token("for")]
    For,
    #[token("from")]
    From,
    #[token("global")]
    Global,
    #[token("if")]
    If,
    #[token("import")]
    Import,
    #[token("in")]
    In,
    #[token("is")]
    Is,
    #[token("lambda")]
    Lambda,
    #[token("None")]
    None,
    #[token("nonlocal")]
    Nonlocal,
    #[token("not")]
    Not,
    #[token("or")]
    Or,
    #[token("pass")]
    Pass,
    #[token("raise")]
    Raise,
    #[token("return")]
    Return,
    #[token("True")]
    True,
    #[token("try")]
    Try,
    #[token("while")]
    While,
    #[token("with")]
    With,
    #[token("yield")]
    Yield,
    #[token("async")]
    #[token("await")]
    Async,

    #[token("(")]
    LeftParen,
    #[token(")")]
    RightParen,
    #[token("[")]
    LeftBracket,
    #[token("]")]
    RightBracket,
    #[token("{")]
    LeftBrace,
    #[token("}")]
    RightBrace,
    #[token("`")]
    Backquote,
    #[token(",")]
    Comma,
    #[token(":")]
    Colon,
    #[token(";")]
    Semicolon,
    #[token(".")]
    Dot,
    #[token("..")]
    DotDot,
    #[token("...")]
    Ellipsis,
    #[token("->")]
    Arrow,
    #[token("=")]
    Assign,
    #[token(":=")]
    Walrus,
    #[token("!")]
    Bang,
    #[token("~")]
    Tilde,
    #[token("+", |_| BinaryOp::Add)]
    #[token("-", |_| BinaryOp::Sub)]
    #[token("*", |_| BinaryOp::Mul)]
    #[token("@", |_| BinaryOp::MatMul)]
    #[token("/", |_| BinaryOp::Div)]
    #[token("//", |_| BinaryOp::FloorDiv)]
    #[token("%", |_| BinaryOp::Mod)]
    #[token("**", |_| BinaryOp::Pow)]
    #[token("<<", |_| BinaryOp::Shl)]
    #[token(">>", |_| BinaryOp::Shr)]
    #[token("&", |_| BinaryOp::And)]
    #[token("|", |_| BinaryOp::Or)]
    #[token("^^", |_| BinaryOp::Xor)]
    Operator(BinaryOp),
    #[token("+=", |_| BinaryOp::Add)]
    #[token("-=", |_| BinaryOp::Sub)]
    #[token("*=", |_| BinaryOp::Mul)]
    #[token("@=", |_| BinaryOp::MatMul)]
    #[token("/=", |_| BinaryOp::Div)]
    #[token("//=", |_| BinaryOp::FloorDiv)]
    #[token("%=", |_| BinaryOp::Mod)]
    #[token("**=", |_| BinaryOp::Pow)]
    #[token("<<=", |_| BinaryOp::Shl)]
    #[token(">>=", |_| BinaryOp::Shr)]
    #[token("&=", |_| BinaryOp::And)]
    #[token("|=", |_| BinaryOp::Or)]
    #[token("^^=", |_| BinaryOp::Xor)]
    Augmented(BinaryOp),
    #[token("==", |_| CompareOp::Eq)]
    #[token("!=", |_| CompareOp::Ne)]
    #[token("<>", |_| CompareOp::Ne)]
    #[token("<", |_| CompareOp::Lt)]
    #[token("<=", |_| CompareOp::Le)]
    #[token(">", |_| CompareOp::Gt)]
    #[token(">=", |_| CompareOp::Ge)]
    Comparison(CompareOp),
    /// The lexer turns the carets into the operators that they are in the dialect.
    #[token("^")]
    Caret,
    #[token("^=")]
    CaretAssign,

    // An f-string is its start, pieces of text, the tokens of its fields with their braces, and its end.
    FormatStart,
    FormatText,
    RawFormatText,
    FormatEnd,

    /// `%name` with its arguments, `!command`, or a question such as `name?`.
    Magic,

    Indent,
    Dedent,
    End,
    /// Takes the place of `End` where the text could not be read further.
    Invalid,
}

impl Token {
    pub fn opens_bracket(self) -> bool {
        matches!(self, Token::LeftParen | Token::LeftBracket | Token::LeftBrace)
    }

    pub fn closes_bracket(self) -> bool {
        matches!(self, Token::RightParen | Token::RightBracket | Token::RightBrace)
    }

    /// Whether this begins a value, and cannot go on with the expression before it.
    pub fn begins_value(self) -> bool {
        use Token::*;
        matches!(self, Name | Int | Float | Str | FormatStart | None | True | False | Lambda | LeftBrace | Tilde)
    }
}
