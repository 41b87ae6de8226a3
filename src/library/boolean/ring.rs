//! `BooleanPolynomialRing` and its methods.

use std::collections::BTreeSet;

use super::handles::{Parent, Polynomial};
use super::ideal::ideal_in;
use super::term_order::Order;
use crate::algebra::boolean::{BooleanRing, RandomShape, TermOrder, Variable};
use crate::control;
use crate::library::multivariate;
use crate::library::rings;
use crate::runtime::{FromValue, NativeType, Rest, Result, Value, builtins, fail};

pub static RING: NativeType = NativeType::new("BooleanPolynomialRing")
    .base(&rings::RING)
    .constructor(CONSTRUCTOR)
    .methods(&[multivariate::BOOLEAN_RING_METHODS, METHODS, super::polybori::RING_METHODS]);

pub fn ring_with(names: Vec<String>, order: &Order) -> Result<Parent> {
    if names.is_empty() {
        fail!(ValueError, "a Boolean polynomial ring needs at least one variable");
    }
    let order = order.for_ring(names.len())?;
    Ok(Parent::of(&BooleanRing::new(names, order)))
}

pub fn check_size(count: usize) -> Result<()> {
    if count >= Variable::MAX as usize {
        fail!(ValueError, "a Boolean polynomial ring has fewer than {} variables, not {count}", Variable::MAX);
    }
    // Each name is stored, and indexed.
    Ok(control::reserve::<[String; 6]>(count)?)
}

fn order_of(ring: &BooleanRing) -> Order {
    Order::of(ring.order(), 0)
}

fn variable_at(ring: &BooleanRing, index: usize) -> Result<Variable> {
    if index >= ring.variable_count() {
        fail!(ValueError, "generator not defined: the ring has {} variables", ring.variable_count());
    }
    Ok(index as Variable)
}

/// A count that may be infinite.
pub fn bound(value: &Value, what: &str) -> Result<usize> {
    if value.as_float()? == Some(f64::INFINITY) { Ok(usize::MAX) } else { value.extract(what) }
}

builtins!(
    static CONSTRUCTOR: Builtins;

    /// The polynomials over GF(2) in `n` variables, with x^2 = x for each. `names` is a list, a string with commas, or
    /// a prefix to number. `order` is lex, deglex, degneglex, degrevlex, or blocks such as 'deglex(2),deglex(3)'.
    ///
    /// sbx: BooleanPolynomialRing(3, 'k')
    /// Boolean PolynomialRing in k0, k1, k2
    #[name("BooleanPolynomialRing")]
    fn boolean_polynomial_ring(n: Option<&Value>, names: Option<&Value>, order: Option<&Value>) -> Result<Parent> {
        let (n, names) = match (n, names) {
            (None, None) => fail!(TypeError, "BooleanPolynomialRing() needs a number of variables, or their names"),
            (Some(first), None) if !first.is_number() => (None, n),
            given => given,
        };
        let count = n.map(|n| n.extract::<usize>("the number of variables")).transpose()?;
        count.map_or(Ok(()), check_size)?;
        let order = order.map_or(Ok(Order::of(&TermOrder::Lex, 0)), Order::read)?;
        ring_with(rings::names_from(names.unwrap_or(&"x".into()), count)?, &order)
    }
);

builtins!(
    static METHODS: Builtins;

    /// The number of variables.
    ///
    /// sbx: BooleanPolynomialRing(5, 'k').n_variables()
    /// 5
    fn n_variables(this: Parent) -> Value {
        Value::size(this.variable_count())
    }

    /// The variable at index `i`, as a monomial.
    ///
    /// sbx: BooleanPolynomialRing(5, 'k').variable(3)
    /// k3
    fn variable(this: Parent, i: Option<&Value>) -> Result<Value> {
        let variable = match i {
            Some(variable) if Polynomial::from_value(variable)?.is_some() => this.variable_for(variable)?,
            index => variable_at(&this, index.map_or(Ok(0), |index| index.extract("the index"))?)?,
        };
        Ok(this.monomial_value([variable]))
    }

    /// The order in which terms are printed and compared.
    ///
    /// sbx: BooleanPolynomialRing(2, 'k').term_order()
    /// Lexicographic term order
    fn term_order(this: Parent) -> Order {
        Order::of(this.order(), this.variable_count())
    }

    /// The product of the variables whose exponents are not zero.
    ///
    /// sbx: BooleanPolynomialRing(3, 'k').monomial(1, 0, 1)
    /// k0*k2
    fn monomial(this: Parent, exponents: Rest) -> Result<Value> {
        let exponents = match exponents.0 {
            [only] if !only.is_number() => only.to_vec()?,
            several => several.to_vec(),
        };
        if exponents.len() != this.variable_count() {
            fail!(TypeError, "expected {} exponents, not {}", this.variable_count(), exponents.len());
        }
        let mut factors = Vec::new();
        for (variable, exponent) in (0..).zip(&exponents) {
            factors.extend((exponent.extract::<usize>("an exponent")? > 0).then_some(variable));
        }
        Ok(this.value(this.monomial(factors)))
    }

    /// The ring with other names, or another order. With a `base_ring` it is an ordinary polynomial ring.
    ///
    /// sbx: BooleanPolynomialRing(2, 'k').change_ring(names='u,v')
    /// Boolean PolynomialRing in u, v
    fn change_ring(
        this: Parent,
        base_ring: Option<&Value>,
        names: Option<&Value>,
        order: Option<&Value>,
    ) -> Result<Value> {
        let names =
            names.map_or_else(|| Ok(this.names().to_vec()), |it| rings::names_from(it, Some(this.variable_count())))?;
        let order = order.map_or_else(|| Ok(order_of(&this)), Order::read)?;
        Ok(match base_ring {
            Some(base) => {
                multivariate::polynomial_ring(&base.extract("the base ring")?, &names, Some(&order.into()))?.into()
            }
            None => ring_with(names, &order)?.into(),
        })
    }

    /// The ring without these variables, which is GF(2) if none is left.
    ///
    /// sbx: BooleanPolynomialRing(3, 'k').remove_var('k1')
    /// Boolean PolynomialRing in k0, k2
    fn remove_var(this: Parent, variables: Rest, order: Option<&Value>) -> Result<Value> {
        let mut names: Vec<_> = this.names().iter().cloned().map(Some).collect();
        for variable in variables.iter() {
            names[this.variable_for(variable)? as usize] = None;
        }
        let names: Vec<_> = names.into_iter().flatten().collect();
        if names.is_empty() {
            return Ok(crate::algebra::Ring::gf2().into());
        }
        Ok(ring_with(names, &order.map_or_else(|| Ok(order_of(&this)), Order::read)?)?.into())
    }

    /// A polynomial with `terms` distinct terms of at most the given `degree`, or with half of all such terms if there
    /// are fewer. `choose_degree` makes all degrees equally likely, and `vars_set` lists the indices of the variables.
    ///
    /// sbx: len(BooleanPolynomialRing(9, 'k').random_element(degree=3, terms=20))
    /// 20
    fn random_element(
        this: Parent,
        degree: Option<&Value>,
        terms: Option<&Value>,
        #[default(false)] choose_degree: bool,
        vars_set: Option<Vec<Value>>,
    ) -> Result<Value> {
        let read_indices = |indices: Vec<Value>| -> Result<BTreeSet<_>> {
            indices.iter().map(|index| variable_at(&this, index.extract("an index in vars_set")?)).collect()
        };
        let variables = vars_set.map(read_indices).transpose()?.map(Vec::from_iter);
        let count = variables.as_ref().map_or(this.variable_count(), Vec::len);
        let most_degree = degree.map_or(Ok(count.min(2)), |degree| bound(degree, "the degree"))?;
        if most_degree > count && most_degree != usize::MAX {
            fail!(ValueError, "given degree should be less than or equal to number of variables ({count})");
        }
        let terms = terms.map_or(Ok(5), |terms| bound(terms, "the number of terms"))?;
        let shape = RandomShape { variables: variables.as_deref(), most_degree, terms, degree_first: choose_degree };
        Ok(this.value(this.random(&shape, &mut rings::random_generator())?))
    }

    /// The ideal that some polynomials generate. They come one by one, or in a list.
    ///
    /// sbx: B.<u,v> = BooleanPolynomialRing()
    /// sbx: B.ideal(u*v, v + 1)
    /// Ideal (u*v, v + 1) of Boolean PolynomialRing in u, v
    fn ideal(this: Parent, generators: Rest) -> Result<Value> {
        ideal_in(Some(this), &generators)
    }
);
