//! The colours of an entry. They are from the terminal's own palette, so they suit light and dark backgrounds.

use std::ops::Range;

use super::CONTINUATION;
use crate::syntax::{self, Role};

pub const PROMPT: &str = "\x1b[94m";
pub const GREY: &str = "\x1b[90m";
const MATCHED: &str = "\x1b[1;4m";
const RESET: &str = "\x1b[0m";

pub fn styled(style: &str, text: &str) -> String {
    format!("{style}{text}{RESET}")
}

fn style_of(role: Role) -> Option<&'static str> {
    Some(match role {
        Role::Keyword => "\x1b[1;32m",
        Role::Definition => "\x1b[1;94m",
        Role::Number => "\x1b[36m",
        Role::Text => "\x1b[33m",
        Role::Comment => "\x1b[3;90m",
        Role::Magic => "\x1b[35m",
        Role::Opening | Role::Closing => return None,
    })
}

/// The editor's buffer in colour, with the bracket at or before the cursor marked together with its partner.
pub fn entry(buffer: &str, cursor: Option<usize>) -> String {
    let line_break = format!("\n{CONTINUATION}");
    let roles = syntax::roles(&buffer.replace(&line_break, &format!("\n{}", " ".repeat(CONTINUATION.len()))));
    let pair = cursor.and_then(|cursor| pair_at(&roles, cursor).or_else(|| pair_at(&roles, cursor.checked_sub(1)?)));
    let painted_break = format!("{RESET}\n{}", styled(PROMPT, CONTINUATION));
    let (mut painted, mut done) = (String::with_capacity(2 * buffer.len()), 0);
    let mut add = |style: &str, text: &str| {
        for (index, line) in text.split(&line_break).enumerate() {
            painted.extend([if index > 0 { &painted_break } else { "" }, style, line]);
        }
        painted += if style.is_empty() { "" } else { RESET };
    };
    for (span, role) in roles {
        let is_matched = pair.is_some_and(|pair| pair.contains(&span.start));
        if let Some(style) = if is_matched { Some(MATCHED) } else { style_of(role) } {
            add("", &buffer[done..span.start]);
            done = span.end;
            add(style, &buffer[span]);
        }
    }
    add("", &buffer[done..]);
    painted
}

/// The offsets of two brackets that belong together, one of which is at `offset`.
fn pair_at(roles: &[(Range<usize>, Role)], offset: usize) -> Option<[usize; 2]> {
    let mut open = Vec::new();
    roles.iter().find_map(|(span, role)| {
        if *role == Role::Opening {
            open.push(span.start);
        }
        let opening = (*role == Role::Closing).then(|| open.pop())??;
        Some([opening, span.start]).filter(|pair| pair.contains(&offset))
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shell::prompt::draft::with_prompts;

    #[test]
    fn colour_changes_no_text() {
        let pieces: Vec<_> = "f' ' \" ''' { } ( ] ) \\ \n \n % # : é ’ 1 1x . def a $ \t".split(' ').collect();
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..20_000 {
            let text: String = (0..random.usize(..10)).map(|_| pieces[random.usize(..pieces.len())]).collect();
            let buffer = with_prompts(&text);
            let painted = format!("m{}", entry(&buffer, Some(random.usize(..=buffer.len()))));
            assert_eq!(painted.split('\x1b').map(|part| part.split_once('m').unwrap().1).collect::<String>(), buffer);
        }
    }
}
