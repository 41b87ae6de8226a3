//! The commands that begin with `%` or `!`, and questions such as `name?`: which there are, and where their text ends.

use super::prompts::MASK;
use super::{Span, SyntaxError};

/// `library/interactive/magics.sbx` has a function for each, but for `%time`, which the compiler knows.
pub struct Magic {
    /// The name, then its aliases.
    pub names: &'static [&'static str],
    arguments: &'static str,
    description: &'static str,
    example: &'static str,
}

/// A line that ends the body of a cell magic before the end of the text.
pub const CELL_END: &str = "%%";

pub static MAGICS: &[Magic] = &[
    Magic {
        names: &["%attach"],
        arguments: "FILE...",
        description: "Runs the files now, and again before the next input whenever they change.",
        example: "sbx: %attach cipher.sage",
    },
    Magic {
        names: &["%cd"],
        arguments: "[-q] [FOLDER]",
        description: "Changes the working directory: to the home folder if none is given, and back for '-'.\n\
            -q prints nothing.",
        example: "sbx: %cd /\n/",
    },
    Magic {
        names: &["%display"],
        arguments: "latex|plain",
        description: "Chooses how values are echoed.",
        example: "sbx: %display plain",
    },
    Magic {
        names: &["%history", "%hist"],
        arguments: "[-n] [-l COUNT] [-g TEXT] [RANGE...]",
        description: "Prints this session's inputs. A range is 4, 4-6 or 4-. -n adds the numbers, -l takes the last\n\
            few, and -g those that match a pattern.",
        example: "sbx: rounds = 4\nsbx: %history -n 1\n   1: rounds = 4",
    },
    Magic {
        names: &["%load", "%runfile"],
        arguments: "FILE...",
        description: "Runs the files among the session's variables, as load() does.",
        example: "sbx: %load cipher.sage",
    },
    Magic {
        names: &["%lsmagic"],
        arguments: "",
        description: "Lists the magics.",
        example: "sbx: %lsmagic\nAvailable line magics:\n%attach  %cd ...",
    },
    Magic {
        names: &["%matplotlib"],
        arguments: "[inline]",
        description: "Changes nothing: a notebook always shows its plots inline.",
        example: "sbx: %matplotlib inline",
    },
    Magic {
        names: &["%pwd"],
        arguments: "",
        description: "Gives the working directory.",
        example: "sbx: here = %pwd\nsbx: here == os.getcwd()\nTrue",
    },
    Magic {
        names: &["%reset"],
        arguments: "[-f] [out]",
        description: "Deletes all variables and kept results; with 'out', only the results. -f does not ask first.",
        example: "sbx: key = 7\nsbx: %reset -f\nsbx: %who\nInteractive namespace is empty.",
    },
    Magic {
        names: &["%run"],
        arguments: "[-i] [-t] FILE [ARGUMENT...]",
        description: "Runs a script with these arguments, and then takes over its variables. With -i it sees the\n\
            session's variables; -t prints its times.",
        example: "sbx: %run attack.sage --rounds 3",
    },
    Magic {
        names: &["%save"],
        arguments: "[-f] [-a] FILE [RANGE...]",
        description: "Writes inputs to a script, all of them if no range is given. What failed becomes a comment.\n\
            -f overwrites without asking, and -a appends.",
        example: "sbx: %save attack.sage 1-4 7",
    },
    Magic {
        names: &["%time"],
        arguments: "STATEMENT",
        description: "Runs the statement once, and prints its times.",
        example: "sbx: %time 2^10\nCPU times: user ...\nWall time: ...\n1024",
    },
    Magic {
        names: &["%timeit"],
        arguments: "[-n LOOPS] [-r RUNS] [-q] [-o] STATEMENT",
        description: "Times the statement in 7 runs, or RUNS, of enough loops to fill 0.2 s, or LOOPS. Its\n\
            assignments are not kept. -q prints nothing, and -o gives the figures as a value.",
        example: "sbx: %timeit -n 100 -r 3 2^10\n... per loop (mean ± std. dev. of 3 runs, 100 loops each)",
    },
    Magic {
        names: &["%who"],
        arguments: "[TYPE...]",
        description: "Lists the variables, or those of the given types.",
        example: "sbx: key, name = 7, 'k'\nsbx: %who str\nname",
    },
    Magic {
        names: &["%whos"],
        arguments: "[TYPE...]",
        description: "Lists the variables with their types and values.",
        example: "sbx: key = 7\nsbx: %whos\nVariable   Type       Data/Info\n---...\nkey        Integer    7",
    },
    Magic {
        names: &["%%bash"],
        arguments: "",
        description: "Gives the rest of the cell to bash, and fails if that does.",
        example: "sbx: %%bash\n....: exit 3\nCalledProcessError: Command 'bash' returned non-zero exit status 3.",
    },
    Magic {
        names: &["%%capture"],
        arguments: "[--no-stdout] [--no-stderr] [--no-display] [NAME]",
        description: "Runs the rest of the cell without showing its output. The variable NAME gets that as stdout,\n\
            stderr and outputs, and show() shows it.",
        example: "sbx: %%capture log\n....: print(6 * 7)\nsbx: log.stdout\n'42\\n'",
    },
    Magic {
        names: &["%%sh"],
        arguments: "",
        description: "Gives the rest of the cell to sh, and fails if that does.",
        example: "sbx: %%sh\n....: test -d /",
    },
    Magic {
        names: &["%%time"],
        arguments: "",
        description: "Runs the rest of the cell once, and prints its times.",
        example: "sbx: %%time\n....: n = 10\n....: 2^n\nCPU times: user ...\nWall time: ...\n1024",
    },
    Magic {
        names: &["%%timeit"],
        arguments: "[-n LOOPS] [-r RUNS] [-q] [-o] [SETUP]",
        description: "Times the rest of the cell as %timeit does. SETUP comes before each run, and is not timed.",
        example: "sbx: %%timeit -n 5 n = 10\n....: 2^n\n... per loop (mean ± std. dev. of 7 runs, 5 loops each)",
    },
    Magic {
        names: &["%%writefile", "%%file"],
        arguments: "[-a] FILE",
        description: "Writes the rest of the cell to a file, just as it stands. -a appends.",
        example: "sbx: %%writefile system.anf\n....: x1*x2 + 1\nWriting system.anf",
    },
];

impl Magic {
    pub fn named(name: &str) -> Option<&'static Magic> {
        MAGICS.iter().find(|magic| magic.names.contains(&name))
    }

    pub fn usage(&self) -> String {
        format!("{} {}", self.names[0], self.arguments).trim_end().into()
    }

    pub fn help(&self) -> String {
        format!("{}\n\n{}\n\n{}\n", self.usage(), self.description, self.example)
    }
}

/// With their percent signs.
pub fn magic_names() -> impl Iterator<Item = &'static str> {
    MAGICS.iter().flat_map(|magic| magic.names).copied()
}

pub(super) fn unknown(name: &str, span: Span) -> SyntaxError {
    let closest = magic_names().map(|known| (strsim::osa_distance(name, known), known)).min();
    let hint = match closest.filter(|&(distance, _)| distance <= name.len() / 3) {
        Some((_, meant)) => format!("did you mean '{meant}'?"),
        None => "%lsmagic lists the commands".into(),
    };
    SyntaxError::new(format!("sbx does not have the command '{name}'"), span).hint(hint)
}

/// The percent signs and the word that `text` begins with.
pub(super) fn name_of(text: &str) -> &str {
    let rest = text.trim_start_matches('%').trim_start_matches(|it: char| it.is_alphanumeric() || it == '_');
    &text[..text.len() - rest.len()]
}

fn first_line(text: &str) -> &str {
    text.split(['\r', '\n']).next().unwrap_or_default()
}

/// The length of `name?`, `?name` or `name??`, if that is all of the line but a comment.
pub(super) fn question_length(text: &str) -> Option<usize> {
    let after_marks = text.trim_start_matches('?');
    let subject = after_marks.trim_start_matches([' ', '\t']);
    let after_subject = subject.trim_start_matches(|it: char| !it.is_whitespace() && !"#'\"=?".contains(it));
    let before_marks = after_subject.trim_start_matches([' ', '\t']);
    let rest = before_marks.trim_start_matches('?');
    let is_asked = after_marks.len() < text.len() || rest.len() < before_marks.len();
    let is_alone = || rest.trim_start_matches([' ', '\t']).chars().next().is_none_or(|next| "#\r\n".contains(next));
    (is_asked && is_alone()).then(|| text[..text.len() - rest.len()].trim_end().len())
}

/// How much of `text` is a magic with its arguments. A statement that it times is not part of that.
pub(super) fn command_length(text: &str) -> Option<usize> {
    if is_shell_command(text) {
        return Some(continued_line(text).trim_end().len());
    }
    match name_of(text.starts_with('%').then_some(text)?) {
        _ if takes_text(text) => Some(text_cell_length(text)),
        name @ ("%time" | "%%time" | CELL_END) => Some(name.len()),
        name @ ("%timeit" | "%%timeit") => Some(name.len() + options_length(first_line(&text[name.len()..]))),
        _ => Some(first_line(text).trim_end().len()),
    }
}

pub(super) fn is_shell_command(text: &str) -> bool {
    text.starts_with('!') && !text.starts_with("!=")
}

/// The first line, and those that backslashes join to it.
fn continued_line(text: &str) -> &str {
    let mut length = 0;
    for line in text.split_inclusive('\n') {
        if !first_line(line).ends_with('\\') {
            return &text[..length + first_line(line).len()];
        }
        length += line.len();
    }
    text
}

/// Whether this begins with a cell magic whose lines are not code.
pub(super) fn takes_text(text: &str) -> bool {
    matches!(name_of(text), "%%writefile" | "%%file" | "%%bash" | "%%sh") && question_length(text).is_none()
}

/// Such a magic reaches to the end of the text, or through a line `%%`.
fn text_cell_length(text: &str) -> usize {
    let mut length = 0;
    for line in text.split_inclusive('\n') {
        if line.replace(MASK, "").trim_end() == CELL_END {
            return length + line.trim_end().len();
        }
        length += line.len();
    }
    length
}

/// The first line of such a magic, and the text that it takes.
pub(super) fn heading_and_text(written: &str) -> (&str, String) {
    let lines = written.lines().skip(1).map(|line| line.replace(MASK, ""));
    (first_line(written), lines.take_while(|line| line.trim_end() != CELL_END).map(|line| line + "\n").collect())
}

/// `-n`, `-r` and `-p` take the next word, unless their number is joined to them.
fn options_length(line: &str) -> usize {
    let (mut length, mut offset, mut wants_number) = (0, 0, false);
    for word in line.split([' ', '\t']) {
        let is_option = word.starts_with('-') && word.trim_start_matches('-').starts_with(char::is_alphabetic);
        if is_option || (wants_number && !word.is_empty()) {
            (length, wants_number) = (offset + word.len(), is_option && word.ends_with(['n', 'r', 'p']));
        } else if !word.is_empty() {
            break;
        }
        offset += word.len() + 1;
    }
    length
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_question_is_all_of_its_line() {
        for question in ["?", "f?", "f.g ??", "? f", "*box*?", "%time?"] {
            assert_eq!(question_length(&format!("{question} # why?\nf?")), Some(question.len()), "{question}");
        }
        for other in ["f", "\n?", "f # g?", "a ? b : c", "a = f?", "'f?'"] {
            assert_eq!(question_length(other), None, "{other}");
        }
    }

    /// The examples with files are in `tests/suite/cells.rs`, and `%cd` would move the other tests.
    #[test]
    fn the_examples_are_right() {
        let is_harmless = |magic: &&Magic| !magic.arguments.contains("FILE") && !magic.arguments.contains("FOLDER");
        for magic in MAGICS.iter().filter(is_harmless) {
            let report = crate::session::transcript::check(magic.example);
            assert!(report.examples > 0);
            assert_eq!(report.mismatches.first().map(ToString::to_string), None);
        }
    }
}
