//! Variables during a batch, and the rule that keeps a round from missing what an earlier one assigned.

use std::rc::Rc;

use smallvec::SmallVec;

use super::column::{Column, as_member};
use super::lanes::{Group, Lanes, before_first, each, for_each};
use crate::runtime::compile::code::Register;
use crate::runtime::value::Cell;
use crate::runtime::{BinaryOp, Dict, Kind, Value};

/// What the lanes have assigned. The pieces are disjoint, and are merged only when they are read together.
#[derive(Default)]
pub struct Variable {
    pieces: SmallVec<[(Lanes, Column); 1]>,
}

impl Variable {
    pub fn assigned(&self) -> Lanes {
        self.pieces.iter().map(|(lanes, _)| lanes).sum()
    }

    pub fn write(&mut self, lanes: Lanes, column: Column) {
        match self.pieces.as_mut_slice() {
            [only] if only.0 & !lanes == 0 => *only = (lanes, column),
            _ => {
                self.forget(lanes);
                self.pieces.push((lanes, column));
            }
        }
    }

    pub fn forget(&mut self, lanes: Lanes) {
        self.pieces.retain(|piece| {
            piece.0 &= !lanes;
            piece.0 != 0
        });
    }

    /// Lanes that have assigned nothing get `otherwise`.
    pub fn read(&mut self, otherwise: &Value, group: &mut Group) -> Option<Column> {
        (group.lanes != 0).then_some(())?;
        if let Some((_, column)) = self.pieces.iter().find(|(lanes, _)| group.lanes & !lanes == 0) {
            return Some(column.clone());
        }
        let (unassigned, otherwise) = (group.lanes & !self.assigned(), Column::Same(otherwise.clone()));
        if unassigned == group.lanes {
            return Some(otherwise);
        }
        let pieces = self.pieces.iter().map(|(lanes, column)| (lanes & group.lanes, column));
        let pieces: Vec<_> = pieces.chain([(unassigned, &otherwise)]).filter(|piece| piece.0 != 0).collect();
        let merged = Column::merge(&pieces, group)?;
        if unassigned == 0 {
            self.write(group.lanes, merged.clone());
        }
        Some(merged)
    }

    /// What the last of these lanes to assign it left there.
    fn last_value(&self, lanes: Lanes) -> Option<Value> {
        let (own, column) = self.pieces.iter().max_by_key(|(own, _)| own & lanes)?;
        column.value((own & lanes).checked_ilog2()? as usize)
    }
}

/// Where a variable lives that outlasts a round.
pub enum Place {
    Register(Register),
    Global(Rc<Dict>, usize),
    Cell(Rc<Cell>),
}

impl Place {
    fn is(&self, other: &Place) -> bool {
        match (self, other) {
            (Place::Register(this), Place::Register(other)) => this == other,
            (Place::Global(dict, this), Place::Global(others, other)) => this == other && Rc::ptr_eq(dict, others),
            (Place::Cell(this), Place::Cell(other)) => Rc::ptr_eq(this, other),
            _ => false,
        }
    }

    pub fn assign(&self, value: Value, slots: &mut [Value]) {
        match self {
            Place::Register(register) => slots[*register as usize] = value,
            Place::Global(dict, index) => dict.write_at(*index, |slot| *slot = value),
            Place::Cell(cell) => drop(cell.0.replace(value)),
        }
    }
}

/// A variable that outlasts a round.
pub struct Lasting {
    place: Place,
    before: Value,
    pub variable: Variable,
    /// The lanes that have read `before`.
    inherited: Lanes,
    /// What lanes have added to it without reading it, by one operator whose order does not matter.
    total: Option<(BinaryOp, Vec<(Lanes, Column)>)>,
    added: Lanes,
    /// The lanes that are between the two ends of `variable op= …`.
    updating: Lanes,
}

impl Lasting {
    pub fn find<'a>(known: &'a mut Vec<Lasting>, place: Place, slots: &[Value]) -> &'a mut Lasting {
        let index = known.iter().position(|it| it.place.is(&place)).unwrap_or_else(|| {
            let before = match &place {
                Place::Register(register) => slots[*register as usize].clone(),
                Place::Global(dict, index) => dict.value_at(*index).clone(),
                Place::Cell(cell) => cell.0.borrow().clone(),
            };
            let variable = Variable::default();
            known.push(Lasting { place, before, variable, inherited: 0, total: None, added: 0, updating: 0 });
            known.len() - 1
        });
        &mut known[index]
    }

    /// The lanes in which it has a value. Asking is no read: no batch takes a value away.
    pub fn bound(&self) -> Lanes {
        if matches!(self.before, Value::Unbound) { self.variable.assigned() } else { Lanes::MAX }
    }

    pub fn read(&mut self, group: &mut Group) -> Option<Column> {
        self.inherited |= group.lanes & !self.variable.assigned();
        self.variable.read(&self.before, group)
    }

    pub fn read_bound(&mut self, group: &mut Group) -> Option<Column> {
        group.lanes &= self.bound();
        self.read(group)
    }

    /// `None` inside another update, which would overwrite this one and not add to it.
    pub fn begin_update(&mut self, lanes: Lanes) -> Option<()> {
        (self.updating & lanes == 0).then(|| self.updating |= lanes)
    }

    pub fn add(&mut self, op: BinaryOp, lanes: Lanes, column: Column) -> Option<()> {
        self.updating &= !lanes;
        let (known, terms) = self.total.get_or_insert((op, Vec::new()));
        (*known == op && lanes & self.variable.assigned() == 0).then(|| {
            terms.push((lanes, column));
            self.added |= lanes;
        })
    }

    /// The lanes whose view of the variable is not what they would have had, one round after another.
    pub fn misled(&self) -> Lanes {
        let (from_assigned, from_added) = (!before_first(self.variable.assigned()), !before_first(self.added));
        self.inherited & (from_assigned << 1 | from_added) | from_assigned & from_added
    }

    /// The value after these lanes, if they change it. `Err` where the total cannot be taken.
    pub fn outcome(self, lanes: Lanes) -> Result<Option<(Place, Value)>, ()> {
        let value = match &self.total {
            Some((op, terms)) if self.added & lanes != 0 => {
                let add = |total, (own, term): &(Lanes, Column)| add_up(*op, total, term, own & lanes);
                Some(terms.iter().try_fold(self.before, add).ok_or(())?)
            }
            _ => self.variable.last_value(lanes),
        };
        Ok(value.map(|value| (self.place, value)))
    }
}

fn add_up(op: BinaryOp, mut total: Value, term: &Column, lanes: Lanes) -> Option<Value> {
    if !total.is_integer() && as_member(&total).is_none() {
        return None;
    }
    let subtotal = match (op, term) {
        _ if lanes == 0 => return Some(total),
        (BinaryOp::Add | BinaryOp::Xor, Column::Narrow(numbers)) if total.is_integer() => {
            let (words, mut sum, mut xor) = (&*numbers.words, 0, 0);
            for_each(lanes, |lane| (sum, xor) = (sum + i128::from(words[lane]), xor ^ words[lane]));
            let number = if op == BinaryOp::Add { sum } else { xor.into() };
            Value::wide(number, if numbers.sage & lanes == 0 { Kind::Python } else { Kind::Sage })
        }
        (BinaryOp::Add, Column::Truths(truths)) if total.is_integer() => {
            Value::int((truths & lanes).count_ones().into())
        }
        (BinaryOp::Add, &Column::Same(Value::Int(small, kind))) if total.is_integer() => {
            Value::wide(i128::from(small) * i128::from(lanes.count_ones()), kind)
        }
        (BinaryOp::Add, Column::Members(members)) => {
            let members = &**members;
            let mut sum = Some(members[lanes.trailing_zeros() as usize]);
            for_each(
                lanes & (lanes - 1),
                #[inline(always)]
                |lane| sum = sum.and_then(|sum| sum.with_member(BinaryOp::Add, members[lane])),
            );
            sum?.into()
        }
        _ => {
            each(lanes).try_for_each(|lane| total.accumulate(op, &term.value(lane)?).ok())?;
            return Some(total);
        }
    };
    total.accumulate(op, &subtotal).ok().map(|()| total)
}
