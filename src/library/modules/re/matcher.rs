//! A backtracking matcher. Its stack is on the heap, it can be interrupted, and it gives up on runaway patterns.

use super::program::{CharacterSet, Instruction, fold};
use crate::control;
use crate::runtime::{Result, fail};

pub const UNSET: usize = usize::MAX;

/// The characters to search, one an index.
#[derive(Clone, Copy)]
pub enum Subject<'a> {
    Narrow(&'a [u8]),
    Wide(&'a [char]),
}

impl Subject<'_> {
    #[inline]
    fn get(self, index: usize) -> Option<u32> {
        match self {
            Subject::Narrow(bytes) => bytes.get(index).map(|byte| u32::from(*byte)),
            Subject::Wide(characters) => characters.get(index).map(|character| u32::from(*character)),
        }
    }
}

/// What to do after a failure.
enum Retreat {
    Restore {
        slot: usize,
        value: usize,
    },
    /// Go on from `next` at `position`, then at each earlier position down to `lowest`.
    Retry {
        next: usize,
        position: usize,
        lowest: usize,
    },
}

pub struct Matcher<'a> {
    program: &'a [Instruction],
    subject: Subject<'a>,
    end: usize,
    /// The start and end of each group, the last group closed, then where each loop's round began.
    pub slots: Vec<usize>,
    retreats: Vec<Retreat>,
    steps: usize,
    step_limit: usize,
    pub must_reach_end: bool,
    /// Where a match may not end: the place of an empty match that has just been found.
    pub forbidden_end: usize,
}

impl<'a> Matcher<'a> {
    /// The subject has `end` characters.
    pub fn new(program: &'a [Instruction], slots: usize, subject: Subject<'a>, end: usize) -> Matcher<'a> {
        let (slots, retreats) = (vec![UNSET; slots], Vec::new());
        Matcher {
            program,
            subject,
            end,
            slots,
            retreats,
            steps: 0,
            step_limit: 0,
            must_reach_end: false,
            forbidden_end: UNSET,
        }
    }

    /// Fills the slots with the first match that begins in `first..=last`.
    pub fn search(&mut self, first: usize, last: usize) -> Result<bool> {
        self.slots.fill(UNSET);
        self.retreats.clear();
        let opening = match self.program.iter().find(|it| !matches!(it, Instruction::Save { .. })) {
            Some(Instruction::Run { set, least: 1.., .. }) => Some(set),
            _ => None,
        };
        for start in first..=last {
            if opening.is_some_and(|set| !self.holds(set, start)) {
                continue;
            }
            self.step_limit = self.steps + 200_000_000 + 1000 * self.end;
            if let Some(end) = self.run(0, start)? {
                (self.slots[0], self.slots[1]) = (start, end);
                return Ok(true);
            }
        }
        Ok(false)
    }

    #[inline]
    fn holds(&self, set: &CharacterSet, position: usize) -> bool {
        self.subject.get(position).is_some_and(|code| set.contains(code))
    }

    /// Runs to the instruction that accepts, and gives the position there.
    fn run(&mut self, mut next: usize, mut position: usize) -> Result<Option<usize>> {
        let (floor, program) = (self.retreats.len(), self.program);
        loop {
            self.steps += 1;
            if self.steps.is_multiple_of(1 << 12) {
                control::check()?;
                if self.steps > self.step_limit {
                    fail!(
                        RuntimeError,
                        "this regular expression backtracks too much: look for a repeat inside a repeat"
                    );
                }
            }
            let here = next;
            next += 1;
            let succeeded = match program.get(here) {
                None if position == self.forbidden_end || (self.must_reach_end && position != self.end) => false,
                None | Some(Instruction::Accept) => return Ok(Some(position)),
                Some(&Instruction::Run { ref set, least, most }) => {
                    let (lowest, highest) = (position.saturating_add(least), position.saturating_add(most));
                    while position < highest && self.holds(set, position) {
                        position += 1;
                    }
                    if position > lowest {
                        control::push(&mut self.retreats, Retreat::Retry { next, position: position - 1, lowest })?;
                    }
                    position >= lowest
                }
                Some(&Instruction::Fork { first, second }) => {
                    control::push(&mut self.retreats, Retreat::Retry { next: second, position, lowest: position })?;
                    next = first;
                    true
                }
                Some(&Instruction::Jump(target)) => {
                    next = target;
                    true
                }
                Some(&Instruction::Save { slot, value }) => {
                    control::push(&mut self.retreats, Retreat::Restore { slot, value: self.slots[slot] })?;
                    self.slots[slot] = value.unwrap_or(position);
                    true
                }
                Some(&Instruction::JumpIfStill { slot, target }) => {
                    next = if self.slots[slot] == position { target } else { next };
                    true
                }
                Some(&Instruction::JumpIfUnset { slot, target }) => {
                    next = if self.slots[slot] == UNSET { target } else { next };
                    true
                }
                Some(Instruction::Boundary(set)) => {
                    self.holds(set, position) != self.holds(set, position.wrapping_sub(1))
                }
                Some(&Instruction::Again { slot, folding }) => {
                    let (start, end, from) = (self.slots[slot], self.slots[slot + 1], position);
                    let folded = |index| self.subject.get(index).map(|code| fold(code, folding));
                    let is_set = start <= end && end != UNSET;
                    position += if is_set { end - start } else { 0 };
                    is_set && (start..end).zip(from..).all(|(old, new)| folded(old) == folded(new))
                }
                Some(&Instruction::Look { behind, wanted, consumes, after }) => {
                    let start = position.checked_sub(behind);
                    let end = start.map(|start| self.run_once(next, start)).transpose()?.flatten();
                    position = end.filter(|_| consumes).unwrap_or(position);
                    next = after;
                    end.is_some() == wanted
                }
            };
            if !succeeded {
                let Some(resumed) = self.retreat(floor) else { return Ok(None) };
                (next, position) = resumed;
            }
        }
    }

    /// Runs a part that is never backtracked into. Its groups stay set until what precedes it is undone.
    fn run_once(&mut self, next: usize, position: usize) -> Result<Option<usize>> {
        control::check_stack()?;
        let floor = self.retreats.len();
        let end = self.run(next, position)?;
        self.retreats.extract_if(floor.., |retreat| matches!(retreat, Retreat::Retry { .. })).for_each(drop);
        Ok(end)
    }

    /// The latest choice that is still open: its instruction and position.
    fn retreat(&mut self, floor: usize) -> Option<(usize, usize)> {
        while self.retreats.len() > floor {
            match self.retreats.pop()? {
                Retreat::Restore { slot, value } => self.slots[slot] = value,
                Retreat::Retry { next, position, lowest } => {
                    if position > lowest {
                        self.retreats.push(Retreat::Retry { next, position: position - 1, lowest });
                    }
                    return Some((next, position));
                }
            }
        }
        None
    }
}
