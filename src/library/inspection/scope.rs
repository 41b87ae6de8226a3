//! What an expression stands for, as far as that can be told without running it.

use std::rc::Rc;

use super::reading::{joined, last_operand, outermost, statements};
use super::{importable, peek, specimens};
use crate::library::{HOST, exports};
use crate::runtime::{BinaryOp, Dict, NativeType, Value};
use crate::syntax::{Token, Word};

/// How many brackets and earlier assignments are followed.
const DEEPEST: usize = 16;

/// The session's variables, and the text that has been typed but not yet run.
#[derive(Clone, Copy)]
pub struct Scope<'a> {
    globals: &'a Rc<Dict>,
    typed: &'a [Word<'a>],
    depth: usize,
}

/// A class stands for a value of which only the type is known.
fn some(of_type: &'static NativeType) -> Option<Value> {
    Some(of_type.class().into())
}

impl<'a> Scope<'a> {
    pub fn new(globals: &'a Rc<Dict>, typed: &'a [Word<'a>]) -> Scope<'a> {
        Scope { globals, typed, depth: 0 }
    }

    fn deeper(&self) -> Option<Scope<'a>> {
        (self.depth < DEEPEST).then_some(Scope { depth: self.depth + 1, ..*self })
    }

    /// The value of the operand that the words end in.
    pub fn last_value(&self, words: &[Word]) -> Option<Value> {
        self.value(last_operand(words)?)
    }

    /// The same, but a property at the end is given as such.
    pub fn last_member(&self, words: &[Word]) -> Option<(Value, Option<Value>)> {
        match last_operand(words)? {
            [owner @ .., dot, name] if dot.token == Token::Dot => {
                let owner = self.value(owner)?;
                Some((peek::member(&owner, name.text)?, Some(owner)))
            }
            operand => Some((self.value(operand)?, None)),
        }
    }

    fn whole_value(&self, words: &[Word]) -> Option<Value> {
        self.deeper()?.value(last_operand(words).filter(|operand| operand.len() == words.len())?)
    }

    fn value(&self, operand: &[Word]) -> Option<Value> {
        let (mut parts, mut value) = (outermost(operand), None);
        while let Some((index, word)) = parts.next() {
            let inside = if word.token.opens_bracket() { &operand[index + 1..parts.next()?.0] } else { &[] };
            value = Some(match (&value, word.token) {
                (None, _) => self.atom(word, inside)?,
                (Some(owner), Token::Dot) => peek::attribute(owner, parts.next()?.1.text)?,
                (Some(owner), Token::LeftBracket) => self.item(owner, inside)?,
                (Some(class @ Value::Class(_)), Token::LeftParen) => class.clone(),
                (Some(_), Token::LeftParen) if index == 1 && self.globals.get_str(operand[0].text).is_none() => {
                    specimens::made_by(operand[0].text)?
                }
                _ => return None,
            });
        }
        value
    }

    fn atom(&self, word: &Word, inside: &[Word]) -> Option<Value> {
        let types = &HOST.types;
        let has = |token| inside.is_empty() || outermost(inside).any(|(_, word)| word.token == token);
        match word.token {
            Token::Name => self.variable(word.text),
            Token::Str if word.text.split(['\'', '"']).next()?.contains(['b', 'B']) => some(types.bytes),
            Token::Str | Token::FormatEnd => some(types.text),
            Token::Int if word.text.ends_with('r') => some(types.int),
            Token::Int => some(types.integer),
            Token::Float => some(types.real),
            Token::True | Token::False => some(types.boolean),
            Token::None => Some(Value::None),
            Token::LeftBracket => some(types.list),
            Token::LeftBrace => some(if has(Token::Colon) { types.dict } else { types.set }),
            Token::LeftParen if has(Token::Comma) => some(types.tuple),
            Token::LeftParen => self.whole_value(inside),
            _ => None,
        }
    }

    fn item(&self, owner: &Value, key: &[Word]) -> Option<Value> {
        match key {
            [text] if text.token == Token::Str => peek::item_named(owner, text.text.get(1..text.text.len() - 1)?),
            [number] if number.token == Token::Int => peek::item_at(owner, number.text.parse().ok()?),
            [sign, _] if sign.token == Token::Operator(BinaryOp::Sub) => {
                peek::item_at(owner, joined(key).parse().ok()?)
            }
            _ => match self.whole_value(key)? {
                Value::Int(index, _) => peek::item_at(owner, index),
                Value::Str(name) => peek::item_named(owner, &name),
                _ => None,
            },
        }
    }

    fn variable(&self, name: &str) -> Option<Value> {
        self.globals.get_str(name).or_else(|| self.typed_variable(name)).or_else(|| exports::global(name).ok()?)
    }

    /// What the last assignment or import of the name in the typed text would give it.
    fn typed_variable(&self, name: &str) -> Option<Value> {
        statements(self.typed).rev().skip(1).find_map(|statement| {
            let (first, rest) = statement.split_first()?;
            if first.text == name && matches!(rest.first()?.token, Token::Assign | Token::Dot) {
                let assign = rest.iter().position(|word| word.token == Token::Assign)?;
                let declares_ring = rest.get(1)?.text == "<";
                return (assign == 0 || declares_ring).then(|| self.whole_value(&rest[assign + 1..]));
            }
            let import = statement.iter().position(|word| word.token == Token::Import)?;
            let mut aliases = statement[import + 1..].split(|word| word.token == Token::Comma);
            let path = aliases.find_map(|alias| match alias {
                [path @ .., keyword, new] if keyword.token == Token::As => (new.text == name).then(|| joined(path)),
                _ => alias.iter().find(|word| word.token == Token::Name && word.text == name).map(|_| name.into()),
            })?;
            Some(match first.token {
                Token::From => {
                    importable::module(&joined(&statement[1..import])).and_then(|it| peek::member(&it, &path))
                }
                _ => importable::module(&path),
            })
        })?
    }
}
