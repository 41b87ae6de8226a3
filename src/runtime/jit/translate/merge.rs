//! Where ways through the code meet: one form for each register that suits them all.

use cranelift_codegen::ir;
use cranelift_codegen::ir::types::{F64, I8, I64};

use super::Translator;
use super::integers::{High, Int, KindOf};
use super::state::{Edge, Loan, Reference, Register, Slot, State, Type, Val};
use crate::runtime::jit::range::Range;
use crate::runtime::value::Tag;
use crate::runtime::{Handle, Kind, Pool, Value};

/// What is known of a value, apart from the instructions that compute it.
#[derive(Clone)]
pub enum Form {
    Dead,
    Const(Value),
    Int(Range, Option<Kind>),
    Float(Kind),
    Bool,
    Member(&'static Pool),
    Lent(Type, Loan),
    Owned(Type),
}

impl Form {
    pub fn of(value: &Val) -> Form {
        match value {
            Val::Dead => Form::Dead,
            Val::Const(constant) => Form::Const(constant.clone()),
            Val::Int(int) => Form::Int(int.range, int.kind.known()),
            &Val::Float(_, kind) => Form::Float(kind),
            Val::Bool(_) => Form::Bool,
            &Val::Member(pool, _) => Form::Member(pool),
            Val::Lent(reference) => Form::Lent(reference.of.clone(), reference.loan),
            Val::Owned(_) | Val::Virtual(_) | Val::At(_) => Form::Owned(value.of()),
        }
    }

    /// A constant's form as one of many values.
    pub fn loosened(self) -> Form {
        match self {
            Form::Const(ref value) if let Some((number, kind)) = value.as_inline() => {
                Form::Int(Range::only(number), Some(kind))
            }
            Form::Const(Value::Float(_, kind)) => Form::Float(kind),
            Form::Const(Value::Bool(_)) => Form::Bool,
            Form::Const(Value::Native(Handle::Pooled(member))) => Form::Member(member.pool),
            Form::Const(value) if value.is_counted() => Form::Owned(Val::Const(value).of()),
            _ => self,
        }
    }

    pub fn join(self, other: Form) -> Form {
        if self == other {
            return self;
        }
        match (self.loosened(), other.loosened()) {
            (left, right) if left == right => left,
            (Form::Int(left, a), Form::Int(right, b)) => Form::Int(left.hull(right), a.filter(|_| a == b)),
            (Form::Lent(left, a), Form::Lent(right, b)) if a == b && left.tag == right.tag => {
                Form::Lent(left.join(&right), a)
            }
            (Form::Lent(left, _) | Form::Owned(left), Form::Lent(right, _) | Form::Owned(right)) => {
                Form::Owned(left.join(&right))
            }
            _ => Form::Owned(Type::ANY),
        }
    }
}

impl PartialEq for Form {
    fn eq(&self, other: &Form) -> bool {
        match (self, other) {
            (Form::Dead, Form::Dead) | (Form::Bool, Form::Bool) => true,
            (Form::Const(left), Form::Const(right)) => left.is_identical(right),
            (Form::Int(left, a), Form::Int(right, b)) => (left, a) == (right, b),
            (Form::Float(left), Form::Float(right)) => left == right,
            (Form::Member(left), Form::Member(right)) => std::ptr::eq(*left, *right),
            (Form::Lent(left, a), Form::Lent(right, b)) => (left, a) == (right, b),
            (Form::Owned(left), Form::Owned(right)) => left == right,
            _ => false,
        }
    }
}

impl Translator<'_> {
    /// Goes on where all these ways lead.
    pub(super) fn merge(&mut self, mut edges: Vec<Edge>) {
        if edges.len() == 1 {
            return self.follow(edges.remove(0));
        }
        let is_same = |edges: &[Edge], slot: Slot| {
            let values = || edges.iter().map(|edge| &edge.state.registers[slot].value);
            values().all(|one| values().all(|other| one.is_same(other)))
        };
        let differing: Vec<Slot> = (0..edges[0].state.registers.len()).filter(|&slot| !is_same(&edges, slot)).collect();
        let exact = |edge| {
            self.follow(edge);
            differing.iter().for_each(|&slot| self.make_exact(slot));
            self.edge()
        };
        let mut edges: Vec<Edge> = edges.into_iter().map(exact).collect();
        let form = |slot: Slot| {
            let forms = edges.iter().map(|edge| Form::of(&edge.state.registers[slot].value));
            (slot, forms.reduce(Form::join).unwrap_or(Form::Dead))
        };
        let forms: Vec<(Slot, Form)> = differing.iter().copied().map(form).collect();
        let (block, mut states) = (self.builder.new_block(), Vec::new());
        for edge in edges.drain(..) {
            self.follow(edge);
            self.jump_in_form(block, &forms);
            states.push(std::mem::take(&mut self.state));
        }
        self.state = states.into_iter().reduce(common).unwrap_or_default();
        self.enter_in_form(block, &forms);
    }

    /// Ends the block with a jump that passes these exact registers in these forms.
    pub(super) fn jump_in_form(&mut self, block: ir::Block, forms: &[(Slot, Form)]) {
        let mut arguments = Vec::new();
        for &(slot, ref form) in forms {
            let value = self.held(slot).clone();
            match form {
                Form::Dead | Form::Const(_) => {}
                Form::Owned(_) => self.send_home(slot),
                Form::Int(range, kind) => {
                    let int = self.integer(&value).expect("the form is an integer's");
                    arguments.push(int.low);
                    arguments.extend((!range.is_word()).then(|| self.high_word(&int)));
                    arguments.extend(kind.is_none().then(|| self.kind_word(int.kind)));
                }
                Form::Float(_) => arguments.extend(self.float(&value).map(|(number, _)| number)),
                Form::Bool => arguments.push(self.truth_byte(&value)),
                Form::Member(_) => arguments.extend(self.member(&value).map(|(_, member)| member)),
                Form::Lent(..) => {
                    let words = self.words(&value);
                    arguments.extend(words.first.into_iter().chain(words.second));
                }
            }
        }
        self.builder.jump(block, &arguments);
    }

    /// Goes on in a block to which `jump_in_form` leads.
    pub(super) fn enter_in_form(&mut self, block: ir::Block, forms: &[(Slot, Form)]) {
        self.builder.block = block;
        for (slot, form) in forms.iter().cloned() {
            let mut parameter = |of| self.builder.function.dfg.append_block_param(block, of);
            self.state.registers[slot] = Register::new(match form {
                Form::Dead => Val::Dead,
                Form::Const(constant) => Val::Const(constant),
                Form::Int(range, kind) => Val::Int(Int {
                    range,
                    low: parameter(I64),
                    high: if range.is_word() { High::Implied } else { High::Word(parameter(I64)) },
                    kind: kind.map_or_else(|| KindOf::Computed(parameter(I64)), KindOf::Known),
                }),
                Form::Float(kind) => Val::Float(parameter(F64), kind),
                Form::Bool => Val::Bool(parameter(I8)),
                Form::Member(pool) => Val::Member(pool, parameter(I64)),
                Form::Lent(of, loan) => {
                    let (address, length) = (parameter(I64), (of.tag == Some(Tag::Tuple)).then(|| parameter(I64)));
                    Val::Lent(Reference { of, address, length, loan })
                }
                Form::Owned(of) => Val::Owned(of),
            });
        }
    }
}

/// What holds on both ways, for the registers that are the same on them.
fn common(mut state: State, other: State) -> State {
    for (own, other) in state.registers.iter_mut().zip(&other.registers) {
        own.is_at_home &= other.is_at_home;
        weaken(&mut own.value, &other.value);
    }
    state.variables.retain_mut(|(address, own)| {
        let same = other.variables.iter().find(|it| it.0 == *address && it.1.is_same(own));
        same.map(|it| weaken(own, &it.1)).is_some()
    });
    state.snapshot.take_if(|own| other.snapshot.is_none_or(|it| !std::rc::Rc::ptr_eq(&it.frames, &own.frames)));
    state
}

/// Forgets what a guard has shown on one way only.
fn weaken(own: &mut Val, other: &Val) {
    match (own, other) {
        (Val::Int(own), Val::Int(other)) => own.range = own.range.hull(other.range),
        (Val::Lent(own), Val::Lent(other)) => own.of = own.of.join(&other.of),
        _ => {}
    }
}
