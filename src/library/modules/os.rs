//! The system calls under `os`.

use std::fs;
use std::io::{self, Read};
use std::os::unix::fs::{DirBuilderExt, MetadataExt, PermissionsExt};

use crate::control;
use crate::library::Exports;
use crate::library::files::{descriptors, file_path};
use crate::runtime::{Dict, Error, Result, Value, builtins};

pub static EXPORTS: Exports =
    Exports { functions: &[FUNCTIONS, descriptors::FUNCTIONS, super::processes::FUNCTIONS], types: &[] };

fn on_path<T>(path: &Value, action: impl FnOnce(&str) -> io::Result<T>) -> Result<T> {
    let path = file_path(path)?;
    action(&path).map_err(|error| Error::about_file(error, &path))
}

fn on_paths(source: &Value, target: &Value, action: fn(&str, &str) -> io::Result<()>) -> Result<()> {
    let (source, target) = (file_path(source)?, file_path(target)?);
    action(&source, &target).map_err(|error| {
        Error::about_file(error, &format!("{source}' -> '{target}"))
            .with_attribute("filename", source.into())
            .with_attribute("filename2", target.into())
    })
}

fn text(path: impl AsRef<std::ffi::OsStr>) -> String {
    path.as_ref().to_string_lossy().into()
}

builtins!(
    static FUNCTIONS: Builtins;

    /// The environment variables, which child processes get too.
    ///
    /// sbx: import os; os.environ.get('NO SUCH NAME', 'absent')
    /// 'absent'
    #[kind(Property)]
    fn environ() -> Dict {
        let variables = Dict::new();
        for (name, value) in std::env::vars_os() {
            variables.set_str(&text(name), text(value).into());
        }
        variables
    }

    /// The path as a string.
    fn fspath(path: &Value) -> Result<String> {
        file_path(path)
    }

    /// The working folder.
    fn getcwd() -> Result<String> {
        Ok(text(std::env::current_dir()?))
    }

    /// Changes the working folder.
    fn chdir(path: &Value) -> Result<()> {
        on_path(path, |path| std::env::set_current_dir(path))
    }

    /// The names in a folder, in no particular order.
    fn listdir(path: Option<&Value>) -> Result<Vec<String>> {
        on_path(path.unwrap_or(&".".into()), |path| fs::read_dir(path)?.map(|it| Ok(text(it?.file_name()))).collect())
    }

    /// Makes one folder.
    fn mkdir(path: &Value, #[default(0o777)] mode: usize) -> Result<()> {
        on_path(path, |path| fs::DirBuilder::new().mode(mode as u32).create(path))
    }

    /// Removes an empty folder.
    fn rmdir(path: &Value) -> Result<()> {
        on_path(path, |path| fs::remove_dir(path))
    }

    /// Removes a file.
    #[name("remove", "unlink")]
    fn remove(path: &Value) -> Result<()> {
        on_path(path, |path| fs::remove_file(path))
    }

    /// Moves a file or folder, over any file at `dst`.
    #[name("rename", "replace")]
    fn rename(src: &Value, dst: &Value) -> Result<()> {
        on_paths(src, dst, |source, target| fs::rename(source, target))
    }

    /// Makes `dst` a symbolic link to `src`.
    fn symlink(src: &Value, dst: &Value) -> Result<()> {
        on_paths(src, dst, |source, target| std::os::unix::fs::symlink(source, target))
    }

    /// Where a symbolic link points.
    fn readlink(path: &Value) -> Result<String> {
        on_path(path, |path| fs::read_link(path).map(text))
    }

    /// Sets a file's permissions.
    fn chmod(path: &Value, mode: usize) -> Result<()> {
        on_path(path, |path| fs::set_permissions(path, fs::Permissions::from_mode(mode as u32)))
    }

    /// Whether the file allows what `mode` asks: `R_OK`, `W_OK`, `X_OK`, or just `F_OK` to exist.
    fn access(path: &Value, mode: usize) -> Result<bool> {
        let path = file_path(path)? + "\0";
        // SAFETY: the path ends in a zero byte, and is only read.
        Ok(unsafe { libc::access(path.as_ptr().cast(), mode as i32) } == 0)
    }

    /// Sets the times of the last access and change, in seconds since 1970.
    fn _set_times(path: &Value, accessed: f64, modified: f64) -> Result<()> {
        let moment = |seconds| {
            let since = std::time::Duration::try_from_secs_f64(seconds).ok();
            since.and_then(|it| std::time::UNIX_EPOCH.checked_add(it)).ok_or(io::Error::from_raw_os_error(libc::EINVAL))
        };
        on_path(path, |path| {
            fs::File::open(path)?
                .set_times(fs::FileTimes::new().set_accessed(moment(accessed)?).set_modified(moment(modified)?))
        })
    }

    /// The fields of a `stat_result`.
    fn _status(path: &Value, follow_links: bool) -> Result<Vec<Value>> {
        let it = on_path(path, |path| if follow_links { fs::metadata(path) } else { fs::symlink_metadata(path) })?;
        let counts = [it.mode().into(), it.ino(), it.dev(), it.nlink(), it.uid().into(), it.gid().into(), it.size()];
        let times = [(it.atime(), it.atime_nsec()), (it.mtime(), it.mtime_nsec()), (it.ctime(), it.ctime_nsec())];
        let times = times.map(|(seconds, nanoseconds)| Value::float(seconds as f64 + nanoseconds as f64 / 1e9));
        Ok(counts.map(|count| Value::int(count as i64)).into_iter().chain(times).collect())
    }

    /// The exception for this error number.
    fn _error(number: i64, path: &str) -> Value {
        Error::about_file(io::Error::from_raw_os_error(number as i32), path).value()
    }

    /// Random bytes from the system, fit for keys.
    ///
    /// sbx: import os; len(os.urandom(16))
    /// 16
    fn urandom(size: usize) -> Result<Value> {
        thread_local!(static SOURCE: io::Result<fs::File> = fs::File::open("/dev/urandom"));
        control::reserve::<u8>(size)?;
        let mut data = vec![0; size];
        for piece in data.chunks_mut(1 << 20) {
            control::check()?;
            SOURCE.with(|source| source.as_ref().map_err(|error| io::Error::from(error.kind()))?.read_exact(piece))?;
        }
        Ok(Value::bytes(data))
    }

    /// How many processors the program may use.
    fn cpu_count() -> Value {
        Value::size(std::thread::available_parallelism().map_or(1, usize::from))
    }

    /// The number of this process.
    fn getpid() -> Value {
        Value::int(std::process::id().into())
    }

    /// The number of the process that started this one.
    fn getppid() -> Value {
        Value::int(std::os::unix::process::parent_id().into())
    }

    /// The columns and lines of the terminal with this file number.
    fn _terminal_size(fd: i64) -> Result<(Value, Value)> {
        let mut size = libc::winsize { ws_row: 0, ws_col: 0, ws_xpixel: 0, ws_ypixel: 0 };
        // SAFETY: this request writes one `winsize` through the pointer.
        if unsafe { libc::ioctl(fd as i32, libc::TIOCGWINSZ, &mut size) } != 0 {
            return Err(io::Error::last_os_error().into());
        }
        Ok((Value::int(size.ws_col.into()), Value::int(size.ws_row.into())))
    }
);
