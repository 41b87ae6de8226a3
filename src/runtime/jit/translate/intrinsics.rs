//! The builtins that machine code runs itself. Each is known by its name, and by being the library's own of that name.

use std::rc::Rc;

use cranelift_codegen::ir::InstBuilder;
use cranelift_codegen::ir::condcodes::FloatCC;
use cranelift_codegen::ir::types::{I8, I64};

use super::Translator;
use super::attributes::native_types;
use super::calls::Call;
use super::conditions::parts_of_tuple;
use super::emit::Place;
use super::integers::{Int, KindOf};
use super::items::LENGTHS;
use super::state::{Val, Virtual};
use crate::runtime::compile::code::Operand;
use crate::runtime::host::host;
use crate::runtime::jit::exits::Make;
use crate::runtime::jit::helpers;
use crate::runtime::jit::range::Range;
use crate::runtime::value::Tag;
use crate::runtime::{Args, BinaryOp, Builtin, Class, CompareOp, Kind, Value};

fn is_global(builtin: &'static Builtin) -> bool {
    let found = match builtin.name() {
        "sqrt" => (host().global)("math").ok().flatten().and_then(|math| math.find_attribute(&"sqrt".into()).ok()?),
        name => (host().global)(name).ok().flatten(),
    };
    found.is_some_and(|found| found.is(&Value::Builtin(builtin)))
}

fn is_method_of(builtin: &'static Builtin, receiver: &Val) -> bool {
    let types = native_types(receiver);
    let has_it =
        |class: Rc<Class>| class.lookup(&builtin.name().into()).is_some_and(|it| it.is(&Value::Builtin(builtin)));
    // The helpers for sets refuse a frozen one.
    let count = if receiver.tag() == Some(Tag::Set) { 1 } else { types.len() };
    !types.is_empty() && types.into_iter().take(count).all(|native| has_it(native.class()))
}

impl Translator<'_> {
    pub(super) fn call_intrinsic(&mut self, builtin: &'static Builtin, call: &Call) -> Option<()> {
        let first = self.peek(*call.arguments.first().filter(|_| call.names.is_empty())?);
        let result = match (builtin.name(), call.arguments.as_slice()) {
            ("pop", &[list]) if first.tag() == Some(Tag::List) && is_method_of(builtin, &first) => {
                let list = self.read(list);
                return self.pop(&list, call.to);
            }
            _ if builtin.is_method() => is_method_of(builtin, &first).then(|| self.method(builtin, &first, call))??,
            ("len" | "abs" | "min" | "max" | "bin" | "ord" | "isinstance" | "sqrt" | "hash", _)
                if !is_global(builtin) =>
            {
                return None;
            }
            ("len", &[_]) if let Some(parts) = parts_of_tuple(&first) => Val::Const(Value::size(parts.len())),
            ("len", &[sequence]) => {
                let sequence = self.read_real(sequence);
                Int::python(self.sequence(&sequence)?.length, LENGTHS)
            }
            ("hash", &[_]) => {
                let is_simple = |part: &Val| matches!(part.tag(), Some(Tag::Int | Tag::Str));
                let parts = parts_of_tuple(&first).filter(|parts| parts.iter().all(is_simple))?;
                let (items, count) = (self.lay_out(&parts), self.builder.word(parts.len() as i64));
                Int::python(self.ask(helpers::hash_items as *const (), &[items, count]), Range::SIGNED)
            }
            ("abs", &[_]) => self.absolute(&first, call)?,
            ("min", &[_, second]) => self.extreme(CompareOp::Lt, &first, second)?,
            ("max", &[_, second]) => self.extreme(CompareOp::Gt, &first, second)?,
            ("bin", &[number]) if first.tag() == Some(Tag::Int) => {
                self.observed_input(number).seen.range().filter(|range| range.is_unsigned_word())?;
                let parts = vec![self.integer_within(&first, Range::UNSIGNED)?.into()];
                Val::Virtual(Rc::new(Virtual { make: Make::BinaryDigits, parts }))
            }
            ("ord", &[text]) if first.tag() == Some(Tag::Str) => {
                let text = self.read_real(text);
                let text = self.sequence(&text)?;
                self.guard_equal(text.length, 1);
                let bytes = self.builder.load(text.reference.address, self.layout.text.items);
                Int::python(self.builder.load_part(I8, Place::new(bytes, 0)), Range::new(0, 127))
            }
            ("isinstance", &[value, classes]) => self.is_instance(value, classes)?,
            ("sqrt", &[_]) => {
                let (number, _) = self.as_float(&first, Range::SIGNED)?;
                self.guard_float(FloatCC::GreaterThanOrEqual, number, 0.0);
                Val::Float(self.builder.ins().sqrt(number), Kind::Python)
            }
            _ => return None,
        };
        self.finish(call.to, result);
        Some(())
    }

    fn method(&mut self, builtin: &'static Builtin, receiver: &Val, call: &Call) -> Option<Val> {
        match (receiver.tag()?, builtin.name(), call.arguments.as_slice()) {
            (Tag::List, "append", &[list, item]) => {
                self.prepare(item);
                let list = self.read(list);
                let list = self.reference(&list, Tag::List)?;
                if self.push(&list, self.layout.list, item) {
                    self.note_store(&list);
                }
                Some(Val::Const(Value::None))
            }
            (Tag::Set, name @ ("add" | "remove" | "discard"), &[set, key]) => {
                matches!(self.tag_of(key)?, Tag::Int | Tag::Str | Tag::Tuple).then_some(())?;
                let values = [set, key].map(|operand| self.read_real(operand));
                let helper = if name == "add" { helpers::add_to_set } else { helpers::remove_from_set };
                let pair = self.lay_out(&values);
                let has_changed = self.ask(helper as *const (), &[pair]);
                if name == "remove" {
                    self.guard(has_changed);
                }
                self.state.snapshot = None;
                Some(Val::Const(Value::None))
            }
            (Tag::Dict, "get", &[dict, key, ref default @ ..]) if default.len() < 2 => {
                let default = default.first().map_or(Val::Const(Value::None), |&default| self.peek(default));
                let (dict, found) = (default.is_plain() || matches!(default, Val::Const(_)))
                    .then(|| self.find_in_dict(dict, key))??;
                let otherwise = self.lay_out(&[default]);
                let place = Place::new(self.builder.ins().select(found, found, otherwise), 0);
                Some(self.guess(place, &self.observed_output(call.to), dict.loan.content()))
            }
            (Tag::Str, "count", &[_, sought]) => match (receiver, self.peek(sought)) {
                (Val::Virtual(digits), Val::Const(Value::Str(sought))) if sought.as_str() == "1" => {
                    let number = self.integer(&digits.parts[0])?.low;
                    Some(Int::python(self.builder.ins().popcnt(number), Range::new(0, 64)))
                }
                _ => None,
            },
            (Tag::Int, name @ ("bit_count" | "popcount" | "hamming_weight" | "bit_length" | "nbits"), &[number]) => {
                self.observed_input(number).seen.range().filter(|range| range.is_unsigned_word())?;
                let int = self.integer_within(receiver, Range::UNSIGNED)?;
                // The method itself tells which kind it gives for which.
                let kind_for = |kind| builtin.call(Args::new(&[Value::Int(1, kind)])).ok().map(|result| result.kind());
                let kind = match (kind_for(Kind::Python)?, kind_for(Kind::Sage)?) {
                    (Kind::Python, Kind::Sage) => int.kind,
                    (one, other) => KindOf::Known((one == other).then_some(one)?),
                };
                let count = if matches!(name, "bit_length" | "nbits") {
                    let (all, zeros) = (self.builder.word(64), self.builder.ins().clz(int.low));
                    self.builder.ins().isub(all, zeros)
                } else {
                    self.builder.ins().popcnt(int.low)
                };
                Some(Int::word(count, Range::new(0, 64), kind).into())
            }
            _ => None,
        }
    }

    /// `int`, `float` or `bool` of a number.
    pub(super) fn convert(&mut self, class: &Class, call: &Call) -> Option<()> {
        let (&[operand], [], types) = (call.arguments.as_slice(), call.names.as_slice(), &host().types) else {
            return None;
        };
        let (value, is) = (self.peek(operand), |native| class.native.is_some_and(|it| std::ptr::eq(it, native)));
        let result = if is(types.boolean) {
            self.truth(operand)?
        } else if is(types.float) {
            Val::Float(self.as_float(&value, Range::SIGNED)?.0, Kind::Python)
        } else if !is(types.int) {
            return None;
        } else if let Some((number, _)) = self.float(&value) {
            let size = self.builder.ins().fabs(number);
            self.guard_float(FloatCC::LessThan, size, 9e18);
            Int::python(self.builder.ins().fcvt_to_sint_sat(I64, number), Range::SIGNED)
        } else {
            Int { kind: KindOf::Known(Kind::Python), ..self.integer(&value)? }.into()
        };
        self.finish(call.to, result);
        Some(())
    }

    fn absolute(&mut self, value: &Val, call: &Call) -> Option<Val> {
        if let Some((number, kind)) = self.float(value) {
            return Some(Val::Float(self.builder.ins().fabs(number), kind));
        }
        self.observed_output(call.to).seen.range().filter(|range| range.is_signed_word())?;
        let int = self.integer_within(value, Range::new(-i128::from(i64::MAX), i64::MAX.into()))?;
        let most = int.range.high.max(Range::only(0).apply(BinaryOp::Sub, int.range).high);
        Some(Int::word(self.builder.ins().iabs(int.low), Range::new(0, most), int.kind).into())
    }

    /// The first, unless the second beats it by `op`.
    fn extreme(&mut self, op: CompareOp, first: &Val, second: Operand) -> Option<Val> {
        let second = Some(self.peek(second)).filter(|it| it.tag() == first.tag() && it.tag() != Some(Tag::Bool))?;
        if let Some(((a, kind), (b, other))) = self.float(first).zip(self.float(&second)) {
            let wins =
                self.compare_values(op, &second, first).filter(|_| kind == other).map(|it| self.truth_byte(&it))?;
            return Some(Val::Float(self.builder.ins().select(wins, b, a), kind));
        }
        let (a, b) = (self.integer(first)?, self.integer(&second)?);
        let (a, b) = self.exact(&a).zip(self.exact(&b)).filter(|(a, b)| a.range.hull(b.range).is_word())?;
        let wins = self.compare_integers(op, &b, &a);
        let (wins, kinds) = (self.truth_byte(&wins), [a.kind, b.kind].map(|kind| self.kind_word(kind)));
        let kind = if a.kind == b.kind {
            a.kind
        } else {
            KindOf::Computed(self.builder.ins().select(wins, kinds[1], kinds[0]))
        };
        Some(Int::word(self.builder.ins().select(wins, b.low, a.low), a.range.hull(b.range), kind).into())
    }

    fn is_instance(&mut self, value: Operand, classes: Operand) -> Option<Val> {
        let wanted = self.peek(classes);
        let as_class = |class: Val| if let Val::Const(Value::Class(class)) = class { Some(class) } else { None };
        let wanted: Vec<Rc<Class>> =
            parts_of_tuple(&wanted).unwrap_or(vec![wanted]).into_iter().map(as_class).collect::<Option<_>>()?;
        let own: Vec<Rc<Class>> = match self.class_of(value) {
            Some(class) => vec![class],
            None => native_types(&self.peek(value)).into_iter().map(|native| native.class()).collect(),
        };
        let belongs = |class: &Rc<Class>| wanted.iter().any(|it| class.is_subclass(it));
        let answer = own.first().map(belongs).filter(|&answer| own.iter().all(|class| belongs(class) == answer))?;
        let none_decides = move || wanted.iter().all(|class| class.attributes.get_str("__instancecheck__").is_none());
        if !answer {
            none_decides().then(|| self.assume(none_decides))?;
        }
        Some(Val::Const(answer.into()))
    }
}
