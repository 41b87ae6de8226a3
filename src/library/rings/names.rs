//! The ways in which scripts spell the names of generators.

use rustc_hash::FxHashSet;

use crate::algebra::check_name;
use crate::control;
use crate::runtime::{Result, Value, fail};

/// Reads `'x,y'` or `['x', 'y']`; with a count also `'x'` for `x0, x1, …` and `'xy'` for one name a letter.
/// The names are valid and distinct, and there are `count` of them if that is given.
pub fn names_from(value: &Value, count: Option<usize>) -> Result<Vec<String>> {
    let names = match value.plain() {
        Value::List(_) | Value::Tuple(_) | Value::Iterator(_) | Value::Generator(_) => {
            value.to_vec()?.iter().map(|name| Ok(name.str()?.trim().to_string())).collect::<Result<_>>()?
        }
        _ => spell_out(value.str()?.trim(), count)?,
    };
    let mut seen = FxHashSet::default();
    for name in &names {
        check_name(name)?;
        if !seen.insert(name) {
            fail!(ValueError, "variable name '{name}' appears more than once");
        }
    }
    match count {
        Some(count) if count != names.len() => {
            fail!(
                IndexError,
                "the number of names must equal the number of generators: {} names for {count}",
                names.len()
            )
        }
        _ => Ok(names),
    }
}

fn spell_out(text: &str, count: Option<usize>) -> Result<Vec<String>> {
    match count {
        Some(count) if count != 1 && !text.contains(',') => {
            let letters: FxHashSet<char> = text.chars().filter(|letter| letter.is_alphabetic()).collect();
            if letters.len() == count && text.chars().count() == count {
                return Ok(text.chars().map(String::from).collect());
            }
            // Each name also has its text on the heap.
            control::reserve::<[String; 4]>(count)?;
            (0..count).map(|index| Ok(control::check().map(|()| format!("{text}{index}"))?)).collect()
        }
        _ => Ok(text.split(',').map(|name| name.trim().to_string()).collect()),
    }
}
