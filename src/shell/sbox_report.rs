//! The command line of `sbx report`. The report itself is library code.

use std::ffi::OsString;

use clap::{Arg, Command, ValueHint};

use super::options::flag;

pub const PROGRAM: &str = "import sys, _report_command; _report_command.main(*sys.argv)";

const EXAMPLES: &str = "\
Examples:
  $ sbx report aes
  ...
  $ sbx report C56B90AD3EF84712 --json > present.json
  $ echo 'const u8 S[8] = {7, 6, 0, 4, 2, 5, 1, 3};' > box.c
  $ sbx report box.c --html box.html
  ...
  $ printf 'Foo,03000201\\nBar,01020003\\n' > boxes.txt
  $ sbx report --all --csv boxes.txt > figures.csv

A table may be a C array, a Python list, a grid with or without its labels (also as CSV, Markdown or LaTeX), a case
statement, or one string of hexadecimal digits. One that can be read in two ways is refused, with the option that
settles it.";

/// The parameters of the library's `main`, in its order.
const SETTINGS: [&str; 10] = ["source", "all", "json", "csv", "html", "name", "base", "digits", "labels", "table"];

pub struct Request {
    /// The `sys.argv` that [`PROGRAM`] expects, with an empty word for a setting that was not given.
    pub arguments: Vec<String>,
}

/// `words` begin with the subcommand's name. Ends the process after `--help` or a mistake.
pub fn request(words: &[OsString]) -> Request {
    let mut matches = command().get_matches_from(words);
    Request { arguments: SETTINGS.iter().map(|name| matches.remove_one(name).unwrap_or_default()).collect() }
}

pub fn command() -> Command {
    let word = clap::builder::NonEmptyStringValueParser::new;
    let option = |name, value, help| {
        Arg::new(name).long(name).value_name(value).value_hint(ValueHint::Other).help(help).value_parser(word())
    };
    let source = Arg::new("source").value_name("NAME|FILE").value_hint(ValueHint::FilePath).value_parser(word());
    let source = source.required_unless_present("all");
    Command::new("report")
        .bin_name("sbx report")
        .about("Prints an S-box's figures, its equation profile and its matches in the catalogue")
        .after_help(EXAMPLES)
        .arg(source.help("A name from the catalogue, a file (- for standard input), or the table itself"))
        .arg(
            flag("all", "Print a row of figures for each table in the file, or without one for the whole catalogue")
                .conflicts_with_all(["html", "name", "table"]),
        )
        .arg(flag("json", "Print JSON, for programs"))
        .arg(flag("csv", "Print CSV, for spreadsheets").conflicts_with("json"))
        .arg(
            option("html", "FILE", "Also write one self-contained page, with heat maps of the tables")
                .value_hint(ValueHint::FilePath),
        )
        .arg(option("name", "TEXT", "What the report calls the S-box"))
        .next_help_heading("Reading a table")
        .arg(option("base", "BASE", "The base of numbers without a prefix").value_parser(["2", "10", "16"]))
        .arg(option("digits", "N", "The digits of an entry in one long string").value_parser(["1", "2", "3", "4"]))
        .arg(option("labels", "WHETHER", "Whether the grid has labels").value_parser(["yes", "no"]))
        .arg(option("table", "N|NAME", "Which of the file's tables, by its number from 1 or its name"))
}
