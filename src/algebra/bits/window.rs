//! Rectangles of whole words within a matrix.

use super::{BitMatrix, words};
use std::ops::{Deref, DerefMut, Range};

/// Row `i` is the `width` words from `i * stride` on. A window reads as zero beyond its edges and drops what is
/// written there, so halves of unequal size need no special cases.
#[derive(Clone, Copy)]
pub struct Rectangle<Words> {
    words: Words,
    stride: usize,
    pub rows: usize,
    pub width: usize,
}

pub type Window<'a> = Rectangle<&'a [u64]>;
pub type WindowMut<'a> = Rectangle<&'a mut [u64]>;

impl<Words: Deref<Target = [u64]>> Rectangle<Words> {
    #[inline(always)]
    pub fn row(&self, row: usize) -> &[u64] {
        &self.words[row * self.stride..][..self.width]
    }

    /// Where a part starts, and its rows and width after clipping.
    #[inline]
    fn locate(&self, rows: Range<usize>, words: Range<usize>) -> (usize, usize, usize) {
        let (height, width) =
            ((rows.start..rows.end.min(self.rows)).len(), (words.start..words.end.min(self.width)).len());
        if height == 0 || width == 0 { (0, 0, 0) } else { (rows.start * self.stride + words.start, height, width) }
    }

    #[inline]
    pub fn part(&self, rows: Range<usize>, words: Range<usize>) -> Window<'_> {
        let (start, rows, width) = self.locate(rows, words);
        Rectangle { words: &self.words[start..], stride: self.stride, rows, width }
    }

    #[inline]
    pub fn whole(&self) -> Window<'_> {
        self.part(0..self.rows, 0..self.width)
    }
}

impl<Words: DerefMut<Target = [u64]>> Rectangle<Words> {
    #[inline(always)]
    pub fn row_mut(&mut self, row: usize) -> &mut [u64] {
        &mut self.words[row * self.stride..][..self.width]
    }

    #[inline]
    pub fn part_mut(&mut self, rows: Range<usize>, words: Range<usize>) -> WindowMut<'_> {
        let (start, rows, width) = self.locate(rows, words);
        Rectangle { words: &mut self.words[start..], stride: self.stride, rows, width }
    }

    pub fn add(&mut self, other: Window) {
        (0..self.rows.min(other.rows)).for_each(|row| words::add(self.row_mut(row), other.row(row)));
    }

    pub fn clear(&mut self) {
        (0..self.rows).for_each(|row| self.row_mut(row).fill(0));
    }
}

impl<'a> WindowMut<'a> {
    /// The rows before `row`, and the rest.
    pub fn split(self, row: usize) -> (WindowMut<'a>, WindowMut<'a>) {
        let Rectangle { words, stride, rows, width } = self;
        let row = row.min(rows);
        let (top, bottom) = words.split_at_mut(words.len().min(row * stride));
        (
            Rectangle { words: top, stride, rows: row, width },
            Rectangle { words: bottom, stride, rows: rows - row, width },
        )
    }
}

impl BitMatrix {
    #[inline]
    pub(super) fn window(&self) -> Window<'_> {
        Rectangle { words: &self.words, stride: self.stride(), rows: self.row_count(), width: self.stride() }
    }

    #[inline]
    pub(super) fn window_mut(&mut self) -> WindowMut<'_> {
        let (rows, stride) = (self.row_count(), self.stride());
        Rectangle { words: &mut self.words, stride, rows, width: stride }
    }

    #[inline]
    pub(super) fn part_mut(&mut self, rows: Range<usize>, words: Range<usize>) -> WindowMut<'_> {
        let (start, rows, width) = self.window().locate(rows, words);
        let stride = self.stride();
        Rectangle { words: &mut self.words[start..], stride, rows, width }
    }
}
