//! Compiled code: instructions for a register machine, and the tables they index.

use std::cell::{Cell, OnceCell};
use std::rc::Rc;

use crate::runtime::eval::{AttributeSite, SpareFrames};
use crate::runtime::jit::Hotspots;
use crate::runtime::{BinaryOp, CompareOp, Source, Text, UnaryOp, Value};
use crate::syntax::Span;

pub type Register = u32;
/// A position in the instructions.
pub type Target = u32;
/// The registers of a loop's cursor, which `eval/loops.rs` describes.
pub const CURSOR: Register = 3;

/// What an instruction reads: a variable's register, a temporary register that it may empty, or a constant.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Operand(u32);

impl Operand {
    const CONSTANT: u32 = 1 << 31;
    const TEMPORARY: u32 = 1 << 30;

    pub fn kept(register: Register) -> Operand {
        Operand(register)
    }

    pub fn temporary(register: Register) -> Operand {
        Operand(register | Operand::TEMPORARY)
    }

    pub fn constant(index: usize) -> Operand {
        Operand(index as u32 | Operand::CONSTANT)
    }

    /// The same value, for an instruction that must leave it in place.
    pub fn borrowed(self) -> Operand {
        Operand(self.register())
    }

    #[inline(always)]
    pub fn is_temporary(self) -> bool {
        self.0 & Operand::TEMPORARY != 0
    }

    pub fn as_register(self) -> Option<Register> {
        (self.0 & Operand::CONSTANT == 0).then(|| self.register())
    }

    /// For a constant this lies beyond all registers, so the bounds check tells the two apart.
    #[inline(always)]
    pub fn register(self) -> Register {
        self.0 & !Operand::TEMPORARY
    }

    #[inline(always)]
    pub fn constant_index(self) -> usize {
        (self.0 & !Operand::CONSTANT) as usize
    }
}

/// `to = left op right`, or `op=` where augmented.
#[derive(Clone, Copy)]
#[repr(C, packed)]
pub struct Operation {
    pub op: BinaryOp,
    pub augmented: bool,
    pub to: u32,
    pub left: Operand,
    pub right: Operand,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Collection {
    List,
    Tuple,
    Set,
    /// A `bytearray`, which starts empty.
    Bytes,
    /// Of alternating keys and values.
    Dict,
    Slice,
    /// The pieces of an f-string.
    Text,
}

/// A `name` indexes [`Code::names`], a `global` [`Code::globals`], and a `site` [`Code::sites`]. An
/// `entry` is a place where machine code may take over.
#[derive(Clone, Copy)]
#[rustfmt::skip]
pub enum Instruction {
    Move { to: Register, from: Operand },
    CheckBound { register: Register, name: u32 },
    Unbind { register: Register },
    /// Wraps what the register holds.
    MakeCell { register: Register },
    LoadCell { to: Register, cell: Register, name: u32 },
    StoreCell { cell: Register, from: Operand },
    LoadGlobal { to: Register, global: u32 },
    StoreGlobal { global: u32, from: Operand },
    DeleteGlobal { global: u32 },
    /// These three look in the frame's namespace: a class body's, or the locals given to `eval`.
    LoadName { to: Register, global: u32 },
    StoreName { global: u32, from: Operand },
    DeleteName { global: u32 },

    Binary(Operation),
    /// Here `to` is a global, whose earlier value is in `left`.
    UpdateGlobal(Operation),
    Unary { op: UnaryOp, to: Register, from: Operand },
    Not { to: Register, from: Operand },
    Compare { op: CompareOp, to: Register, left: Operand, right: Operand },

    Jump { target: Target },
    JumpIf { when: bool, test: Operand, target: Target },
    JumpIfCompare { when: bool, op: CompareOp, left: Operand, right: Operand, target: Target },
    StartLoop { cursor: Register, iterable: Operand },
    /// The same for `range`, of the `count` bounds from `first` on.
    StartRange { count: u8, cursor: Register, first: Register },
    /// Takes an item from each of `width` cursors, into the registers from `to`. Jumps at the end.
    Next { width: u8, to: Register, cursor: Register, target: Target },
    /// The jump back to a loop's head.
    Loop { entry: u32, target: Target },
    EndLoop { width: u8, cursor: Register },

    Item { to: Register, object: Operand, key: Operand },
    SetItem { object: Operand, key: Operand, from: Operand },
    DeleteItem { object: Operand, key: Operand },
    Attribute { to: Register, object: Operand, site: u32 },
    SetAttribute { object: Operand, site: u32, from: Operand },
    DeleteAttribute { object: Operand, name: u32 },

    Build { collection: Collection, to: Register, first: Register, count: u32 },
    /// An empty list with room for the cursor's items.
    StartList { to: Register, cursor: Register },
    /// To a list, a set or a `bytearray`.
    Append { collection: Register, from: Operand },
    /// A list or set by an iterable; a dict by a mapping, whose keys must be new if they are a call's keywords.
    Extend { collection: Register, from: Operand, keywords: bool },
    ListToTuple { register: Register },
    /// Into the registers from `first`; a starred target takes the surplus after `before` items.
    Unpack { starred: bool, before: u16, count: u32, first: Register, from: Operand },
    Format { conversion: u8, to: Register, value: Operand, spec: Operand },

    /// Puts a function in `base` and its receiver after it, or `Unbound` there if it takes none.
    LoadMethod { base: Register, object: Operand, site: u32 },
    /// The callee is in `base`, and `count` arguments follow it. `names` indexes [`Code::keyword_names`].
    Call { count: u16, to: Register, base: Register, names: u32 },
    /// The callee, an iterable of arguments, and a dict of keywords or `None` stand from `base` on.
    CallSpread { to: Register, base: Register },
    /// Shows the variables in [`Code::visible`] to the `eval` or `locals` that is called next.
    ShowLocals { table: u32 },
    /// The defaults stand from `defaults` on, one for each parameter, if `has_defaults`.
    MakeFunction { has_defaults: bool, to: Register, child: u32, defaults: Register },
    MakeClass { to: Register, body: Operand, bases: Operand },
    Return { from: Operand },
    /// What is sent in goes to `to`.
    Yield { to: Register, from: Operand, entry: u32 },
    /// Repeats until the iterator ends, with what is sent in, and last the result, in `to`.
    YieldFrom { to: Register, iterator: Register },
    MakeIterator { to: Register, iterable: Operand },

    /// An `Unbound` exception is the one being handled; an `Unbound` cause is none.
    Raise { exception: Operand, cause: Operand },
    /// Lets an exception go on, which came up while `context` was being handled.
    Reraise { exception: Register, context: Operand },
    JumpUnlessMatches { exception: Register, class: Operand, target: Target },
    /// `exception` may hold `None`, before a `finally` block.
    EnterHandler { saved: Register, exception: Register },
    LeaveHandler { saved: Register },
    /// Runs a `finally` block, which comes back through `link`.
    RunFinally { link: Register, target: Target },
    EndFinally { link: Register },
    EnterWith { to: Register, exit: Register, manager: Operand },
    /// Raises the exception again, if there is one and the manager does not swallow it.
    ExitWith { exit: Register, exception: Operand },
}

const _: () = assert!(size_of::<Instruction>() == 16 && size_of::<Value>() == 24);

impl Instruction {
    pub fn target_mut(&mut self) -> Option<&mut Target> {
        use Instruction::{Jump, JumpIf, JumpIfCompare, JumpUnlessMatches, Loop, Next, RunFinally};
        match self {
            Jump { target } | JumpIf { target, .. } | JumpIfCompare { target, .. } | Next { target, .. } => {
                Some(target)
            }
            JumpUnlessMatches { target, .. } | Loop { target, .. } | RunFinally { target, .. } => Some(target),
            _ => None,
        }
    }

    pub fn target(mut self) -> Option<Target> {
        self.target_mut().copied()
    }
}

/// Where an exception goes.
#[derive(Clone, Copy)]
pub struct Catch {
    pub target: Target,
    pub register: Register,
}

/// A global's name, and where it was last found.
pub struct Global {
    pub name: Text,
    /// The layout of the globals for which `index` holds.
    pub layout: Cell<u64>,
    pub index: Cell<Option<u32>>,
    pub predefined: OnceCell<Value>,
    /// Whether a loop or a function assigns it, so that it is no constant even after the first time.
    pub is_assigned_often: bool,
    /// Whether the globals, in that layout, have been told that it varies.
    pub is_known_to_vary: Cell<bool>,
}

/// The named parameters fill the first registers; then come `*rest` and `**keywords`, then the captured cells.
#[derive(Default)]
pub struct Signature {
    pub names: Vec<Text>,
    pub positional_only: usize,
    pub positional: usize,
    pub rest: Option<Text>,
    pub keywords: Option<Text>,
}

impl Signature {
    /// Whether so many arguments by position fill the parameters, and nothing is left to bind.
    #[inline]
    pub fn is_filled_by(&self, count: usize) -> bool {
        count == self.positional && count == self.registers()
    }

    #[inline]
    pub fn registers(&self) -> usize {
        self.names.len() + usize::from(self.rest.is_some()) + usize::from(self.keywords.is_some())
    }
}

pub struct Code {
    /// `None` for the top level of a text.
    pub name: Option<Text>,
    pub qualified_name: String,
    pub doc: Option<Text>,
    pub source: Rc<Source>,
    /// A place on the line that defines it.
    pub span: Span,
    pub signature: Signature,
    pub is_generator: bool,
    /// The registers of the enclosing code that hold the cells which this code captures.
    pub captures: Vec<Register>,
    pub register_count: usize,
    /// The registers after these are temporary, or belong to a comprehension.
    pub variable_count: usize,
    pub instructions: Vec<Instruction>,
    /// For each instruction, its source and where its exceptions go.
    pub origins: Vec<(Span, Option<Catch>)>,
    pub constants: Vec<Value>,
    pub spare: SpareFrames,
    pub hot: Hotspots,
    pub names: Vec<Text>,
    pub globals: Vec<Global>,
    pub sites: Vec<AttributeSite>,
    /// The first entry is empty.
    pub keyword_names: Vec<Vec<Text>>,
    pub visible: Vec<Vec<(Text, Register)>>,
    /// The names of the local variables, for reports.
    pub variables: Vec<Rc<str>>,
    pub children: Vec<Rc<Code>>,
}
