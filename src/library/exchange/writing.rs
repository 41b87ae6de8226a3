//! Files that are whole or absent. Most formats have no end mark, so the start of a system reads as a smaller one.

use std::fs::{self, File};
use std::io::Write;
use std::path::Path;

use crate::library::files::file_path;
use crate::library::saving::replace_file;
use crate::runtime::{Error, Exception, Result, Value, builtins};

/// A pipe, a device, or a name for an open file such as `/dev/stdout`.
fn is_stream(path: &Path) -> bool {
    let is_open_file = ["/dev/stdout", "/dev/stderr", "/dev/fd", "/proc"].iter().any(|it| path.starts_with(it));
    is_open_file || fs::metadata(path).is_ok_and(|found| !found.is_file())
}

/// An empty file reads as no system at all.
fn write_in_place(path: &str, bytes: &[u8]) -> Result<()> {
    let mut file = File::create(path).map_err(|error| Error::about_file(error, path))?;
    file.write_all(bytes).map_err(|error| {
        let _ = file.set_len(0);
        Error::about_file(error, path)
    })
}

builtins!(
    pub static FUNCTIONS: Builtins;

    /// Makes the file hold the whole text, or fails and leaves no part of it there.
    ///
    /// sbx: import _exchange; path = tmp_filename(); _exchange.write_whole(path, 'a'); open(path).read()
    /// 'a'
    fn write_whole(path: &Value, text: &str) -> Result<()> {
        let path = file_path(path)?;
        if is_stream(Path::new(&path)) {
            return write_in_place(&path, text.as_bytes());
        }
        match replace_file(Path::new(&path), text.as_bytes()) {
            // A file may be writable in a folder that is not.
            Err(error) if error.is(Exception::PermissionError) => write_in_place(&path, text.as_bytes()),
            replaced => replaced.map(drop),
        }
    }
);
