//! What could be typed next.

use std::rc::Rc;

use super::reading::{self, joined, last_token, open_bracket, outermost};
use super::scope::Scope;
use super::signature::Signature;
use super::{importable, paths, peek};
use crate::library::modules::Module;
use crate::library::scripts::SCRIPTS;
use crate::library::{GLOBALS, exports};
use crate::runtime::{BuiltinKind, Dict, Exception, Value};
use crate::syntax::{Draft, Ending, Token, Word};

const KEYWORDS: &str = "False None True and as assert break class continue def del elif else except finally for from \
    global if import in is lambda nonlocal not or pass raise return try while with yield";
/// The helpers that the library's modules share among themselves.
const INTERNAL: &str = include_str!("internal.txt");
const MOST_CANDIDATES: usize = 2000;

/// Any one of the candidates can replace the text from `start` to the cursor.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Completions {
    /// In bytes.
    pub start: usize,
    /// Keyword arguments first, and otherwise in order. Of thousands only the first ones and the last are kept, which
    /// have the same common beginning as all.
    pub candidates: Vec<Candidate>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Candidate {
    pub text: String,
    pub kind: CandidateKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CandidateKind {
    /// A keyword argument, with its `=`.
    Parameter,
    Variable,
    Function,
    Class,
    Module,
    Property,
    Keyword,
    /// A directory ends in `/`.
    Path,
    /// Of a dict.
    Key,
    Magic,
}

impl CandidateKind {
    /// The word that notebooks know it by.
    pub fn name(self) -> &'static str {
        match self {
            CandidateKind::Parameter => "param",
            CandidateKind::Variable => "instance",
            CandidateKind::Function => "function",
            CandidateKind::Class => "class",
            CandidateKind::Module => "module",
            CandidateKind::Property => "property",
            CandidateKind::Keyword => "keyword",
            CandidateKind::Path => "path",
            CandidateKind::Key => "key",
            CandidateKind::Magic => "magic",
        }
    }

    pub(super) fn of(value: &Value) -> CandidateKind {
        match peek::unwrapped(value) {
            _ if peek::is_computed(value) => CandidateKind::Property,
            Value::Class(_) => CandidateKind::Class,
            Value::Builtin(_) | Value::Function(_) => CandidateKind::Function,
            _ if value.downcast::<Module>().is_some() => CandidateKind::Module,
            _ => CandidateKind::Variable,
        }
    }
}

impl Candidate {
    pub(super) fn new(text: impl Into<String>, kind: CandidateKind) -> Candidate {
        Candidate { text: text.into(), kind }
    }
}

impl Completions {
    /// Of candidates with the same text the first one counts.
    pub(super) fn of(start: usize, candidates: Vec<Candidate>) -> Completions {
        let mut candidates = sorted(candidates);
        if candidates.len() > MOST_CANDIDATES {
            candidates.drain(MOST_CANDIDATES - 1..candidates.len() - 1);
        }
        Completions { start, candidates }
    }
}

pub fn sorted(mut candidates: Vec<Candidate>) -> Vec<Candidate> {
    let is_later = |it: &Candidate| it.kind != CandidateKind::Parameter;
    candidates.sort_by(|left, right| (is_later(left), &left.text).cmp(&(is_later(right), &right.text)));
    candidates.dedup_by(|later, first| later.text == first.text);
    candidates
}

/// Whether a name is offered for what has been typed of it: one with underscores in front only when they are typed.
pub fn is_offered(name: &str, typed: &str) -> bool {
    let is_hidden = ["_", "__"].iter().any(|mark| name.starts_with(mark) && !typed.starts_with(mark));
    !is_hidden && !name.starts_with('%')
}

/// The user's variables and all that is predefined. No module is loaded to tell their kinds.
pub fn global_names(globals: &Dict) -> Vec<Candidate> {
    use CandidateKind::{Class, Function, Module, Variable};
    let mut found: Vec<_> =
        peek::named_items(globals).map(|it| Candidate::new(it.0, CandidateKind::of(&it.1))).collect();
    for exports in GLOBALS {
        for builtin in exports.builtins() {
            let kind = if builtin.kind == BuiltinKind::Property { Variable } else { Function };
            found.extend(builtin.names.iter().map(|name| Candidate::new(*name, kind)));
        }
        found.extend(exports.types.iter().map(|it| Candidate::new(it.name, Class)));
    }
    for script in SCRIPTS {
        let kind = |name: &str| {
            if name.starts_with(char::is_uppercase) && script.defines_class(name) { Class } else { Function }
        };
        found.extend(script.globals.iter().map(|name| Candidate::new(*name, kind(name))));
    }
    found.extend(Exception::names().map(|name| Candidate::new(name, Class)));
    found.extend(exports::PREDEFINED_MODULES.map(|name| Candidate::new(name, Module)));
    found
}

pub fn member_names(owner: &Value) -> Vec<Candidate> {
    let kind = |member: Option<Value>| member.map_or(CandidateKind::Variable, |it| CandidateKind::of(&it));
    let mut found: Vec<_> = peek::members(owner).into_iter().map(|it| Candidate::new(it.0, kind(it.1))).collect();
    if let Some(module) = owner.downcast::<Module>() {
        if module.path.starts_with("sage.") || module.path == "argparse" {
            found.retain(|it| !INTERNAL.split_whitespace().any(|name| name == it.text));
        }
        found.extend(module_names(&module.path));
        if matches!(module.path.as_str(), "sage.all" | "builtins") {
            found.extend(global_names(&Dict::new()));
        }
    }
    found
}

fn module_names(package: &str) -> Vec<Candidate> {
    importable::inside(package).into_iter().map(|name| Candidate::new(name, CandidateKind::Module)).collect()
}

/// Completes the text that lies before a cursor.
pub fn complete(text: &str, globals: &Rc<Dict>) -> Completions {
    let (line_start, start) = (text.rfind(['\r', '\n']).map_or(0, |end| end + 1), reading::name_start(text));
    if let Some((argument, quote)) = paths::command_argument(&text[line_start..]) {
        return paths::complete(text, line_start + argument, quote);
    }
    let Draft { words, ending } = Draft::of(&text[..start]);
    let scope = Scope::new(globals, &words);
    let (start, mut candidates) = match (ending, words.last()) {
        (Ending::Comment, _) => (text.len(), Vec::new()),
        (Ending::Text(contents), _) => {
            let quote = text[..contents].chars().next_back();
            match keys(&scope, &words, quote) {
                Some(keys) => (contents, keys),
                None => return paths::complete(text, contents, quote),
            }
        }
        (_, Some(mark)) if mark.token == Token::Magic && matches!(&text[mark.start..start], "%" | "%%") => {
            let magics = crate::syntax::magic_names().map(|name| Candidate::new(name, CandidateKind::Magic));
            (mark.start, magics.collect())
        }
        _ if text[start..].starts_with(|first: char| first.is_ascii_digit()) => (text.len(), Vec::new()),
        _ => (start, imports(&words).unwrap_or_else(|| in_code(&scope, &words, globals, start == text.len()))),
    };
    let typed = &text[start..];
    let is_name = |it: &Candidate| !matches!(it.kind, CandidateKind::Key | CandidateKind::Magic);
    candidates.retain(|it| it.text.starts_with(typed) && (!is_name(it) || is_offered(&it.text, typed)));
    Completions::of(start, candidates)
}

fn in_code(scope: &Scope, words: &[Word], globals: &Dict, is_blank: bool) -> Vec<Candidate> {
    match words.split_last() {
        Some((last, owner)) if last.token == Token::Dot => {
            return scope.last_value(owner).map_or(Vec::new(), |owner| member_names(&owner));
        }
        // The dot of `5.` has gone into a number.
        Some((last, _)) if last.token == Token::Float && last.text.ends_with('.') => {
            return member_names(&Value::integer(0));
        }
        Some((last, _)) if matches!(last.token, Token::Def | Token::Class | Token::As) => return Vec::new(),
        _ => {}
    }
    if let Some(keys) = keys(scope, words, Some('\'')).filter(|keys| is_blank && !keys.is_empty()) {
        return keys.into_iter().map(|key| Candidate { text: format!("'{}'", key.text), ..key }).collect();
    }
    let mut found = parameters(scope, words).unwrap_or_default();
    found.extend(global_names(globals));
    let bound = reading::statements(words).flat_map(reading::bound_names);
    found.extend(bound.map(|name| Candidate::new(name, CandidateKind::Variable)));
    found.extend(KEYWORDS.split_whitespace().map(|word| Candidate::new(word, CandidateKind::Keyword)));
    found
}

/// The string keys of the dict whose subscript has just been opened.
fn keys(scope: &Scope, words: &[Word], quote: Option<char>) -> Option<Vec<Candidate>> {
    let (_, owner) = words.split_last().filter(|split| split.0.token == Token::LeftBracket)?;
    let owner = scope.last_value(owner)?;
    let Value::Dict(dict) = peek::container(&owner)? else { return None };
    let keys = peek::named_items(dict).filter(|(key, _)| !key.contains(char::is_control));
    Some(keys.map(|(key, _)| Candidate::new(paths::escaped(&key, quote), CandidateKind::Key)).collect())
}

/// The keyword arguments that the open call has not been given, if an argument begins here.
fn parameters(scope: &Scope, words: &[Word]) -> Option<Vec<Candidate>> {
    last_token(words).filter(|it| matches!(it, Token::LeftParen | Token::Comma))?;
    let open = open_bracket(words).filter(|&open| words[open].token == Token::LeftParen)?;
    let (callee, owner) = scope.last_member(&words[..open])?;
    let arguments = &words[open + 1..];
    let is_named = |index: usize| arguments.get(index + 1).is_some_and(|next| next.token == Token::Assign);
    let given: Vec<&str> = outermost(arguments).filter(|it| is_named(it.0)).map(|it| it.1.text).collect();
    let names = Signature::of(&callee, owner.as_ref())?.keywords.into_iter().filter(|name| !given.contains(&&**name));
    Some(names.map(|name| Candidate::new(name + "=", CandidateKind::Parameter)).collect())
}

/// The candidates inside an import statement.
fn imports(words: &[Word]) -> Option<Vec<Candidate>> {
    let statement = reading::statements(words).next_back()?.rsplit(|word| word.token == Token::Colon).next()?;
    let first = statement.first().filter(|first| matches!(first.token, Token::Import | Token::From))?;
    let keyword = |word| Some(vec![Candidate::new(word, CandidateKind::Keyword)]);
    let import = statement.iter().position(|word| word.token == Token::Import);
    match (last_token(statement)?, import) {
        (Token::As, _) => Some(Vec::new()),
        (Token::Name, None) => keyword("import"),
        (Token::Name, Some(_)) => keyword("as"),
        (_, Some(import)) if first.token == Token::From => {
            let path = joined(&statement[1..import]);
            Some(importable::module(&path).map_or_else(|| module_names(&path), |module| member_names(&module)))
        }
        _ => {
            let path = statement[1..].rsplit(|word| word.token == Token::Comma).next()?;
            Some(module_names(joined(path).trim_matches('.')))
        }
    }
}
