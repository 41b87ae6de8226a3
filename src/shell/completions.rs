//! `sbx completions`: scripts that complete the command line in a shell.

use std::ffi::OsString;

use clap::{Arg, Command};
use clap_complete::Shell;

const EXAMPLES: &str = "\
Examples, after which a new shell completes subcommands, options and file names:
  $ echo 'eval \"$(sbx completions bash)\"' >> ~/.bashrc
  $ echo 'source <(sbx completions zsh)' >> ~/.zshrc    # below compinit
  $ mkdir -p ~/.config/fish/completions
  $ sbx completions fish > ~/.config/fish/completions/sbx.fish";

const SHELLS: [&str; 3] = ["bash", "zsh", "fish"];

/// Where options are on offer, an operand can stand too.
const BASH_FILES: &str = r#"
_sbx_and_files() {
    _sbx "$1" "" "$3"
    local offers=" ${COMPREPLY[*]} " word words=()
    _sbx "$@"
    [[ $2 != -* && $offers == *" --help "* ]] || return 0
    for word in "${COMPREPLY[@]}"; do
        [[ $word == [a-z]* ]] && words+=("$word")
    done
    COMPREPLY=("${words[@]}")
    # With no word at all, the shell completes file names itself.
    [[ ${#words[@]} != 0 && $3 != completions ]] || return 0
    compopt -o filenames
    mapfile -t -O "${#words[@]}" COMPREPLY < <(compgen -f -- "$2")
}
complete -F _sbx_and_files -o bashdefault -o default sbx
"#;

const FISH_FILES: &str = "\
complete -c sbx -n __fish_sbx_needs_command -F
complete -c sbx -n '__fish_sbx_using_subcommand completions' -f -a";

/// `words` begin with the subcommand's name. Ends the process after `--help` or a mistake.
pub fn shell(words: &[OsString]) -> Shell {
    let name: Option<String> = command().get_matches_from(words).remove_one("shell");
    name.and_then(|name| name.parse().ok()).expect("the shell is required, and one of SHELLS")
}

pub fn command() -> Command {
    Command::new("completions")
        .bin_name("sbx completions")
        .about("Prints a script that completes sbx's command line in a shell")
        .after_help(EXAMPLES)
        .arg(Arg::new("shell").value_name("SHELL").required(true).value_parser(SHELLS))
}

/// The generators expect either a subcommand or a file, so each script is taught that a file can take its place.
pub fn script(shell: Shell, mut command: Command) -> String {
    let mut bytes = Vec::new();
    clap_complete::generate(shell, &mut command, "sbx", &mut bytes);
    let script = String::from_utf8_lossy(&bytes);
    match shell {
        Shell::Zsh => {
            let names: Vec<&str> = command.get_subcommands().map(Command::get_name).collect();
            script
                .replace(":_sbx_commands\"", ":{_alternative 'commands: :_sbx_commands' 'files:script:_files'}\"")
                .replace("case $line[1] in", &format!("case $line[1] in\n(^({})) _files && ret=0 ;;", names.join("|")))
        }
        Shell::Fish => format!("{script}{FISH_FILES} '{}'\n", SHELLS.join(" ")),
        _ => format!("{script}{BASH_FILES}"),
    }
}
