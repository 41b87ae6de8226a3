//! Declaring builtins: one declaration gives the signature, the help, an example and the body.

mod binder;
mod convert;

use std::cell::RefCell;
use std::rc::Rc;

pub use binder::{Args, Binder, did_you_mean};
pub use convert::{FromValue, Given, IntoResult, Keywords, Rest};
use rustc_hash::FxHashMap;

use super::host::host;
use super::{Class, Dict, Result, Text, Value};

/// Declares a table of builtins. Each stays an ordinary Rust function too.
///
/// ```text
/// builtins!(
///     pub static METHODS: Builtins;
///
///     /// What it does, for `help`.
///     ///
///     /// sbx: 5.digits(2)
///     /// [1, 0, 1]
///     #[name("digits", "an_alias")]
///     fn digits(this: &Value, #[default(10)] base: usize, padto: Option<usize>) -> Result<Vec<Value>> { … }
/// );
/// ```
///
/// Parameters are [`FromValue`] types and can be passed by position or name; outer underscores in a name are dropped.
/// `Option<T>` is optional and takes `None`; [`Given`] is optional and tells `None` from absent. [`Rest`] takes further
/// positions, and what follows it is keyword-only. [`Keywords`] takes further names. A method's receiver comes first and
/// is called `this`. The result is anything `Into<Value>`, or a `Result` of it. `#[name(…)]` replaces the Rust name,
/// and `#[kind(Property)]` or `#[kind(Static)]` after it sets the [`BuiltinKind`].
macro_rules! builtins {
    (
        $table_visibility:vis static $table:ident: Builtins;
        $(
            $(#[doc = $doc:expr])*
            $(#[name($($alias:literal),+)])?
            $(#[kind($kind:ident)])?
            $visibility:vis fn $function:ident($($(#[default($default:expr)])? $parameter:ident: $type:ty),* $(,)?)
                $(-> $result:ty)? $body:block
        )+
    ) => {
        $table_visibility static $table: $crate::runtime::Builtins = {
            // A builtin is known by its address, and the compiler may make copies of an array that has no name.
            static ENTRIES: [$crate::runtime::Builtin; [$(stringify!($function)),+].len()] = [$(
                $crate::runtime::Builtin::new(
                    $crate::runtime::builtins!(@either $(&[$($alias),+],)? &[stringify!($function)]),
                    concat!($($doc, "\n"),*),
                    $crate::runtime::builtins!(@either
                        $($crate::runtime::BuiltinKind::$kind,)? $crate::runtime::BuiltinKind::Plain),
                    &[$($crate::runtime::Parameter::new(
                        stringify!($parameter),
                        <$type as $crate::runtime::FromValue>::ROLE,
                        stringify!($type),
                        $crate::runtime::builtins!(@either $(Some(stringify!($default)),)? None),
                    )),*],
                    |_binder| $crate::runtime::IntoResult::into_result($function($(
                        $crate::runtime::builtins!(@either
                            $(_binder.optional::<$type>()?.unwrap_or($default),)? _binder.bind::<$type>()?)
                    ),*)),
                )
            ),+];
            &ENTRIES
        };
        $(
            #[allow(clippy::too_many_arguments, reason = "the signature is the one that scripts know")]
            $visibility fn $function($($parameter: $type),*) $(-> $result)? $body
        )+
    };
    (@either $first:expr $(, $second:expr)?) => {
        $first
    };
}

/// The text of a doc comment, for [`NativeType::help`].
macro_rules! help {
    ($(#[doc = $line:literal])+) => {
        concat!($($line, "\n"),+)
    };
}

pub(crate) use {builtins, help};

fn text_of_comment(doc: &str) -> String {
    let lines = doc.lines().filter(|line| !line.starts_with(FORWARDING));
    lines.map(|line| line.strip_prefix(' ').unwrap_or(line)).collect::<Vec<_>>().join("\n")
}

/// Begins a line of a doc comment that is no help, but the path of a function: `@module.function`.
const FORWARDING: char = '@';

pub type Builtins = &'static [Builtin];

pub struct Builtin {
    /// The name, then its aliases.
    pub names: &'static [&'static str],
    pub doc: &'static str,
    pub kind: BuiltinKind,
    pub parameters: &'static [Parameter],
    /// How many parameters can be given by position, `Rest` aside.
    positional: usize,
    body: fn(&mut Binder) -> Result<Value>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BuiltinKind {
    /// A function, or a method when it stands in a type's table.
    Plain,
    /// A method that is called by reading the attribute; in a module, a constant.
    Property,
    /// A function in a type's table that takes no receiver.
    Static,
}

pub struct Parameter {
    pub identifier: &'static str,
    pub role: Role,
    takes_none: bool,
    /// As it is written in Rust.
    default: Option<&'static str>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Required,
    Optional,
    Rest,
    Keywords,
}

impl Parameter {
    pub const fn new(identifier: &'static str, role: Role, of_type: &str, default: Option<&'static str>) -> Parameter {
        Parameter { identifier, role, takes_none: matches!(of_type.as_bytes(), [b'O', b'p', b't', ..]), default }
    }

    /// The default as a script would write it; `...` where no value is the same as leaving the argument out.
    pub fn default_text(&self) -> Option<String> {
        let Some(default) = self.default else {
            return (self.role == Role::Optional).then(|| if self.takes_none { "None" } else { "..." }.into());
        };
        let number =
            ["Value::int(", "Value::integer("].iter().find_map(|it| default.strip_prefix(it)?.strip_suffix(')'));
        Some(match number.unwrap_or(default) {
            "true" => "True".into(),
            "false" => "False".into(),
            "ONE" => "1".into(),
            "i64::MAX" => "sys.maxsize".into(),
            "Value::None" | "Shard::WHOLE" => "None".into(),
            literal => literal.replace('"', "'"),
        })
    }

    pub fn name(&self) -> &'static str {
        self.identifier.trim_matches('_')
    }

    fn answers_to(&self, name: &str) -> bool {
        matches!(self.role, Role::Required | Role::Optional) && self.name() == name
    }
}

impl Builtin {
    pub const fn new(
        names: &'static [&'static str],
        doc: &'static str,
        kind: BuiltinKind,
        parameters: &'static [Parameter],
        body: fn(&mut Binder) -> Result<Value>,
    ) -> Builtin {
        let mut positional = 0;
        while positional < parameters.len() && matches!(parameters[positional].role, Role::Required | Role::Optional) {
            positional += 1;
        }
        Builtin { names, doc, kind, parameters, positional, body }
    }

    pub fn name(&self) -> &'static str {
        self.names[0]
    }

    /// The doc comment, without the space that begins each of its lines.
    pub fn help(&self) -> String {
        text_of_comment(self.doc)
    }

    /// The module and name of the function that gets all the arguments, and so has the real signature.
    pub fn forwarded_to(&self) -> Option<(&'static str, &'static str)> {
        self.doc.lines().find_map(|line| line.strip_prefix(FORWARDING)?.rsplit_once('.'))
    }

    #[inline]
    pub fn is_method(&self) -> bool {
        self.parameters.first().is_some_and(|first| matches!(first.identifier, "this" | "_this"))
    }

    #[inline]
    pub fn call(&'static self, args: Args) -> Result<Value> {
        (self.body)(&mut Binder::new(self, args)?)
    }
}

/// A type written in Rust: `static T: NativeType = NativeType::new("name").methods(&[METHODS]);`
pub struct NativeType {
    pub name: &'static str,
    /// Where methods are inherited from; `object` if none is given.
    pub base: Option<&'static NativeType>,
    /// What calling the type does. Its help is the type's help.
    pub constructor: Option<&'static Builtin>,
    pub methods: &'static [Builtins],
    doc: Option<&'static str>,
}

thread_local! {
    static CLASSES: RefCell<FxHashMap<*const NativeType, Rc<Class>>> = RefCell::default();
}

impl NativeType {
    pub const fn new(name: &'static str) -> NativeType {
        NativeType { name, base: None, constructor: None, methods: &[], doc: None }
    }

    pub const fn base(self, base: &'static NativeType) -> NativeType {
        NativeType { base: Some(base), ..self }
    }

    /// Takes a table with one entry.
    pub const fn constructor(self, table: Builtins) -> NativeType {
        NativeType { constructor: Some(&table[0]), ..self }
    }

    pub const fn methods(self, methods: &'static [Builtins]) -> NativeType {
        NativeType { methods, ..self }
    }

    /// Describes a type that has no constructor: `.help(help! { /// … })`.
    pub const fn help(self, doc: &'static str) -> NativeType {
        NativeType { doc: Some(doc), ..self }
    }

    pub fn help_text(&self) -> Option<String> {
        self.doc.or(self.constructor.map(|constructor| constructor.doc)).map(text_of_comment)
    }

    /// The type as scripts see it, made on first use.
    pub fn class(&'static self) -> Rc<Class> {
        if let Some(class) = CLASSES.with_borrow(|classes| classes.get(&std::ptr::from_ref(self)).cloned()) {
            return class;
        }
        let attributes = Dict::new();
        for method in self.methods.iter().copied().flatten() {
            for name in method.names {
                attributes.set_text(&Text::from(*name), Value::Builtin(method));
            }
        }
        let object = host().types.object;
        let base = self.base.or((!std::ptr::eq(self, object)).then_some(object));
        let class = Class::native(self, base.map(NativeType::class), attributes);
        CLASSES.with_borrow_mut(|classes| classes.insert(self, class.clone()));
        class
    }
}
