//! The command line.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::error::ErrorKind;
use clap::{Arg, ArgAction, Command, ValueHint, value_parser};
use clap_complete::Shell;

use super::{completions, kernel, sbox_report, solve};

const USAGE: &str = "\
sbx [OPTIONS]                 a prompt, or a session on piped input
       sbx [OPTIONS] FILE [ARGS]...  run a script
       sbx [OPTIONS] -c CODE         run a string
       sbx report NAME|FILE          print an S-box's figures
       sbx solve [--all] FILE        solve a Boolean system
       sbx kernel --install          register the Jupyter kernel
       sbx test FILE...              check the transcripts in text files
       sbx completions SHELL         print completions for bash, zsh or fish";

const LESSON: &str = "\
A first session, in which help(solve_sat) tells more:
  sbx: B.<x, y, z> = BooleanPolynomialRing()
  sbx: F = [x*y + z, x + y + 1]
  sbx: len(solve_sat(F, n=infinity))
  2
  sbx: B.ideal(F).groebner_basis()
  [x + y + 1, z]

The language is Python with Sage's syntax. In a file named *.py the operators are Python's.
  $ sbx -c 'print(2^8, 12 ^^ 10, 2/4)'
  256 6 1/2

Piped input runs a statement at a time, shows the value of each expression, and goes on after an error.
  $ echo 'SBox(7, 6, 0, 4, 2, 5, 1, 3).nonlinearity()' | sbx
  2

Each subcommand has a --help of its own. The options above go before it.
The exit status is 0, or 1 after an error in the program, or 2 after one on the command line.
NO_COLOR=1 turns colour off.";

const TEST_EXAMPLE: &str = "\
Each file runs in a fresh session. Below an input stands what it prints, where ... is any text.

Example:
  $ printf 'sbx: factor(255)\\n3 * 5 * ...\\n' > notes.md
  $ sbx test notes.md
  notes.md: 1 of 1 examples hold

The exit status is 1 if an example fails or a file has none.";

pub enum Program {
    /// `-` is standard input.
    Script(PathBuf),
    Code(String),
}

pub enum Task {
    Run(Program),
    /// With the program that `-i` runs first.
    Session(Option<Program>),
    Report(sbox_report::Request),
    /// With the `sys.argv` of its program.
    Solve(Vec<String>),
    Kernel(kernel::options::Task),
    Test(Vec<PathBuf>),
    Completions(Shell),
}

pub struct Options {
    pub task: Task,
    /// `sys.argv`
    pub arguments: Vec<String>,
    pub threads: Option<u16>,
    /// In bytes.
    pub memory: Option<usize>,
    pub no_jit: bool,
    pub reads_startup_file: bool,
}

impl Options {
    /// Ends the process after `--help`, `--version` or a mistake.
    pub fn from_command_line() -> Options {
        let mut matches = command().get_matches();
        let words: Vec<OsString> = matches.remove_many("script").into_iter().flatten().collect();
        let (task, program) = match (matches.remove_one("code"), words.first()) {
            (Some(code), _) => (Task::Run(Program::Code(code)), Some("-c")),
            (None, Some(word)) if word == "test" => {
                let files = test_command().get_matches_from(&words).remove_many("files");
                (Task::Test(files.into_iter().flatten().collect()), None)
            }
            (None, Some(word)) if word == "completions" => (Task::Completions(completions::shell(&words)), None),
            (None, Some(word)) if word == "report" => (Task::Report(sbox_report::request(&words)), None),
            (None, Some(word)) if word == "solve" => (Task::Solve(solve::arguments(&words)), None),
            (None, Some(word)) if word == "kernel" => (Task::Kernel(kernel::options::task(&words)), None),
            (None, Some(path)) => (Task::Run(Program::Script(path.into())), None),
            (None, None) => (Task::Session(None), Some("")),
        };
        let task = match (task, matches.get_flag("interactive")) {
            (Task::Run(program), true) => Task::Session(Some(program)),
            (task @ Task::Session(_), _) | (task, false) => task,
            _ => command().error(ErrorKind::ArgumentConflict, "-i goes only with a script or -c").exit(),
        };
        let words = words.iter().map(|word| word.to_string_lossy().into_owned());
        let arguments = program.map(String::from).into_iter().chain(words).collect();
        let (threads, memory) = (matches.remove_one("threads"), matches.remove_one("memory"));
        Options {
            task,
            arguments,
            threads,
            memory,
            no_jit: matches.get_flag("no-jit"),
            reads_startup_file: !matches.get_flag("no-startup"),
        }
    }
}

fn command() -> Command {
    let script = Arg::new("script").value_names(["FILE", "ARGS"]).num_args(1..).action(ArgAction::Append);
    let script = script.trailing_var_arg(true).value_parser(value_parser!(OsString));
    let script = script.help("The script (- for standard input), and what it finds in sys.argv");
    common_options().override_usage(USAGE).after_help(LESSON).arg(script)
}

/// The command line as a shell completes it. The parser takes a subcommand for a script's name at first.
pub fn with_subcommands() -> Command {
    let subcommands =
        [sbox_report::command(), solve::command(), kernel::options::command(), test_command(), completions::command()];
    common_options().disable_help_subcommand(true).subcommands(subcommands)
}

fn common_options() -> Command {
    let option = |name, value| Arg::new(name).value_name(value).value_hint(ValueHint::Other);
    let code = option("code", "CODE").short('c').allow_hyphen_values(true);
    let threads = option("threads", "N").long("threads").value_parser(value_parser!(u16).range(1..=1024));
    let memory = option("memory", "SIZE").long("memory").value_parser(size);
    let interactive = Arg::new("interactive").short('i').action(ArgAction::SetTrue);
    let no_startup = Arg::new("no-startup").long("no-startup").action(ArgAction::SetTrue);
    let no_jit = Arg::new("no-jit").long("no-jit").action(ArgAction::SetTrue);
    Command::new("sbx")
        .version(env!("CARGO_PKG_VERSION"))
        .about("Sage-style sessions and scripts for S-box and Boolean polynomial experiments")
        .arg(code.help("Run CODE as a script"))
        .arg(interactive.help("After the script or CODE, go on at the prompt with its variables"))
        .arg(no_startup.help("Open the prompt without running $SBX_STARTUP or ~/.config/sbx/init.sbx"))
        .arg(threads.help("How many threads the solvers use [default: one a core]"))
        .arg(memory.help("Raise MemoryError beyond this, such as 500M or 8G [default: a share of the machine's]"))
        .arg(no_jit.help("Make no machine code for hot functions and loops"))
}

/// An option without a value, which a subcommand's library code gets as a word that is not empty.
pub fn flag(name: &'static str, help: &'static str) -> Arg {
    Arg::new(name).long(name).help(help).action(ArgAction::Set).num_args(0).default_missing_value("yes")
}

fn test_command() -> Command {
    let files = Arg::new("files").value_name("FILE").num_args(1..).required(true).value_parser(value_parser!(PathBuf));
    Command::new("test")
        .bin_name("sbx test")
        .about("Checks that the transcripts in text or Markdown files print what they say")
        .after_help(TEST_EXAMPLE)
        .arg(files.help("A text with inputs after 'sbx: ', 'sage: ' or '>>> '"))
}

/// The bytes in `500M`, `1.5GB` or `2GiB`.
fn size(text: &str) -> Result<usize, &'static str> {
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let unit = unit.to_ascii_uppercase();
    let unit = unit.strip_suffix("IB").or(unit.strip_suffix('B')).unwrap_or(&unit);
    let power = ["", "K", "M", "G", "T"].iter().position(|known| *known == unit);
    let bytes = number.trim().parse::<f64>().ok().zip(power).map(|(number, power)| number * 1024f64.powi(power as i32));
    // Anything smaller is a number whose unit was forgotten.
    let bytes = bytes.filter(|&bytes| bytes >= f64::from(1 << 20));
    bytes.map(|bytes| bytes as usize).ok_or("expected a size of at least 1M with its unit, such as 500M or 8G")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_have_units() {
        for text in ["1536M", "1.5g", "1.5 GB", "1536MiB", "1610612736"] {
            assert_eq!(size(text), Ok(3 << 29), "{text}");
        }
        for text in ["", "500", "-1G", "G", "1X", "nan", "0M"] {
            assert!(size(text).is_err(), "{text}");
        }
    }
}
