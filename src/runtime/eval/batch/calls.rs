//! Calls in a batch. The lanes go through a script's function together.

use super::column::Column;
use super::intrinsics::Intrinsic;
use super::lanes::Group;
use super::lookups::item;
use super::machine::{Activation, Batch};
use super::variables::Variable;
use crate::runtime::compile::code::{AttributeSite, Instruction, Operand, Register};
use crate::runtime::{Function, Value};

const DEEPEST: usize = 8;

impl Batch<'_> {
    /// Runs the `Call` at `at`.
    pub fn call(
        &mut self,
        frame: &mut Activation,
        at: usize,
        base: Register,
        count: usize,
        group: &mut Group,
    ) -> Option<Column> {
        let columns = self.read_all(frame, base, count + 1, group)?;
        let (callee, arguments) = columns.split_first()?;
        match (callee.same()?, arguments) {
            (Value::Function(function), _) => self.call_function(function, arguments, frame.depth + 1, group),
            (Value::Native(object), [key]) if object.table().is_some() => item(callee, key, group, &mut self.effects),
            (callee, _) => match Intrinsic::of(callee)? {
                Intrinsic::Walk => self.start_walk(frame, at, callee, arguments),
                intrinsic => intrinsic.call(callee, arguments, group, &mut self.effects),
            },
        }
    }

    fn call_function(
        &mut self,
        function: &Function,
        arguments: &[Column],
        depth: usize,
        group: &mut Group,
    ) -> Option<Column> {
        let (code, signature) = (&function.code, &function.code.signature);
        let is_plain = !code.is_generator && signature.registers() == signature.names.len();
        (is_plain && arguments.len() <= signature.positional && depth <= DEEPEST).then_some(())?;
        let mut registers: Vec<_> = std::iter::repeat_with(Variable::default).take(code.register_count).collect();
        for (index, register) in registers.iter_mut().enumerate().take(signature.names.len() + function.captured.len())
        {
            let value = match index.checked_sub(signature.names.len()) {
                Some(cell) => function.captured.get(cell),
                None => function.defaults.get(index).filter(|default| !matches!(default, Value::Unbound)),
            };
            register.write(group.lanes, arguments.get(index).cloned().or_else(|| value.cloned().map(Column::Same))?);
        }
        let mut frame = Activation::new(function, Some(registers), depth);
        self.run(&mut frame, 0..code.instructions.len(), group.lanes);
        *group = group.only(self.alive);
        frame.result.read(&Value::None, group)
    }

    /// An iterator has a state that lanes cannot share, so it may only go straight into a loop, which starts here.
    fn start_walk(
        &mut self,
        frame: &mut Activation,
        at: usize,
        callee: &Value,
        arguments: &[Column],
    ) -> Option<Column> {
        let [Instruction::Call { to, .. }, later @ ..] = &frame.function.code.instructions[at..] else { return None };
        // A fold or a comprehension sets up its result in between.
        let is_set_up =
            |it: &&Instruction| matches!(it, Instruction::Move { .. } | Instruction::Build { count: 0, .. });
        let &Instruction::StartLoop { slot, iterable } = later.iter().find(|it| !is_set_up(it))? else { return None };
        (iterable == Operand::temporary(*to)).then_some(())?;
        let sequences: Option<Vec<Value>> = arguments.iter().map(|it| self.walkable(it).cloned()).collect();
        let Value::Iterator(mut iterator) = callee.call(&sequences?).ok()? else { return None };
        frame.walks[slot as usize] = std::rc::Rc::get_mut(&mut iterator)?.take_walk();
        Some(Column::Elsewhere)
    }
}

/// The method that the first lane finds. An intrinsic checks the receivers of the others itself.
pub fn method_of(receiver: &Column, site: &AttributeSite, group: Group) -> Option<Value> {
    let sample = match receiver {
        Column::Same(Value::Instance(instance)) => return site.plain_method(instance),
        Column::Binary(_) => "".into(),
        _ => receiver.value(group.first()?)?,
    };
    let is_builtin =
        sample.is_integer() || matches!(sample, Value::Str(_) | Value::List(_) | Value::Set(_) | Value::Dict(_));
    let mut window = [Value::None, is_builtin.then_some(sample)?];
    site.load_method(&mut window).ok()?;
    let [method, receiver] = window;
    (!matches!(receiver, Value::Unbound)).then_some(method)
}
