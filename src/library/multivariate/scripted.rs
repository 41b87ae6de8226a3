//! The methods of native types whose bodies are in the scripts of this folder.

use crate::library::modules::import;
use crate::runtime::{Keywords, Rest, Result, Value, builtins};

fn call_script(module: &str, function: &str, arguments: &[Value], keywords: &Keywords) -> Result<Value> {
    let function = import(module)?.attribute(&function.into())?;
    keywords.pass_on(arguments, |args| function.call_with(args))
}

/// Each method calls the module's function of the same name.
macro_rules! scripted {
    ($table:ident in $module:literal as $scope:ident: $($(#[doc = $doc:literal])+ $name:ident $([$($names:literal),+])?;)+) => {
        pub use $scope::$table;
        mod $scope {
            use super::*;
            builtins!(
                pub static $table: Builtins;
                $(
                    $(#[doc = $doc])+
                    #[doc = concat!("@", $module, ".", stringify!($name))]
                    $(#[name($($names),+)])?
                    fn $name(this: &Value, arguments: Rest, keywords: Keywords) -> Result<Value> {
                        call_script($module, stringify!($name), &[std::slice::from_ref(this), &arguments].concat(), &keywords)
                    }
                )+
            );
        }
    };
}

scripted! { RING_METHODS in "_multivariate_rings" as rings:
    /// The ideal that some polynomials generate, given one by one or in a list.
    ideal;
    /// The quotient by an ideal, or by its generators.
    quotient ["quotient", "quotient_ring", "quo"];
    /// The ring with another `base_ring`, other `names` or another `order`.
    change_ring;
    /// The ring without some variables.
    remove_var;
    /// The ring in the variable `x` over the ring in the others.
    univariate_ring;
    /// The homomorphism that sends the generators to `im_gens`.
    hom;
    /// A random polynomial with at most this `degree` and this many `terms`.
    random_element;
    /// The monomial with these exponents.
    monomial;
    /// All monomials of a degree.
    monomials_of_degree;
    /// Whether the monomial `a` divides `b`.
    monomial_divides;
    /// The least common multiple of two leading monomials.
    monomial_lcm;
    /// The quotient of two leading monomials, or with `coeff=True` of the terms.
    monomial_quotient;
    /// Whether two monomials share no variable.
    monomial_pairwise_prime;
    /// A description in several lines, with the variables of each block of the order.
    repr_long;
}

scripted! { QUOTIENT_METHODS in "_multivariate_rings" as quotients:
    /// The polynomial in normal form that stands for a class.
    lift;
    /// The order of the cover's monomials.
    term_order;
    /// The ideal that some classes generate.
    ideal;
}

scripted! { BOOLEAN_RING_METHODS in "_multivariate_rings" as booleans:
    /// The polynomial ring over GF(2) in the same variables.
    cover_ring;
    /// The ideal of the field equations in the cover ring.
    defining_ideal;
    /// A description in several lines, with the variables of each block of the order.
    repr_long;
}

scripted! { CLASS_METHODS in "_multivariate_classes" as classes:
    /// The leading monomial.
    lm;
    /// The leading term.
    lt;
    /// The leading coefficient.
    lc;
    /// The total degree of the normal form.
    degree;
    /// The monomials of the normal form.
    monomials;
    /// The variables of the normal form.
    variables;
    /// Replaces variables of the normal form, all at once.
    subs ["subs", "substitute"];
    /// The remainder on division by some classes.
    reduce;
}

scripted! { POLYNOMIAL_METHODS in "_multivariate_polynomials" as polynomials:
    /// The coefficients by exponents.
    monomial_coefficients ["dict", "monomial_coefficients"];
    /// The factor, in the other variables, of a monomial or of the degrees in a dict or list.
    coefficient;
    /// The remainder on division by a list of polynomials, or the normal form modulo an ideal.
    reduce;
    /// The normal form modulo an ideal, or its generators.
    modulo ["mod"];
    /// Whether `other` is a multiple of this polynomial.
    divides;
    /// The monic greatest common divisor, over a field.
    gcd;
    /// The monic least common multiple, over a field.
    lcm;
    /// The resultant with `other` in a `variable`, by default the first.
    resultant;
    /// The polynomial with each term raised to the total degree by a new or given variable.
    homogenize;
    /// The terms, added up by degree.
    homogeneous_components;
    /// Whether all terms have one degree.
    is_homogeneous;
    /// Whether there is one term, with coefficient one.
    is_monomial;
    /// Whether there is one term.
    is_term;
    /// Whether this is a variable.
    is_generator ["is_generator", "is_gen"];
    /// Whether at most one variable occurs.
    is_univariate;
    /// The same polynomial in a ring with one variable.
    univariate_polynomial;
    /// The same polynomial in the variable `var` over the ring in the others.
    polynomial;
    /// The variable at position `i` among those that occur.
    variable;
    /// How many variables occur.
    nvariables;
    /// The generators of the ring.
    args;
    /// The derivatives by all generators.
    gradient;
    /// The terms whose degree in `var` is below `n`.
    truncate;
    /// The polynomial with its coefficients converted to another ring.
    change_ring;
    /// The polynomial with `f` applied to each coefficient.
    map_coefficients;
}

scripted! { SEQUENCE_METHODS in "_multivariate_sequences" as sequences:
    /// The polynomials, or a summary if there are 20 or more.
    describe ["__repr__"];
    /// The ring of the polynomials.
    ring;
    /// The distinct monomials, the greatest first.
    monomials;
    /// How many distinct monomials there are.
    nmonomials ["nmonomials", "n_monomials"];
    /// The variables that occur, from the least up.
    variables;
    /// How many variables occur.
    nvariables ["nvariables", "n_variables"];
    /// The highest degree of a polynomial.
    maximal_degree;
    /// The ideal that the polynomials generate.
    ideal;
    /// The reduced Gröbner basis of their ideal.
    groebner_basis;
    /// Whether the polynomials are a Gröbner basis.
    is_groebner;
    /// The polynomials, each reduced by the others.
    reduced;
    /// The sequence with variables replaced.
    subs;
    /// Up to `n` common zeros in the base field.
    solve;
    /// The same system over the prime field, with its field equations.
    weil_restriction;
    /// The matrix of coefficients, and the vector of its monomials.
    coefficients_monomials;
    /// The matrix of coefficients, and the column of its monomials.
    coefficient_matrix;
    /// The lowest degree of a polynomial.
    minimal_degree;
    /// Refused, as in Sage: it needs a Boolean ring.
    eliminate_linear_variables;
    /// A sequence from its `parts` and its `ring`.
    initialize ["__init__"];
    /// The graph in which two variables are joined if they share a polynomial.
    connection_graph;
    /// The coefficients of the polynomials' multiples by monomials, up to `degree` above the highest degree.
    macaulay_matrix;
    /// The ideal of the polynomials in T0, T1, ... that vanish when this sequence is put in for those variables.
    algebraic_dependence;
}
