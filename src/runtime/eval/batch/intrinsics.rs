//! The builtins that a batch can call, because it knows all that they do.

use std::cell::OnceCell;
use std::ops::BitOr;

use super::column::{Column, Numbers, Word, values_in};
use super::effects::{Change, Effect, Effects};
use super::lanes::{Group, all_if, where_true};
use super::lookups::is_key;
use crate::runtime::host::host;
use crate::runtime::{Kind, Value};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Intrinsic {
    /// On integers it changes nothing and takes little time.
    Arithmetic,
    Convert(Kind),
    Bin,
    CountInText,
    Weight(Kind),
    Len,
    Get,
    Changes(Change),
    /// Gives an iterator over its arguments.
    Walk,
}

thread_local! {
    /// Each by its address, with a hold on the value that keeps the address its own.
    static KNOWN: OnceCell<Vec<(usize, Intrinsic, Value)>> = const { OnceCell::new() };
}

fn catalogue() -> Vec<(usize, Intrinsic, Value)> {
    use Intrinsic::{Arithmetic, Bin, Changes, Convert, CountInText, Get, Len, Walk, Weight};
    let types = &host().types;
    let entries = [
        (None, &["abs", "bool", "divmod", "max", "min", "range"][..], Arithmetic),
        (Some(types.integer), &["bit_length", "nbits"], Arithmetic),
        (None, &["int"], Convert(Kind::Python)),
        (None, &["Integer", "ZZ"], Convert(Kind::Sage)),
        (None, &["bin"], Bin),
        (Some(types.text), &["count"], CountInText),
        (Some(types.integer), &["bit_count"], Weight(Kind::Python)),
        (Some(types.integer), &["popcount"], Weight(Kind::Sage)),
        (None, &["len"], Len),
        (Some(types.dict), &["get"], Get),
        (Some(types.list), &["append"], Changes(Change::Append)),
        (Some(types.set), &["add"], Changes(Change::Insert)),
        (None, &["enumerate", "reversed", "zip"], Walk),
    ];
    let named = entries
        .into_iter()
        .flat_map(|(owner, names, intrinsic)| names.iter().map(move |name| (owner, name, intrinsic)));
    let found = named.filter_map(|(owner, name, intrinsic)| {
        let value = match owner {
            Some(owner) => owner.class().lookup(&(*name).into())?,
            None => (host().global)(name).ok()??,
        };
        Some((value.address()?, intrinsic, value))
    });
    found.collect()
}

impl Intrinsic {
    pub fn of(callee: &Value) -> Option<Intrinsic> {
        let address = callee.address()?;
        KNOWN.with(|known| known.get_or_init(catalogue).iter().find(|entry| entry.0 == address).map(|entry| entry.1))
    }

    pub fn call(
        self,
        callee: &Value,
        arguments: &[Column],
        group: &mut Group,
        effects: &mut Effects,
    ) -> Option<Column> {
        match (self, arguments) {
            (Intrinsic::Convert(kind), [Column::Narrow(numbers)]) => {
                Some(Column::Narrow(Numbers { sage: all_if(kind == Kind::Sage), ..numbers.clone() }))
            }
            (Intrinsic::Bin, [number]) => number.is_integer().then(|| Column::Binary(number.clone().into())),
            (Intrinsic::CountInText, [Column::Binary(number), Column::Same(Value::Str(digit))])
                if digit.as_str() == "1" =>
            {
                weights(number, Kind::Python, group)
            }
            (Intrinsic::Weight(kind), [number]) => weights(number, kind, group),
            (Intrinsic::Arithmetic | Intrinsic::Convert(_), _) if arguments.iter().all(Column::is_integer) => {
                call_plainly(callee, arguments, group)
            }
            (Intrinsic::Len, [Column::Same(object @ (Value::List(_) | Value::Tuple(_) | Value::Dict(_)))]) => {
                effects.note_read(object);
                call_plainly(callee, arguments, group)
            }
            (Intrinsic::Get, [Column::Same(dict @ Value::Dict(_)), key, ..]) => {
                effects.note_read(dict);
                group.keep_while(|lane| key.value(lane).is_some_and(|key| is_key(&key)));
                call_plainly(callee, arguments, group)
            }
            (Intrinsic::Changes(change), [object, value]) => {
                let (object, key, value) = (object.clone(), Column::Same(Value::int(0)), value.clone());
                effects.note(Effect { change, object, key, value }, group).map(|()| Column::Same(Value::None))
            }
            _ => None,
        }
    }
}

/// The Hamming weights. Negative integers are left to the builtins, which differ on them.
fn weights(column: &Column, kind: Kind, group: &mut Group) -> Option<Column> {
    fn of<W: Word + BitOr<Output = W>>(
        numbers: Numbers<W>,
        weight: impl Fn(W) -> u32,
        group: &mut Group,
    ) -> Numbers<i64> {
        if numbers.words.iter().fold(W::from(0), |all, &word| all | word) < 0.into() {
            group.lanes &= where_true(numbers.words.iter().map(|&word| word >= 0.into()));
        }
        numbers.map(|word| weight(word).into())
    }
    let weights = match column.numbers(group.width) {
        Some(narrow) => of(narrow, i64::count_ones, group),
        None => of(column.numbers(group.width)?, i128::count_ones, group),
    };
    Some(Column::Narrow(Numbers { sage: all_if(kind == Kind::Sage), ..weights }))
}

/// Calls the builtin itself: once if the lanes have the same arguments, and otherwise for each.
fn call_plainly(callee: &Value, arguments: &[Column], group: &mut Group) -> Option<Column> {
    let call = &mut |lane| callee.call(&values_in(arguments, lane)?).ok();
    if arguments.iter().all(|it| it.same().is_some()) {
        call(0).map(Column::Same)
    } else {
        Column::collect(group, call)
    }
}
