//! The loops over all matches: `findall`, `split` and `sub`.

use super::Program;
use super::matcher::UNSET;
use crate::control;
use crate::runtime::{Bytes, Result, Slice, Text, Value};

/// What is searched, from where to where, and for how many matches at most; zero is no limit.
pub struct Scan<'a> {
    pub program: &'a Program,
    pub string: &'a Value,
    pub bounds: [i64; 2],
    pub most: i64,
}

impl Scan<'_> {
    /// Gives `found` the slots of each match.
    fn each(&self, found: &mut dyn FnMut(&[usize]) -> Result<()>) -> Result<()> {
        let [start, end] = self.bounds.map(|bound| bound.max(0) as usize);
        let mut position = start.min(self.string.try_length()?.unwrap_or(0));
        self.program.with_matcher(self.string, end, &mut |matcher, end| {
            for _ in 0..if self.most == 0 { i64::MAX } else { self.most } {
                if !matcher.search(position, end)? {
                    break;
                }
                found(&matcher.slots)?;
                position = matcher.slots[1];
                matcher.forbidden_end = if position == matcher.slots[0] { position } else { UNSET };
            }
            Ok(Value::None)
        })?;
        Ok(())
    }

    fn piece(&self, start: usize, end: usize) -> Result<Value> {
        match self.string.plain() {
            Value::Str(text) if text.is_ascii() => Ok(Text::from(&text[start..end.clamp(start, text.len())]).into()),
            other => other.item(&Value::Slice(
                Slice { start: Value::size(start), stop: Value::size(end), step: Value::None }.into(),
            )),
        }
    }

    fn group(&self, slots: &[usize], group: usize) -> Result<Option<Value>> {
        (slots[2 * group] != UNSET).then(|| self.piece(slots[2 * group], slots[2 * group + 1])).transpose()
    }

    pub fn find_all(&self) -> Result<Vec<Value>> {
        let (groups, mut all) = (self.program.groups(), Vec::new());
        self.each(&mut |slots| {
            let text = |group| self.group(slots, group)?.map_or_else(|| self.piece(0, 0), Ok);
            let found = if groups <= 1 {
                text(groups)?
            } else {
                Value::tuple((1..=groups).map(text).collect::<Result<Vec<_>>>()?)
            };
            Ok(control::push(&mut all, found)?)
        })?;
        Ok(all)
    }

    pub fn split(&self) -> Result<Vec<Value>> {
        let (mut parts, mut done) = (Vec::new(), 0);
        self.each(&mut |slots| {
            control::push(&mut parts, self.piece(std::mem::replace(&mut done, slots[1]), slots[0])?)?;
            (1..=self.program.groups())
                .try_for_each(|group| Ok(control::push(&mut parts, self.group(slots, group)?.into())?))
        })?;
        parts.push(self.piece(done, usize::MAX)?);
        Ok(parts)
    }

    /// The template has pieces of text and the numbers of groups. Gives the new bytes, and the number of matches.
    pub fn substitute(&self, template: &[Value]) -> Result<(Vec<u8>, usize)> {
        let (mut result, mut done, mut count) = (Vec::new(), 0, 0);
        self.each(&mut |slots| {
            self.copy(std::mem::replace(&mut done, slots[1]), slots[0], &mut result)?;
            count += 1;
            template.iter().try_for_each(|part| match *part {
                Value::Int(group, _) => match slots.get(2 * group as usize..).unwrap_or_default() {
                    &[start, end, ..] if start != UNSET => self.copy(start, end, &mut result),
                    _ => Ok(()),
                },
                _ => self.append(part, &mut result),
            })
        })?;
        self.copy(done, usize::MAX, &mut result).map(|()| (result, count))
    }

    fn copy(&self, start: usize, end: usize, to: &mut Vec<u8>) -> Result<()> {
        match self.string.plain() {
            Value::Str(text) if text.is_ascii() => to.extend(text[start..end.clamp(start, text.len())].bytes()),
            _ => self.append(&self.piece(start, end)?, to)?,
        }
        Ok(())
    }

    fn append(&self, piece: &Value, to: &mut Vec<u8>) -> Result<()> {
        match self.program.is_for_bytes {
            true => to.extend_from_slice(&piece.extract::<&Bytes>("the replacement")?.data.borrow()),
            false => to.extend_from_slice(piece.extract::<&str>("the replacement")?.as_bytes()),
        }
        Ok(())
    }
}
