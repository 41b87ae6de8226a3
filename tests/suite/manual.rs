//! The examples of the manual and of `--help` run, and the manual's links lead somewhere.

use std::path::{Path, PathBuf};

use crate::command_line::{finish, sbx};
use crate::files;

const SUBCOMMANDS: [&str; 5] = ["report", "solve", "kernel", "test", "completions"];

const COMMAND: &str = "sbx: shell";

/// `$ cat FILE` shows the reader a file, so it makes the file if that is missing.
const SHELL: &str = "\
sbx: import subprocess
sbx: def shell(command, shown):
....:     if command.startswith('cat ') and not os.path.exists(command[4:]):
....:         print(shown, end='', file=open(command[4:], 'w'))
....:     done = subprocess.run(command, shell=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
....:     print(done.stdout, end='')
....:     assert done.returncode == 0
";

fn pages() -> Vec<PathBuf> {
    [files::below("README.md", "md"), files::below("docs", "md")].concat()
}

/// The reference is generated, and its examples are run where they are declared.
fn written_pages() -> impl Iterator<Item = PathBuf> {
    pages().into_iter().filter(|page| !page.starts_with(files::root().join("docs/reference")))
}

fn read(page: &Path) -> String {
    std::fs::read_to_string(page).unwrap()
}

/// Turns each `$ command` into an input, so that commands and a session's inputs run in the order of the text.
/// What a command prints ends at a code fence, the next command, or a line without the margin.
fn as_transcript(text: &str, margin: &str) -> String {
    let mut lines = text.lines().map(|line| line.strip_prefix(margin)).peekable();
    let mut transcript = String::new();
    while let Some(line) = lines.next() {
        let Some(command) = line.and_then(|line| line.strip_prefix("$ ")) else {
            transcript.extend([line.unwrap_or_default(), "\n"]);
            continue;
        };
        let is_output = |line: &Option<&str>| line.is_some_and(|it| !it.starts_with("$ ") && !it.starts_with("```"));
        let shown: Vec<&str> = std::iter::from_fn(|| lines.next_if(is_output)?).collect();
        transcript += &format!("{COMMAND}({command:?}, {:?})\n", shown.join("\n") + "\n");
        transcript.extend(shown.iter().flat_map(|line| [if line.is_empty() { "<BLANKLINE>" } else { line }, "\n"]));
    }
    transcript
}

/// Runs in an empty folder, which is also the home folder.
#[track_caller]
fn assert_holds(name: &str, transcript: &str) {
    let folder = tempfile::tempdir().unwrap();
    let preamble = if transcript.contains(COMMAND) { SHELL } else { "" };
    std::fs::write(folder.path().join("examples.txt"), format!("{preamble}\n{transcript}")).unwrap();
    std::os::unix::fs::symlink(files::root().join("examples"), folder.path().join("examples")).unwrap();
    let binaries = Path::new(env!("CARGO_BIN_EXE_sbx")).parent().unwrap().display();
    let mut command = sbx(&["test", "examples.txt"]);
    command.env_clear().env("HOME", folder.path()).env("PATH", format!("{binaries}:{}", env!("PATH")));
    let done = finish(command.current_dir(&folder), "");
    assert_eq!(done.status, 0, "{name}\n{}{}", done.output, done.errors);
}

#[test]
fn every_example_prints_what_its_page_says() {
    for page in written_pages() {
        let transcript = as_transcript(&read(&page), "");
        if transcript.contains("\nsbx: ") {
            assert_holds(&page.to_string_lossy(), &transcript);
        }
    }
}

#[test]
fn every_help_has_examples_that_hold() {
    for words in SUBCOMMANDS.map(|name| vec![name, "--help"]).into_iter().chain([vec!["--help"]]) {
        let transcript = as_transcript(&finish(&mut sbx(&words), "").output, "  ");
        assert!(transcript.contains(COMMAND), "{words:?} has no example");
        assert_holds(words[0], &transcript);
    }
}

#[test]
fn every_page_is_in_the_readme() {
    let readme = read(&files::root().join("README.md"));
    for page in written_pages() {
        let name = page.strip_prefix(files::root()).unwrap().to_str().unwrap();
        assert!(name == "README.md" || readme.contains(&format!("]({name})")), "the README does not list {name}");
    }
}

fn prose(text: &str) -> impl Iterator<Item = &str> {
    text.split("\n```").step_by(2).flat_map(str::lines).filter(|line| !line.starts_with("    "))
}

/// As GitHub makes them of the headings.
fn anchors(text: &str) -> Vec<String> {
    let headings = prose(text).filter(|line| line.starts_with('#')).map(|line| line.trim_start_matches(['#', ' ']));
    let is_dropped = |letter: char| !letter.is_alphanumeric() && !" -_".contains(letter);
    headings.map(|heading| heading.to_lowercase().replace(is_dropped, "").replace(' ', "-")).collect()
}

#[test]
fn every_link_has_its_file_and_its_heading() {
    let texts: Vec<_> = pages().into_iter().map(|page| (page.canonicalize().unwrap(), read(&page))).collect();
    let headings: std::collections::HashMap<_, _> = texts.iter().map(|(page, text)| (page, anchors(text))).collect();
    let mut faults = String::new();
    for (page, text) in &texts {
        let outside_code = prose(text).flat_map(|line| line.split('`').step_by(2));
        let links = outside_code.flat_map(|piece| piece.split("](").skip(1)).filter_map(|rest| rest.split_once(')'));
        for (link, _) in links.filter(|link| !link.0.contains("://")) {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            let has_anchor = |target| headings.get(&target).is_some_and(|all| all.iter().any(|it| it == anchor));
            if !target.canonicalize().is_ok_and(|target| anchor.is_empty() || has_anchor(target)) {
                faults += &format!("{} links to {link}\n", page.display());
            }
        }
    }
    assert!(faults.is_empty(), "{faults}");
}

#[test]
fn bash_completes_subcommands_options_and_files() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("sorting.sbx"), "").unwrap();
    let script = finish(&mut sbx(&["completions", "bash"]), "").output;
    for (line, offers) in [
        ("sbx so", "solve sorting.sbx"),
        ("sbx --threads 2 rep", "report"),
        ("sbx --th", "--threads"),
        ("sbx solve --sh", "--shard"),
        ("sbx solve --format d", "dimacs"),
        ("sbx completions z", "zsh"),
    ] {
        let ask = format!(
            "COMP_WORDS=({line}); COMP_CWORD=$((${{#COMP_WORDS[@]}} - 1))
            _sbx_and_files sbx \"${{COMP_WORDS[-1]}}\" \"${{COMP_WORDS[-2]}}\"; echo -n \"${{COMPREPLY[*]}}\""
        );
        let mut bash = std::process::Command::new("bash");
        let done = bash.current_dir(&folder).args(["-c", &format!("{script}{ask}")]).output().unwrap();
        assert_eq!(String::from_utf8_lossy(&done.stdout), offers, "{line}");
    }
}

/// The scripts are patched as text, which a new version of their generator could defeat.
#[test]
fn zsh_and_fish_are_told_of_subcommands_and_files() {
    for (shell, parts) in [("zsh", ["'files:script:_files'", ")) _files &&"]), ("fish", ["-l shard", "_command -F"])] {
        let script = finish(&mut sbx(&["completions", shell]), "").output;
        assert!(SUBCOMMANDS.iter().chain(&parts).all(|part| script.contains(part)), "{script}");
    }
}
