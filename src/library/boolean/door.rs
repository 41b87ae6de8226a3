//! What a script gives as a system of polynomials, in any kind of ring. Every function that takes one reads it here.
//! Lists of variables and of entries are read here as well, because a polynomial given in their place can be iterated.

use super::ideal::Ideal;
use crate::algebra::{Element, Member, Ring};
use crate::control;
use crate::library::Exports;
use crate::library::boolean_functions::FunctionObject;
use crate::library::matrices::MatrixObject;
use crate::library::rings::member_of;
use crate::library::sboxes::SBoxObject;
use crate::runtime::{FromValue, Result, Value, builtins, error};

/// The module `_systems`, for the library's scripts.
pub static SYSTEMS_MODULE: Exports =
    Exports { functions: &[FUNCTIONS, crate::library::solving::SOLVER_NAMES], types: &[] };

/// The polynomials that an ideal, a container or a single element stands for, not yet converted to one ring.
pub fn polynomials_of(system: &Value) -> Result<Vec<Value>> {
    if let Some(ideal) = system.downcast::<Ideal>() {
        return Ok(ideal.generators.values());
    }
    refuse_lookalikes(system)?;
    let generators = match system {
        Value::Instance(_) => system.find_attribute(&"gens".into())?,
        _ if system.downcast::<MatrixObject>().is_some() => system.find_attribute(&"list".into())?,
        _ => None,
    };
    let items = match generators {
        Some(method) => method.call(&[])?.to_vec()?,
        None if is_single(system)? => vec![system.clone()],
        None => system.to_vec()?,
    };
    refuse_truth_values(&items)?;
    if !items.iter().any(|item| matches!(member_of(item), Ok(Some(member)) if has_unknown_bits(&member))) {
        return Ok(items);
    }
    let mut polynomials = Vec::new();
    for item in items {
        match member_of(&item)? {
            Some(member) => push_bits(member, &mut polynomials)?,
            None => polynomials.push(item),
        }
    }
    Ok(polynomials)
}

/// Whether the value is one item, even if it can be iterated, as a polynomial can.
fn is_single(value: &Value) -> Result<bool> {
    Ok(value.as_str().is_some() || value.is_number() || member_of(value)?.is_some())
}

/// `a == 1` is `False` before any function sees it, and as 0 it would be an equation that always holds.
pub fn refuse_truth_values(items: &[Value]) -> Result<()> {
    let Some(position) = items.iter().position(|item| matches!(item, Value::Bool(_))) else { return Ok(()) };
    let place = if items.len() > 1 { format!(" at index {position}") } else { String::new() };
    let found = items[position].repr()?;
    Err(error!(TypeError, "expected a polynomial{place}, not the bool {found}: for the equation a == 1 write a + 1")
        .with_hint("== compares two polynomials at once; f = g is the polynomial f - g, which over GF(2) is f + g"))
}

/// These can be iterated, but their items are not their equations.
fn refuse_lookalikes(system: &Value) -> Result<()> {
    let hint = match system.plain() {
        Value::Dict(_) => "values for variables are the equations [v - value for v, value in it.items()]",
        Value::Bytes(_) => "read_system reads the polynomials in a file",
        _ if system.downcast::<SBoxObject>().is_some() => "its equations() are a system",
        _ if system.downcast::<FunctionObject>().is_some() => "its algebraic_normal_form() is a polynomial",
        _ if Ring::from_value(system)?.is_some() => "its variables are its gens()",
        _ => return Ok(()),
    };
    Err(error!(TypeError, "expected polynomials, not '{}'", system.type_name()).with_hint(hint))
}

/// Whether it is a polynomial, or a field element, whose coefficients are Boolean polynomials.
fn has_unknown_bits(member: &Member) -> bool {
    matches!(member.element, Element::Dense(_)) && member.ring.tower().any(|ring| ring.as_boolean().is_some())
}

/// Such an element is zero where all its coefficients are.
fn push_bits(member: Member, polynomials: &mut Vec<Value>) -> Result<()> {
    control::check()?;
    let Some(base) = member.ring.base().filter(|_| has_unknown_bits(&member)) else {
        return Ok(control::push(polynomials, member.into())?);
    };
    let zero = [base.zero()];
    let coefficients = if member.element.is_zero() { &zero } else { member.element.coefficients() };
    coefficients.iter().try_for_each(|coefficient| push_bits(base.member(coefficient.clone()), polynomials))
}

/// Variables, or their names, given alone or in a container.
pub struct Variables(pub Vec<Value>);

impl FromValue<'_> for Variables {
    fn expected() -> &'static str {
        "a variable or a collection of them"
    }

    fn from_value(value: &Value) -> Result<Option<Variables>> {
        if Ring::from_value(value)?.is_some() {
            return Ok(None);
        }
        if member_of(value)?.is_some_and(|member| has_unknown_bits(&member)) {
            return Ok(Some(Variables(value.to_vec()?)));
        }
        if value.downcast::<Ideal>().is_some() || value.downcast::<MatrixObject>().is_some() {
            return Ok(Some(Variables(polynomials_of(value)?)));
        }
        Ok(if is_single(value)? { Some(vec![value.clone()]) } else { Vec::from_value(value)? }.map(Variables))
    }
}

/// Values in their order, from any iterable that has them as its items.
pub struct Entries(pub Vec<Value>);

impl FromValue<'_> for Entries {
    fn expected() -> &'static str {
        "a list of entries"
    }

    /// A dict would give its keys, and a polynomial in several variables its terms.
    fn from_value(value: &Value) -> Result<Option<Entries>> {
        let has_terms = member_of(value)?.is_some_and(|member| super::sequence::has_systems(&member.ring));
        Ok(if has_terms || matches!(value.plain(), Value::Dict(_)) {
            None
        } else {
            Vec::from_value(value)?.map(Entries)
        })
    }
}

builtins!(
    static FUNCTIONS: Builtins;

    /// The polynomials of an ideal or a container, or a single one, as a list.
    ///
    /// sbx: B.<a,b> = BooleanPolynomialRing()
    /// sbx: import _systems; _systems.polynomials_of(a + 1)
    /// [a + 1]
    #[name("polynomials_of")]
    fn polynomials_in(system: &Value) -> Result<Vec<Value>> {
        polynomials_of(system)
    }

    /// Variables or names, given alone or in a container, as a list.
    ///
    /// sbx: import _systems; _systems.variables_of('k0')
    /// ['k0']
    fn variables_of(variables: Variables) -> Vec<Value> {
        variables.0
    }

    /// The items of an iterable that is neither a dict nor a polynomial in several variables.
    ///
    /// sbx: import _systems; _systems.entries_of(range(2))
    /// [0, 1]
    fn entries_of(entries: &Value) -> Result<Vec<Value>> {
        Ok(entries.extract::<Entries>("the argument")?.0)
    }
);
