//! What the translator knows of each register at one point of the code.

use std::rc::Rc;

use cranelift_codegen::ir;

use super::emit::Place;
use super::integers::{High, Int};
use crate::runtime::jit::exits::{FrameRecipe, Make};
use crate::runtime::jit::profile::Observed;
use crate::runtime::value::{Shape, Tag};
use crate::runtime::{Class, Kind, Pool, Value};

/// A register, numbered through the unit's own frame and then the inlined ones.
pub type Slot = usize;

#[derive(Clone)]
pub enum Val {
    /// Nothing reads it again.
    Dead,
    Const(Value),
    Int(Int),
    Float(ir::Value, Kind),
    /// A byte that is 0 or 1.
    Bool(ir::Value),
    Member(&'static Pool, ir::Value),
    /// It is in the register's home, which holds a reference to it.
    Owned(Type),
    Lent(Reference),
    /// It has not been made. Only one register holds it, so it is made once.
    Virtual(Rc<Virtual>),
    /// Of unknown type, in memory. No register holds this: it has to be used before anything changes.
    At(Place),
}

#[derive(Clone)]
pub struct Type {
    pub tag: Option<Tag>,
    pub class: Option<Rc<Class>>,
    /// Known only until script code runs.
    pub shape: Option<&'static Shape>,
}

/// A counted value that is used without touching its count, because something else keeps it alive.
#[derive(Clone)]
pub struct Reference {
    pub of: Type,
    /// Of the reference count.
    pub address: ir::Value,
    /// A tuple's.
    pub length: Option<ir::Value>,
    pub loan: Loan,
}

/// What keeps a lent value alive. Before that can end, the register takes a reference of its own.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Loan {
    /// The register through which it was reached.
    pub root: Option<Slot>,
    /// Whether it is that register's value itself.
    pub is_root: bool,
    /// Whether a mutable container lies on the way, so that a store or a call could free it.
    pub is_volatile: bool,
}

pub struct Virtual {
    pub make: Make,
    /// Constants, unboxed values and lent ones.
    pub parts: Vec<Val>,
}

#[derive(Clone)]
pub struct Register {
    pub value: Val,
    /// Whether the home has a copy of an unboxed value.
    pub is_at_home: bool,
}

/// The way out for guards, which holds until the next side effect.
#[derive(Clone)]
pub struct Snapshot {
    pub block: ir::Block,
    pub frames: Rc<[FrameRecipe]>,
}

#[derive(Clone, Default)]
pub struct State {
    pub registers: Vec<Register>,
    /// The variables in dicts that have been read or written since script code last ran, by their addresses.
    pub variables: Vec<(usize, Val)>,
    pub snapshot: Option<Snapshot>,
    /// What a helper has just given, and which registers it has filled. Their guards belong to the next instruction.
    pub status: Option<ir::Value>,
    pub fresh: Vec<(Slot, Observed)>,
}

/// A block that still lacks its jump.
pub struct Edge {
    pub block: ir::Block,
    pub state: State,
}

impl Register {
    pub fn new(value: Val) -> Register {
        Register { value, is_at_home: false }
    }
}

impl Loan {
    pub const PINNED: Loan = Loan { root: None, is_root: false, is_volatile: false };

    pub fn from_register(slot: Slot) -> Loan {
        Loan { root: Some(slot), is_root: true, is_volatile: false }
    }

    /// For what an immutable value holds.
    pub fn part(self) -> Loan {
        Loan { is_root: false, ..self }
    }

    /// For what a mutable value holds.
    pub fn content(self) -> Loan {
        Loan { is_volatile: true, ..self.part() }
    }
}

impl Type {
    pub const ANY: Type = Type { tag: None, class: None, shape: None };

    pub fn of(tag: Tag) -> Type {
        Type { tag: Some(tag), ..Type::ANY }
    }

    /// Whether a value with this tag can be lent: it is always counted, and has no kind.
    pub fn is_lendable(tag: Tag) -> bool {
        tag > Tag::Big && tag != Tag::Native
    }

    /// What holds for both.
    pub fn join(&self, other: &Type) -> Type {
        Type {
            tag: self.tag.filter(|_| self.tag == other.tag),
            class: self.class.clone().filter(|class| other.class.as_ref().is_some_and(|it| Rc::ptr_eq(it, class))),
            shape: self.shape.filter(|&shape| other.shape.is_some_and(|it| std::ptr::eq(it, shape))),
        }
    }
}

impl PartialEq for Type {
    fn eq(&self, other: &Type) -> bool {
        let facts = |it: &Type| (it.tag, it.class.as_ref().map(Rc::as_ptr), it.shape.map(std::ptr::from_ref));
        facts(self) == facts(other)
    }
}

impl Val {
    /// `Int` stands for all integers within 128 bits. `None` if it is not known.
    pub fn tag(&self) -> Option<Tag> {
        match self {
            Val::Dead | Val::At(_) => None,
            Val::Const(Value::Wide(..)) => Some(Tag::Int),
            Val::Const(value) => Some(value.tag()),
            Val::Int(int) => int.can_be_exact().then_some(Tag::Int),
            Val::Float(..) => Some(Tag::Float),
            Val::Bool(_) => Some(Tag::Bool),
            Val::Member(..) => Some(Tag::Native),
            Val::Owned(of) | Val::Lent(Reference { of, .. }) => of.tag,
            Val::Virtual(it) => Some(match it.make {
                Make::Tuple => Tag::Tuple,
                Make::Slice => Tag::Slice,
                Make::BinaryDigits => Tag::Str,
                Make::Super => Tag::Native,
            }),
        }
    }

    /// What would be known of it in a home.
    pub fn of(&self) -> Type {
        match self {
            Val::Owned(of) | Val::Lent(Reference { of, .. }) => of.clone(),
            Val::Const(Value::Instance(it)) => Type { class: Some(it.class.clone()), ..Type::of(Tag::Instance) },
            _ => self.tag().filter(|&tag| Type::is_lendable(tag)).map_or(Type::ANY, Type::of),
        }
    }

    pub fn type_mut(&mut self) -> Option<&mut Type> {
        if let Val::Owned(of) | Val::Lent(Reference { of, .. }) = self { Some(of) } else { None }
    }

    /// Whether it surely has no reference count.
    pub fn is_plain(&self) -> bool {
        match self {
            Val::Const(value) => !value.is_counted(),
            Val::Int(int) => !int.is_deferred(),
            _ => matches!(self, Val::Float(..) | Val::Bool(_) | Val::Member(..)),
        }
    }

    pub fn may_close_cycle(&self) -> bool {
        match self {
            Val::Const(value) => value.may_close_cycle(),
            Val::Virtual(it) => it.parts.iter().any(Val::may_close_cycle),
            _ => !self.is_plain() && !matches!(self.tag(), Some(Tag::Str | Tag::Bytes)),
        }
    }

    pub fn has_loan(&self, matches: &dyn Fn(Loan) -> bool) -> bool {
        match self {
            Val::Lent(reference) => matches(reference.loan),
            Val::Virtual(it) => it.parts.iter().any(|part| part.has_loan(matches)),
            _ => false,
        }
    }

    /// Whether both are computed by the same instructions, so that a meeting of ways needs no parameter for them.
    pub fn is_same(&self, other: &Val) -> bool {
        match (self, other) {
            (Val::Dead, Val::Dead) => true,
            (Val::Const(left), Val::Const(right)) => left.is_identical(right),
            (Val::Int(left), Val::Int(right)) => {
                let have_same_high = match (&left.high, &right.high) {
                    (High::Implied, High::Implied) => left.range.hull(right.range).is_word(),
                    (High::Word(left), High::Word(right)) => left == right,
                    (High::Deferred(left), High::Deferred(right)) => Rc::ptr_eq(left, right),
                    _ => false,
                };
                left.low == right.low && left.kind == right.kind && have_same_high
            }
            (Val::Float(left, a), Val::Float(right, b)) => (left, a) == (right, b),
            (Val::Bool(left), Val::Bool(right)) | (Val::Member(_, left), Val::Member(_, right)) => left == right,
            (Val::Lent(left), Val::Lent(right)) => left.address == right.address && left.loan == right.loan,
            (Val::Virtual(left), Val::Virtual(right)) => Rc::ptr_eq(left, right),
            _ => false,
        }
    }
}
