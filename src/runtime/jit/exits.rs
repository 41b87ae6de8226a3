//! How machine code hands its state back as ordinary frames.

use std::cell::{Cell, RefCell};
use std::rc::{Rc, Weak};

use dashu_int::IBig;

use super::layout;
use crate::runtime::compile::Code;
use crate::runtime::eval::Frame;
use crate::runtime::value::Tag;
use crate::runtime::{BinaryOp, Kind, Slice, Value};

/// A value that machine code has put off making, since it may never be needed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Make {
    Tuple,
    Slice,
    /// `bin` of a natural number, which is mostly made to count its ones.
    BinaryDigits,
    /// `super`, a class and an instance of it, which are mostly put together to call one method.
    Super,
}

/// A word that is known, or the index of one that machine code has spilled.
#[derive(Clone, Copy)]
pub enum Word {
    Known(u64),
    Spilled(usize),
}

/// How to make a register's value.
pub enum Recipe {
    /// It is in the register's home, and moves from there.
    AtHome,
    Constant(Value),
    Signed {
        low: Word,
        kind: Word,
    },
    Wide {
        low: Word,
        high: Word,
        kind: Word,
    },
    /// An integer of which only the lowest word has been computed.
    Operation {
        op: BinaryOp,
        operands: Box<[Recipe; 2]>,
        kind: Word,
    },
    Float(Word, Kind),
    Bool(Word),
    /// One more reference to a live value.
    Shared {
        tag: Tag,
        first: Word,
        second: Word,
    },
    Made(Make, Vec<Recipe>),
}

/// What the caller of an inlined function does with the result.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    Result,
    /// `__init__`; the new instance stands in place of the callee.
    Initialiser,
    Operator,
    Comparison,
    Discarded,
}

pub struct FrameRecipe {
    /// `None` for the unit's own frame.
    pub function: Option<Recipe>,
    pub purpose: Purpose,
    /// The running instruction.
    pub at: usize,
    /// Of its first register, among the homes on the stack; `None` for a frame that exists already.
    pub home: Option<usize>,
    pub registers: Vec<(usize, Recipe)>,
}

/// The instruction behind a guess, and the state of its profile when the guess was made.
#[derive(Clone)]
pub struct Origin {
    pub code: Weak<Code>,
    pub at: usize,
    pub knowledge: usize,
    pub distrust: u8,
}

#[derive(Clone)]
pub enum Cause {
    Guess(Origin),
    /// The types at the entry were others, or an instruction runs for the first time.
    News,
    /// No fault of the unit: its loop has ended, an alarm rings, or the instruction is not for machine code.
    Planned,
    /// The unit has run long enough to pay for a thorough one.
    Ripe,
    /// The running instruction has raised an exception.
    Error,
}

pub struct Guard {
    pub cause: Cause,
    /// Outermost first. Guards with no side effect between them share these, and instructions repeat the rest.
    pub frames: Rc<[FrameRecipe]>,
    pub failures: Cell<u32>,
}

/// The state in which machine code has left.
pub struct Departure {
    pub guard: Rc<Guard>,
    /// Those of the unit's own frame, unless that existed and has been brought up to date.
    pub registers: Vec<(usize, Value)>,
    #[allow(clippy::vec_box, reason = "frames are pooled in boxes")]
    pub inlined: Vec<Box<Frame>>,
}

thread_local! {
    static DEPARTURE: RefCell<Option<Departure>> = const { RefCell::new(None) };
}

pub fn take_departure() -> Departure {
    DEPARTURE.take().expect("machine code has left through a guard")
}

/// For the operators that machine code puts off.
pub fn exactly(op: BinaryOp, left: IBig, right: IBig) -> IBig {
    match op {
        BinaryOp::Add => left + right,
        BinaryOp::Sub => left - right,
        BinaryOp::Mul => left * right,
        BinaryOp::And => left & right,
        BinaryOp::Or => left | right,
        BinaryOp::Xor => left ^ right,
        BinaryOp::Shl => left << usize::try_from(right).unwrap_or(0),
        _ => left >> usize::try_from(right).unwrap_or(0),
    }
}

impl Recipe {
    /// # Safety
    ///
    /// `spilled` has the words that were spilled for this recipe, and what they refer to is alive.
    pub unsafe fn make(&self, spilled: *const u64) -> Value {
        let word = |word: &Word| match *word {
            Word::Known(known) => known,
            // SAFETY: the caller's contract.
            Word::Spilled(index) => unsafe { spilled.add(index).read() },
        };
        let kind_of = |kind: &Word| if word(kind) == 0 { Kind::Python } else { Kind::Sage };
        // SAFETY: the caller's contract covers the parts.
        let part = |part: &Recipe| unsafe { part.make(spilled) };
        let integer = |recipe: &Recipe| part(recipe).as_big().unwrap_or_default();
        match self {
            Recipe::AtHome => unreachable!("only a register has a home"),
            Recipe::Constant(value) => value.clone(),
            Recipe::Signed { low, kind } => Value::Int(word(low) as i64, kind_of(kind)),
            Recipe::Wide { low, high, kind } => {
                Value::wide(i128::from(word(high) as i64) << 64 | i128::from(word(low)), kind_of(kind))
            }
            Recipe::Operation { op, operands, kind } => {
                Value::big(exactly(*op, integer(&operands[0]), integer(&operands[1])), kind_of(kind))
            }
            Recipe::Float(bits, kind) => Value::Float(f64::from_bits(word(bits)), *kind),
            Recipe::Bool(truth) => Value::Bool(word(truth) != 0),
            Recipe::Shared { tag, first, second } => {
                // SAFETY: the caller's contract.
                Value::clone(&*unsafe { layout::borrowed(*tag, word(first), word(second)) })
            }
            Recipe::Made(Make::Tuple, parts) => Value::tuple(parts.iter().map(part).collect::<Rc<[Value]>>()),
            Recipe::Made(Make::Slice, parts) => {
                Value::Slice(Rc::new(Slice { start: part(&parts[0]), stop: part(&parts[1]), step: part(&parts[2]) }))
            }
            Recipe::Made(Make::Super, parts) => {
                part(&parts[0]).call(&[part(&parts[1]), part(&parts[2])]).unwrap_or_default()
            }
            Recipe::Made(Make::BinaryDigits, parts) => format!("{:#b}", integer(&parts[0])).into(),
        }
    }
}

/// Machine code calls this last, while its stack frame still holds the homes of its registers.
///
/// # Safety
///
/// The arguments are those for which the guard was compiled.
pub unsafe extern "C" fn leave(guard: *const Guard, own: *mut Value, homes: *mut Value, spilled: *const u64) -> i64 {
    // SAFETY: the unit holds the guard, and a home that a recipe names holds a value that machine code now gives up.
    unsafe {
        Rc::increment_strong_count(guard);
        let guard = Rc::from_raw(guard);
        let (mut registers, mut inlined) = (Vec::new(), Vec::new());
        for frame in guard.frames.iter() {
            let values = frame.registers.iter().map(|(register, recipe)| match (recipe, frame.home) {
                (Recipe::AtHome, Some(home)) => (*register, homes.add(home + register).read()),
                _ => (*register, recipe.make(spilled)),
            });
            let function = frame.function.as_ref().map(|recipe| match (recipe, frame.home) {
                (Recipe::AtHome, Some(home)) => homes.add(home - 1).read(),
                _ => recipe.make(spilled),
            });
            match (function, frame.home) {
                (Some(Value::Function(function)), _) => {
                    let mut made = Frame::new(function);
                    values.for_each(|(register, value)| made.registers[register].assign(value));
                    inlined.push(made);
                }
                (_, Some(_)) => registers.extend(values),
                (_, None) => values.for_each(|(register, value)| (*own.add(register)).assign(value)),
            }
        }
        DEPARTURE.set(Some(Departure { guard, registers, inlined }));
    }
    super::backend::LEFT
}
