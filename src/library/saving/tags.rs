//! The codes of the format, as `docs/saved-files.md` gives them. A code never changes its meaning.

use crate::algebra::kinds::Notation;
use crate::algebra::multivariate::Comparison;
use crate::runtime::{Error, Result, error};

macro_rules! codes {
    ($($(#[$doc:meta])* enum $name:ident { $($variant:ident = $code:literal,)+ })+) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, PartialEq, Eq)]
        pub enum $name {
            $($variant = $code,)+
        }

        impl $name {
            pub fn from_code(code: u8) -> Result<$name> {
                match code {
                    $($code => Ok($name::$variant),)+
                    _ => Err(unknown(code)),
                }
            }
        }
    )+};
}

codes! {
    /// The byte that begins a value.
    enum Tag {
        Reference = 0x01,
        None = 0x02,
        False = 0x03,
        True = 0x04,
        Int = 0x05,
        Integer = 0x06,
        Float = 0x07,
        Real = 0x08,
        Infinity = 0x09,
        MinusInfinity = 0x0a,
        Rational = 0x20,
        Str = 0x21,
        Bytes = 0x22,
        Bytearray = 0x23,
        Range = 0x24,
        Ring = 0x25,
        Element = 0x26,
        Monomial = 0x27,
        Vector = 0x28,
        Matrix = 0x29,
        SBox = 0x2a,
        BooleanFunction = 0x2b,
        List = 0x60,
        Set = 0x61,
        Deque = 0x62,
        Dict = 0x63,
        OrderedDict = 0x64,
        Counter = 0x65,
        DefaultDict = 0x66,
        Solution = 0x67,
        Instance = 0x68,
        Record = 0x69,
        Tuple = 0x80,
        Frozenset = 0x81,
        SageSet = 0x82,
        Sequence = 0x83,
        Ideal = 0x84,
        FreeModule = 0x85,
        Subspace = 0x86,
        Basis = 0x87,
        MatrixSpace = 0x88,
        Permutation = 0x89,
        Partition = 0x8a,
        Factorization = 0x8b,
        Fraction = 0x8c,
        Arrangement = 0x8d,
        BooleSet = 0x8e,
        NamedTuple = 0x8f,
        Member = 0x90,
        TermOrder = 0x91,
        Polyhedron = 0x92,
        LinearCode = 0x93,
        ContinuedFraction = 0x94,
        BinaryString = 0x95,
        Latex = 0x96,
        // Only messages have these two. They have parts, and contents as well.
        Object = 0xfe,
        Reduced = 0xff,
    }

    /// The byte that begins the definition of a ring.
    enum RingTag {
        Integers = 0x01,
        Rationals = 0x02,
        Residues = 0x03,
        PrimeField = 0x04,
        ExtensionField = 0x05,
        Boolean = 0x06,
        Univariate = 0x07,
        Multivariate = 0x08,
        Quotient = 0x09,
        IdealQuotient = 0x0a,
        Fractions = 0x0b,
    }
}

/// The tag's range says how a value is laid out.
#[derive(PartialEq, Eq)]
pub enum Layout {
    /// Has no identity, and so no number.
    Immediate,
    /// Holds no other value.
    Leaf,
    /// Begins empty. Its contents come after the root, which is what lets it lie on a cycle.
    Container,
    /// Is made from the values that follow.
    Compound,
}

impl Tag {
    pub fn is_for_messages(self) -> bool {
        matches!(self, Tag::Object | Tag::Reduced)
    }

    pub fn layout(self) -> Layout {
        match self as u8 {
            ..0x20 => Layout::Immediate,
            0x20..0x60 => Layout::Leaf,
            0x60..0x80 => Layout::Container,
            0x80.. => Layout::Compound,
        }
    }
}

// In these tables the position is the code.

pub const ORDERS: [Comparison; 5] =
    [Comparison::Lex, Comparison::InvLex, Comparison::DegLex, Comparison::DegNegLex, Comparison::DegRevLex];
pub const NOTATIONS: [Notation; 4] = [Notation::Polynomial, Notation::Integer, Notation::Logarithm, Notation::Counting];

pub fn code_of<T: PartialEq>(table: &[T], entry: T) -> u8 {
    table.iter().position(|known| *known == entry).expect("the table lists every variant") as u8
}

pub fn entry_of<T: Clone>(table: &[T], code: u8) -> Result<T> {
    table.get(usize::from(code)).cloned().ok_or_else(|| unknown(code))
}

pub fn unknown(code: u8) -> Error {
    error!(ValueError, "the code {code:#04x} is unknown here; a newer sbx may have written it")
}
