//! Loops. The forms at a loop's head are guessed from its start, and where the way back does not fit them, the whole
//! translation is repeated with a hint.

use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{InstBuilder, MemFlagsData, TrapCode};
use rustc_hash::FxHashMap;

use super::Translator;
use super::merge::Form;
use super::state::{Edge, Register, Slot, Val};
use crate::control;
use crate::runtime::compile::code::Instruction;
use crate::runtime::jit::exits::Cause;
use crate::runtime::jit::flow;

const LONGEST_PEELED: usize = 80;

#[derive(Default)]
pub struct Hints {
    /// By the path of the call, and the head.
    loops: FxHashMap<(Vec<usize>, usize), Hint>,
    pub have_changed: bool,
}

#[derive(Clone, Default)]
pub struct Hint {
    forms: FxHashMap<Slot, Form>,
    /// Whether the first round is translated apart, as for a sum of floats that starts from the integer 0.
    is_peeled: bool,
    /// To be unrolled.
    pub is_too_long: bool,
}

pub struct OpenLoop {
    pub head: usize,
    /// Whether it ends too soon to need a look at the alarm.
    pub is_short: bool,
    ways_back: Vec<Edge>,
}

/// The form of a variable that changes from round to round.
fn widened(form: Form) -> Form {
    match form.loosened() {
        Form::Int(range, kind) => Form::Int(range.widened(), kind),
        Form::Lent(of, _) => Form::Owned(of),
        other => other,
    }
}

impl Translator<'_> {
    /// For the loop at whose head the code stands.
    pub(super) fn hint(&self) -> Hint {
        self.hints.loops.get(&(self.frame().path.clone(), self.frame().at)).cloned().unwrap_or_default()
    }

    /// The translation will be repeated.
    pub(super) fn hint_mut(&mut self) -> &mut Hint {
        let key = (self.frame().path.clone(), self.frame().at);
        self.hints.have_changed = true;
        self.hints.loops.entry(key).or_default()
    }

    pub(super) fn translate_loop(&mut self, end: usize) {
        let (head, code, hint) = (self.frame().at, self.frame().code.clone(), self.hint());
        if self.unroll(end) || hint.is_peeled && !self.translate_round(head, end) {
            return;
        }
        let mut is_assigned = vec![false; self.state.registers.len()];
        let counts = |at: usize| {
            self.frame().profile().runs(at) > 0 && !matches!(code.instructions[at], Instruction::EndLoop { .. })
        };
        for at in (head..end).filter(|&at| counts(at)) {
            flow::effects(&code, &code.instructions[at])
                .1
                .iter()
                .for_each(|&register| is_assigned[self.slot(register)] = true);
        }
        let own = self.frame().first..self.state.registers.len();
        own.clone().for_each(|slot| self.make_exact(slot));
        own.for_each(|slot| self.make_real(slot));
        let form = |slot: Slot| {
            let form = Form::of(self.held(slot));
            match hint.forms.get(&slot) {
                Some(hinted) if is_assigned[slot] => Some((slot, widened(form.join(hinted.clone())))),
                Some(hinted) if !self.held(slot).is_plain() && !matches!(self.held(slot), Val::Int(_) | Val::Dead) => {
                    Some((slot, form.join(hinted.clone())))
                }
                _ => is_assigned[slot].then(|| (slot, widened(form))),
            }
        };
        let forms: Vec<(Slot, Form)> = (0..is_assigned.len()).filter_map(form).collect();
        let block = self.builder.new_block();
        self.jump_in_form(block, &forms);
        self.enter_in_form(block, &forms);
        (self.state.variables, self.state.snapshot) = (Vec::new(), None);
        let at_head = self.state.registers.clone();
        if !self.translate_round(head, end) {
            return;
        }
        forms.iter().for_each(|&(slot, _)| self.make_exact(slot));
        let misfits = self.misfits(&at_head, &is_assigned);
        if misfits.is_empty() {
            return self.jump_in_form(block, &forms);
        }
        let changes_type = |(slot, _): &(Slot, Form)| {
            matches!(at_head[*slot].value, Val::Int(_) | Val::Const(_))
                && matches!(widened(Form::of(self.held(*slot))), Form::Int(..) | Form::Float(_) | Form::Member(_))
                && at_head[*slot].value.tag() != self.held(*slot).tag()
        };
        let should_peel = !hint.is_peeled && end - head <= LONGEST_PEELED && misfits.iter().any(changes_type);
        let hint = self.hint_mut();
        if should_peel {
            (hint.forms, hint.is_peeled) = (FxHashMap::default(), true);
        } else {
            hint.forms.extend(misfits);
        }
        self.builder.ins().trap(TrapCode::unwrap_user(1));
    }

    /// Gives whether a way leads back to the head, and goes on there.
    pub(super) fn translate_round(&mut self, head: usize, end: usize) -> bool {
        self.frame_mut().loops.push(OpenLoop { head, is_short: false, ways_back: Vec::new() });
        self.instruction();
        self.run(end);
        self.frame_mut().at = head;
        let ways_back = self.frame_mut().loops.pop().map(|open| open.ways_back).unwrap_or_default();
        !ways_back.is_empty() && {
            self.merge(ways_back);
            true
        }
    }

    /// The registers that are not as the head has them, with forms that would suit both.
    fn misfits(&self, at_head: &[Register], is_assigned: &[bool]) -> Vec<(Slot, Form)> {
        let misfit = |(slot, before): (Slot, &Register)| {
            let (wanted, found) = (Form::of(&before.value), Form::of(self.held(slot)));
            let joined = match (&before.value, self.held(slot)) {
                _ if is_assigned[slot] => widened(wanted.clone().join(found)),
                (Val::Virtual(_), Val::Owned(_)) => return Some((slot, found)),
                // Otherwise the value from before the loop is still good.
                (_, Val::Owned(_) | Val::Lent(_)) => wanted.clone().join(found),
                _ => return None,
            };
            (joined != wanted).then_some((slot, joined))
        };
        at_head.iter().enumerate().filter_map(misfit).collect()
    }

    /// The running `Next` has so many rounds at most.
    pub(super) fn note_rounds(&mut self, rounds: i128) {
        let frame = self.frame();
        let body = &frame.code.instructions[frame.at..frame.flow().loop_end(frame.at).unwrap_or(frame.at)];
        let is_short =
            rounds <= 256 && self.frames.len() < 3 && !body.iter().any(|it| matches!(it, Instruction::Loop { .. }));
        self.frame_mut().loops.last_mut().into_iter().for_each(|open| open.is_short = is_short);
    }

    pub(super) fn jump_back(&mut self, head: usize) {
        // A generator goes on in the middle of a round, before its loop has been translated.
        let Some(open) = self.frame().loops.last().filter(|open| open.head == head) else { return self.goto(head) };
        if !open.is_short {
            let alarm = self.builder.address(control::alarm_address());
            let is_ringing = self.builder.ins().atomic_load(I64, MemFlagsData::trusted(), alarm);
            let ringing = self.builder.expect(is_ringing, false);
            self.leave_from(ringing, Cause::Planned);
        }
        let edge = self.edge();
        self.frame_mut().loops.last_mut().expect("the loop is open").ways_back.push(edge);
    }
}
