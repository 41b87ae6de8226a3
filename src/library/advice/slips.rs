//! The usual slips of those who write ciphers in Sage.

use super::{Scene, words};
use crate::library::exports::global_names;
use crate::runtime::{Exception, Value};
use crate::syntax::Dialect;

pub fn advice(scene: &Scene) -> Option<String> {
    [keyword_for_variable, hidden_builtin, overwritten_variable, fraction, power_for_xor, xor_for_power]
        .iter()
        .find_map(|slip| slip(scene))
}

/// The words on both sides of each single `^`.
fn carets(text: &str) -> impl Iterator<Item = (&str, &str)> {
    let sides = text.match_indices('^').map(|(at, _)| (&text[..at], &text[at + 1..]));
    sides
        .filter(|(left, right)| !left.ends_with('^') && !right.starts_with('^'))
        .map(|(left, right)| (words(left).last().unwrap_or_default(), words(right).next().unwrap_or_default()))
}

fn power_for_xor(scene: &Scene) -> Option<String> {
    use Exception::{IndexError, KeyError, MemoryError, OverflowError};
    let is_too_large = [IndexError, KeyError, MemoryError, OverflowError].into_iter().any(|it| scene.error.is(it))
        || ["range(", "pow()"].iter().any(|sign| scene.message.contains(sign));
    let is_odd =
        scene.origins().into_iter().flat_map(carets).any(|(base, power)| !matches!(base, "2" | "10") && power != "2");
    (scene.location.source.dialect == Dialect::Sage && is_too_large && is_odd)
        .then(|| "^ is a power here; xor is ^^ for integers, and + for polynomials over GF(2)".into())
}

fn xor_for_power(scene: &Scene) -> Option<String> {
    let is_power = |(base, _)| base == "2" || scene.message.contains("xor") || scene.message.contains('^');
    (scene.location.source.dialect == Dialect::Python && scene.origins().into_iter().flat_map(carets).any(is_power))
        .then(|| "^ is xor in a .py file and in eval or exec; a power is **".into())
}

fn fraction(scene: &Scene) -> Option<String> {
    if !scene.error.is(Exception::TypeError) || !["Rational", "float"].iter().any(|it| scene.message.contains(it)) {
        return None;
    }
    let text = scene.origins().concat().replace("//", "");
    if text.contains('~') {
        return Some("~x is 1/x for Sage's integers; to flip bits write x ^^ mask, or ~int(x)".into());
    }
    text.contains('/').then(|| "/ gives a fraction; // divides and gives an integer".into())
}

fn keyword_for_variable(scene: &Scene) -> Option<String> {
    let name = scene.message.trim_matches('\'');
    let is_keyword = scene.error.is(Exception::KeyError) && scene.text().replace(' ', "").contains(&format!("{name}="));
    (is_keyword && scene.variables().iter().any(|it| it == name)).then(|| {
        format!("{name}=… means a variable called '{name}'; for the one that {name} holds, write subs({{{name}: …}})")
    })
}

fn hidden_builtin(scene: &Scene) -> Option<String> {
    let name = scene.text().split_once('(').filter(|_| scene.message.ends_with("is not callable"))?.0;
    (global_names().any(|it| it == name) && scene.variables().iter().any(|it| it == name))
        .then(|| format!("your variable '{name}' hides the predefined {name}(); give it another name"))
}

fn overwritten_variable(scene: &Scene) -> Option<String> {
    use Exception::{AttributeError, TypeError, ValueError};
    let fits = [AttributeError, TypeError, ValueError].into_iter().any(|class| scene.error.is(class));
    let mut numbers = words(scene.text()).filter(|name| fits && matches!(scene.global(name), Some(Value::Int(..))));
    let (name, ring) = numbers.find_map(|name| Some((name, scene.ring_with(name)?)))?;
    Some(format!("{name} holds an integer, not the variable of {ring}; did a loop or an assignment reuse the name?"))
}
