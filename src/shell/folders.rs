//! Where the user's own files are kept.

use std::path::PathBuf;

pub fn state() -> Option<PathBuf> {
    folder("XDG_STATE_HOME", ".local/state")
}

/// The script that an interactive session begins with. One that `SBX_STARTUP` names is given even if it is missing,
/// so that the mistake is reported.
pub fn startup_file() -> Option<PathBuf> {
    match std::env::var_os("SBX_STARTUP") {
        Some(path) => (!path.is_empty()).then(|| path.into()),
        None => Some(folder("XDG_CONFIG_HOME", ".config")?.join("init.sbx")).filter(|path| path.exists()),
    }
}

fn folder(variable: &str, below_home: &str) -> Option<PathBuf> {
    let named = std::env::var_os(variable).map(PathBuf::from).filter(|path| path.is_absolute());
    Some(named.or_else(|| Some(std::env::home_dir()?.join(below_home)))?.join("sbx"))
}
