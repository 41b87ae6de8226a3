//! The command line of `sbx kernel`.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{Arg, ArgAction, ArgGroup, Command, value_parser};

const USAGE: &str = "\
sbx [OPTIONS] kernel --install [--prefix FOLDER]
       sbx kernel CONNECTION_FILE";

const NOTES: &str = "\
Examples:
  $ sbx kernel --install
  ...
  $ sbx --threads 2 --memory 4G kernel --install --prefix .venv
  ...

After --install, choose sbx in JupyterLab's launcher, or run: jupyter console --kernel sbx
The kernel keeps the path of this binary, and any --threads, --memory or --no-startup given before 'kernel'.";

pub enum Task {
    /// With the prefix, if it is not for the user.
    Install(Option<PathBuf>),
    /// With the connection file.
    Serve(PathBuf),
}

/// `words` begin with the subcommand's name. Ends the process after `--help` or a mistake.
pub fn task(words: &[OsString]) -> Task {
    let mut matches = command().get_matches_from(words);
    match matches.remove_one("connection").or_else(|| matches.remove_one("file")) {
        Some(path) => Task::Serve(path),
        None => Task::Install(matches.remove_one("prefix")),
    }
}

pub fn command() -> Command {
    let path = |name, value| Arg::new(name).value_name(value).value_parser(value_parser!(PathBuf));
    let prefix = path("prefix", "FOLDER").long("prefix").conflicts_with_all(["connection", "file"]);
    // `jupyter run` and `jupyter console` pass their own arguments on to the kernel.
    let ignored = Arg::new("ignored").num_args(1..).trailing_var_arg(true).allow_hyphen_values(true).hide(true);
    Command::new("kernel")
        .bin_name("sbx kernel")
        .about("The kernel for Jupyter notebooks")
        .override_usage(USAGE)
        .after_help(NOTES)
        .arg(path("connection", "CONNECTION_FILE").help("Serve the sockets that it names; Jupyter does this"))
        .arg(ignored)
        .arg(path("file", "CONNECTION_FILE").short('f').help("The same"))
        .arg(Arg::new("install").long("install").action(ArgAction::SetTrue).help("Register the kernel for this user"))
        .arg(prefix.help("Register it in FOLDER/share/jupyter instead, as for a virtual environment"))
        .group(ArgGroup::new("task").args(["connection", "file", "install"]).required(true))
}
