//! Instructions that machine code leaves to the evaluator's own code.

use cranelift_codegen::ir;
use cranelift_codegen::ir::condcodes::IntCC;

use super::Translator;
use super::state::{Register, Type, Val};
use crate::runtime::compile::code::{self, CURSOR, Instruction};
use crate::runtime::jit::exits::Cause;
use crate::runtime::jit::flow;
use crate::runtime::jit::helpers::{self, FAILED, JUMPED, Site};
use crate::runtime::value::Tag;

impl Translator<'_> {
    /// For the running instruction, which may run any script code.
    pub(super) fn generally(&mut self) {
        self.perform(false);
    }

    /// For one that, on the types it has here, runs no script code and frees nothing but its own temporaries.
    pub(super) fn quietly(&mut self) {
        self.perform(true);
    }

    fn perform(&mut self, is_quiet: bool) {
        let (code, at) = (self.frame().code.clone(), self.frame().at);
        let instruction = code.instructions[at];
        let (inputs, mut outputs) = flow::effects(&code, &instruction);
        if let Instruction::Next { width: 1, cursor, .. } = instruction
            && matches!(self.held(self.slot(cursor)).tag(), Some(Tag::Generator | Tag::Iterator))
        {
            // An iterator has no use for its position.
            outputs.truncate(1);
        }
        self.send_all_home(&inputs);
        let status = self.run_helper(&inputs, &outputs, is_quiet, None);
        let Some(target) = instruction.target() else { return self.proceed() };
        let jumped = self.builder.and(status, JUMPED);
        let jumped = Val::Bool(self.builder.compare(IntCC::NotEqual, jumped, 0));
        for (edge, has_jumped) in self.fork(&jumped).into_iter().flatten().zip([true, false]) {
            self.follow(edge);
            if !has_jumped {
                self.proceed();
                continue;
            }
            if let Instruction::Next { width, cursor, .. } = instruction {
                // The sources have been let go of.
                let sources: Vec<_> =
                    (0..width.into()).map(|column: u32| self.slot(cursor + CURSOR * column)).collect();
                sources.iter().for_each(|&slot| self.state.registers[slot] = Register::new(Val::Dead));
                self.state.fresh.clear();
            }
            self.goto(target as usize);
        }
    }

    fn send_all_home(&mut self, registers: &[code::Register]) {
        registers.iter().for_each(|&register| self.make_exact(self.slot(register)));
        registers.iter().for_each(|&register| self.send_home(self.slot(register)));
    }

    /// Has a helper do the instruction's work, and gives its status. A call passes its callee and its arguments apart
    /// from the registers; the flag tells whether they have been put in the order of the parameters.
    pub(super) fn run_helper(
        &mut self,
        inputs: &[code::Register],
        outputs: &[code::Register],
        is_quiet: bool,
        call: Option<(&[Val], bool)>,
    ) -> ir::Value {
        let (code, at) = (self.frame().code.clone(), self.frame().at);
        let instruction = code.instructions[at];
        // After an exception or at the end of a loop, an output still has its old value.
        let is_needed = |register: &code::Register| {
            let ways = code.origins[at].1.map(|catch| catch.target).into_iter().chain(instruction.target());
            ways.into_iter().any(|target| self.frame().flow().is_live(target as usize, *register))
        };
        let kept: flow::Registers = outputs.iter().copied().filter(is_needed).collect();
        self.send_all_home(&kept);
        let cursors = if let Instruction::Next { .. } = instruction { inputs } else { &[] };
        let changed: Vec<_> = outputs
            .iter()
            .chain(inputs.iter().filter(|it| self.is_spent(**it)))
            .chain(cursors)
            .map(|&register| self.slot(register))
            .collect();
        for &register in outputs.iter().filter(|register| !inputs.contains(register) && !kept.contains(register)) {
            if !matches!(self.held(self.slot(register)), Val::Owned(_)) {
                self.release(self.slot(register));
            }
        }
        if call.is_some() {
            // The callee borrows these from whatever lends them, which stays until the call is over.
            let is_steady = |value: &Val| !matches!(value, Val::Owned(_)) && !value.has_loan(&|loan| loan.is_volatile);
            for &register in inputs.iter().filter(|register| !kept.contains(register)) {
                if is_steady(self.held(self.slot(register))) {
                    self.release(self.slot(register));
                }
            }
        }
        self.end_loans(&|loan| loan.is_volatile && !is_quiet || loan.root.is_some_and(|root| changed.contains(&root)));
        let is_owned = |register: &&code::Register| matches!(self.held(self.slot(**register)), Val::Owned(_));
        let spent: Vec<_> =
            inputs.iter().filter(is_owned).chain(outputs).copied().filter(|it| self.is_spent(*it)).collect();
        let site = Site {
            code: std::rc::Rc::as_ptr(&code),
            globals: std::rc::Rc::as_ptr(&self.frame().globals),
            at,
            depth: self.frames.len() - 1,
            spent: spent.clone(),
            arguments: call.map_or((0, false), |(values, is_bound)| (values.len() - 1, is_bound)),
            is_valid: (!is_quiet).then(|| self.is_valid.clone()),
        };
        for &register in outputs {
            let slot = self.slot(register);
            self.home(slot);
            self.state.registers[slot] = Register::new(Val::Owned(Type::ANY));
        }
        let (site, homes) = (self.keep(site), self.frame_homes());
        let status = match call {
            Some((values, _)) => {
                let helper =
                    if values[0].tag() == Some(Tag::Function) { helpers::call_function } else { helpers::call };
                let values = self.lay_out(values);
                self.builder.call(helper as *const (), &[site, homes, values])
            }
            None => {
                let helper = match instruction {
                    Instruction::Binary(_) => helpers::operate,
                    Instruction::Next { .. } => helpers::advance,
                    _ => helpers::perform,
                };
                self.builder.call(helper as *const (), &[site, homes])
            }
        };
        self.state.snapshot = None;
        let has_failed = self.builder.is(status, FAILED);
        let failed = self.builder.expect(has_failed, false);
        self.leave_from(failed, Cause::Error);
        for &register in &spent {
            let slot = self.slot(register);
            self.state.registers[slot] = Register::new(Val::Dead);
        }
        if !is_quiet {
            self.forget_shapes(|_| true);
            self.state.variables.clear();
            self.state.status = Some(status);
        }
        if self.frame().profile().distrust(at) < 2 {
            self.state.fresh =
                outputs.iter().map(|&register| (self.slot(register), self.observed_output(register))).collect();
        }
        status
    }

    /// Whether it is a temporary that nothing reads after the running instruction.
    fn is_spent(&self, register: code::Register) -> bool {
        let frame = self.frame();
        let ways =
            frame.code.instructions[frame.at].target().map(|target| target as usize).into_iter().chain([frame.at + 1]);
        self.is_temporary(register) && ways.into_iter().all(|at| !frame.flow().is_live(at, register))
    }

    fn frame_homes(&mut self) -> ir::Value {
        let (first, count) = (self.frame().first, self.frame().code.register_count);
        // The helper sees them all as one slice.
        self.home(first + count.max(1) - 1);
        let home = self.home(first);
        self.builder.pointer_to(home)
    }
}
