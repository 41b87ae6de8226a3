//! `help`, `name?`, and the help at a cursor.

use std::rc::Rc;

use super::completion::{global_names, is_offered, member_names, sorted};
use super::entry::defined_name;
use super::page::page;
use super::reading::{self, last_operand, open_bracket};
use super::scope::Scope;
use super::specimens::{self, SPECIMENS};
use super::{importable, peek};
use crate::library::modules::Module;
use crate::library::{self, exports};
use crate::runtime::console::{self, Stream};
use crate::runtime::{
    Args, BuiltinKind, Dict, Given, NativeType, Object, Result, Text, Value, builtins, context, error,
};
use crate::syntax::{Draft, Ending, Magic, Token, Word};

const INTRODUCTION: &str = include_str!("introduction.txt");

/// The declaration of a predefined value, or of one in a module, such as `ZZ` or `math.pi`.
pub fn constant(name: &str, value: &Value, owner: Option<&Value>) -> Option<Value> {
    let tables = match owner {
        Some(owner) => vec![owner.downcast::<Module>()?.exports()?],
        None => library::GLOBALS.to_vec(),
    };
    let mut constants = tables.iter().flat_map(|it| it.builtins()).filter(|it| it.kind == BuiltinKind::Property);
    let declared = constants.find(|it| it.names.contains(&name))?;
    (owner.is_some() || exports::global(name).ok()??.is(value)).then_some(Value::Builtin(declared))
}

/// The help for the operand that the words end in.
fn of_operand(scope: &Scope, words: &[Word], with_source: bool) -> Option<String> {
    let (value, owner) = scope.last_member(words)?;
    let name = words.last().filter(|last| last.token == Token::Name).map(|last| last.text.to_owned());
    Some(page(&name.or_else(|| defined_name(&value)).unwrap_or_default(), &value, owner.as_ref(), with_source))
}

/// The help for the name at the cursor, or else for the innermost call around it that has any.
pub fn inspect(text: &str, cursor: usize, globals: &Rc<Dict>, with_source: bool) -> Option<String> {
    let end = text.len() - text[cursor..].trim_start_matches(reading::is_name_part).len();
    let Draft { words, ending } = Draft::of(&text[..end]);
    let scope = Scope::new(globals, &words);
    let is_keyword_argument =
        text[end..].starts_with('=') && !text[end..].starts_with("==") && open_bracket(&words).is_some();
    let is_on_name = words.last().is_some_and(|it| it.token == Token::Name && it.start + it.text.len() == end);
    let at_cursor = match ending {
        Ending::Comment => return None,
        Ending::Code if is_on_name && !is_keyword_argument => of_operand(&scope, &words, with_source),
        Ending::Code => {
            words.last().filter(|it| it.token == Token::Magic).and_then(|it| magic(it.text.split(' ').next()?))
        }
        Ending::Text(_) => None,
    };
    let brackets = std::iter::successors(open_bracket(&words), |&inner| open_bracket(&words[..inner]));
    let mut calls = brackets.filter(|&open| words[open].token == Token::LeftParen);
    at_cursor.or_else(|| calls.find_map(|open| of_operand(&scope, &words[..open], with_source))).or_else(|| {
        // Just after a finished call.
        let (last, before) = words.split_last()?;
        let open = open_bracket(before).filter(|_| last.token == Token::RightParen && last.start + 1 == end)?;
        of_operand(&scope, &words[..open], with_source)
    })
}

fn magic(name: &str) -> Option<String> {
    Magic::named(name).map(Magic::help)
}

/// Whether the name fits a pattern in which `*` stands for any text. Case does not count.
fn fits(pattern: &str, name: &str) -> bool {
    let (pattern, name) = (pattern.to_lowercase(), name.to_lowercase());
    let mut pieces = pattern.split('*');
    let (head, tail) = (pieces.next().unwrap_or_default(), pieces.next_back().unwrap_or_default());
    let between = name.strip_prefix(head).and_then(|rest| rest.strip_suffix(tail));
    between.and_then(|rest| pieces.try_fold(rest, |rest, piece| Some(rest.split_once(piece)?.1))).is_some()
}

fn search(expression: &str, globals: &Rc<Dict>) -> Option<String> {
    let (prefix, pattern) = expression.split_at(expression.rfind('.').map_or(0, |dot| dot + 1));
    let names = match prefix.strip_suffix('.') {
        Some(owner) => member_names(&Scope::new(globals, &[]).last_value(&Draft::of(owner).words)?),
        None => global_names(globals),
    };
    let found = sorted(names).into_iter().filter(|it| is_offered(&it.text, pattern) && fits(pattern, &it.text));
    let lines: String = found.map(|it| format!("{prefix}{}\n", it.text)).collect();
    Some(if lines.is_empty() { format!("No name fits {expression}\n") } else { lines })
}

/// The help for what has no variable: a module, a name to be imported, a type, or the methods of a name.
fn elsewhere(name: &str, with_source: bool) -> Option<String> {
    let class = |name: &str| specimens::named(name).map(|specimen| Value::from(specimen.class()));
    let imported = |name: &str| peek::member(&importable::module(importable::home_of(name)?)?, name);
    if let Some((owner, member)) = name.rsplit_once('.').filter(|_| importable::module(name).is_none()) {
        let owner = importable::module(owner).or_else(|| imported(owner)).or_else(|| class(owner))?;
        return Some(page(member, &peek::member(&owner, member)?, Some(&owner), with_source));
    }
    if let Some(value) = importable::module(name) {
        return Some(page(name, &value, None, with_source));
    }
    if let Some((home, value)) = importable::home_of(name).zip(imported(name)) {
        return Some(format!("from {home} import {name}\n\n{}", page(name, &value, None, with_source)));
    }
    class(name).map(|class| page(name, &class, None, with_source)).or_else(|| {
        let specimens = SPECIMENS.iter().filter_map(|entry| specimens::make(entry.1));
        let mut owners = specimens.filter_map(|owner| Some((peek::member(&owner, name)?, owner)));
        let (method, first) = owners.next()?;
        let others: String = owners.map(|(_, owner)| format!("    {}.{name}\n", owner.type_name())).collect();
        let heading = if others.is_empty() { "" } else { "\nSee also:\n" };
        Some(format!("{}{heading}{others}", page(name, &method, Some(&first), with_source)))
    })
}

/// The answer to `expression?`. The expression is not run, and may end in a pattern such as `*box*`.
pub fn query(expression: &str, globals: &Rc<Dict>, with_source: bool) -> Result<String> {
    let expression = expression.trim();
    let words = Draft::of(expression).words;
    let is_operand = last_operand(&words).is_some_and(|operand| operand.len() == words.len());
    let found = match expression {
        "" => Some(INTRODUCTION.into()),
        _ if expression.starts_with('%') => magic(expression),
        _ if is_operand => {
            of_operand(&Scope::new(globals, &[]), &words, with_source).or_else(|| elsewhere(expression, with_source))
        }
        _ if expression.contains('*') => search(expression, globals),
        _ => None,
    };
    found.ok_or_else(|| {
        let error = error!(NameError, "there is no help for '{expression}'");
        if expression.contains('(') {
            return error.with_hint("help calls nothing: assign the value to a variable first".to_owned());
        }
        let (prefix, name) = expression.rsplit_once('.').unwrap_or(("", expression));
        let owner = Scope::new(globals, &[]).last_value(&Draft::of(prefix).words);
        let known = owner.map_or_else(|| global_names(globals), |owner| member_names(&owner));
        error.suggesting(name, known.iter().map(|it| it.text.as_str()))
    })
}

/// It is an object so that its bare name says something of use.
struct Help;

static HELP: NativeType = NativeType::new("function");

impl Object for Help {
    fn native_type(&self) -> &'static NativeType {
        &HELP
    }

    fn repr(&self) -> Result<String> {
        Ok(INTRODUCTION.trim_end().into())
    }

    fn is_callable(&self) -> bool {
        true
    }

    fn call(&self, _this: &Value, args: Args) -> Result<Option<Value>> {
        CALL[0].call(args).map(Some)
    }

    fn attribute(&self, _this: &Value, name: &Text) -> Result<Option<Value>> {
        Ok((name.as_str() == "__wrapped__").then_some(Value::Builtin(&CALL[0])))
    }
}

builtins!(
    static CALL: Builtins;

    /// Prints the signature, the description and an example of a function, class, module or value. A string is taken
    /// as a name, or as a pattern such as `'*matrix*'`. With nothing, prints an introduction.
    ///
    /// sbx: help('xgc*')
    /// XGCD
    /// xgcd
    #[name("help")]
    fn print_help(subject: Given) -> Result<()> {
        let text = match subject.0 {
            None => INTRODUCTION.into(),
            Some(Value::Str(name)) => query(name, &context::globals(), false)?,
            Some(value) => {
                let owner = if let Value::Method(method) = value { Some(&method.receiver) } else { None };
                page(&defined_name(value).unwrap_or_default(), value, owner, false)
            }
        };
        console::write(Stream::Output, &text)
    }
);

builtins!(
    pub static GLOBALS: Builtins;

    /// The function that prints help.
    #[name("help")]
    #[kind(Property)]
    fn help() -> Help {
        Help
    }
);
