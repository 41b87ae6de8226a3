//! Runs instructions for groups of lanes.
//!
//! Lanes part at branches. The group that is furthest behind always runs next, so they meet again where the branches
//! do, and all lanes inside an inner loop are in the same round of it.

use smallvec::{SmallVec, smallvec};

use super::arithmetic::{binary, compare, truth, unary};
use super::calls::method_of;
use super::column::Column;
use super::effects::{Change, Effect, Effects};
use super::lanes::{Group, Lanes, all_if, before_first};
use super::lookups::{contains, item, unpack};
use super::variables::{Lasting, Place, Variable};
use crate::control;
use crate::runtime::compile::code::{Collection, Instruction, Operand, Operation, Target};
use crate::runtime::{BinaryOp, CompareOp, Function, Iter, Result, UnaryOp, Value};

/// Lanes run ahead of what the script would do, and one of them may never end.
const MOST_STEPS: usize = 1 << 16;
/// An inner loop this long is better left to batches of its own, if it has them.
const LONG_LOOP: u64 = 32;

pub struct Batch<'a> {
    pub width: usize,
    /// The lanes before the cut.
    pub alive: Lanes,
    pub effects: Effects,
    pub slots: &'a [Value],
    pub lasting: Vec<Lasting>,
    /// The lanes that are between the two ends of `object[key] op= …`, which would overwrite an update made there.
    updating: Lanes,
    /// Instructions run, and the lanes that ran them in all.
    steps: usize,
    work: usize,
}

/// The loop's own frame, or a call from it.
pub struct Activation<'a> {
    pub function: &'a Function,
    /// `None` for the loop's own frame, whose registers outlast the rounds.
    pub registers: Option<Vec<Variable>>,
    pub walks: Vec<Iter>,
    pub result: Variable,
    pub depth: usize,
}

/// What the rounds before the cut have done.
pub struct Outcome {
    lanes: Lanes,
    effects: Effects,
    assignments: Vec<(Place, Value)>,
}

/// Where the lanes of a group go: some to a target, and the others on.
pub type Flow = (Lanes, Target);
pub const ONWARDS: Flow = (0, 0);
/// The target of lanes that have returned.
const RETURNED: Target = Target::MAX;

impl Outcome {
    /// Gives the number of rounds.
    pub fn commit(self, slots: &mut [Value]) -> Result<usize> {
        self.effects.apply(self.lanes)?;
        self.assignments.into_iter().for_each(|(place, value)| place.assign(value, slots));
        Ok(self.lanes.count_ones() as usize)
    }
}

impl Activation<'_> {
    pub fn new(function: &Function, registers: Option<Vec<Variable>>, depth: usize) -> Activation<'_> {
        let walks = std::iter::repeat_with(Iter::default).take(function.code.loop_count).collect();
        Activation { function, registers, walks, result: Variable::default(), depth }
    }
}

impl<'a> Batch<'a> {
    pub fn new(width: usize, slots: &'a [Value]) -> Batch<'a> {
        let (alive, lasting) = (Group::whole(width).lanes, Vec::with_capacity(12));
        Batch { width, alive, effects: Effects::default(), slots, lasting, updating: 0, steps: 1, work: 0 }
    }

    /// Runs a round in each lane, of the loop that ends with the instruction `end`.
    pub fn run_rounds(&mut self, function: &Function, end: usize, walk: &Iter) {
        let (mut frame, mut group) = (Activation::new(function, None, 0), Group::whole(self.width));
        let items = walk.preview(&mut group, &mut self.effects);
        match items.and_then(|items| self.begin_round(&mut frame, end, items, &mut group)) {
            Some((_, start)) => {
                self.cut(!group.lanes);
                self.run(&mut frame, start as usize..end, self.alive);
            }
            None => self.alive = 0,
        }
    }

    /// With the steps and the work that it took.
    pub fn finish(self) -> (Option<Outcome>, usize, usize) {
        let lanes = self.alive;
        let assignments = self.lasting.into_iter().filter_map(|variable| variable.outcome(lanes).transpose());
        let assignments = assignments.collect::<std::result::Result<_, ()>>().ok().filter(|_| !self.effects.clash());
        (assignments.map(|assignments| Outcome { lanes, effects: self.effects, assignments }), self.steps, self.work)
    }

    pub fn cut(&mut self, lanes: Lanes) {
        self.alive &= before_first(lanes);
    }

    /// Runs the lanes from the start of `body` until they reach its end or return.
    pub fn run(&mut self, frame: &mut Activation, body: std::ops::Range<usize>, lanes: Lanes) {
        // The last is furthest behind.
        let mut waiting: SmallVec<[(usize, Lanes); 8]> = smallvec![(body.start, lanes)];
        while let Some((at, lanes)) = waiting.pop() {
            let lanes = lanes & self.alive;
            if lanes == 0 || at == body.end || at == RETURNED as usize {
                continue;
            }
            (self.steps, self.work) = (self.steps + 1, self.work + lanes.count_ones() as usize);
            let mut group = Group { width: self.width, lanes };
            let may_run = body.contains(&at) && self.steps < MOST_STEPS && control::is_calm();
            let Some((jumping, target)) = may_run.then(|| self.step(frame, at, &mut group)).flatten() else {
                self.cut(lanes);
                continue;
            };
            self.cut(lanes & !group.lanes);
            for (next, lanes) in [(target as usize, lanes & jumping), (at + 1, lanes & !jumping)] {
                let place = waiting.iter().rposition(|other| other.0 >= next);
                match place {
                    _ if lanes == 0 => {}
                    Some(place) if waiting[place].0 == next => waiting[place].1 |= lanes,
                    _ => waiting.insert(place.map_or(0, |place| place + 1), (next, lanes)),
                }
            }
        }
    }

    /// `None` where no lane of the group can go on.
    fn step(&mut self, frame: &mut Activation, at: usize, group: &mut Group) -> Option<Flow> {
        use Instruction as I;
        let code = &*frame.function.code;
        macro_rules! read {
            ($operand:expr) => {
                self.read(frame, $operand, group)?
            };
        }
        let (to, column) = match code.instructions[at] {
            I::Move { to, from } => (to, read!(from)),
            I::CheckBound { register, .. } => {
                self.check_bound(frame, register, group);
                return Some(ONWARDS);
            }
            I::Unbind { register } => {
                frame.registers.as_mut()?[register as usize].forget(group.lanes);
                return Some(ONWARDS);
            }
            // No function is made in a batch, so a call's own cells are as good as registers.
            I::MakeCell { .. } => return frame.registers.as_ref().map(|_| ONWARDS),
            I::LoadCell { to, cell, .. } => match self.shared_cell(frame, cell, group) {
                Some(place) => (to, self.access(place, |it| it.read_bound(group))?),
                None => {
                    self.check_bound(frame, cell, group);
                    (to, read!(Operand::kept(cell)))
                }
            },
            I::StoreCell { cell, from } => {
                let column = Some(read!(from)).filter(|it| !matches!(it, Column::Same(Value::Unbound)))?;
                let Some(place) = self.shared_cell(frame, cell, group) else {
                    return self.write(frame, cell, column, *group);
                };
                return self.assign(place, column, *group);
            }
            I::LoadGlobal { for_update, to, global } => (to, self.load_global(frame, global, for_update, group)?),
            I::StoreGlobal { global, from } => {
                let column = read!(from);
                return self.assign(frame.global_place(global)?, column, *group);
            }

            I::Binary(Operation { op, to, left, right, .. }) => {
                let right = read!(right);
                if left.register() == to
                    && frame.registers.is_none()
                    && self.access(Place::Register(to), |it| it.variable.assigned() & group.lanes == 0)
                {
                    return self.add_to(Place::Register(to), op, &right, group);
                }
                match read!(left) {
                    Column::Elsewhere => (to, Column::Updated(op, right.into())),
                    left => (to, binary(op, &left, &right, group)?),
                }
            }
            I::UpdateGlobal(Operation { op, to, left, right, .. }) => {
                let (place, left, right) = (frame.global_place(to)?, read!(left), read!(right));
                return match left {
                    Column::Elsewhere => self.add_to(place, op, &right, group),
                    _ => self.assign(place, binary(op, &left, &right, group)?, *group),
                };
            }
            I::Unary { op, to, from } => (to, unary(op, &read!(from), group)?),
            I::Not { to, from } => (to, Column::Truths(!truth(&read!(from), *group)?)),
            I::Compare { op, to, left, right } => {
                let (left, right) = (read!(left), read!(right));
                (to, Column::Truths(self.test(op, &left, &right, group)?))
            }

            I::Jump { target } => return Some((Lanes::MAX, target)),
            I::JumpIf { when, test, target } => return Some((truth(&read!(test), *group)? ^ all_if(!when), target)),
            I::JumpIfCompare { when, op, left, right, target } => {
                let (left, right) = (read!(left), read!(right));
                return Some((self.test(op, &left, &right, group)? ^ all_if(!when), target));
            }
            I::StartLoop { slot, iterable } => {
                match read!(iterable) {
                    Column::Elsewhere => {}
                    sequence => frame.walks[slot as usize] = self.walkable(&sequence)?.iterate().ok()?,
                }
                return Some(ONWARDS);
            }
            I::Next { slot, .. } | I::NextPair { slot, .. } => {
                let walk = &mut frame.walks[slot as usize];
                return match walk.plain_rounds()? {
                    0 => Some(ONWARDS),
                    LONG_LOOP.. if code.quick[at].pace()?.failures.get() == 0 => None,
                    _ => {
                        let item = Column::Same(walk.advance().ok()??);
                        self.begin_round(frame, at, item, group)
                    }
                };
            }
            // Other lanes may still need the walk.
            I::EndLoop { .. } => return Some(ONWARDS),

            I::Item { for_update: true, to, .. } => {
                (self.updating & group.lanes == 0).then_some(())?;
                self.updating |= group.lanes;
                (to, Column::Elsewhere)
            }
            I::Item { to, object, key, .. } => (to, item(&read!(object), &read!(key), group, &mut self.effects)?),
            I::GlobalItem { to, global, key } => {
                let object = self.load_global(frame, global, false, group)?;
                (to, item(&object, &read!(key), group, &mut self.effects)?)
            }
            I::SetItem { object, key, from } => {
                let (object, key) = (read!(object), read!(key));
                return match read!(from) {
                    Column::Updated(op, right) => {
                        self.updating &= !group.lanes;
                        self.update_item(op, object, key, &right, group)
                    }
                    value => self.effects.note(Effect { change: Change::Assign, object, key, value }, group),
                }
                .map(|()| ONWARDS);
            }
            I::UpdateItem { op, object, key, right } => {
                let (object, key, right) = (read!(object), read!(key), read!(right));
                return self.update_item(op, object, key, &right, group).map(|()| ONWARDS);
            }
            I::Append { collection, from } => {
                let (object, key, value) = (read!(Operand::kept(collection)), Column::Same(Value::int(0)), read!(from));
                let change =
                    if matches!(object, Column::Same(Value::Set(_))) { Change::Insert } else { Change::Append };
                return self.effects.note(Effect { change, object, key, value }, group).map(|()| ONWARDS);
            }
            I::Attribute { to, object, site } => {
                let Column::Same(Value::Instance(instance)) = read!(object) else { return None };
                (to, Column::Same(code.sites[site as usize].plain_value(&instance)?))
            }
            I::Build { collection: Collection::Tuple, to, first, count } => {
                let items = self.read_all(frame, first, count as usize, group)?;
                // Nesting without end would need a deep stack to take apart.
                (to, items.iter().all(|it| !matches!(it, Column::Tuples(_))).then(|| Column::tuples(items.into()))?)
            }
            I::Unpack { starred: false, count, first, from, .. } => {
                let items = unpack(&read!(from), count as usize, group, &mut self.effects)?;
                return self.write_all(frame, first, &items, *group);
            }

            I::LoadMethod { base, object, site } => {
                let receiver = read!(object);
                let method = method_of(&receiver, &code.sites[site as usize], *group)?;
                return self.write_all(frame, base, &[Column::Same(method), receiver], *group);
            }
            I::Call { count, to, base, names: 0 } => (to, self.call(frame, at, base, count.into(), group)?),
            I::Return { from } if frame.registers.is_some() => {
                let column = read!(from);
                frame.result.write(group.lanes, column);
                return Some((Lanes::MAX, RETURNED));
            }
            _ => return None,
        };
        self.write(frame, to, column, *group)
    }

    /// Assigns the items as the `Next` or `NextPair` at `at` does.
    fn begin_round(&mut self, frame: &mut Activation, at: usize, items: Column, group: &mut Group) -> Option<Flow> {
        match frame.function.code.instructions[at] {
            Instruction::Next { to, target, .. } => self.write(frame, to, items, *group).map(|_| (Lanes::MAX, target)),
            Instruction::NextPair { to, target, .. } => {
                let halves = unpack(&items, 2, group, &mut self.effects)?;
                self.write_all(frame, to, &halves, *group).map(|_| (Lanes::MAX, target))
            }
            _ => None,
        }
    }

    /// The list, tuple or range that all lanes have.
    pub fn walkable<'b>(&mut self, column: &'b Column) -> Option<&'b Value> {
        let sequence = column.same().filter(|it| matches!(it, Value::List(_) | Value::Tuple(_) | Value::Range(_)))?;
        self.effects.note_read(sequence);
        Some(sequence)
    }

    fn test(&mut self, op: CompareOp, left: &Column, right: &Column, group: &mut Group) -> Option<Lanes> {
        let holds = match op {
            CompareOp::Is | CompareOp::IsNot => match (left, right.same()?) {
                (Column::Same(left), right) => all_if(left.is(right)),
                (Column::Narrow(_) | Column::Wide(_) | Column::Members(_) | Column::Tuples(_), Value::None) => 0,
                _ => return None,
            },
            CompareOp::In | CompareOp::NotIn => contains(right, left, group, &mut self.effects)?,
            _ => return compare(op, left, right, group),
        };
        Some(holds ^ all_if(matches!(op, CompareOp::IsNot | CompareOp::NotIn)))
    }

    fn update_item(
        &mut self,
        op: BinaryOp,
        object: Column,
        key: Column,
        right: &Column,
        group: &mut Group,
    ) -> Option<()> {
        (self.updating & group.lanes == 0).then_some(())?;
        let (op, value) = as_term(op, right, group).filter(|(_, term)| term.is_integer())?;
        self.effects.note(Effect { change: Change::Update(op), object, key, value }, group)
    }

    fn add_to(&mut self, place: Place, op: BinaryOp, right: &Column, group: &mut Group) -> Option<Flow> {
        let (op, term) = as_term(op, right, group)?;
        self.access(place, |variable| variable.add(op, group.lanes, term)).map(|()| ONWARDS)
    }
}

/// `op= right`, as an operator whose order does not matter and its operand.
fn as_term(op: BinaryOp, right: &Column, group: &mut Group) -> Option<(BinaryOp, Column)> {
    match op {
        BinaryOp::Add if matches!(right, Column::Members(_)) => Some((op, right.clone())),
        _ if !right.is_integer() => None,
        BinaryOp::Add | BinaryOp::Xor | BinaryOp::Or | BinaryOp::And => Some((op, right.clone())),
        BinaryOp::Sub => Some((BinaryOp::Add, unary(UnaryOp::Minus, right, group)?)),
        _ => None,
    }
}
