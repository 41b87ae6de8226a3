//! Each layer uses only those that `docs/architecture.md` allows it.

use std::path::Path;

use crate::files;

const ALLOWED: &[(&str, &[&str])] = &[
    ("control", &[]),
    ("syntax", &[]),
    ("algebra", &["control"]),
    ("solve", &["control", "algebra"]),
    ("crypto", &["control", "algebra", "solve"]),
    ("runtime", &["control", "syntax"]),
    ("library", &["control", "syntax", "algebra", "solve", "crypto", "runtime"]),
    ("session", &["control", "syntax", "runtime", "library"]),
    ("shell", &["syntax", "session"]),
];

/// The first segments of the paths after `crate::`, outside the file's tests.
fn crate_paths(source: &str) -> impl Iterator<Item = &str> {
    let code = source.split("#[cfg(test)]\nmod tests {").next().unwrap();
    code.split("crate::")
        .skip(1)
        .flat_map(|path| {
            let group = path.strip_prefix('{').map(|rest| rest.split(';').next().unwrap());
            group.unwrap_or(path).split(',').take(if group.is_some() { usize::MAX } else { 1 })
        })
        .map(|path| path.trim_start().split(|it: char| !it.is_alphanumeric() && it != '_').next().unwrap())
}

/// Spells a path that climbs to the root from a file, given relative to `src`, with `crate::`.
fn rooted(source: &str, file: &Path) -> String {
    let depth = file.components().count() - usize::from(file.ends_with("mod.rs"));
    source.replace(&"super::".repeat(depth), "crate::")
}

#[test]
fn no_layer_reaches_upwards() {
    let is_layer = |name: &str| files::root().join("src").join(name).is_dir() && !name.is_empty();
    let mut faults = Vec::new();
    for folder in files::root().join("src").read_dir().unwrap().map(|entry| entry.unwrap().path()) {
        let layer = folder.file_name().unwrap().to_str().unwrap();
        if !is_layer(layer) {
            continue;
        }
        let allowed = ALLOWED.iter().find(|entry| entry.0 == layer).unwrap_or_else(|| panic!("{layer} has no row")).1;
        for file in &files::below(&folder, "rs") {
            let place = file.strip_prefix(files::root().join("src")).unwrap();
            if place.iter().any(|part| part == "tests" || part == "tests.rs") {
                continue;
            }
            let source = rooted(&std::fs::read_to_string(file).unwrap(), place);
            let foreign =
                crate_paths(&source).filter(|used| is_layer(used) && *used != layer && !allowed.contains(used));
            faults.extend(foreign.map(|used| format!("{} uses {used}", file.display())));
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn grouped_imports_are_seen() {
    let found: Vec<&str> = crate_paths("use crate::{algebra, solve::Report};\nuse crate::runtime::{A, B};").collect();
    assert_eq!(found, ["algebra", "solve", "runtime"]);
}

#[test]
fn paths_through_parents_are_seen() {
    let source = "use super::super::shell::Prompt;";
    let first = |file: &str| crate_paths(&rooted(source, Path::new(file))).next().map(String::from);
    assert_eq!(first("solve/planner.rs").as_deref(), Some("shell"));
    assert_eq!(first("solve/planner/mod.rs").as_deref(), Some("shell"));
    assert_eq!(first("solve/planner/turns.rs"), None);
}
