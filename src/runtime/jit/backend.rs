//! Cranelift, and the executable memory for what it makes.

use std::cell::RefCell;
use std::sync::LazyLock;

use cranelift_codegen::control::ControlPlane;
use cranelift_codegen::isa::{CallConv, OwnedTargetIsa};
use cranelift_codegen::settings::{self, Configurable};
use cranelift_codegen::{Context, ir};
use memmap2::{Mmap, MmapMut};

use crate::runtime::Value;

/// What machine code gives back: one of these two, or the position of the `yield` at which it stopped.
pub const RETURNED: i64 = -1;
pub const LEFT: i64 = -2;

/// `None` on a processor that Cranelift does not know.
static TARGET: LazyLock<Option<OwnedTargetIsa>> = LazyLock::new(|| {
    let mut flags = settings::builder();
    let verifies = if cfg!(debug_assertions) || super::is_eager() { "true" } else { "false" };
    for (name, value) in [("opt_level", "speed"), ("enable_verifier", verifies), ("unwind_info", "false")] {
        flags.set(name, value).ok()?;
    }
    cranelift_native::builder().ok()?.finish(settings::Flags::new(flags)).ok()
});

thread_local! {
    /// Its buffers are used again.
    static CONTEXT: RefCell<Context> = RefCell::new(Context::new());
}

pub fn calling_convention() -> Option<CallConv> {
    TARGET.as_ref().map(|target| target.default_call_conv())
}

pub struct Executable(Mmap);

impl Executable {
    /// `None` also where the system forbids executable memory.
    pub fn new(function: ir::Function) -> Option<Executable> {
        CONTEXT.with_borrow_mut(|context| {
            context.clear();
            context.func = function;
            let compiled = context.compile(&**TARGET.as_ref()?, &mut ControlPlane::default());
            debug_assert!(compiled.is_ok(), "{:?}", compiled.as_ref().err());
            // A relocation is a call of a library function, for an operation that this processor lacks.
            let bytes = compiled.ok().filter(|it| it.buffer.relocs().is_empty())?.code_buffer();
            let mut memory = MmapMut::map_anon(bytes.len()).ok()?;
            memory.copy_from_slice(bytes);
            let memory = memory.make_exec().inspect_err(|_| super::set_policy(super::Policy::Never)).ok()?;
            make_visible(&memory);
            Some(Executable(memory))
        })
    }

    /// # Safety
    ///
    /// For a function's top, `values` are its arguments and `captured` its cells; for any other entry, `values` are the
    /// frame's registers. `result` holds nothing that needs dropping. The unit's assumptions hold.
    #[inline(always)]
    pub unsafe fn run(&self, values: *mut Value, captured: *const Value, result: &mut Value) -> i64 {
        type Entry = unsafe extern "C" fn(*mut Value, *const Value, *mut Value) -> i64;
        // SAFETY: the memory holds one function with this signature, at its start.
        unsafe { std::mem::transmute::<*const u8, Entry>(self.0.as_ptr())(values, captured, result) }
    }
}

/// An ARM processor keeps instructions in a cache that does not notice stores.
#[cfg(target_arch = "aarch64")]
fn make_visible(code: &[u8]) {
    unsafe extern "C" {
        #[cfg(target_vendor = "apple")]
        fn sys_icache_invalidate(start: *const u8, length: usize);
        #[cfg(not(target_vendor = "apple"))]
        fn __clear_cache(start: *const u8, end: *const u8);
    }
    // SAFETY: the system's own call, on memory that is mapped.
    unsafe {
        #[cfg(target_vendor = "apple")]
        sys_icache_invalidate(code.as_ptr(), code.len());
        #[cfg(not(target_vendor = "apple"))]
        __clear_cache(code.as_ptr(), code.as_ptr_range().end);
    }
}

#[cfg(not(target_arch = "aarch64"))]
fn make_visible(_code: &[u8]) {}
