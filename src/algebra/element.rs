//! The data of a ring's element, which means nothing without the ring.

use std::rc::Rc;

use dashu_int::IBig;
use dashu_ratio::RBig;

use super::boolean::BooleanPolynomial;
use super::multivariate::Term;
use super::polynomials::{BinaryPolynomial, Coefficients};

/// Variants are storage formats, and kinds of ring share them. Each ring keeps its elements in one canonical form,
/// so that within a ring `==` and `Hash` are the mathematical ones. Cloning is cheap.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Element {
    Word(u64),
    Integer(IBig),
    Rational(Rc<RBig>),
    Boolean(BooleanPolynomial),
    /// Coefficients in the base ring from the constant one up, the last of them not zero.
    Dense(Rc<Coefficients>),
    /// Terms from the greatest monomial down, none of them zero.
    Sparse(Rc<Vec<Term>>),
}

/// The accessors are for a ring that knows its own format: another format is a fault of the caller.
impl Element {
    /// Whether this is zero, which each format stores in one way whatever the ring.
    #[inline]
    pub fn is_zero(&self) -> bool {
        match self {
            Element::Word(word) => *word == 0,
            Element::Integer(integer) => integer.is_zero(),
            Element::Rational(rational) => rational.is_zero(),
            Element::Boolean(polynomial) => polynomial.is_zero(),
            Element::Dense(coefficients) => coefficients.is_empty(),
            Element::Sparse(terms) => terms.is_empty(),
        }
    }

    /// About how many terms an addition has to go through.
    #[inline]
    pub fn weight(&self) -> usize {
        match self {
            Element::Boolean(polynomial) => polynomial.term_count(),
            Element::Dense(coefficients) => coefficients.weight(),
            Element::Sparse(terms) => terms.len(),
            _ => 1,
        }
    }

    /// Drops the zeros at the high end.
    pub fn dense(mut coefficients: Vec<Element>) -> Element {
        while coefficients.pop_if(|last| last.is_zero()).is_some() {}
        Element::Dense(Rc::new(coefficients.into()))
    }

    #[inline]
    pub fn word(&self) -> u64 {
        let Element::Word(word) = self else { self.is_not("a word") };
        *word
    }

    pub fn integer(&self) -> &IBig {
        let Element::Integer(integer) = self else { self.is_not("an integer") };
        integer
    }

    pub fn rational(&self) -> &RBig {
        let Element::Rational(rational) = self else { self.is_not("a rational") };
        rational
    }

    #[inline]
    pub fn boolean(&self) -> &BooleanPolynomial {
        let Element::Boolean(polynomial) = self else { self.is_not("a Boolean polynomial") };
        polynomial
    }

    #[inline]
    pub fn coefficients(&self) -> &[Element] {
        self.stored()
    }

    /// The number of coefficients, which is one more than the degree.
    #[inline]
    pub fn length(&self) -> usize {
        self.stored().len()
    }

    /// `None` beyond the leading coefficient.
    pub fn coefficient(&self, degree: usize) -> Option<Element> {
        self.stored().at(degree)
    }

    /// The leading coefficient of a polynomial that is not zero.
    pub fn leading(&self) -> Element {
        self.coefficient(self.length().wrapping_sub(1)).unwrap_or_else(|| self.is_not("a polynomial with a term"))
    }

    /// The packed form of a polynomial over GF(2).
    pub fn bits(&self) -> &BinaryPolynomial {
        self.stored().bits()
    }

    #[inline]
    fn stored(&self) -> &Coefficients {
        let Element::Dense(coefficients) = self else { self.is_not("a list of coefficients") };
        coefficients
    }

    pub fn sparse(terms: Vec<Term>) -> Element {
        Element::Sparse(Rc::new(terms))
    }

    #[inline]
    pub fn terms(&self) -> &[Term] {
        let Element::Sparse(terms) = self else { self.is_not("a list of terms") };
        terms
    }

    #[cold]
    fn is_not(&self, format: &str) -> ! {
        unreachable!("{self:?} is not {format}, so it belongs to another ring")
    }
}

impl From<RBig> for Element {
    fn from(rational: RBig) -> Element {
        Element::Rational(Rc::new(rational))
    }
}

impl From<BooleanPolynomial> for Element {
    fn from(polynomial: BooleanPolynomial) -> Element {
        Element::Boolean(polynomial)
    }
}
