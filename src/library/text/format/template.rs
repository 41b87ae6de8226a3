//! `str.format`.

use super::ascii_repr;
use crate::control;
use crate::runtime::{Result, Value, error, fail};

type Lookup<'a> = &'a dyn Fn(&str) -> Result<Value>;

pub fn fill_template(template: &str, values: &[Value], named: Lookup) -> Result<String> {
    Fields { values, named, automatic: 0, manual: false }.fill(template, 0)
}

struct Fields<'a> {
    values: &'a [Value],
    named: Lookup<'a>,
    /// How many `{}` there have been.
    automatic: usize,
    /// Whether there has been a `{0}`.
    manual: bool,
}

impl Fields<'_> {
    /// `depth` counts the fields in whose specs the template stands.
    fn fill(&mut self, mut rest: &str, depth: usize) -> Result<String> {
        let mut out = String::with_capacity(rest.len() + 8);
        while let Some(at) = rest.bytes().position(|byte| matches!(byte, b'{' | b'}')) {
            let brace = char::from(rest.as_bytes()[at]);
            out.push_str(&rest[..at]);
            rest = &rest[at + 1..];
            if let Some(after) = rest.strip_prefix(brace) {
                out.push(brace);
                rest = after;
            } else if brace == '}' || rest.is_empty() {
                fail!(ValueError, "Single '{brace}' encountered in format string");
            } else if depth > 1 {
                fail!(ValueError, "Max string recursion exceeded");
            } else {
                control::check()?;
                out.push_str(&self.field(&mut rest, depth)?);
            }
        }
        Ok(out + rest)
    }

    /// Takes what follows an opening brace off `rest`, up to the closing one.
    fn field(&mut self, rest: &mut &str, depth: usize) -> Result<String> {
        let mut in_brackets = false;
        let name_end = rest.bytes().position(|byte| {
            in_brackets = byte == b'[' || in_brackets && byte != b']';
            !in_brackets && matches!(byte, b'!' | b':' | b'}')
        });
        let (name, after) =
            rest.split_at(name_end.ok_or_else(|| error!(ValueError, "expected '}}' before end of string"))?);
        let mut open = 1;
        let end = after.bytes().position(|byte| {
            open += i64::from(byte == b'{') - i64::from(byte == b'}');
            open == 0
        });
        let Some(end) = end else { fail!(ValueError, "unmatched '{{' in format spec") };
        *rest = &after[end + 1..];
        let (conversion, spec) = after[..end].split_once(':').unwrap_or((&after[..end], ""));
        let value = self.value(name)?;
        let value = match conversion {
            "" => value,
            "!s" => value.str()?.into(),
            "!r" => value.repr()?.into(),
            "!a" => ascii_repr(&value)?.into(),
            _ => fail!(ValueError, "Unknown conversion specifier {}", &conversion[1..]),
        };
        if spec.contains('{') { value.format(&self.fill(spec, depth + 1)?) } else { value.format(spec) }
    }

    /// An argument, then any `.attribute` and `[key]`.
    fn value(&mut self, name: &str) -> Result<Value> {
        let (first, mut path) = until_accessor(name);
        let mut value = self.argument(first)?;
        while !path.is_empty() {
            let part;
            if let Some(after) = path.strip_prefix('.') {
                (part, path) = until_accessor(after);
                value = value.attribute(&part.into())?;
            } else if let Some(split) = path.strip_prefix('[').and_then(|after| after.split_once(']')) {
                (part, path) = split;
                value = value.item(&index(part).map_or_else(|| part.into(), Value::size))?;
            } else {
                fail!(ValueError, "Only '.' or '[' may follow ']' in format field specifier");
            }
        }
        Ok(value)
    }

    fn argument(&mut self, name: &str) -> Result<Value> {
        let position = match index(name) {
            Some(_) if self.automatic > 0 => {
                fail!(ValueError, "cannot switch from automatic field numbering to manual field specification")
            }
            Some(position) => {
                self.manual = true;
                position
            }
            None if !name.is_empty() => return (self.named)(name),
            None if self.manual => {
                fail!(ValueError, "cannot switch from manual field specification to automatic field numbering")
            }
            None => {
                self.automatic += 1;
                self.automatic - 1
            }
        };
        let missing = || error!(IndexError, "Replacement index {position} out of range for positional args tuple");
        self.values.get(position).cloned().ok_or_else(missing)
    }
}

fn until_accessor(text: &str) -> (&str, &str) {
    text.split_at(text.find(['.', '[']).unwrap_or(text.len()))
}

fn index(text: &str) -> Option<usize> {
    text.parse().ok().filter(|_| !text.starts_with('+'))
}
