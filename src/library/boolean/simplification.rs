//! Making a system smaller without changing its ideal, and eliminating variables from it.

use rustc_hash::FxHashMap;

use super::equations::Equations;
use super::handles::Parent;
use super::ring::bound;
use crate::algebra::boolean::{BooleanPolynomial, BooleanRing, Monomial, TermOrder, Variable};
use crate::control;
use crate::library::solving::groebner::reduced_basis;
use crate::runtime::{Result, Value, builtins};
use crate::solve::groebner::remainders;

/// Monomials, filed by their first variable so that a divisor is found without trying them all.
#[derive(Default)]
struct Divisors(FxHashMap<Option<Variable>, Vec<Vec<Variable>>>);

impl Divisors {
    fn insert(&mut self, monomial: Monomial) {
        self.0.entry(monomial.variables().next()).or_default().push(monomial.variables().collect());
    }

    fn divide(&self, monomial: Monomial) -> bool {
        let factors: Vec<_> = monomial.variables().collect();
        let firsts = factors.iter().copied().map(Some).chain([None]);
        let mut candidates = firsts.filter_map(|first| self.0.get(&first)).flatten();
        candidates.any(|divisor| divisor.iter().all(|variable| factors.contains(variable)))
    }
}

/// Generators of the same ideal, none with a term that another's leading term divides. The greatest comes first.
pub fn interreduced(system: &Equations) -> Result<Equations> {
    let (ring, mut polynomials) = (&system.ring, system.polynomials.clone());
    loop {
        control::check()?;
        let mut by_lead: Vec<_> = polynomials.iter().filter_map(|it| Some((it.leading_monomial()?, it))).collect();
        by_lead.sort_by(|left, right| ring.order().compare(left.0, right.0));
        let (mut divisors, mut leads, mut kept, mut reducible) = (Divisors::default(), vec![], vec![], vec![]);
        for (lead, polynomial) in by_lead {
            if divisors.divide(lead) {
                reducible.push(polynomial.clone());
            } else {
                divisors.insert(lead);
                leads.push(ring.monomial(lead.variables()));
                kept.push(polynomial.clone());
            }
        }
        if reducible.is_empty() {
            let tails: Vec<_> = kept.iter().zip(&leads).map(|(polynomial, lead)| polynomial + lead).collect();
            let tails = remainders(ring, &tails, &kept)?;
            return Ok(system.with(leads.iter().zip(&tails).rev().map(|(lead, tail)| lead + tail).collect()));
        }
        polynomials = [ring.echelon_basis(&remainders(ring, &reducible, &kept)?)?, kept].concat();
    }
}

/// Generators for the members of the ideal in which none of the `unwanted` variables occurs.
pub fn without_variables(system: &Equations, unwanted: &[Variable]) -> Result<Equations> {
    let ring = &system.ring;
    let mut is_unwanted = vec![false; ring.variable_count()];
    unwanted.iter().for_each(|&variable| is_unwanted[variable as usize] = true);
    let (mut old, kept): (Vec<_>, Vec<_>) =
        (0..ring.variable_count() as Variable).partition(|&variable| is_unwanted[variable as usize]);
    let first_kept = old.len() as Variable;
    old.extend(kept);
    let mut new = vec![0; old.len()];
    (0..).zip(&old).for_each(|(place, &variable)| new[variable as usize] = place);
    let lex = BooleanRing::numbered("x", old.len(), TermOrder::Lex);
    let polynomials = system.polynomials.iter().map(|it| it.rename(&lex, |variable| new[variable as usize])).collect();
    let basis = reduced_basis(&Equations { ring: Parent::of(&lex), polynomials })?.polynomials;
    let free = basis.iter().filter(|it| it.variables().first().is_none_or(|&first| first >= first_kept));
    Ok(system.with(free.map(|it| it.rename(ring, |variable| old[variable as usize])).collect()))
}

/// The variable that is the lexicographically greatest term, so that the other terms give its value.
fn defined_by(polynomial: &BooleanPolynomial) -> Option<Variable> {
    polynomial.monomials().next().filter(|lead| lead.degree() == 1)?.variables().next()
}

/// Puts the values that the `definitions` give into `system`, and drops what vanishes.
fn substituted(
    ring: &BooleanRing,
    system: &[BooleanPolynomial],
    definitions: &[BooleanPolynomial],
) -> Result<Vec<BooleanPolynomial>> {
    type Values = FxHashMap<Variable, BooleanPolynomial>;
    let apply = |polynomial: &BooleanPolynomial, values: &Values| {
        polynomial.substitute(ring, |it| values.get(&it).cloned().unwrap_or_else(|| ring.variable(it)))
    };
    let by_variable: std::collections::BTreeMap<_, _> =
        definitions.iter().filter_map(|it| Some((defined_by(it)?, it))).collect();
    // A value has only later variables, so going backwards leaves no defined one in it.
    let mut values = Values::default();
    for (&variable, &definition) in by_variable.iter().rev() {
        values.insert(variable, apply(&(definition + &ring.variable(variable)), &values)?);
    }
    let mut images = system.iter().map(|it| Ok(apply(it, &values)?)).collect::<Result<Vec<_>>>()?;
    images.retain(|image| !image.is_zero());
    Ok(images)
}

/// Which equations may be used to eliminate a variable.
enum Usable<'a> {
    Linear { longest_tail: usize, skip: Option<&'a Value> },
    AnyDegree,
}

/// What is left of the system, and the equations that were used up.
fn eliminate(system: &Equations, usable: &Usable) -> Result<[Vec<BooleanPolynomial>; 2]> {
    let (ring, mut rest, mut used) = (&system.ring, system.polynomials.clone(), Vec::new());
    loop {
        let (mut definitions, mut others, mut defined) = (vec![], vec![], rustc_hash::FxHashSet::default());
        for polynomial in rest {
            let is_usable = match (defined_by(&polynomial), usable) {
                (None, _) => false,
                (Some(variable), Usable::AnyDegree) => defined.insert(variable),
                (Some(variable), Usable::Linear { longest_tail, skip }) => {
                    let parts =
                        || [ring.monomial_value([variable]), ring.value(&polynomial + &ring.variable(variable))];
                    polynomial.degree() == 1
                        && polynomial.term_count() - 1 <= *longest_tail
                        && !skip.map_or(Ok(false), |skip| skip.call(&parts())?.truth())?
                }
            };
            if is_usable { &mut definitions } else { &mut others }.push(polynomial);
        }
        if definitions.is_empty() {
            return Ok([others, used]);
        }
        if matches!(usable, Usable::Linear { .. }) {
            definitions = ring.echelon_basis(&definitions)?;
            if definitions.last().is_some_and(BooleanPolynomial::is_one) {
                return Ok([vec![ring.one()], Vec::new()]);
            }
        }
        rest = substituted(ring, &others, &definitions)?;
        used.extend(definitions);
    }
}

builtins!(
    pub static METHODS: Builtins;

    /// Generators of the same ideal, none with a term that the leading term of another divides.
    ///
    /// sbx: B.<u,v,w> = BooleanPolynomialRing()
    /// sbx: Sequence([u*v + w, u + 1]).reduced()
    /// [u + 1, v + w]
    fn reduced(this: Equations) -> Result<Value> {
        Ok(interreduced(&this)?.to_sequence(false))
    }

    /// Whether the polynomials are a Gröbner basis of their ideal in the Boolean ring.
    ///
    /// sbx: B.<u,v,w> = BooleanPolynomialRing()
    /// sbx: Sequence([u*v + 1]).is_groebner()
    /// False
    fn is_groebner(this: Equations) -> Result<bool> {
        let mut divisors = Divisors::default();
        this.polynomials.iter().filter_map(BooleanPolynomial::leading_monomial).for_each(|it| divisors.insert(it));
        let basis = reduced_basis(&this)?.polynomials;
        Ok(basis.iter().filter_map(BooleanPolynomial::leading_monomial).all(|lead| divisors.divide(lead)))
    }

    /// The system after each linear equation has been solved for its first variable and put into the others, until
    /// none is left. An equation stays if it has over `maxlength` further terms, or if `skip(variable, rest)` is true.
    /// Without those two, `use_polybori` also solves `variable + terms in later variables`, of whatever degree.
    /// `return_reductors` gives a pair, with the equations that were used up.
    ///
    /// sbx: B.<u,v,w> = BooleanPolynomialRing()
    /// sbx: Sequence([u*v + v, u + w]).eliminate_linear_variables(return_reductors=True)
    /// ([v*w + v], [u + w])
    fn eliminate_linear_variables(
        this: Equations,
        maxlength: Option<&Value>,
        skip: Option<&Value>,
        #[default(false)] return_reductors: bool,
        #[default(false)] use_polybori: bool,
    ) -> Result<Value> {
        let longest_tail = maxlength.map_or(Ok(usize::MAX), |it| bound(it, "maxlength"))?;
        let any_degree = use_polybori && skip.is_none() && longest_tail == usize::MAX;
        let usable = if any_degree { Usable::AnyDegree } else { Usable::Linear { longest_tail, skip } };
        let [rest, used] = eliminate(&this, &usable)?;
        let rest = this.with(rest).to_sequence(false);
        if !return_reductors {
            return Ok(rest);
        }
        Ok((rest, this.with(this.ring.echelon_basis(&used)?).to_sequence(false)).into())
    }
);
