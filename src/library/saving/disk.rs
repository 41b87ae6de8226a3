//! Reading files, and replacing them so that they are whole at every moment.

use std::fs::{self, File, OpenOptions};
use std::io::{self, ErrorKind, Read, Write};
use std::os::unix::fs::{MetadataExt, OpenOptionsExt, fchown};
use std::path::{Path, PathBuf};

use super::envelope::{HEADER_BYTES, is_pickle};
use crate::control::{self, ending::Claim};
use crate::runtime::{Error, Result, fail};

/// Ctrl-C is noticed between pieces of this size.
const PIECE_BYTES: usize = 1 << 22;

fn about(path: &Path) -> impl Fn(io::Error) -> Error {
    |error| Error::about_file(error, &path.to_string_lossy())
}

pub fn beginning(path: &Path) -> Result<Vec<u8>> {
    let mut start = Vec::new();
    File::open(path).and_then(|file| file.take(HEADER_BYTES as u64).read_to_end(&mut start)).map_err(about(path))?;
    Ok(start)
}

pub fn read(path: &Path) -> Result<Vec<u8>> {
    let file = File::open(path).map_err(about(path))?;
    let size = file.metadata()?.len() as usize;
    control::reserve::<u8>(size)?;
    let mut bytes = Vec::with_capacity(size);
    while (&file).take(PIECE_BYTES as u64).read_to_end(&mut bytes).map_err(about(path))? > 0 {
        control::check()?;
    }
    Ok(bytes)
}

/// Makes `path` hold the bytes, or fails and changes nothing. If it held a pickle, says where that is kept now.
pub fn replace(path: &Path, bytes: &[u8]) -> Result<Option<PathBuf>> {
    let failed = about(path);
    let old = match fs::metadata(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => None,
        found => Some(found.map_err(&failed)?),
    };
    if let Some(old) = &old {
        if !old.is_file() && !old.is_dir() {
            fail!(OSError, "'{}' is not a regular file", path.display());
        }
        // Renaming would not ask whether the file may be written.
        OpenOptions::new().write(true).open(path).map_err(&failed)?;
    }
    let target = behind_links(path);
    let folder = target.parent().filter(|it| !it.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let mode = if old.is_some() { 0o600 } else { 0o666 };
    let create = |name: &Path| OpenOptions::new().write(true).create_new(true).mode(mode).open(name);
    let temporary = tempfile::Builder::new().prefix(".sbx-saving-").make_in(folder, create).map_err(&failed)?;
    let _claim = Claim::path(temporary.path());
    let mut file = temporary.as_file();
    for piece in bytes.chunks(PIECE_BYTES) {
        control::check()?;
        file.write_all(piece).map_err(&failed)?;
    }
    if let Some(old) = &old {
        // Only root may give a file away, and others only to their own groups.
        let _ = fchown(file, Some(old.uid()), Some(old.gid())).or_else(|_| fchown(file, None, Some(old.gid())));
        file.set_permissions(old.permissions()).map_err(&failed)?;
    }
    file.sync_all().map_err(&failed)?;
    control::check()?;
    let holds_pickle = old.is_some() && beginning(&target).is_ok_and(|start| is_pickle(&start));
    let kept = holds_pickle.then(|| keep_pickle(&target)).transpose().map_err(&failed)?;
    if let Err(refusal) = temporary.persist(&target) {
        let _ = kept.map(fs::remove_file);
        return Err(failed(refusal.error));
    }
    // The file is in place by now, and some file systems cannot sync a folder.
    let _ = File::open(folder).and_then(|folder| folder.sync_all());
    Ok(kept)
}

/// Where a chain of symbolic links ends, whether or not a file is there.
fn behind_links(path: &Path) -> PathBuf {
    const MOST_LINKS: usize = 64;
    let follow = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    std::iter::successors(Some(path.to_owned()), follow).take(MOST_LINKS).last().unwrap_or_default()
}

/// Gives the file a second name that is not yet taken.
fn keep_pickle(path: &Path) -> io::Result<PathBuf> {
    let (mut kept, mut attempt) = (path.with_added_extension("pickle"), 1);
    while kept.symlink_metadata().is_ok() {
        attempt += 1;
        kept = path.with_added_extension(format!("{attempt}.pickle"));
    }
    fs::hard_link(path, &kept).or_else(|_| fs::copy(path, &kept).map(drop))?;
    Ok(kept)
}
