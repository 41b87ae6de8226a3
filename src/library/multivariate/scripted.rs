//! The methods of native types whose bodies are in the scripts of this folder.

use crate::library::modules::import;
use crate::runtime::{Keywords, Rest, Result, Value, builtins};

fn call_script(module: &str, function: &str, arguments: &[Value], keywords: &Keywords) -> Result<Value> {
    let function = import(module)?.attribute(&function.into())?;
    keywords.pass_on(arguments, |args| function.call_with(args))
}

/// Each method calls the module's function of the same name, whose docstring is its help. A doc comment goes before that.
macro_rules! scripted {
    ($table:ident in $module:literal as $scope:ident: $($(#[doc = $doc:literal])* $name:ident $([$($names:literal),+])?;)+) => {
        pub use $scope::$table;
        mod $scope {
            use super::*;
            builtins!(
                pub static $table: Builtins;
                $(
                    $(#[doc = $doc])*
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
    ideal;
    quotient ["quotient", "quotient_ring", "quo"];
    change_ring;
    remove_var;
    univariate_ring;
    hom;
    random_element;
    monomial;
    monomials_of_degree;
    monomial_divides;
    monomial_lcm;
    monomial_quotient;
    monomial_pairwise_prime;
    repr_long;
}

scripted! { QUOTIENT_METHODS in "_multivariate_rings" as quotients:
    lift;
    term_order;
    /// The ideal that some classes generate.
    ///
    /// sbx: R.<x, y> = QQ[]
    /// sbx: Q.<u, v> = R.quotient(x^2 - y)
    /// sbx: Q.ideal(v - 1).reduce(u^3)
    /// u
    ideal;
}

scripted! { BOOLEAN_RING_METHODS in "_multivariate_rings" as booleans:
    cover_ring;
    defining_ideal;
    /// A description in several lines, with the variables of each block of the order.
    ///
    /// sbx: R.<a, b> = BooleanPolynomialRing()
    /// sbx: print(R.repr_long())
    /// Polynomial Ring
    ///   Base Ring : Finite Field of size 2
    ///        Size : 2 Variables
    ///    Block  0 : Ordering : lex
    ///               Names    : a, b
    repr_long;
}

scripted! { CLASS_METHODS in "_multivariate_classes" as classes:
    lm;
    lt;
    lc;
    degree;
    monomials;
    variables;
    subs ["subs", "substitute"];
    reduce;
}

scripted! { POLYNOMIAL_METHODS in "_multivariate_polynomials" as polynomials:
    monomial_coefficients ["dict", "monomial_coefficients"];
    coefficient;
    reduce;
    modulo ["mod"];
    divides;
    gcd;
    lcm;
    resultant;
    sylvester_matrix;
    numerator;
    denominator;
    homogenize;
    homogeneous_components;
    is_homogeneous;
    is_monomial;
    is_term;
    is_generator ["is_generator", "is_gen"];
    is_univariate;
    univariate_polynomial;
    polynomial;
    variable;
    nvariables;
    args;
    gradient;
    truncate;
    change_ring;
    map_coefficients;
}

scripted! { SEQUENCE_METHODS in "_multivariate_sequences" as sequences:
    describe ["__repr__"];
    ring;
    monomials;
    nmonomials ["nmonomials", "n_monomials"];
    variables;
    nvariables ["nvariables", "n_variables"];
    maximal_degree;
    ideal;
    groebner_basis;
    is_groebner;
    reduced;
    subs;
    solve;
    weil_restriction;
    coefficients_monomials;
    coefficient_matrix;
    minimal_degree;
    eliminate_linear_variables;
    initialize ["__init__"];
    connection_graph;
    macaulay_matrix;
    algebraic_dependence;
}
