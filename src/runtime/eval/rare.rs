//! The instructions that gain nothing from being inline in the main loop.

use std::cell::RefCell;
use std::rc::Rc;

use super::frame::Registers;
use super::perform::Scope;
use super::{build, context, exceptions, loops};
use crate::runtime::compile::code::{CURSOR, Instruction, Operand};
use crate::runtime::value::Cell;
use crate::runtime::{Result, Value, errands};

#[inline(never)]
pub fn rare(instruction: &Instruction, registers: &mut Registers, scope: &Scope) -> Result<()> {
    use Instruction as I;
    let Scope { code, globals, namespace } = *scope;
    let (name, global) = (|index: u32| &code.names[index as usize], |index: u32| &code.globals[index as usize]);
    let variables = namespace.unwrap_or(globals);
    let (to, value) = match *instruction {
        I::Unbind { register } => (register, Value::Unbound),
        I::MakeCell { register } => {
            (register, Value::Cell(Rc::new(Cell(RefCell::new(std::mem::take(registers.slot(register)))))))
        }
        I::StoreCell { cell, from } => {
            if let (value, holder @ Value::Cell(cell)) = (registers.take(from), &*registers.slot(cell)) {
                let may_close_cycle = value.may_close_cycle();
                cell.0.replace(value);
                Registers::note_store(holder, may_close_cycle);
            }
            return Ok(());
        }
        I::DeleteGlobal { global: index } => return global(index).delete(globals).and_then(|()| errands::run()),
        I::LoadName { to, global: index } => match variables.get_text(&global(index).name) {
            Some(value) => (to, value),
            None => return global(index).load(globals, registers.slot(to)),
        },
        I::StoreName { global: index, from } => {
            return variables.set(global(index).name.clone().into(), registers.take(from));
        }
        I::DeleteName { global: index } => return global(index).delete(variables),

        I::Unary { op, to, from } => (to, registers.get(from).unary(op)?),
        I::Not { to, from } => (to, (!registers.get(from).truth()?).into()),
        I::Compare { op, to, left, right } => match (registers.get(left), registers.get(right)) {
            (left @ (Value::Int(..) | Value::Native(_)), right @ (Value::Int(..) | Value::Native(_))) => {
                (to, left.test(op, right)?.into())
            }
            (left, right) => (to, left.compare(op, right)?),
        },

        I::DeleteItem { object, key } => return registers.get(object).set_item(registers.get(key), None),
        I::DeleteAttribute { object, name: index } => return registers.get(object).set_attribute(name(index), None),

        I::Build { collection, to, first, count } => {
            (to, build::collect(collection, registers.run(first, count as usize))?)
        }
        I::StartList { to, cursor } => {
            (to, Value::list(Vec::with_capacity(loops::expected_items(registers.run(cursor, CURSOR as usize)))))
        }
        I::Extend { collection, from, keywords } => {
            let items = registers.take(from);
            return build::extend(registers.slot(collection), &items, keywords);
        }
        I::ListToTuple { register } => (register, Value::tuple(registers.slot(register).to_vec()?)),
        I::Unpack { starred, before, count, first, from } => {
            let value = registers.take(from);
            return build::unpack(&value, registers.run(first, count as usize), starred.then_some(before.into()));
        }
        I::Format { conversion, to, value, spec } => {
            (to, build::format_field(registers.get(value), conversion, registers.get(spec))?)
        }

        I::CallSpread { to, base } => {
            let [callee, positional, keywords] = [0, 1, 2].map(|offset| std::mem::take(registers.slot(base + offset)));
            let result = match positional {
                // Nothing else holds the list that the compiler has gathered.
                Value::List(list) if keywords.is_none() && Rc::strong_count(&list) == 1 => callee.call(&list.take()),
                _ => build::call_spread(&callee, &positional, &keywords),
            };
            (to, result?)
        }
        I::ShowLocals { table } => {
            let visible = &code.visible[table as usize];
            let is_function = code.name.is_some() && namespace.is_none();
            let only_class_cell = namespace.is_some() && visible.iter().all(|(name, _)| name.as_str() == "__class__");
            context::show_locals(match only_class_cell || visible.is_empty() && !is_function {
                true => namespace.cloned(),
                false => Some(build::locals(visible, registers.slots, namespace)),
            });
            return Ok(());
        }
        I::MakeFunction { has_defaults, to, child, defaults } => (
            to,
            build::function(&code.children[child as usize], globals, registers.slots, has_defaults.then_some(defaults)),
        ),
        I::MakeClass { to, body, bases } => (to, build::class(registers.get(body), registers.get(bases))?),
        I::MakeIterator { to, iterable } => (to, registers.get(iterable).iterate()?.into_value("iterator")),

        I::Raise { exception, cause } => return Err(exceptions::raise(registers.get(exception), registers.get(cause))),
        I::Reraise { exception, context } => {
            return Err(exceptions::reraise(registers.get(Operand::kept(exception)), registers.get(context)));
        }
        I::EnterHandler { saved, exception } => (saved, exceptions::enter_handler(registers.slot(exception))),
        I::LeaveHandler { saved } => {
            context::replace_handled(std::mem::take(registers.slot(saved)));
            return Ok(());
        }
        I::EnterWith { to, exit, manager } => {
            let (method, entered) = exceptions::enter_with(&registers.take(manager))?;
            registers.set(exit, method);
            (to, entered)
        }
        I::ExitWith { exit, exception } => {
            return exceptions::exit_with(&std::mem::take(registers.slot(exit)), registers.get(exception));
        }
        _ => unreachable!("`step` and `perform` run the other instructions themselves"),
    };
    registers.set(to, value);
    Ok(())
}
