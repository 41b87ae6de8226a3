//! The manual's examples run, and its links lead somewhere.

use std::path::PathBuf;
use std::process::Command;

use crate::files;

fn pages() -> Vec<PathBuf> {
    [files::below("README.md", "md"), files::below("docs", "md")].concat()
}

#[test]
fn every_example_prints_what_its_page_says() {
    let has_examples = |page: &PathBuf| std::fs::read_to_string(page).unwrap().contains("\nsbx: ");
    let folder = tempfile::tempdir().unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_sbx"));
    let done =
        command.current_dir(&folder).arg("test").args(pages().into_iter().filter(has_examples)).output().unwrap();
    assert!(done.status.success(), "{}", String::from_utf8_lossy(&[done.stdout, done.stderr].concat()));
}

#[test]
fn every_page_is_in_the_table_and_every_link_has_a_file() {
    let readme = std::fs::read_to_string(files::root().join("README.md")).unwrap();
    for page in pages() {
        let name = page.strip_prefix(files::root()).unwrap().to_str().unwrap();
        assert!(name == "README.md" || readme.contains(&format!("]({name})")), "the README does not list {name}");
        let text = std::fs::read_to_string(&page).unwrap();
        let targets = text.split("](").skip(1).map(|rest| rest.split([')', '#']).next().unwrap());
        for target in targets.filter(|target| target.ends_with(".md") && !target.contains("://")) {
            assert!(page.with_file_name(target).exists(), "{name} links to {target}");
        }
    }
}
