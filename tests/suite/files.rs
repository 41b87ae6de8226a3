//! The project's own files, for the tests that read them.

use std::path::{Path, PathBuf};

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// The files at or below this path from the root that have the extension, sorted.
pub fn below(path: impl AsRef<Path>, extension: &str) -> Vec<PathBuf> {
    let path = root().join(path);
    if !path.is_dir() {
        return Vec::from_iter(path.extension().is_some_and(|it| it == extension).then_some(path));
    }
    let mut found: Vec<_> =
        path.read_dir().unwrap().flat_map(|entry| below(entry.unwrap().path(), extension)).collect();
    found.sort();
    found
}
