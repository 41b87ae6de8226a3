//! Memory for a column, which is used again as soon as no column holds it.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::ops::Deref;
use std::rc::Rc;
use std::thread::LocalKey;

use super::lanes::MOST_LANES;
use crate::runtime::value::Pooled;

const MOST_KEPT: usize = 48;

type Memory<T> = Rc<[T; MOST_LANES]>;

#[derive(Clone)]
pub struct Buffer<T> {
    memory: Memory<T>,
    width: usize,
}

pub trait Buffered: Copy + 'static {
    /// The memory that was handed out last, oldest first.
    fn recent() -> &'static LocalKey<RefCell<VecDeque<Memory<Self>>>>;
}

macro_rules! buffered {
    ($($type:ty),+) => {$(
        impl Buffered for $type {
            fn recent() -> &'static LocalKey<RefCell<VecDeque<Memory<$type>>>> {
                thread_local!(static RECENT: RefCell<VecDeque<Memory<$type>>> = const { RefCell::new(VecDeque::new()) });
                &RECENT
            }
        }
    )+};
}

buffered!(i64, i128, &'static Pooled);

impl<T: Buffered> Buffer<T> {
    /// Has as many items as `values`. Any `filler` will do.
    #[inline(always)]
    pub fn of(values: impl ExactSizeIterator<Item = T>, filler: T) -> Buffer<T> {
        Buffer::filled(values.len(), filler, |slots| {
            for (slot, value) in slots.iter_mut().zip(values) {
                *slot = value;
            }
        })
    }

    #[inline(always)]
    pub fn filled(width: usize, filler: T, fill: impl FnOnce(&mut [T])) -> Buffer<T> {
        let mut memory = Buffer::unused(filler);
        fill(&mut Rc::make_mut(&mut memory)[..width]);
        Buffer::handed_out(memory, width)
    }

    pub fn repeating(value: T, width: usize) -> Buffer<T> {
        Buffer::filled(width, value, |slots| slots.fill(value))
    }

    #[inline(never)]
    fn unused(filler: T) -> Memory<T> {
        let found = T::recent().with_borrow_mut(|recent| {
            let index = recent.iter().rposition(|memory| Rc::strong_count(memory) == 1)?;
            recent.swap_remove_back(index)
        });
        found.unwrap_or_else(|| Rc::new([filler; MOST_LANES]))
    }

    #[inline(never)]
    fn handed_out(memory: Memory<T>, width: usize) -> Buffer<T> {
        T::recent().with_borrow_mut(|recent| {
            if recent.len() == MOST_KEPT {
                recent.pop_front();
            }
            recent.push_back(memory.clone());
        });
        Buffer { memory, width }
    }
}

impl<T> Deref for Buffer<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        &self.memory[..self.width]
    }
}
