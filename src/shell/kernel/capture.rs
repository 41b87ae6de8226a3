//! What child processes write to the standard streams that they inherit.

use std::io::{self, PipeReader, Read};
use std::os::fd::{AsRawFd, RawFd};

use crate::Stream;

const STREAMS: [Stream; 2] = [Stream::Output, Stream::Errors];
/// One read of this size empties a pipe.
const PIPE_BYTES: usize = 64 << 10;

/// Pipes in the place of this process's standard output and standard error.
pub struct Capture([PipeReader; 2]);

impl Capture {
    pub fn start() -> io::Result<Capture> {
        Ok(Capture([replace(libc::STDOUT_FILENO)?, replace(libc::STDERR_FILENO)?]))
    }

    /// Tells of each of [`STREAMS`] whether it has something to read, at once or as soon as one has.
    pub fn ready(&self, waits: bool) -> [bool; 2] {
        let request = |pipe: &PipeReader| libc::pollfd { fd: pipe.as_raw_fd(), events: libc::POLLIN, revents: 0 };
        let mut requests = self.0.each_ref().map(request);
        // SAFETY: the pointer and the length are those of the array. After a failure no pipe counts as ready.
        unsafe { libc::poll(requests.as_mut_ptr(), 2, if waits { -1 } else { 0 }) };
        requests.map(|request| request.revents != 0)
    }

    /// Gives all that has been written so far. It would block if two threads did so at once.
    pub fn drain(&self, mut take: impl FnMut(Stream, &[u8])) {
        for ((mut pipe, stream), _) in self.0.iter().zip(STREAMS).zip(self.ready(false)).filter(|(_, ready)| *ready) {
            let mut buffer = vec![0; PIPE_BYTES];
            let count = pipe.read(&mut buffer).unwrap_or(0);
            take(stream, &buffer[..count]);
        }
    }
}

fn replace(descriptor: RawFd) -> io::Result<PipeReader> {
    let (reader, writer) = io::pipe()?;
    // SAFETY: a system call that takes plain integers. The standard descriptor stays open, with a new destination.
    if unsafe { libc::dup2(writer.as_raw_fd(), descriptor) } < 0 { Err(io::Error::last_os_error()) } else { Ok(reader) }
}

/// Decodes UTF-8 that comes in pieces, which may end within a character.
#[derive(Default)]
pub struct Decoder(Vec<u8>);

impl Decoder {
    pub fn decode(&mut self, piece: &[u8]) -> String {
        let mut bytes = std::mem::take(&mut self.0);
        bytes.extend_from_slice(piece);
        let tail = bytes.utf8_chunks().last().map_or(&[][..], |chunk| chunk.invalid());
        if str::from_utf8(tail).is_err_and(|error| error.error_len().is_none()) {
            self.0 = tail.to_vec();
        }
        String::from_utf8_lossy(&bytes[..bytes.len() - self.0.len()]).into_owned()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_may_be_cut_anywhere() {
        let bytes = ["aé€".as_bytes(), b"\xff\xe2\x82 ", "𝔽".as_bytes()].concat();
        for size in 1..=bytes.len() {
            let mut decoder = Decoder::default();
            let text: String = bytes.chunks(size).map(|piece| decoder.decode(piece)).collect();
            assert_eq!(text, String::from_utf8_lossy(&bytes), "{size}");
        }
    }
}
