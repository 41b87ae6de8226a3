//! The relations of an S-box. `systems.sbx` builds on the methods here whose names begin with an underscore.

#![allow(non_snake_case, reason = "the parameters `X` and `Y` have Sage's names")]

use super::SBoxObject;
use crate::algebra::Ring;
use crate::algebra::multivariate::{Comparison, Monomial, MonomialOrder, Multivariate, Power, Term};
use crate::crypto::equations::{Graph, Mask, Polynomial, Relations, minimal_system, profile, variables};
use crate::library::modules::import;
use crate::runtime::{Result, Value, builtins, error, fail};

fn graph(this: &SBoxObject) -> Graph {
    Graph::of(&this.sbox, this.big_endian)
}

/// No monomial has a higher degree than there are variables.
fn checked(degree: i64) -> Result<usize> {
    if degree < 1 {
        fail!(ValueError, "the degree must be positive, not {degree}");
    }
    Ok(degree.min(Mask::BITS.into()) as usize)
}

fn mask_lists(polynomials: Vec<Polynomial>) -> Vec<Value> {
    let masks = |polynomial: Polynomial| {
        Value::list(polynomial.into_iter().map(|it| Value::int(it.into())).collect::<Vec<_>>())
    };
    polynomials.into_iter().map(masks).collect()
}

builtins!(
    pub static METHODS: Builtins;

    /// The polynomial ring over GF(2) in the input bits `x0, x1, …` and the output bits `y0, y1, …`.
    ///
    /// sbx: SBox(0, 1, 1, 0).ring().gens()
    /// (x0, x1, y0)
    fn ring(this: &SBoxObject) -> Result<Ring> {
        let sides = [("x", this.sbox.input_bits()), ("y", this.sbox.output_bits())];
        let names = sides.into_iter().flat_map(|(letter, count)| (0..count).map(move |bit| format!("{letter}{bit}")));
        let names: Vec<String> = names.collect();
        Ok(Ring::gf2().multivariate(&names, MonomialOrder::plain(Comparison::DegRevLex, names.len()))?)
    }

    /// A basis of the relations up to a `degree`, as a list in `ring()` or in the inputs `X` and outputs `Y`.
    ///
    /// With `groebner=True`, the reduced Gröbner basis of these and the field equations, without the latter.
    ///
    /// sbx: SBox(0, 1, 1, 0).polynomials(degree=1)
    /// [x0 + x1 + y0]
    fn polynomials(
        this: &SBoxObject,
        X: Option<&Value>,
        Y: Option<&Value>,
        #[default(2)] degree: i64,
        #[default(false)] groebner: bool,
    ) -> Result<Value> {
        let relations = Relations::fitted(&graph(this), checked(degree)?)?.polynomials()?;
        if X.is_some() || Y.is_some() || groebner {
            let [X, Y] = [X, Y].map(|side| side.cloned().unwrap_or(Value::None));
            let arguments = [this.like(this.sbox.clone()).into(), mask_lists(relations).into(), X, Y, groebner.into()];
            return import("_sbox_systems")?.attribute(&"finish_polynomials".into())?.call(&arguments);
        }
        let (ring, field) = (ring(this)?, Ring::gf2());
        let kind = ring.downcast::<Multivariate>().expect("the ring was made as one in several variables");
        let term = |&mask: &Mask| -> Result<Term> {
            let monomial = Monomial::new(variables(mask).map(|variable| Power { variable, exponent: 1 }))?;
            Ok(Term { monomial, coefficient: field.one() })
        };
        let value = |masks: &Polynomial| -> Result<Value> {
            Ok(ring.member(kind.collect(masks.iter().map(term).collect::<Result<_>>()?)?).into())
        };
        Ok(relations.iter().map(value).collect::<Result<Vec<_>>>()?.into())
    }

    /// The reduced basis of the relations, the lowest degrees first, each as the masks of its monomials.
    #[name("_basis_masks")]
    fn basis_masks(this: &SBoxObject, degree: i64) -> Result<Vec<Value>> {
        let mut basis = Relations::up_to(&graph(this), checked(degree)?)?.polynomials()?;
        basis.sort_by_key(|polynomial| polynomial[0].count_ones());
        Ok(mask_lists(basis))
    }

    /// A minimal defining system, each equation as the masks of its monomials.
    #[name("_minimal_masks")]
    fn minimal_masks(this: &SBoxObject, degree: i64) -> Result<Vec<Value>> {
        minimal_system(&graph(this), checked(degree)?)?.map(mask_lists).map_err(|spurious| {
            let points = if spurious == 1 { "point" } else { "points" };
            error!(
                ValueError,
                "equations of degree {degree} cannot define this S-box: they leave {spurious} spurious {points}"
            )
            .with_hint("try a higher degree; equation_profile() shows which is enough")
        })
    }

    /// For each level of the profile: its degree, whether it is bi-affine, and its three counts.
    #[name("_profile_levels")]
    fn profile_levels(this: &SBoxObject, degree: i64) -> Result<Vec<Value>> {
        let levels = profile(&graph(this), checked(degree)?)?.into_iter().map(|level| {
            let [degree, monomials, equations] = [level.degree, level.monomials, level.equations].map(Value::integer);
            Value::tuple(vec![degree, level.is_biaffine.into(), monomials, equations, Value::integer(level.spurious)])
        });
        Ok(levels.collect())
    }
);
