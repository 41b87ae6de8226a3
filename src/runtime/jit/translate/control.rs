//! The order in which instructions are translated, and the ways from one to the next.

use cranelift_codegen::ir::InstBuilder;

use super::state::{Edge, Val};
use super::{MOST_INSTRUCTIONS, Translator};
use crate::runtime::Value;
use crate::runtime::jit::exits::Cause;
use crate::runtime::jit::helpers::STALE;
use crate::runtime::jit::hotspots::Start;

impl Translator<'_> {
    /// Translates the waiting instructions up to `last`, lowest first, so that all ways to one are known by then.
    pub(super) fn run(&mut self, last: usize) {
        while self.instruction_count <= MOST_INSTRUCTIONS
            && let Some(waiting) = self.frame_mut().pending.first_entry().filter(|it| *it.key() <= last)
        {
            let (at, edges) = waiting.remove_entry();
            self.frame_mut().at = at;
            self.merge(edges);
            match self.frame().flow().loop_end(at) {
                Some(end) => self.translate_loop(end),
                None => self.instruction(),
            }
        }
    }

    pub(super) fn edge(&mut self) -> Edge {
        Edge { block: self.builder.block, state: std::mem::take(&mut self.state) }
    }

    pub(super) fn follow(&mut self, edge: Edge) {
        (self.builder.block, self.state) = (edge.block, edge.state);
    }

    /// Ends the running instruction, which goes on with the next.
    pub(super) fn proceed(&mut self) {
        self.goto(self.frame().at + 1);
    }

    /// Ends the running instruction by assigning a register.
    pub(super) fn finish(&mut self, register: u32, value: Val) {
        self.set(self.slot(register), value);
        self.proceed();
    }

    pub(super) fn goto(&mut self, target: usize) {
        let from = std::mem::replace(&mut self.frame_mut().at, target);
        self.forget_dead(target);
        let is_outside = matches!(self.entry.start, Start::Loop(end) if !(self.entry.at..=end).contains(&target));
        if is_outside && self.frames.len() == 1 {
            self.leave(Cause::Planned);
        } else if self.frame().profile().runs(target) == 0 {
            self.leave(Cause::News);
        } else {
            self.settle();
            let edge = self.edge();
            self.frame_mut().pending.entry(target).or_default().push(edge);
        }
        self.frame_mut().at = from;
    }

    /// What is left to do between two instructions.
    fn settle(&mut self) {
        if let Some(status) = self.state.status.take() {
            let is_stale = self.builder.and(status, STALE);
            let stale = self.builder.expect(is_stale, false);
            self.leave_from(stale, Cause::Planned);
        }
        let (first, at) = (self.frame().first, self.frame().at);
        for (slot, observed) in std::mem::take(&mut self.state.fresh) {
            if self.frame().flow().is_live(at, (slot - first) as u32) {
                self.refine(slot, &observed);
            }
        }
        for register in self.frame().code.variable_count as u32..self.frame().code.register_count as u32 {
            if matches!(self.held(self.slot(register)), Val::Owned(_)) && !self.frame().flow().is_live(at, register) {
                self.release(self.slot(register));
            }
        }
    }

    /// The ways on which a truth value is true and false, where there are such.
    pub(super) fn fork(&mut self, truth: &Val) -> [Option<Edge>; 2] {
        let &Val::Bool(condition) = truth else {
            let edge = Some(self.edge());
            return if matches!(truth, Val::Const(Value::Bool(true))) { [edge, None] } else { [None, edge] };
        };
        let [then, otherwise] = [(); 2].map(|()| self.builder.new_block());
        self.builder.ins().brif(condition, then, &[], otherwise, &[]);
        [then, otherwise].map(|block| Some(Edge { block, state: self.state.clone() }))
    }

    /// Ends the running instruction with a jump, if the truth value is `when`.
    pub(super) fn branch(&mut self, truth: &Val, when: bool, target: u32) {
        for (edge, holds) in self.fork(truth).into_iter().zip([true, false]) {
            if let Some(edge) = edge {
                self.follow(edge);
                if holds == when { self.goto(target as usize) } else { self.proceed() }
            }
        }
    }
}
