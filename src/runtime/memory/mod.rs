//! What counting references cannot do: freeing cycles, and telling when a value has gone.

mod candidates;
mod cycles;
mod trace;
mod weak;

pub(super) use candidates::track;
pub use candidates::{Holder, collect, is_automatic, note_store, reclaim, set_automatic};
pub use trace::Tracer;
pub(super) use weak::note_death;
pub use weak::{WeakValue, when_gone};
