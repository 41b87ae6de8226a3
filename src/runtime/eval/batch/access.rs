//! How the instructions of a batch read and write registers, cells and globals.

use super::column::Column;
use super::lanes::Group;
use super::machine::{Activation, Batch, Flow, ONWARDS};
use super::variables::{Lasting, Place};
use crate::runtime::Value;
use crate::runtime::compile::code::{Operand, Register};

impl Activation<'_> {
    /// `None` unless the variable exists.
    pub fn global_place(&self, global: u32) -> Option<Place> {
        let globals = &self.function.globals;
        Some(Place::Global(globals.clone(), self.function.code.globals[global as usize].locate(globals)?))
    }
}

impl Batch<'_> {
    /// Uses a lasting variable, and cuts the lanes that this has shown to be misled.
    pub fn access<T>(&mut self, place: Place, action: impl FnOnce(&mut Lasting) -> T) -> T {
        let variable = Lasting::find(&mut self.lasting, place, self.slots);
        let (result, misled) = (action(variable), variable.misled());
        self.cut(misled);
        result
    }

    pub fn assign(&mut self, place: Place, column: Column, group: Group) -> Option<Flow> {
        self.access(place, |lasting| lasting.variable.write(group.lanes, column));
        Some(ONWARDS)
    }

    pub fn read(&mut self, frame: &mut Activation, operand: Operand, group: &mut Group) -> Option<Column> {
        let (code, register) = (&frame.function.code, operand.register());
        match &mut frame.registers {
            _ if !code.is_register(operand) => Some(Column::Same(code.constants[operand.constant_index()].clone())),
            Some(registers) => registers[register as usize].read(&Value::Unbound, group),
            None => self.access(Place::Register(register), |lasting| lasting.read(group)),
        }
    }

    pub fn read_all(
        &mut self,
        frame: &mut Activation,
        first: Register,
        count: usize,
        group: &mut Group,
    ) -> Option<Vec<Column>> {
        (first..).take(count).map(|register| self.read(frame, Operand::kept(register), group)).collect()
    }

    pub fn write(&mut self, frame: &mut Activation, to: Register, column: Column, group: Group) -> Option<Flow> {
        let Some(registers) = &mut frame.registers else { return self.assign(Place::Register(to), column, group) };
        registers[to as usize].write(group.lanes, column);
        Some(ONWARDS)
    }

    pub fn write_all(
        &mut self,
        frame: &mut Activation,
        first: Register,
        columns: &[Column],
        group: Group,
    ) -> Option<Flow> {
        columns.iter().zip(first..).try_fold(ONWARDS, |_, (column, to)| self.write(frame, to, column.clone(), group))
    }

    pub fn check_bound(&mut self, frame: &Activation, register: Register, group: &mut Group) {
        group.lanes &= match &frame.registers {
            Some(registers) => registers[register as usize].assigned(),
            None => self.access(Place::Register(register), |lasting| lasting.bound()),
        };
    }

    /// The cell in a register, unless it belongs to a call in this batch.
    pub fn shared_cell(&mut self, frame: &mut Activation, register: Register, group: &mut Group) -> Option<Place> {
        match self.read(frame, Operand::kept(register), group)? {
            Column::Same(Value::Cell(cell)) => Some(Place::Cell(cell)),
            _ => None,
        }
    }

    pub fn load_global(
        &mut self,
        frame: &Activation,
        global: u32,
        for_update: bool,
        group: &mut Group,
    ) -> Option<Column> {
        let Some(place) = frame.global_place(global) else {
            let function = frame.function;
            return function.code.globals[global as usize]
                .known_predefined(&function.globals)
                .cloned()
                .map(Column::Same);
        };
        self.access(place, |lasting| match lasting.variable.assigned() & group.lanes {
            0 if for_update => lasting.begin_update(group.lanes).map(|()| Column::Elsewhere),
            _ => lasting.read(group),
        })
    }
}
