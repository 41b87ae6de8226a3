//! The methods of polynomials in several variables that scripts call in loops.

#![allow(non_snake_case, reason = "the parameter `as_ETuples` has Sage's name")]

use super::ring::kind_of;
use crate::algebra::multivariate::{Monomial, Multivariate, Term, Variable, variables_of};
use crate::algebra::{Element, Member, Ring};
use crate::control;
use crate::library::rings::{OfKind, convert};
use crate::runtime::{Rest, Result, Value, builtins, fail};

pub type Polynomial = OfKind<Multivariate, Member>;

impl Polynomial {
    fn terms(&self) -> &[Term] {
        self.element.terms()
    }

    fn monomial(&self, monomial: Monomial) -> Member {
        self.ring.member(self.kind().monomial(monomial))
    }

    fn exponent_tuple(&self, exponent: impl Fn(Variable) -> u32) -> Value {
        Value::tuple(
            (0..self.ring.names().len() as Variable).map(|it| Value::int(i64::from(exponent(it)))).collect::<Vec<_>>(),
        )
    }
}

/// The position of a generator.
pub fn variable_for(ring: &Ring, value: &Value) -> Result<Variable> {
    match convert(ring, value)?.terms() {
        [Term { monomial, coefficient }] if monomial.degree() == 1 && kind_of(ring).base.is_one(coefficient) => {
            Ok(monomial.powers()[0].variable)
        }
        _ => fail!(TypeError, "{} is not a variable of {ring}", value.repr()?),
    }
}

pub fn coefficient_of(polynomial: &Member, monomial: &Value) -> Result<Member> {
    let (kind, converted) = (kind_of(&polynomial.ring), convert(&polynomial.ring, monomial)?);
    let Some(lead) = converted.terms().first() else { fail!(ValueError, "0 is not a monomial") };
    Ok(kind.base.member(kind.coefficient(&polynomial.element, &lead.monomial)))
}

builtins!(
    pub static METHODS: Builtins;

    /// The total degree, or the degree in the variable `x`. That of zero is -1.
    ///
    /// sbx: GF(7)['x,y']('x^2*y + 1').degree()
    /// 3
    #[name("degree", "total_degree")]
    fn degree(this: Polynomial, x: Option<&Value>, _std_grading: Option<bool>) -> Result<Value> {
        let variable = x.map(|x| variable_for(&this.ring, x)).transpose()?;
        let degrees =
            this.terms().iter().map(|term| variable.map_or(term.monomial.degree(), |it| term.monomial.exponent(it)));
        Ok(Value::integer(degrees.max().map_or(-1, i64::from)))
    }

    /// The degree in each variable.
    ///
    /// sbx: GF(7)['x,y']('x^2 + y').degrees()
    /// (2, 1)
    fn degrees(this: Polynomial) -> Value {
        let degree = |variable| this.terms().iter().map(|term| term.monomial.exponent(variable)).max().unwrap_or(0);
        Value::tuple((0..this.ring.names().len() as Variable).map(degree).map(Value::integer).collect::<Vec<_>>())
    }

    /// The exponents of each term.
    ///
    /// sbx: GF(7)['x,y']('x^2 + y').exponents()
    /// [(2, 0), (0, 1)]
    fn exponents(this: Polynomial, _as_ETuples: Option<bool>) -> Result<Vec<Value>> {
        control::reserve::<Value>(this.terms().len().saturating_mul(this.ring.names().len()))?;
        Ok(this.terms().iter().map(|term| this.exponent_tuple(|variable| term.monomial.exponent(variable))).collect())
    }

    /// The monomials, the greatest first.
    ///
    /// sbx: GF(7)['x,y']('y + 3*x^2').monomials()
    /// [x^2, y]
    fn monomials(this: Polynomial) -> Vec<Member> {
        this.terms().iter().map(|term| this.monomial(term.monomial.clone())).collect()
    }

    /// The coefficients of the monomials.
    ///
    /// sbx: GF(7)['x,y']('y + 3*x^2').coefficients()
    /// [3, 1]
    fn coefficients(this: Polynomial) -> Vec<Member> {
        this.terms().iter().map(|term| this.kind().base.member(term.coefficient.clone())).collect()
    }

    /// The number of terms.
    ///
    /// sbx: GF(7)['x,y']('y + 3*x^2').number_of_terms()
    /// 2
    #[name("number_of_terms", "hamming_weight")]
    fn number_of_terms(this: Polynomial) -> Value {
        Value::size(this.terms().len())
    }

    /// The variables that occur, in the order of the ring's generators.
    ///
    /// sbx: GF(7)['x,y,z']('z^2 + x').variables()
    /// (x, z)
    fn variables(this: Polynomial) -> Value {
        let variables = variables_of(this.terms()).into_iter().map(|it| this.monomial(Monomial::variable(it)).into());
        Value::tuple(variables.collect::<Vec<Value>>())
    }

    /// The leading monomial, or zero.
    ///
    /// sbx: GF(7)['x,y']('y + 3*x^2').lm()
    /// x^2
    #[name("lm", "leading_monomial")]
    fn lm(this: Polynomial) -> Member {
        this.terms().first().map_or_else(|| this.0.clone(), |lead| this.monomial(lead.monomial.clone()))
    }

    /// The leading coefficient.
    ///
    /// sbx: GF(7)['x,y']('y + 3*x^2').lc()
    /// 3
    #[name("lc", "leading_coefficient")]
    fn lc(this: Polynomial) -> Member {
        let base = &this.kind().base;
        base.member(this.terms().first().map_or_else(|| base.zero(), |lead| lead.coefficient.clone()))
    }

    /// The leading term.
    ///
    /// sbx: GF(7)['x,y']('y + 3*x^2').lt()
    /// 3*x^2
    #[name("lt", "leading_term")]
    fn lt(this: Polynomial) -> Member {
        this.ring.member(Element::sparse(this.terms().iter().take(1).cloned().collect()))
    }

    /// The coefficient of exactly this monomial.
    ///
    /// sbx: R.<x,y> = GF(7)[]
    /// sbx: (2*x*y + 3*x).monomial_coefficient(x)
    /// 3
    fn monomial_coefficient(this: Polynomial, mon: &Value) -> Result<Member> {
        coefficient_of(&this, mon)
    }

    /// The value at zero.
    ///
    /// sbx: GF(7)['x,y']('y + 3').constant_coefficient()
    /// 3
    fn constant_coefficient(this: Polynomial) -> Member {
        this.kind().base.member(this.kind().coefficient(&this.element, &Monomial::default()))
    }

    /// Whether no variable occurs.
    ///
    /// sbx: GF(7)['x,y'](3).is_constant()
    /// True
    fn is_constant(this: Polynomial) -> bool {
        this.ring.constant(&this.element).is_some()
    }

    /// The derivative by each variable in turn. A number after a variable repeats it.
    ///
    /// sbx: R.<x,y> = QQ[]
    /// sbx: (x^3*y).derivative(x, 2, y)
    /// 6*x
    #[name("derivative", "diff", "differentiate")]
    fn derivative(this: Polynomial, variables: Rest) -> Result<Member> {
        let arguments = match &variables[..] {
            [] => fail!(ValueError, "you must specify which variable with respect to which to differentiate"),
            [list @ (Value::List(_) | Value::Tuple(_))] => list.to_vec()?,
            all => all.to_vec(),
        };
        let (base, mut terms, mut arguments) = (&this.kind().base, this.terms().to_vec(), arguments.iter().peekable());
        while let Some(argument) = arguments.next() {
            let variable = variable_for(&this.ring, argument)?;
            let times: usize = arguments.next_if(|it| it.is_integer()).map_or(Ok(1), |it| it.extract("a count"))?;
            terms.retain(|term| term.monomial.exponent(variable) as usize >= times);
            for term in &mut terms {
                for _ in 0..times {
                    control::check()?;
                    term.coefficient =
                        base.multiply(&term.coefficient, &base.integer(&term.monomial.exponent(variable).into())?)?;
                    term.monomial = term.monomial.over(&Monomial::variable(variable));
                }
            }
        }
        Ok(this.ring.member(this.kind().collect(terms)?))
    }
);
