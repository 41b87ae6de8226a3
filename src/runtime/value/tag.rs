//! A value's variant as a number.

use super::Value;

macro_rules! tags {
    ($($variant:ident),+) => {
        /// In the order of the variants of [`Value`].
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub enum Tag {
            $($variant),+
        }

        impl Tag {
            pub const ALL: &[Tag] = &[$(Tag::$variant),+];
        }

        impl Value {
            #[inline(always)]
            pub(in crate::runtime) fn tag(&self) -> Tag {
                match self {
                    $(Value::$variant { .. } => Tag::$variant),+
                }
            }
        }
    };
}

#[rustfmt::skip]
tags!(
    Unbound, None, Ellipsis, NotImplemented, Bool, Int, Wide, Float, Builtin, Big, Rational, Str, Bytes, List, Tuple,
    Dict, Set, Range, Slice, Function, Method, Class, Instance, Iterator, Generator, Cell, Native
);
