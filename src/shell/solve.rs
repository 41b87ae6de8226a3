//! The command line of `sbx solve`. The rest is library code.

use std::ffi::OsString;

use clap::{Arg, Command, ValueHint};

use super::options::flag;

pub const PROGRAM: &str = "import sys, _solve_command; _solve_command.main(*sys.argv)";

const NOTES: &str = "\
FILE is DIMACS (with or without XOR lines), a file for Bosphorus, WDSat or msolve, a Fukuoka MQ challenge, or plain:
polynomials one a line or in a list, perhaps after a line of variable names with commas, with # before comments.

Examples:
  $ printf 'a, b, c\\na*b + c\\na + 1\\n' > system.txt
  $ sbx solve --all system.txt
  a=1 b=0 c=0
  a=1 b=1 c=1
  $ sbx --threads 1 solve --all --shard 0/2 --timeout 60 system.txt > part0.txt

The exit status is 0 with a solution, 3 if there is none, and 4 after a time-out; with --competition 10, 20 and 0.
It is 1 for a malformed file or another error, and 2 for a mistake on the command line.";

/// The parameters of the library's `main`, in its order.
const SETTINGS: [&str; 7] = ["file", "all", "competition", "format", "solver", "timeout", "shard"];

/// The `sys.argv` that [`PROGRAM`] expects, with an empty word for a setting that was not given. `words` begin with
/// the subcommand's name. Ends the process after `--help` or a mistake.
pub fn arguments(words: &[OsString]) -> Vec<String> {
    let mut matches = command().get_matches_from(words);
    SETTINGS.iter().map(|name| matches.remove_one(name).unwrap_or_default()).collect()
}

pub fn command() -> Command {
    let option =
        |name, value, help| Arg::new(name).long(name).value_name(value).value_hint(ValueHint::Other).help(help);
    let file = Arg::new("file").value_name("FILE").value_hint(ValueHint::FilePath).required(true);
    let format = option("format", "FORMAT", "What the file is [default: its content tells]");
    Command::new("solve")
        .bin_name("sbx solve")
        .about("Prints a solution of a Boolean system, as x0=1 x1=0 ...")
        .after_help(NOTES)
        .arg(file.help("The system (- for standard input)"))
        .arg(flag("all", "Print every solution, one a line, as they are found"))
        .arg(
            flag("competition", "Answer as a SAT solver does: with s and v lines, and the status 10 or 20")
                .conflicts_with_all(["all", "shard"]),
        )
        .arg(option("solver", "NAME", "A solver's name, as for solve_sat [default: the planner chooses]"))
        .arg(option("timeout", "SECONDS", "Give up after this long").value_parser(seconds))
        .arg(option("shard", "I/K", "Search only part I of K disjoint parts, counted from 0").value_parser(shard))
        .arg(format.value_parser(["plain", "anf", "dimacs", "wdsat", "msolve", "mq"]))
}

fn seconds(text: &str) -> Result<String, &'static str> {
    let seconds = text.parse::<f64>().ok().filter(|seconds| seconds.is_finite() && *seconds > 0.0);
    seconds.map(|seconds| seconds.to_string()).ok_or("expected a positive number of seconds")
}

fn shard(text: &str) -> Result<String, &'static str> {
    match text.split_once('/').map(|(index, count)| (index.parse::<u32>(), count.parse::<u32>())) {
        Some((Ok(index), Ok(count))) if index < count => Ok(format!("{index}/{count}")),
        _ => Err("expected I/K with 0 <= I < K: the four parts of a search are 0/4 to 3/4"),
    }
}
