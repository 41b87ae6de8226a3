//! Which registers an instruction reads and writes, and which will be read again.

use crate::runtime::compile::code::{CURSOR, Code, Instruction, Operand, Register};

pub type Registers = smallvec::SmallVec<[Register; 4]>;

/// What the instruction reads, and what it assigns.
pub fn effects(code: &Code, instruction: &Instruction) -> (Registers, Registers) {
    use Instruction as I;
    let of = |operands: &[Operand]| -> Registers { operands.iter().filter_map(|it| it.as_register()).collect() };
    let run = |first: Register, count: u32| -> Registers { (first..first + count).collect() };
    let (kept, one, none) = (Operand::kept, |register| run(register, 1), Registers::new);
    match *instruction {
        I::Move { to, from } | I::Unary { to, from, .. } | I::Not { to, from } | I::Yield { to, from, .. } => {
            (of(&[from]), one(to))
        }
        I::MakeIterator { to, iterable: from } | I::Attribute { to, object: from, .. } => (of(&[from]), one(to)),
        I::CheckBound { register, .. } | I::EndFinally { link: register } => (one(register), none()),
        I::Unbind { register: to } | I::LoadGlobal { to, .. } | I::LoadName { to, .. } => (none(), one(to)),
        I::RunFinally { link, .. } => (none(), one(link)),
        I::MakeCell { register } | I::ListToTuple { register } | I::LeaveHandler { saved: register } => {
            (one(register), one(register))
        }
        I::LoadCell { to, cell: from, .. } | I::EnterHandler { saved: to, exception: from } => (one(from), one(to)),
        I::StoreCell { cell: into, from } | I::Append { collection: into, from } => (of(&[kept(into), from]), none()),
        I::Extend { collection, from, .. } => (of(&[kept(collection), from]), none()),
        I::StoreGlobal { from, .. } | I::StoreName { from, .. } | I::Return { from } => (of(&[from]), none()),
        I::JumpIf { test: from, .. } | I::DeleteAttribute { object: from, .. } => (of(&[from]), none()),
        I::DeleteGlobal { .. } | I::DeleteName { .. } | I::Jump { .. } | I::Loop { .. } => (none(), none()),
        I::Binary(operation) => (of(&[operation.left, operation.right]), one(operation.to)),
        I::UpdateGlobal(operation) => (of(&[operation.left, operation.right]), of(&[operation.left])),
        I::Compare { to, left, right, .. }
        | I::Item { to, object: left, key: right }
        | I::Format { to, value: left, spec: right, .. }
        | I::MakeClass { to, body: left, bases: right } => (of(&[left, right]), one(to)),
        I::JumpIfCompare { left, right, .. }
        | I::DeleteItem { object: left, key: right }
        | I::SetAttribute { object: left, from: right, .. }
        | I::Raise { exception: left, cause: right } => (of(&[left, right]), none()),
        I::Reraise { exception: first, context: second }
        | I::JumpUnlessMatches { exception: first, class: second, .. } => (of(&[kept(first), second]), none()),
        I::ExitWith { exit, exception } => (of(&[kept(exit), exception]), one(exit)),
        I::StartLoop { cursor, iterable } => (of(&[iterable]), run(cursor, CURSOR)),
        I::StartRange { count, cursor, first } => (run(first, count.into()), run(cursor, CURSOR)),
        I::Next { width, to, cursor, .. } => {
            let positions = (0..width.into()).map(|column: u32| cursor + CURSOR * column + 1);
            (run(cursor, CURSOR * u32::from(width)), (to..to + u32::from(width)).chain(positions).collect())
        }
        I::EndLoop { width, cursor } => {
            (none(), (0..width.into()).map(|column: u32| cursor + CURSOR * column).collect())
        }
        I::SetItem { object, key, from } => (of(&[object, key, from]), none()),
        I::Build { to, first, count, .. } => (run(first, count), one(to)),
        I::StartList { to, cursor } => (run(cursor, CURSOR), one(to)),
        I::Unpack { count, first, from, .. } => (of(&[from]), run(first, count)),
        I::LoadMethod { base, object, .. } => (of(&[object]), run(base, 2)),
        I::Call { count, to, base, .. } => (run(base, 1 + u32::from(count)), one(to)),
        I::CallSpread { to, base } => (run(base, 3), one(to)),
        I::ShowLocals { table } => (code.visible[table as usize].iter().map(|entry| entry.1).collect(), none()),
        I::MakeFunction { has_defaults, to, child, defaults } => {
            let child = &code.children[child as usize];
            let mut inputs = run(defaults, if has_defaults { child.signature.names.len() as u32 } else { 0 });
            inputs.extend_from_slice(&child.captures);
            (inputs, one(to))
        }
        I::YieldFrom { to, iterator } => (of(&[kept(to), kept(iterator)]), one(to)),
        I::EnterWith { to, exit, manager } => (of(&[manager]), of(&[kept(to), kept(exit)])),
    }
}

/// Whether the next instruction can run after this one.
pub fn falls_through(instruction: &Instruction) -> bool {
    use Instruction::{EndFinally, Jump, Loop, Raise, Reraise, Return, RunFinally};
    !matches!(
        instruction,
        Jump { .. }
            | Loop { .. }
            | Return { .. }
            | Raise { .. }
            | Reraise { .. }
            | RunFinally { .. }
            | EndFinally { .. }
    )
}

pub struct Flow {
    words: usize,
    /// For each instruction, a bit for each register that is live before it.
    live: Vec<u64>,
    /// For the head of a loop, the jump back to it.
    loop_ends: Vec<Option<u32>>,
}

impl Flow {
    pub fn of(code: &Code) -> Flow {
        let (count, words) = (code.instructions.len(), code.register_count.div_ceil(64));
        let mut flow = Flow { words, live: vec![0; words * (count + 1)], loop_ends: vec![None; count] };
        let mut returns = Vec::new();
        for (at, instruction) in code.instructions.iter().enumerate() {
            match *instruction {
                Instruction::Loop { target, .. } => flow.loop_ends[target as usize] = Some(at as u32),
                Instruction::RunFinally { link, .. } => returns.push((link, at + 1)),
                _ => {}
            }
        }
        let mut live = vec![0; words];
        while (0..count).rev().filter(|&at| flow.update(code, at, &returns, &mut live)).count() > 0 {}
        flow
    }

    /// Gives whether anything has changed. `returns` has the places to which `finally` blocks come back.
    fn update(&mut self, code: &Code, at: usize, returns: &[(Register, usize)], live: &mut [u64]) -> bool {
        let instruction = &code.instructions[at];
        let (inputs, outputs) = effects(code, instruction);
        let include = |live: &mut [u64], from: usize, killed: &[Register]| {
            for (word, (live, later)) in live.iter_mut().zip(&self.live[from * self.words..]).enumerate() {
                let own = killed.iter().filter(|&&register| register as usize / 64 == word);
                *live |= own.fold(*later, |later, register| later & !(1 << (register % 64)));
            }
        };
        live.fill(0);
        if falls_through(instruction) {
            include(live, at + 1, &outputs);
        }
        match (*instruction, instruction.target()) {
            (Instruction::EndFinally { link }, _) => {
                returns.iter().filter(|it| it.0 == link).for_each(|it| include(live, it.1, &[]))
            }
            (Instruction::Next { .. }, Some(target)) => include(live, target as usize, &[]),
            (_, Some(target)) => include(live, target as usize, &outputs),
            _ => {}
        }
        if let Some(catch) = code.origins[at].1 {
            include(live, catch.target as usize, &[catch.register]);
        }
        inputs.iter().for_each(|register| live[*register as usize / 64] |= 1 << (register % 64));
        let known = &mut self.live[at * self.words..][..self.words];
        known != live && {
            known.copy_from_slice(live);
            true
        }
    }

    pub fn is_live(&self, at: usize, register: Register) -> bool {
        self.live[at * self.words + register as usize / 64] >> (register % 64) & 1 == 1
    }

    pub fn loop_end(&self, head: usize) -> Option<usize> {
        self.loop_ends[head].map(|end| end as usize)
    }
}
