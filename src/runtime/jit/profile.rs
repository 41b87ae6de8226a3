//! What the instructions of warm code have read and produced.

use std::cell::{Cell, OnceCell};
use std::rc::{Rc, Weak};

use super::flow::{self, Flow};
use super::range::Range;
use crate::runtime::compile::code::{Code, Instruction, Register};
use crate::runtime::value::Tag;
use crate::runtime::{Builtin, Class, Handle, Kind, Pool, Value};

/// A set of types: a bit for each tag, and the bits below for integers and floats.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Seen(u64);

const POOLED: u64 = 1 << 31;
const TYPES: u64 = (1 << 32) - 1;
const PYTHON: u64 = 1 << 32;
const SAGE: u64 = 1 << 33;
const NEGATIVE: u64 = 1 << 34;
const OVER_6_BITS: u64 = 1 << 35;
const OVER_63_BITS: u64 = 1 << 36;
const OVER_A_WORD: u64 = 1 << 37;

const fn bit(tag: Tag) -> u64 {
    1 << tag as u8
}

impl Seen {
    #[inline(always)]
    fn of(value: &Value) -> Seen {
        let (flag, kind) = (|holds: bool, bit: u64| u64::from(holds) * bit, |kind: Kind| PYTHON << kind as u8);
        Seen(match *value {
            Value::Int(small, its) => {
                bit(Tag::Int) | kind(its) | flag(small < 0, NEGATIVE) | flag(small > 63, OVER_6_BITS)
            }
            Value::Wide(wide, its) => {
                let size = flag(wide.get() < 0, NEGATIVE) | flag(wide.get() >> 64 != 0, OVER_A_WORD);
                bit(Tag::Int) | kind(its) | size | OVER_6_BITS | OVER_63_BITS
            }
            Value::Float(_, its) => bit(Tag::Float) | kind(its),
            Value::Native(Handle::Pooled(_)) => POOLED,
            _ => bit(value.tag()),
        })
    }

    pub fn has(self, tag: Tag) -> bool {
        self.0 & bit(tag) != 0
    }

    /// Whether there was something, and all of it had one of these tags. Members of pools have none.
    pub fn is_among(self, tags: &[Tag]) -> bool {
        self.0 != 0 && self.0 & TYPES & !tags.iter().map(|&tag| bit(tag)).sum::<u64>() == 0
    }

    pub fn only_tag(self) -> Option<Tag> {
        Tag::ALL.iter().copied().find(|&tag| self.0 & TYPES == bit(tag))
    }

    pub fn is_only_pooled(self) -> bool {
        self.0 == POOLED
    }

    /// `None` if both kinds came by.
    pub fn kind(self) -> Option<Kind> {
        [(PYTHON, Kind::Python), (SAGE, Kind::Sage)]
            .into_iter()
            .find(|it| self.0 & (PYTHON | SAGE) == it.0)
            .map(|it| it.1)
    }

    /// `None` unless all were integers within 128 bits, or truth values.
    pub fn range(self) -> Option<Range> {
        let has = |bit| self.0 & bit != 0;
        self.is_among(&[Tag::Int, Tag::Bool]).then(|| match (has(NEGATIVE), has(OVER_63_BITS), has(OVER_A_WORD)) {
            (false, false, _) => Range::NATURAL,
            (true, false, _) => Range::SIGNED,
            (false, true, false) => Range::UNSIGNED,
            _ => Range::ANY,
        })
    }

    pub fn has_negative(self) -> bool {
        self.0 & NEGATIVE != 0
    }

    pub fn with_negatives(self) -> Seen {
        Seen(self.0 | NEGATIVE)
    }

    pub fn exceeds_6_bits(self) -> bool {
        self.0 & OVER_6_BITS != 0
    }
}

/// What all the values had in common, beyond their tag.
#[derive(Clone)]
pub enum Subject {
    InstanceOf(Weak<Class>),
    FunctionOf(Weak<Code>),
    Class(Weak<Class>),
    Builtin(&'static Builtin),
    MemberOf(&'static Pool),
    Table,
}

/// The values that one register held at one place.
#[derive(Default)]
pub struct Record {
    register: Register,
    seen: Cell<Seen>,
    /// The address behind the subject, or `MIXED`.
    key: Cell<usize>,
    subject: OnceCell<Option<Subject>>,
}

const MIXED: usize = 1;
const A_TABLE: usize = 2;

impl Record {
    #[inline(always)]
    pub fn note(&self, value: &Value) {
        self.seen.set(Seen(self.seen.get().0 | Seen::of(value).0));
        let key = match value {
            Value::Instance(instance) => Rc::as_ptr(&instance.class).addr(),
            Value::Function(function) => Rc::as_ptr(&function.code).addr(),
            Value::Class(class) => Rc::as_ptr(class).addr(),
            Value::Builtin(builtin) => std::ptr::from_ref(*builtin).addr(),
            Value::Native(Handle::Pooled(member)) => std::ptr::from_ref(member.pool).addr(),
            Value::Native(object) if self.key.get() != MIXED => object.table().map_or(MIXED, |_| A_TABLE),
            _ => return,
        };
        if key != self.key.get() && self.key.replace(MIXED) == 0 {
            self.note_first(key, value);
        }
    }

    #[cold]
    fn note_first(&self, key: usize, value: &Value) {
        self.key.set(key);
        self.subject.get_or_init(|| match value {
            Value::Instance(instance) => Some(Subject::InstanceOf(Rc::downgrade(&instance.class))),
            Value::Function(function) => Some(Subject::FunctionOf(Rc::downgrade(&function.code))),
            Value::Class(class) => Some(Subject::Class(Rc::downgrade(class))),
            Value::Builtin(builtin) => Some(Subject::Builtin(builtin)),
            Value::Native(Handle::Pooled(member)) => Some(Subject::MemberOf(member.pool)),
            _ => (key == A_TABLE).then_some(Subject::Table),
        });
    }

    pub fn observed(&self) -> Observed {
        let subject = self.subject.get().filter(|_| self.key.get() != MIXED).cloned().flatten();
        Observed { seen: self.seen.get(), subject }
    }
}

#[derive(Clone, Default)]
pub struct Observed {
    pub seen: Seen,
    pub subject: Option<Subject>,
}

#[derive(Default)]
struct Step {
    runs: Cell<u32>,
    /// How often machine code had to be given up for a guard here, although the records had not changed.
    distrust: Cell<u8>,
    inputs: Box<[Record]>,
    outputs: Box<[Record]>,
}

pub struct Profile {
    steps: Box<[Step]>,
    flow: OnceCell<Flow>,
}

impl Profile {
    pub fn new(code: &Code) -> Profile {
        use Instruction as I;
        let step = |instruction: &Instruction| {
            let (mut inputs, mut outputs) = flow::effects(code, instruction);
            match *instruction {
                I::Move { .. } | I::MakeCell { .. } => return Step::default(),
                I::Build { .. } | I::StartList { .. } | I::MakeFunction { .. } => inputs.clear(),
                I::StoreGlobal { .. } | I::Return { .. } | I::CheckBound { .. } => inputs.clear(),
                I::StartRange { .. } => outputs.clear(),
                _ => {}
            }
            let records =
                |all: flow::Registers| all.iter().map(|&register| Record { register, ..Record::default() }).collect();
            Step { inputs: records(inputs), outputs: records(outputs), ..Step::default() }
        };
        Profile { steps: code.instructions.iter().map(step).collect(), flow: OnceCell::new() }
    }

    #[inline(never)]
    pub fn note_inputs(&self, at: usize, registers: &[Value]) {
        let step = &self.steps[at];
        step.runs.set(step.runs.get().saturating_add(1));
        step.inputs.iter().for_each(|record| record.note(&registers[record.register as usize]));
    }

    #[inline(never)]
    pub fn note_outputs(&self, at: usize, registers: &[Value]) {
        self.steps[at].outputs.iter().for_each(|record| record.note(&registers[record.register as usize]));
    }

    pub fn runs(&self, at: usize) -> u32 {
        self.steps[at].runs.get()
    }

    pub fn input(&self, at: usize, register: Register) -> Observed {
        find(&self.steps[at].inputs, register)
    }

    pub fn output(&self, at: usize, register: Register) -> Observed {
        find(&self.steps[at].outputs, register)
    }

    /// Whether the instruction's time goes into the mathematics, which machine code does not speed up.
    pub fn works_on_natives(&self, at: usize) -> bool {
        let is_native = |it: &Record| it.seen.get().has(Tag::Native) && it.key.get() != A_TABLE;
        self.steps[at].inputs.iter().any(is_native)
    }

    pub fn distrust(&self, at: usize) -> u8 {
        self.steps[at].distrust.get()
    }

    pub fn add_distrust(&self, at: usize) {
        self.steps[at].distrust.set(self.distrust(at).saturating_add(1));
    }

    /// Grows whenever the instruction meets something new.
    pub fn knowledge(&self, code: &Code, at: usize) -> usize {
        use Instruction::{Attribute, LoadMethod, SetAttribute};
        let resolutions = match code.instructions[at] {
            Attribute { site, .. } | SetAttribute { site, .. } | LoadMethod { site, .. } => {
                code.sites[site as usize].resolutions().map_or(usize::from(u8::MAX), |all| all.len())
            }
            _ => 0,
        };
        let of = |it: &Record| it.seen.get().0.count_ones() as usize + usize::from(it.key.get() == MIXED);
        resolutions + self.steps[at].inputs.iter().chain(&self.steps[at].outputs).map(of).sum::<usize>()
    }

    pub fn flow(&self, code: &Code) -> &Flow {
        self.flow.get_or_init(|| Flow::of(code))
    }
}

fn find(records: &[Record], register: Register) -> Observed {
    records.iter().find(|record| record.register == register).map(Record::observed).unwrap_or_default()
}
