//! A value of each type whose class does not tell all: it has no name in scripts, or more methods in a script.

use std::rc::Rc;

use super::{importable, peek};
use crate::library::{exports, modules};
use crate::runtime::{Class, Dict, Mode, Source, Value, compile, run};
use crate::syntax::Dialect;

/// The name of a class, and an expression for one of its instances.
pub static SPECIMENS: &[(&str, &str)] = &[
    ("BooleanPolynomialRing", "BooleanPolynomialRing(3, 'x')"),
    ("BooleanPolynomial", "BooleanPolynomialRing(3, 'x')('x0*x1 + x2')"),
    ("BooleanMonomial", "BooleanPolynomialRing(3, 'x')('x0*x1').lm()"),
    ("BooleanPolynomialIdeal", "BooleanPolynomialRing(3, 'x').ideal('x0*x1 + x2')"),
    ("BooleSet", "BooleanPolynomialRing(3, 'x')('x0*x1 + x2').set()"),
    ("PolynomialSequence_gf2", "Sequence(BooleanPolynomialRing(3, 'x').gens())"),
    ("SBox", "SBox(7, 6, 0, 4, 2, 5, 1, 3)"),
    ("Matrix", "matrix(GF(2), [[1, 1], [0, 1]])"),
    ("FreeModuleElement", "vector(GF(2), [1, 0, 1])"),
    ("FiniteField", "GF(16, 'a')"),
    ("FiniteFieldElement", "GF(16, 'a').gen()"),
    ("IntegerModRing", "Zmod(15)"),
    ("IntegerMod", "Mod(7, 15)"),
    ("IntegerRing_class", "ZZ"),
    ("RationalField", "QQ"),
    ("RealField", "RealField(100)"),
    ("RealNumber", "1.5"),
    ("Infinity", "infinity"),
    ("PolynomialRing", "PolynomialRing(GF(2), 'x')"),
    ("Polynomial", "GF(2)['x']('x^3 + x + 1')"),
    ("PolynomialQuotientRing", "GF(2)['x'].quotient(GF(2)['x']('x^3 + x + 1'), 'a')"),
    ("PolynomialQuotientRingElement", "GF(2)['x'].quotient(GF(2)['x']('x^3 + x + 1'), 'a').gen()"),
    ("MPolynomialRing", "QQ['x, y']"),
    ("MPolynomial", "QQ['x, y']('x^2*y + 1')"),
    ("MPolynomialIdeal", "QQ['x, y'].ideal(QQ['x, y']('x^2 - y'))"),
    ("QuotientRing", "QQ['x, y'].quotient(QQ['x, y']('x^2 - y'))"),
    ("QuotientRingElement", "QQ['x, y'].quotient(QQ['x, y']('x^2 - y')).gen()"),
    ("PolynomialSequence_generic", "Sequence(QQ['x, y'].gens())"),
    ("FractionField_generic", "Frac(QQ['x'])"),
    ("FractionFieldElement", "Frac(QQ['x'])('1/x')"),
    ("dict_keys", "{1: 2}.keys()"),
    ("generator", "(n for n in [1, 2])"),
    ("HASH", "new('sha256')"),
];

/// The function that the expression begins with is imported if need be.
pub fn make(expression: &str) -> Option<Value> {
    let code = compile(&Source::new("<specimen>", expression, Dialect::Sage), Mode::Expression, false).ok()?;
    let (globals, function) = (Dict::new(), expression.split('(').next()?);
    if !function.is_empty()
        && exports::global(function).ok()?.is_none()
        && let Some(home) = importable::home_of(function)
    {
        globals.set_str(function, peek::member(&modules::import(home).ok()?, function)?);
    }
    run(code, Rc::new(globals), None).ok()
}

pub fn named(class: &str) -> Option<Value> {
    make(SPECIMENS.iter().find(|entry| entry.0 == class)?.1)
}

pub fn of_class(class: &Rc<Class>) -> Option<Value> {
    class.native.and_then(|_| named(&class.name))
}

/// A value like those that a predefined function returns.
pub fn made_by(function: &str) -> Option<Value> {
    // The simplest expression with a function comes first.
    make(SPECIMENS.iter().find(|entry| entry.1.split_once('(').is_some_and(|it| it.0 == function))?.1)
}
