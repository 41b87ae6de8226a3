//! The methods that Sage's Boolean rings take over from PolyBoRi. Sets of monomials are in `sets.sbx`.

use super::coefficients::echelon_form;
use super::equations::GivenSystem;
use super::handles::{Parent, Polynomial};
use super::ring::ring_with;
use super::term_order::Order;
use crate::algebra::boolean::{BlockOrder, BooleanPolynomial, TermOrder};
use crate::library::{Exports, modules};
use crate::runtime::{Result, Value, builtins, error, fail};

/// The module `sage.rings.polynomial.pbori.PyPolyBoRi`.
pub static POLYBORI_MODULE: Exports = Exports { functions: &[FUNCTIONS], types: &[] };

/// PolyBoRi numbers its orders by their places here.
const ORDER_CODES: [&str; 5] = ["lex", "deglex", "degneglex", "deglex", "degneglex"];
const FIRST_BLOCK_CODE: usize = 3;

/// Calls a function or class of `sets.sbx`.
pub fn with_sets(name: &str, arguments: &[Value]) -> Result<Value> {
    modules::import("_boolean_sets")?.attribute(&name.into())?.call(arguments)
}

fn base_code(order: &TermOrder) -> usize {
    match order {
        TermOrder::Lex => 0,
        TermOrder::DegLex | TermOrder::Blocks(BlockOrder { negated: false, .. }) => 1,
        _ => 2,
    }
}

/// `ordering` is a code or an order, and `blocks` are the indices at which a new block begins.
fn order_from(ordering: &Value, blocks: Option<Vec<Value>>, variable_count: usize) -> Result<Order> {
    if !ordering.is_number() {
        return Order::read(ordering);
    }
    let code: usize = ordering.extract("the order code")?;
    let name = ORDER_CODES.get(code).ok_or_else(|| error!(ValueError, "no term order has the code {code}"))?;
    let starts = blocks.unwrap_or_default().into_iter().map(|start| start.extract::<usize>("the start of a block"));
    let bounds = [vec![0], starts.collect::<Result<_>>()?, vec![variable_count]].concat();
    if code < FIRST_BLOCK_CODE && bounds.len() > 2 {
        fail!(ValueError, "blocks need the order block_dlex or block_dp_asc");
    }
    let blocks: Vec<_> = bounds.windows(2).map(|it| format!("{name}({})", it[1].saturating_sub(it[0]))).collect();
    Order::read(&blocks.join(",").into())
}

/// Any text will do as a name, since PolyBoRi's look like `x(3)`.
fn renamed(mut names: Vec<String>, first_names: Option<Vec<Value>>) -> Result<Vec<String>> {
    let first_names = first_names.unwrap_or_default();
    if first_names.len() > names.len() {
        fail!(ValueError, "{} names are too many for {} variables", first_names.len(), names.len());
    }
    for (name, given) in names.iter_mut().zip(first_names) {
        *name = given.extract::<&str>("a variable's name")?.into();
    }
    let mut seen = rustc_hash::FxHashSet::default();
    if let Some(name) = names.iter().find(|&name| !seen.insert(name)) {
        fail!(ValueError, "variable name '{name}' appears more than once");
    }
    Ok(names)
}

builtins!(
    static FUNCTIONS: Builtins;

    /// A Boolean ring in `n` variables, of which the first have the given `names`.
    ///
    /// sbx: from brial import Ring
    /// sbx: Ring(2, names=['k(0)']).gens()
    /// (k(0), x(1))
    #[name("Ring")]
    fn ring(n: usize, order: Option<Value>, names: Option<Vec<Value>>, blocks: Option<Vec<Value>>) -> Result<Parent> {
        super::ring::check_size(n)?;
        let names = renamed((0..n).map(|index| format!("x({index})")).collect(), names)?;
        ring_with(names, &order_from(&order.unwrap_or("lex".into()), blocks, n)?)
    }

    /// A basis of the span of Boolean polynomials, in reduced echelon form: no leading term occurs in another.
    ///
    /// sbx: from brial import gauss_on_polys
    /// sbx: B.<u,v,w> = BooleanPolynomialRing()
    /// sbx: gauss_on_polys([u*v + w, u*v + w, w + 1])
    /// [u*v + 1, w + 1]
    fn gauss_on_polys(inp: &Value) -> Result<Vec<Value>> {
        let given = GivenSystem::read(inp)?;
        let Some(system) = given.equations()? else {
            return if given.items.is_empty() {
                Ok(Vec::new())
            } else {
                fail!(TypeError, "expected Boolean polynomials")
            };
        };
        Ok(echelon_form(&system)?.values())
    }
);

builtins!(
    pub static RING_METHODS: Builtins;

    /// The ring with another order, given by its code, or with other names for its first variables.
    ///
    /// sbx: BooleanPolynomialRing(3, 'k').clone(names=['u'])
    /// Boolean PolynomialRing in u, k1, k2
    #[name("clone")]
    fn variant(
        this: Parent,
        ordering: Option<&Value>,
        names: Option<Vec<Value>>,
        blocks: Option<Vec<Value>>,
    ) -> Result<Parent> {
        let order = match (ordering, &blocks) {
            (None, None) => Order::of(this.order(), 0),
            _ => order_from(ordering.unwrap_or(&get_order_code(this.clone())), blocks, this.variable_count())?,
        };
        ring_with(renamed(this.names().to_vec(), names)?, &order)
    }

    /// The order's number: 0 for lex, 1 for deglex, 2 for degneglex, and 3 and 4 for blocks of those two.
    ///
    /// sbx: BooleanPolynomialRing(4, 'k', order='deglex(2),deglex(2)').get_order_code()
    /// 3
    fn get_order_code(this: Parent) -> Value {
        let shift = if matches!(this.order(), TermOrder::Blocks(_)) { FIRST_BLOCK_CODE - 1 } else { 0 };
        Value::size(base_code(this.order()) + shift)
    }

    /// The number of the order within a block.
    ///
    /// sbx: BooleanPolynomialRing(4, 'k', order='deglex(2),deglex(2)').get_base_order_code()
    /// 1
    fn get_base_order_code(this: Parent) -> Value {
        Value::size(base_code(this.order()))
    }

    /// Whether the order compares total degrees first.
    ///
    /// sbx: BooleanPolynomialRing(4, 'k', order='deglex').has_degree_order()
    /// True
    fn has_degree_order(this: Parent) -> bool {
        matches!(this.order(), TermOrder::DegLex | TermOrder::DegNegLex | TermOrder::DegRevLex)
    }

    /// A number that no other ring has.
    ///
    /// sbx: BooleanPolynomialRing(2, 'k').id() == BooleanPolynomialRing(3, 'k').id()
    /// False
    fn id(this: Parent) -> Value {
        Value::size(this.in_tower().serial() as usize)
    }

    /// The lexicographically least polynomial that is 0 at `zeros` and 1 at `ones`. Points are tuples of bits, or the
    /// monomials of a set.
    ///
    /// sbx: BooleanPolynomialRing(2, 'k').interpolation_polynomial([(0, 0), (1, 1)], [(1, 0)])
    /// k0 + k1
    fn interpolation_polynomial(this: Parent, zeros: Value, ones: Value) -> Result<Value> {
        with_sets("interpolate", &[this.into(), zeros, ones])
    }
);

builtins!(
    pub static POLYNOMIAL_METHODS: Builtins;

    /// The set of the terms.
    ///
    /// sbx: B.<u,v,w> = BooleanPolynomialRing()
    /// sbx: (u*v + 1).set()
    /// {{u,v}, {}}
    fn set(this: Value) -> Result<Value> {
        with_sets("BooleSet", &[this])
    }

    /// Those of the points `s` at which the polynomial is 0. They are tuples of bits, or the monomials of a set.
    ///
    /// sbx: B.<u,v,w> = BooleanPolynomialRing()
    /// sbx: (u + w).zeros_in([(1, 0, 0), (1, 0, 1)])
    /// ((1, 0, 1),)
    fn zeros_in(this: Value, s: Value) -> Result<Value> {
        with_sets("zeros_in", &[this, s])
    }

    /// The set of the divisors of the leading term.
    ///
    /// sbx: B.<u,v,w> = BooleanPolynomialRing()
    /// sbx: (u*w + v).lead_divisors()
    /// {{u,w}, {u}, {w}, {}}
    fn lead_divisors(this: &Value) -> Result<Value> {
        set(this.call_method("lm", &[])?)?.call_method("include_divisors", &[])
    }

    /// The polynomial with x + 1 in the place of every variable x.
    ///
    /// sbx: B.<u,v,w> = BooleanPolynomialRing()
    /// sbx: (u*v).map_every_x_to_x_plus_one()
    /// u*v + u + v + 1
    fn map_every_x_to_x_plus_one(this: Polynomial) -> Result<Value> {
        let ring = &this.parent;
        Ok(ring.value(this.substitute(ring, |variable| &ring.variable(variable) + &ring.one())?))
    }

    /// The S-polynomial: the sum of the least multiples of this and of `rhs` whose leading terms cancel.
    ///
    /// sbx: B.<u,v,w> = BooleanPolynomialRing()
    /// sbx: (u*v + 1).spoly(u*w + 1)
    /// v + w
    fn spoly(this: Polynomial, rhs: &Value) -> Result<Value> {
        let (ring, other) = (&this.parent, this.parent.convert(rhs)?);
        let (Some(left), Some(right)) = (this.leading_monomial(), other.leading_monomial()) else {
            fail!(ValueError, "zero has no leading term, and so no S-polynomial");
        };
        let (left, right) = (ring.monomial(left.variables()), ring.monomial(right.variables()));
        let lacking = |own: &BooleanPolynomial, other: &BooleanPolynomial| {
            let own = own.variables();
            ring.monomial(other.variables().into_iter().filter(|variable| !own.contains(variable)))
        };
        Ok(ring.value(&this.multiply(&lacking(&left, &right))? + &other.multiply(&lacking(&right, &left))?))
    }

    /// The number of terms, in which each counts once more for every degree that it has above the leading one.
    ///
    /// sbx: B.<u,v,w> = BooleanPolynomialRing()
    /// sbx: (u + v*w).elength()
    /// 3
    fn elength(this: Polynomial) -> Value {
        let lead = this.leading_monomial().map_or(0, |lead| lead.degree());
        Value::size(this.monomials().map(|term| 1 + term.degree().saturating_sub(lead)).sum())
    }

    /// Whether the polynomial equals `right`.
    ///
    /// sbx: B.<u,v,w> = BooleanPolynomialRing()
    /// sbx: (u*u).is_equal(u)
    /// True
    fn is_equal(this: Polynomial, right: &Value) -> Result<bool> {
        Ok(*this == this.parent.convert(right)?)
    }

    /// Whether there is at most one term.
    ///
    /// sbx: B.<u,v,w> = BooleanPolynomialRing()
    /// sbx: (u*v).is_singleton()
    /// True
    fn is_singleton(this: Polynomial) -> bool {
        this.term_count() <= 1
    }

    /// Whether there are exactly two terms.
    ///
    /// sbx: B.<u,v,w> = BooleanPolynomialRing()
    /// sbx: (u*v + w).is_pair()
    /// True
    fn is_pair(this: Polynomial) -> bool {
        this.term_count() == 2
    }

    /// Whether there are at most two terms.
    ///
    /// sbx: B.<u,v,w> = BooleanPolynomialRing()
    /// sbx: (u + v + w).is_singleton_or_pair()
    /// False
    fn is_singleton_or_pair(this: Polynomial) -> bool {
        this.term_count() <= 2
    }
);
