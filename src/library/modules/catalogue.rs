//! The names that exist in Sage and Python, whether or not sbx has them. They are asked only after lookup has failed.

const SAGE_NAMES: &str = include_str!("sage_names.txt");
/// A paragraph for each package: its path, a colon, and its modules. A dot ends those that are packages.
const SAGE_PACKAGES: &str = include_str!("sage_packages.txt");
/// The packages inside those whose modules are not listed, without the leading `sage.`.
const SAGE_SUBPACKAGES: &str = include_str!("sage_subpackages.txt");
const WELL_KNOWN: &str = include_str!("well_known.txt");

pub fn is_sage_name(name: &str) -> bool {
    SAGE_NAMES.split_ascii_whitespace().any(|known| known == name)
}

fn is_within(path: &str, package: &str) -> bool {
    path.strip_prefix(package).is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
}

/// Whether the path is one of the library's modules, or a package above one.
pub fn leads_to_library(path: &str) -> bool {
    super::paths().any(|known| is_within(known, path))
}

/// A well-known module that sbx lacks, or something inside one.
pub fn is_absent(path: &str) -> bool {
    let is_ours = |known| super::paths().any(|ours| ours == known);
    WELL_KNOWN.split_ascii_whitespace().any(|known| is_within(path, known) && !is_ours(known))
}

#[derive(PartialEq, Eq)]
pub enum Listing {
    Listed,
    /// It lies in a package whose modules are not listed.
    Possible,
    Wrong,
}

fn sage_modules(package: &str) -> Option<&'static str> {
    SAGE_PACKAGES.split("\n\n").find_map(|paragraph| paragraph.strip_prefix(package)?.strip_prefix(':'))
}

pub fn sage_module(path: &str) -> Listing {
    let Some((package, name)) = path.rsplit_once('.') else { return Listing::Wrong };
    let entry = |modules: &'static str| modules.split_ascii_whitespace().find(|it| it.trim_end_matches('.') == name);
    if let Some(modules) = sage_modules(package) {
        return if entry(modules).is_some() { Listing::Listed } else { Listing::Wrong };
    }
    let is_open = path.match_indices('.').rev().find_map(|(end, _)| {
        let child = format!("{}.", path[end + 1..].split('.').next()?);
        Some(sage_modules(&path[..end])?.split_ascii_whitespace().any(|it| it == child))
    });
    if is_open == Some(true) { Listing::Possible } else { Listing::Wrong }
}

/// Whether a name inside this path may be a module. Inside one of Sage's modules it is a function or a class.
pub fn is_sage_package(path: &str) -> bool {
    let Some((package, name)) = path.rsplit_once('.') else { return path == "sage" };
    match sage_modules(package) {
        Some(modules) => modules.split_ascii_whitespace().any(|it| it.strip_suffix('.') == Some(name)),
        None => SAGE_SUBPACKAGES.split_ascii_whitespace().any(|it| Some(it) == path.strip_prefix("sage.")),
    }
}

/// The modules that might have been meant inside this package, or at the top.
pub fn neighbours(package: &str) -> impl Iterator<Item = &'static str> {
    let listed = if package.is_empty() { WELL_KNOWN } else { sage_modules(package).unwrap_or_default() };
    listed.split_ascii_whitespace().map(|name| name.trim_end_matches('.'))
}
