//! Files: on disk, in memory, and the standard streams.

mod channel;
pub mod descriptors;
mod disk;
mod file;
mod methods;
mod opening;

pub use disk::flush_files;
pub use file::File;
pub use opening::{STANDARD_STREAMS, file_path};

use super::Exports;
use crate::runtime::Error;

pub static EXPORTS: Exports = Exports { functions: &[opening::OPEN], types: &[] };

/// The native part of `io`.
pub static IO_MODULE: Exports = Exports {
    functions: &[opening::OPEN],
    types: &[
        &file::BASE,
        &file::TEXT_BASE,
        &file::BINARY_BASE,
        &file::TEXT_FILE,
        &file::READER,
        &file::WRITER,
        &file::READER_WRITER,
        &file::TEXT_IN_MEMORY,
        &file::BYTES_IN_MEMORY,
    ],
};

/// `io.UnsupportedOperation`
fn unsupported(message: &str) -> Error {
    let made = super::modules::import("io").and_then(|io| io.call_method("UnsupportedOperation", &[message.into()]));
    made.map_or_else(|error| error, |exception| Error::raised(&exception))
}
