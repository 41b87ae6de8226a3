//! Finding and replacing, in strings and bytes.

use memchr::memmem;

use super::strand::{Bound, Strand};
use crate::control;
use crate::runtime::{Result, Value, builtins, fail};

type Finder = fn(&[u8], &[u8]) -> Option<usize>;

fn locate(this: Strand, sub: &Value, [start, end]: [Option<Bound>; 2], find: Finder) -> Result<Option<Value>> {
    let needle = this.needle(sub)?;
    let offset = this.window(start, end).and_then(|window| Some(window.start + find(&this.data()[window], &needle)?));
    Ok(offset.map(|offset| Value::size(this.count(0..offset))))
}

fn required(this: Strand, position: Option<Value>) -> Result<Value> {
    match position {
        Some(position) => Ok(position),
        None => fail!(ValueError, "{} not found", if this.is_text() { "substring" } else { "subsection" }),
    }
}

fn has_affix(
    this: Strand,
    affixes: &Value,
    [start, end]: [Option<Bound>; 2],
    test: fn(&[u8], &[u8]) -> bool,
) -> Result<bool> {
    let affixes = if let Value::Tuple(tuple) = affixes.plain() { tuple } else { std::slice::from_ref(affixes) };
    let window = this.window(start, end);
    for affix in affixes {
        let affix = this.operand(affix)?;
        if window.clone().is_some_and(|window| test(&this.data()[window], &affix)) {
            return Ok(true);
        }
    }
    Ok(false)
}

builtins!(
    pub static METHODS: Builtins;

    /// The first position of `sub` within `[start:end]`, or -1.
    ///
    /// sbx: 'x0*x1 + x1'.find('x1')
    /// 3
    fn find(this: Strand, sub: &Value, start: Option<Bound>, end: Option<Bound>) -> Result<Value> {
        Ok(locate(this, sub, [start, end], memmem::find)?.unwrap_or(Value::int(-1)))
    }

    /// The last position of `sub` within `[start:end]`, or -1.
    ///
    /// sbx: 'round key'.rfind('key')
    /// 6
    fn rfind(this: Strand, sub: &Value, start: Option<Bound>, end: Option<Bound>) -> Result<Value> {
        Ok(locate(this, sub, [start, end], memmem::rfind)?.unwrap_or(Value::int(-1)))
    }

    /// Like `find`, but raises `ValueError` if `sub` is absent.
    ///
    /// sbx: 'round key'.index('key')
    /// 6
    fn index(this: Strand, sub: &Value, start: Option<Bound>, end: Option<Bound>) -> Result<Value> {
        required(this, locate(this, sub, [start, end], memmem::find)?)
    }

    /// Like `rfind`, but raises `ValueError` if `sub` is absent.
    ///
    /// sbx: 'round key'.rindex('key')
    /// 6
    fn rindex(this: Strand, sub: &Value, start: Option<Bound>, end: Option<Bound>) -> Result<Value> {
        required(this, locate(this, sub, [start, end], memmem::rfind)?)
    }

    /// How often `sub` occurs within `[start:end]`, without overlaps.
    ///
    /// sbx: '01100011'.count('1')
    /// 4
    fn count(this: Strand, sub: &Value, start: Option<Bound>, end: Option<Bound>) -> Result<Value> {
        let (needle, data) = (this.needle(sub)?, this.data());
        Ok(Value::size(this.window(start, end).map_or(0, |window| match *needle {
            [] => this.count(window) + 1,
            [byte] => memchr::memchr_iter(byte, &data[window]).count(),
            _ => memmem::find_iter(&data[window], &*needle).count(),
        })))
    }

    /// Whether it begins with `prefix`, or with one of a tuple of them.
    ///
    /// sbx: 'k12'.startswith(('x', 'k'))
    /// True
    fn startswith(this: Strand, prefix: &Value, start: Option<Bound>, end: Option<Bound>) -> Result<bool> {
        has_affix(this, prefix, [start, end], <[u8]>::starts_with)
    }

    /// Whether it ends with `suffix`, or with one of a tuple of them.
    ///
    /// sbx: 'round key'.endswith('key')
    /// True
    fn endswith(this: Strand, suffix: &Value, start: Option<Bound>, end: Option<Bound>) -> Result<bool> {
        has_affix(this, suffix, [start, end], <[u8]>::ends_with)
    }

    /// A copy without `prefix`, if it begins so.
    ///
    /// sbx: '0x63'.removeprefix('0x')
    /// '63'
    fn removeprefix(this: Strand, prefix: &Value) -> Result<Value> {
        let data = this.data();
        Ok(this.like(data.strip_prefix(&*this.operand(prefix)?).unwrap_or(&data).to_vec()))
    }

    /// A copy without `suffix`, if it ends so.
    ///
    /// sbx: 'round key'.removesuffix('key')
    /// 'round '
    fn removesuffix(this: Strand, suffix: &Value) -> Result<Value> {
        let data = this.data();
        Ok(this.like(data.strip_suffix(&*this.operand(suffix)?).unwrap_or(&data).to_vec()))
    }

    /// A copy with `new` for each `old`, or for the first `count` of them.
    ///
    /// sbx: 'a*b*c'.replace('*', ' & ', 1)
    /// 'a & b*c'
    fn replace(this: Strand, old: &Value, new: &Value, #[default(-1)] count: i64) -> Result<Value> {
        let (data, old, new) = (this.data(), this.operand(old)?, this.operand(new)?);
        let places = || {
            let between_characters = |&at: &usize| !matches!(this, Strand::Text(text) if !text.is_char_boundary(at));
            memmem::find_iter(&data, &*old).filter(between_characters).take(count.try_into().unwrap_or(usize::MAX))
        };
        if new.len() > old.len() {
            let count = places().try_fold(0usize, |count, _| control::check().map(|()| count + 1))?;
            control::reserve::<u8>(count.saturating_mul(new.len()))?;
        }
        let (mut result, mut copied) = (Vec::with_capacity(data.len()), 0);
        for at in places() {
            control::check()?;
            result.extend_from_slice(&data[copied..at]);
            result.extend_from_slice(&new);
            copied = at + old.len();
        }
        result.extend_from_slice(&data[copied..]);
        Ok(this.like(result))
    }
);
