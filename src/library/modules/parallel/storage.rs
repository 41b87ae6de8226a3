//! Bytes that forked processes share, in a file without a name. Queues, locks and shared values are built on them.

use std::fs::File;
use std::io::{self, ErrorKind};
use std::os::fd::AsRawFd;
use std::os::unix::fs::FileExt;

use crate::control;
use crate::runtime::{Bytes, NativeType, Object, Result, Value, builtins};

struct Storage(File);

static STORAGE: NativeType = NativeType::new("storage").methods(&[METHODS]);

impl Object for Storage {
    fn native_type(&self) -> &'static NativeType {
        &STORAGE
    }
}

builtins!(
    static METHODS: Builtins;

    /// So many bytes from this offset.
    fn read(this: &Storage, offset: usize, length: usize) -> Result<Value> {
        control::reserve::<u8>(length)?;
        let mut data = vec![0; length];
        this.0.read_exact_at(&mut data, offset as u64)?;
        Ok(Value::bytes(data))
    }

    /// Puts bytes at this offset.
    fn write(this: &Storage, offset: usize, data: &Bytes) -> Result<()> {
        Ok(this.0.write_all_at(&data.data.borrow(), offset as u64)?)
    }

    /// Cuts it to this length, or fills it up with zeros.
    fn resize(this: &Storage, length: usize) -> Result<()> {
        Ok(this.0.set_len(length as u64)?)
    }

    /// Calls a brief function while no other process does. The system frees the lock of a process that dies.
    fn exclusively(this: &Storage, function: &Value) -> Result<Value> {
        // SAFETY: a system call that takes plain integers.
        let request = |command| unsafe { libc::lockf(this.0.as_raw_fd(), command, 0) };
        while request(libc::F_LOCK) != 0 {
            let error = io::Error::last_os_error();
            if error.kind() != ErrorKind::Interrupted {
                return Err(error.into());
            }
        }
        // The lock is the process's, so it would not keep out a handler or a callback.
        let outcome = control::signals::hold(|| function.call(&[]));
        request(libc::F_ULOCK);
        outcome
    }
);

builtins!(
    pub static FUNCTIONS: Builtins;

    /// New, empty storage.
    fn _storage() -> Result<Storage> {
        Ok(Storage(tempfile::tempfile()?))
    }
);
