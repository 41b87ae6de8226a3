//! The matcher's instructions, read from the tuples that `compiler.sbx` writes.

use crate::runtime::{Result, Tuple, Value, error, fail};

pub enum Instruction {
    /// As many characters of the set as possible, given back one by one.
    Run {
        set: CharacterSet,
        least: usize,
        most: usize,
    },
    Fork {
        first: usize,
        second: usize,
    },
    Jump(usize),
    /// Without a value, saves the position.
    Save {
        slot: usize,
        value: Option<usize>,
    },
    /// Leaves a loop whose round matched nothing.
    JumpIfStill {
        slot: usize,
        target: usize,
    },
    JumpIfUnset {
        slot: usize,
        target: usize,
    },
    Boundary(CharacterSet),
    /// A back-reference.
    Again {
        slot: usize,
        folding: usize,
    },
    /// A look-around or an atomic group, whose body follows and ends in `Accept`.
    Look {
        behind: usize,
        wanted: bool,
        consumes: bool,
        after: usize,
    },
    Accept,
}

impl Instruction {
    /// Jumps are written relative to the instruction's `place`.
    pub fn read(place: usize, written: &Value, slots: usize) -> Result<Instruction> {
        let fields: &Tuple = written.extract("an instruction")?;
        let field = |index: usize| fields.get(index).ok_or_else(|| error!(ValueError, "the instruction is too short"));
        let number = |index| field(index)?.extract::<usize>("an operand");
        let target = |index| field(index)?.extract::<i64>("a jump").map(|by| place.wrapping_add_signed(by as isize));
        let slot = |span: usize| match number(1)? {
            slot if slot + span <= slots => Ok(slot),
            _ => Err(error!(ValueError, "no such slot")),
        };
        Ok(match field(0)?.extract("an operation")? {
            "run" => Instruction::Run { set: CharacterSet::read(field(1)?)?, least: number(2)?, most: number(3)? },
            "fork" => Instruction::Fork { first: target(1)?, second: target(2)? },
            "jump" => Instruction::Jump(target(1)?),
            "save" => Instruction::Save { slot: slot(1)?, value: field(2)?.extract("a value")? },
            "if still" => Instruction::JumpIfStill { slot: slot(1)?, target: target(2)? },
            "if unset" => Instruction::JumpIfUnset { slot: slot(1)?, target: target(2)? },
            "boundary" => Instruction::Boundary(CharacterSet::read(field(1)?)?),
            "again" => Instruction::Again { slot: slot(2)?, folding: number(2)? },
            "look" => Instruction::Look {
                behind: number(1)?,
                wanted: field(2)?.truth()?,
                consumes: field(3)?.truth()?,
                after: target(4)?,
            },
            "accept" => Instruction::Accept,
            other => fail!(ValueError, "no such instruction: {other}"),
        })
    }
}

/// The code's small letter, if it is under `folding`: 0 to keep case, 128 for ASCII, more for Unicode.
pub fn fold(code: u32, folding: usize) -> u32 {
    let letter = char::from_u32(code).filter(|_| (code as usize) < folding);
    letter.and_then(|letter| letter.to_lowercase().next()).map_or(code, u32::from)
}

pub struct CharacterSet {
    /// The answers for ASCII, worked out beforehand.
    ascii: u128,
    ranges: Vec<(u32, u32)>,
    /// The letters of `\d`, `\s`, `\w` and their capitals.
    classes: String,
    negated: bool,
    unicode: bool,
    folding: usize,
}

impl CharacterSet {
    fn read(written: &Value) -> Result<CharacterSet> {
        let [bounds, classes, negated, unicode, folding] = &written.to_vec()?[..] else {
            fail!(ValueError, "a set of characters has five parts");
        };
        let bounds =
            bounds.to_vec()?.iter().map(|it| Ok(it.extract::<usize>("a code")? as u32)).collect::<Result<Vec<_>>>()?;
        let mut set = CharacterSet {
            ascii: 0,
            ranges: bounds.as_chunks().0.iter().map(|&[low, high]| (low, high)).collect(),
            classes: classes.extract::<&str>("the classes")?.into(),
            negated: negated.truth()?,
            unicode: unicode.truth()?,
            folding: folding.extract("the folding")?,
        };
        set.ascii = (0..128).fold(0, |bits, code| bits | u128::from(set.decide(code)) << code);
        Ok(set)
    }

    #[inline]
    pub fn contains(&self, code: u32) -> bool {
        if code < 128 { self.ascii >> code & 1 == 1 } else { self.decide(code) }
    }

    fn decide(&self, code: u32) -> bool {
        let character = char::from_u32(code).unwrap_or_default();
        let listed = |code| self.ranges.iter().any(|&(low, high)| (low..=high).contains(&code));
        let in_other_case = (code as usize) < self.folding && {
            let mut capital = character.to_uppercase();
            listed(fold(code, self.folding)) || (capital.len() == 1 && capital.any(|it| listed(it.into())))
        };
        let in_class = |class: char| {
            let is_member = match class.to_ascii_lowercase() {
                // Of the numeric characters, only decimal digits may continue a name but not begin one.
                'd' => {
                    character.is_numeric()
                        && unicode_ident::is_xid_continue(character)
                        && !unicode_ident::is_xid_start(character)
                }
                's' => character.is_whitespace() || (self.unicode && (0x1c..0x20).contains(&code)),
                _ => character.is_alphanumeric() || character == '_',
            };
            (is_member && (self.unicode || code < 128)) == class.is_lowercase()
        };
        (listed(code) || in_other_case || self.classes.chars().any(in_class)) != self.negated
    }
}
