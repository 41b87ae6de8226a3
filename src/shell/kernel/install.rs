//! Registers the kernel with Jupyter.

use std::io;
use std::path::{Path, PathBuf};

use serde_json::json;

use crate::shell::streams;

/// `options` are those that the kernel is to be started with.
pub fn install(prefix: Option<&Path>, options: &[String]) -> io::Result<()> {
    let data = prefix.map(|prefix| prefix.join("share/jupyter")).or_else(user_folder);
    let folder = data.ok_or_else(|| io::Error::other("there is no home folder; give --prefix"))?.join("kernels/sbx");
    let program = std::env::current_exe()?;
    let program = program.to_str().ok_or_else(|| io::Error::other("Jupyter needs the path of sbx to be UTF-8"))?;
    let mut arguments = vec![program];
    arguments.extend(options.iter().map(String::as_str).chain(["kernel", "{connection_file}"]));
    // A signal reaches the programs that a cell has started too, which a message would not.
    let specification =
        json!({"argv": arguments, "display_name": "sbx", "language": "sage", "interrupt_mode": "signal"});
    std::fs::create_dir_all(&folder)
        .and_then(|()| std::fs::write(folder.join("logo-svg.svg"), include_str!("logo.svg")))
        .and_then(|()| std::fs::write(folder.join("kernel.json"), format!("{specification:#}\n")))
        .map_err(|error| io::Error::other(format!("cannot write to '{}': {error}", folder.display())))?;
    streams::write_output(&format!("Installed the Jupyter kernel 'sbx' in {}\n", folder.display()))?;
    streams::flush()
}

/// Where Jupyter looks for the user's own data.
fn user_folder() -> Option<PathBuf> {
    let variable = |name| std::env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
    variable("JUPYTER_DATA_DIR").or_else(|| {
        if cfg!(target_os = "macos") {
            return Some(std::env::home_dir()?.join("Library/Jupyter"));
        }
        Some(variable("XDG_DATA_HOME").or_else(|| Some(std::env::home_dir()?.join(".local/share")))?.join("jupyter"))
    })
}
