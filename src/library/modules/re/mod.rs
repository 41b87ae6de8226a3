//! `_sre`: runs compiled regular expressions. `compiler.sbx` compiles them, and `re.sbx` is what scripts import.

mod matcher;
mod program;
mod scan;

use std::cell::RefCell;

use matcher::{Matcher, Subject, UNSET};
use program::Instruction;
use scan::Scan;

use crate::control;
use crate::library::Exports;
use crate::runtime::{NativeType, Object, Result, Text, Value, builtins, fail};

pub static EXPORTS: Exports = Exports { functions: &[FUNCTIONS], types: &[] };
static PROGRAM: NativeType = NativeType::new("Program").methods(&[METHODS]);

struct Program {
    instructions: Vec<Instruction>,
    slots: usize,
    /// How many of the slots describe the match.
    reported: usize,
    is_for_bytes: bool,
    /// The latest subject that is not ASCII, so that a scanner does not decode it again for every token.
    decoded: RefCell<(Text, Vec<char>)>,
}

impl Object for Program {
    fn native_type(&self) -> &'static NativeType {
        &PROGRAM
    }
}

impl Program {
    fn with_matcher(
        &self,
        string: &Value,
        end: usize,
        work: &mut dyn FnMut(&mut Matcher, usize) -> Result<Value>,
    ) -> Result<Value> {
        let mut run =
            |subject: Subject, end| work(&mut Matcher::new(&self.instructions, self.slots, subject, end), end);
        match (string.plain(), self.is_for_bytes) {
            (Value::Str(text), false) if text.is_ascii() => {
                let end = end.min(text.len());
                run(Subject::Narrow(&text.as_bytes()[..end]), end)
            }
            (Value::Str(text), false) => {
                if !std::ptr::eq(self.decoded.borrow().0.as_str(), text.as_str()) {
                    control::reserve::<char>(text.len())?;
                    self.decoded.replace((text.clone(), text.chars().collect()));
                }
                let decoded = self.decoded.borrow();
                let end = end.min(decoded.1.len());
                run(Subject::Wide(&decoded.1[..end]), end)
            }
            (Value::Bytes(bytes), true) => {
                let data = bytes.data.borrow();
                let end = end.min(data.len());
                run(Subject::Narrow(&data[..end]), end)
            }
            (Value::Str(_), true) => fail!(TypeError, "cannot use a bytes pattern on a string-like object"),
            (Value::Bytes(_), false) => fail!(TypeError, "cannot use a string pattern on a bytes-like object"),
            _ => fail!(TypeError, "expected string or bytes-like object, got '{}'", string.type_name()),
        }
    }

    fn groups(&self) -> usize {
        (self.reported - 3) / 2
    }

    fn report(&self, matcher: &Matcher) -> Value {
        let offsets =
            matcher.slots[..self.reported].iter().map(|&it| if it == UNSET { Value::int(-1) } else { Value::size(it) });
        Value::tuple(offsets.collect::<std::rc::Rc<[Value]>>())
    }
}

builtins!(
    static FUNCTIONS: Builtins;

    /// Loads a list of instructions.
    fn load(code: Vec<Value>, groups: usize, loops: usize, is_for_bytes: bool) -> Result<Program> {
        control::reserve::<[usize; 2]>(groups + loops)?;
        let reported = 2 * groups + 3;
        let slots = reported + loops;
        let instructions =
            code.iter().enumerate().map(|(place, it)| Instruction::read(place, it, slots)).collect::<Result<_>>()?;
        Ok(Program { instructions, slots, reported, is_for_bytes, decoded: RefCell::new(("".into(), Vec::new())) })
    }
);

builtins!(
    static METHODS: Builtins;

    /// The offsets of the first match's groups, or `None`. `after_empty` rules out an empty match at `start`.
    fn find(
        this: &Program,
        string: &Value,
        start: i64,
        end: i64,
        anchored: bool,
        whole: bool,
        after_empty: bool,
    ) -> Result<Value> {
        let start = (start.max(0) as usize).min(string.try_length()?.unwrap_or(0));
        this.with_matcher(string, end.max(0) as usize, &mut |matcher, end| {
            matcher.must_reach_end = whole;
            matcher.forbidden_end = if after_empty { start } else { UNSET };
            let found = matcher.search(start, if anchored { start.min(end) } else { end })?;
            Ok(found.then(|| this.report(matcher)).into())
        })
    }

    /// The texts of all matches that do not overlap, or of their groups.
    fn find_all(this: &Program, string: &Value, start: i64, end: i64) -> Result<Vec<Value>> {
        Scan { program: this, string, bounds: [start, end], most: 0 }.find_all()
    }

    /// The pieces between the matches, with the groups in between.
    fn split(this: &Program, string: &Value, most: i64) -> Result<Vec<Value>> {
        Scan { program: this, string, bounds: [0, i64::MAX], most }.split()
    }

    /// The text with the matches replaced by a template of texts and the numbers of groups, and their number.
    fn substitute(this: &Program, template: Vec<Value>, string: &Value, most: i64) -> Result<(Value, Value)> {
        let (bytes, count) = Scan { program: this, string, bounds: [0, i64::MAX], most }.substitute(&template)?;
        let text =
            if this.is_for_bytes { Value::bytes(bytes) } else { String::from_utf8(bytes).unwrap_or_default().into() };
        Ok((text, Value::size(count)))
    }
);
