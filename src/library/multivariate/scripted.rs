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
    ///
    /// sbx: R.<x, y> = QQ[]
    /// sbx: R.ideal(x*y, x + 1)
    /// Ideal (x*y, x + 1) of Multivariate Polynomial Ring in x, y over Rational Field
    ideal;
    /// The quotient by an ideal, or by its generators.
    ///
    /// sbx: R.<x, y> = QQ[]
    /// sbx: R.quotient(x^2 - y).gen(0)^3
    /// xbar*ybar
    quotient ["quotient", "quotient_ring", "quo"];
    /// The ring with another `base_ring`, other `names` or another `order`.
    ///
    /// sbx: R.<x, y> = QQ[]
    /// sbx: R.change_ring(GF(7))
    /// Multivariate Polynomial Ring in x, y over Finite Field of size 7
    change_ring;
    /// The ring without some variables.
    ///
    /// sbx: R.<x, y> = QQ[]
    /// sbx: R.remove_var(x)
    /// Univariate Polynomial Ring in y over Rational Field
    remove_var;
    /// The ring in the variable `x` over the ring in the others.
    ///
    /// sbx: R.<x, y> = QQ[]
    /// sbx: R.univariate_ring(x)
    /// Univariate Polynomial Ring in x over Univariate Polynomial Ring in y over Rational Field
    univariate_ring;
    /// The homomorphism that sends the generators to `im_gens`.
    ///
    /// sbx: R.<x, y> = QQ[]
    /// sbx: R.hom([y, x + 1])(x*y)
    /// x*y + y
    hom;
    /// A random polynomial with at most this `degree` and this many `terms`.
    ///
    /// sbx: R.<x, y> = QQ[]
    /// sbx: R.random_element(degree=3).degree() <= 3
    /// True
    random_element;
    /// The monomial with these exponents.
    ///
    /// sbx: R.<x, y> = QQ[]
    /// sbx: R.monomial(2, 3)
    /// x^2*y^3
    monomial;
    /// All monomials of a degree.
    ///
    /// sbx: R.<x, y> = QQ[]
    /// sbx: R.monomials_of_degree(2)
    /// [y^2, x*y, x^2]
    monomials_of_degree;
    /// Whether the monomial `a` divides `b`.
    ///
    /// sbx: R.<x, y> = QQ[]
    /// sbx: R.monomial_divides(x, x*y)
    /// True
    monomial_divides;
    /// The least common multiple of two leading monomials.
    ///
    /// sbx: R.<x, y> = QQ[]
    /// sbx: R.monomial_lcm(x^2, x*y)
    /// x^2*y
    monomial_lcm;
    /// The quotient of two leading monomials, or with `coeff=True` of the terms.
    ///
    /// sbx: R.<x, y> = QQ[]
    /// sbx: R.monomial_quotient(x^2*y, x)
    /// x*y
    monomial_quotient;
    /// Whether two monomials share no variable.
    ///
    /// sbx: R.<x, y> = QQ[]
    /// sbx: R.monomial_pairwise_prime(x^2, y)
    /// True
    monomial_pairwise_prime;
    /// A description in several lines, with the variables of each block of the order.
    ///
    /// sbx: R.<x, y> = QQ[]
    /// sbx: print(R.repr_long())
    /// Polynomial Ring
    ///   Base Ring : Rational Field
    ///        Size : 2 Variables
    ///    Block  0 : Ordering : degrevlex
    ///               Names    : x, y
    repr_long;
}

scripted! { QUOTIENT_METHODS in "_multivariate_rings" as quotients:
    /// The polynomial in normal form that stands for a class.
    ///
    /// sbx: R.<x, y> = QQ[]
    /// sbx: Q.<u, v> = R.quotient(x^2 - y)
    /// sbx: Q.lift(u^3)
    /// x*y
    lift;
    /// The order of the cover's monomials.
    ///
    /// sbx: R.<x, y> = QQ[]
    /// sbx: Q.<u, v> = R.quotient(x^2 - y)
    /// sbx: Q.term_order()
    /// Degree reverse lexicographic term order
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
    /// The polynomial ring over GF(2) in the same variables.
    ///
    /// sbx: R.<a, b> = BooleanPolynomialRing()
    /// sbx: R.cover_ring()
    /// Multivariate Polynomial Ring in a, b over Finite Field of size 2
    cover_ring;
    /// The ideal of the field equations in the cover ring.
    ///
    /// sbx: R.<a, b> = BooleanPolynomialRing()
    /// sbx: R.defining_ideal().gens()
    /// [a^2 + a, b^2 + b]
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
    /// The leading monomial.
    ///
    /// sbx: R.<x, y> = QQ[]
    /// sbx: Q.<u, v> = R.quotient(x^2 - y)
    /// sbx: f = 2*u^3 + v
    /// sbx: f.lm()
    /// u*v
    lm;
    /// The leading term.
    ///
    /// sbx: R.<x, y> = QQ[]
    /// sbx: Q.<u, v> = R.quotient(x^2 - y)
    /// sbx: f = 2*u^3 + v
    /// sbx: f.lt()
    /// 2*u*v
    lt;
    /// The leading coefficient.
    ///
    /// sbx: R.<x, y> = QQ[]
    /// sbx: Q.<u, v> = R.quotient(x^2 - y)
    /// sbx: f = 2*u^3 + v
    /// sbx: f.lc()
    /// 2
    lc;
    /// The total degree of the normal form.
    ///
    /// sbx: R.<x, y> = QQ[]
    /// sbx: Q.<u, v> = R.quotient(x^2 - y)
    /// sbx: f = 2*u^3 + v
    /// sbx: f.degree()
    /// 2
    degree;
    /// The monomials of the normal form.
    ///
    /// sbx: R.<x, y> = QQ[]
    /// sbx: Q.<u, v> = R.quotient(x^2 - y)
    /// sbx: f = 2*u^3 + v
    /// sbx: f.monomials()
    /// [u*v, v]
    monomials;
    /// The variables of the normal form.
    ///
    /// sbx: R.<x, y> = QQ[]
    /// sbx: Q.<u, v> = R.quotient(x^2 - y)
    /// sbx: f = 2*u^3 + v
    /// sbx: f.variables()
    /// (u, v)
    variables;
    /// Replaces variables of the normal form, all at once.
    ///
    /// sbx: R.<x, y> = QQ[]
    /// sbx: Q.<u, v> = R.quotient(x^2 - y)
    /// sbx: f = 2*u^3 + v
    /// sbx: f.subs({u: 1})
    /// 3*v
    subs ["subs", "substitute"];
    /// The remainder on division by some classes.
    ///
    /// sbx: R.<x, y> = QQ[]
    /// sbx: Q.<u, v> = R.quotient(x^2 - y)
    /// sbx: f = 2*u^3 + v
    /// sbx: f.reduce([v - 1])
    /// 2*u + 1
    reduce;
}

scripted! { POLYNOMIAL_METHODS in "_multivariate_polynomials" as polynomials:
    /// The coefficients by exponents.
    ///
    /// sbx: R.<x, y> = QQ[]
    /// sbx: f = x^2*y + 3*x + 1
    /// sbx: f.dict()
    /// {(2, 1): 1, (1, 0): 3, (0, 0): 1}
    monomial_coefficients ["dict", "monomial_coefficients"];
    /// The factor, in the other variables, of a monomial or of the degrees in a dict or list.
    ///
    /// sbx: R.<x, y> = QQ[]
    /// sbx: f = x^2*y + 3*x + 1
    /// sbx: f.coefficient({x: 2})
    /// y
    coefficient;
    /// The remainder on division by a list of polynomials, or the normal form modulo an ideal.
    ///
    /// sbx: R.<x, y> = QQ[]
    /// sbx: f = x^2*y + 3*x + 1
    /// sbx: f.reduce([x - 1])
    /// y + 4
    reduce;
    /// The normal form modulo an ideal, or its generators.
    ///
    /// sbx: R.<x, y> = QQ[]
    /// sbx: f = x^2*y + 3*x + 1
    /// sbx: f.mod(R.ideal(x - 1))
    /// y + 4
    modulo ["mod"];
    /// Whether `other` is a multiple of this polynomial.
    ///
    /// sbx: R.<x, y> = QQ[]
    /// sbx: f = x^2*y + 3*x + 1
    /// sbx: f.divides(f*y)
    /// True
    divides;
    /// The monic greatest common divisor, over a field.
    ///
    /// sbx: R.<x, y> = QQ[]
    /// sbx: (x^2 - y^2).gcd(x*y + y^2)
    /// x + y
    gcd;
    /// The monic least common multiple, over a field.
    ///
    /// sbx: R.<x, y> = QQ[]
    /// sbx: (x*y).lcm(x^2 + x)
    /// x^2*y + x*y
    lcm;
    /// The resultant with `other` in a `variable`, by default the first.
    ///
    /// sbx: R.<x, y> = QQ[]
    /// sbx: f = x^2*y + 3*x + 1
    /// sbx: f.resultant(x - y, x)
    /// y^3 + 3*y + 1
    resultant;
    /// The matrix whose determinant is the resultant with `other` in a `variable`.
    ///
    /// sbx: R.<u, v> = QQ[]
    /// sbx: (u^2 + v).sylvester_matrix(u*v + 1, u).det()
    /// v^3 + 1
    sylvester_matrix;
    /// The product with the denominator.
    ///
    /// sbx: R.<u, v> = QQ[]
    /// sbx: (u/2 + v/3).numerator()
    /// 3*u + 2*v
    numerator;
    /// The least common denominator of rational coefficients, and otherwise one.
    ///
    /// sbx: R.<u, v> = QQ[]
    /// sbx: (u/2 + v/3).denominator()
    /// 6
    denominator;
    /// The polynomial with each term raised to the total degree by a new or given variable.
    ///
    /// sbx: R.<x, y> = QQ[]
    /// sbx: f = x^2*y + 3*x + 1
    /// sbx: f.homogenize()
    /// x^2*y + 3*x*h^2 + h^3
    homogenize;
    /// The terms, added up by degree.
    ///
    /// sbx: R.<x, y> = QQ[]
    /// sbx: f = x^2*y + 3*x + 1
    /// sbx: f.homogeneous_components()
    /// {3: x^2*y, 1: 3*x, 0: 1}
    homogeneous_components;
    /// Whether all terms have one degree.
    ///
    /// sbx: R.<x, y> = QQ[]
    /// sbx: f = x^2*y + 3*x + 1
    /// sbx: f.is_homogeneous()
    /// False
    is_homogeneous;
    /// Whether there is one term, with coefficient one.
    ///
    /// sbx: R.<x, y> = QQ[]
    /// sbx: (3*x*y).is_monomial()
    /// False
    is_monomial;
    /// Whether there is one term.
    ///
    /// sbx: R.<x, y> = QQ[]
    /// sbx: (3*x*y).is_term()
    /// True
    is_term;
    /// Whether this is a variable.
    ///
    /// sbx: R.<x, y> = QQ[]
    /// sbx: f = x^2*y + 3*x + 1
    /// sbx: x.is_generator(), f.is_generator()
    /// (True, False)
    is_generator ["is_generator", "is_gen"];
    /// Whether at most one variable occurs.
    ///
    /// sbx: R.<x, y> = QQ[]
    /// sbx: f = x^2*y + 3*x + 1
    /// sbx: f.is_univariate()
    /// False
    is_univariate;
    /// The same polynomial in a ring with one variable.
    ///
    /// sbx: R.<x, y> = QQ[]
    /// sbx: (y^2 + 1).univariate_polynomial().parent()
    /// Univariate Polynomial Ring in y over Rational Field
    univariate_polynomial;
    /// The same polynomial in the variable `var` over the ring in the others.
    ///
    /// sbx: R.<x, y> = QQ[]
    /// sbx: f = x^2*y + 3*x + 1
    /// sbx: f.polynomial(x)
    /// y*x^2 + 3*x + 1
    polynomial;
    /// The variable at position `i` among those that occur.
    ///
    /// sbx: R.<x, y> = QQ[]
    /// sbx: f = x^2*y + 3*x + 1
    /// sbx: f.variable(1)
    /// y
    variable;
    /// How many variables occur.
    ///
    /// sbx: R.<x, y> = QQ[]
    /// sbx: f = x^2*y + 3*x + 1
    /// sbx: f.nvariables()
    /// 2
    nvariables;
    /// The generators of the ring.
    ///
    /// sbx: R.<x, y> = QQ[]
    /// sbx: f = x^2*y + 3*x + 1
    /// sbx: f.args()
    /// (x, y)
    args;
    /// The derivatives by all generators.
    ///
    /// sbx: R.<x, y> = QQ[]
    /// sbx: f = x^2*y + 3*x + 1
    /// sbx: f.gradient()
    /// [2*x*y + 3, x^2]
    gradient;
    /// The terms whose degree in `var` is below `n`.
    ///
    /// sbx: R.<x, y> = QQ[]
    /// sbx: f = x^2*y + 3*x + 1
    /// sbx: f.truncate(x, 2)
    /// 3*x + 1
    truncate;
    /// The polynomial with its coefficients converted to another ring.
    ///
    /// sbx: R.<x, y> = QQ[]
    /// sbx: f = x^2*y + 3*x + 1
    /// sbx: f.change_ring(GF(3))
    /// x^2*y + 1
    change_ring;
    /// The polynomial with `f` applied to each coefficient.
    ///
    /// sbx: R.<x, y> = QQ[]
    /// sbx: f = x^2*y + 3*x + 1
    /// sbx: f.map_coefficients(lambda c: 2*c)
    /// 2*x^2*y + 6*x + 2
    map_coefficients;
}

scripted! { SEQUENCE_METHODS in "_multivariate_sequences" as sequences:
    /// The polynomials, or a summary if there are 20 or more.
    describe ["__repr__"];
    /// The ring of the polynomials.
    ///
    /// sbx: R.<x, y> = GF(2)[]
    /// sbx: F = Sequence([x*y + 1, x + y])
    /// sbx: F.ring()
    /// Multivariate Polynomial Ring in x, y over Finite Field of size 2
    ring;
    /// The distinct monomials, the greatest first.
    ///
    /// sbx: R.<x, y> = GF(2)[]
    /// sbx: F = Sequence([x*y + 1, x + y])
    /// sbx: F.monomials()
    /// (x*y, x, y, 1)
    monomials;
    /// How many distinct monomials there are.
    ///
    /// sbx: R.<x, y> = GF(2)[]
    /// sbx: F = Sequence([x*y + 1, x + y])
    /// sbx: F.n_monomials()
    /// 4
    nmonomials ["nmonomials", "n_monomials"];
    /// The variables that occur, from the least up.
    ///
    /// sbx: R.<x, y> = GF(2)[]
    /// sbx: F = Sequence([x*y + 1, x + y])
    /// sbx: F.variables()
    /// (y, x)
    variables;
    /// How many variables occur.
    ///
    /// sbx: R.<x, y> = GF(2)[]
    /// sbx: F = Sequence([x*y + 1, x + y])
    /// sbx: F.n_variables()
    /// 2
    nvariables ["nvariables", "n_variables"];
    /// The highest degree of a polynomial.
    ///
    /// sbx: R.<x, y> = GF(2)[]
    /// sbx: F = Sequence([x*y + 1, x + y])
    /// sbx: F.maximal_degree()
    /// 2
    maximal_degree;
    /// The ideal that the polynomials generate.
    ///
    /// sbx: R.<x, y> = GF(2)[]
    /// sbx: F = Sequence([x*y + 1, x + y])
    /// sbx: F.ideal()
    /// Ideal (x*y + 1, x + y) of Multivariate Polynomial Ring in x, y over Finite Field of size 2
    ideal;
    /// The reduced Gröbner basis of their ideal.
    ///
    /// sbx: R.<x, y> = GF(2)[]
    /// sbx: F = Sequence([x*y + 1, x + y])
    /// sbx: F.groebner_basis()
    /// [y^2 + 1, x + y]
    groebner_basis;
    /// Whether the polynomials are a Gröbner basis.
    ///
    /// sbx: R.<x, y> = GF(2)[]
    /// sbx: F = Sequence([x*y + 1, x + y])
    /// sbx: F.is_groebner()
    /// False
    is_groebner;
    /// The polynomials, each reduced by the others.
    ///
    /// sbx: R.<x, y> = GF(2)[]
    /// sbx: F = Sequence([x*y + 1, x + y])
    /// sbx: F.reduced()
    /// [y^2 + 1, x + y]
    reduced;
    /// The sequence with variables replaced.
    ///
    /// sbx: R.<x, y> = GF(2)[]
    /// sbx: F = Sequence([x*y + 1, x + y])
    /// sbx: F.subs(x=1)
    /// [y + 1, y + 1]
    subs;
    /// Up to `n` common zeros in the base field.
    ///
    /// sbx: R.<x, y> = GF(2)[]
    /// sbx: F = Sequence([x*y + 1, x + y])
    /// sbx: F.solve()[0][x]
    /// 1
    solve;
    /// The same system over the prime field, with its field equations.
    ///
    /// sbx: K.<a> = GF(4); S.<u, v> = K[]
    /// sbx: Sequence([u + a*v]).weil_restriction()
    /// [u0 + v1, u1 + v0 + v1, u0^2 + u0, u1^2 + u1, v0^2 + v0, v1^2 + v1]
    weil_restriction;
    /// The matrix of coefficients, and the vector of its monomials.
    ///
    /// sbx: R.<x, y> = GF(2)[]
    /// sbx: F = Sequence([x*y + 1, x + y])
    /// sbx: F.coefficients_monomials()[0]
    /// [1 0 0 1]
    /// [0 1 1 0]
    coefficients_monomials;
    /// The matrix of coefficients, and the column of its monomials.
    ///
    /// sbx: R.<x, y> = GF(2)[]
    /// sbx: F = Sequence([x*y + 1, x + y])
    /// sbx: F.coefficient_matrix()[0]
    /// [1 0 0 1]
    /// [0 1 1 0]
    coefficient_matrix;
    /// The lowest degree of a polynomial.
    ///
    /// sbx: R.<x, y> = GF(2)[]
    /// sbx: F = Sequence([x*y + 1, x + y])
    /// sbx: F.minimal_degree()
    /// 1
    minimal_degree;
    /// Refused, as in Sage: it needs a Boolean ring.
    ///
    /// sbx: B.<a, b, c> = BooleanPolynomialRing()
    /// sbx: Sequence([a + b, a*c + 1]).eliminate_linear_variables()
    /// [b*c + 1]
    eliminate_linear_variables;
    /// A sequence from its `parts` and its `ring`.
    initialize ["__init__"];
    /// The graph in which two variables are joined if they share a polynomial.
    ///
    /// sbx: R.<x, y> = GF(2)[]
    /// sbx: F = Sequence([x*y + 1, x + y])
    /// sbx: F.connection_graph().is_connected()
    /// True
    connection_graph;
    /// The coefficients of the polynomials' multiples by monomials, up to `degree` above the highest degree.
    ///
    /// sbx: R.<x, y> = GF(2)[]
    /// sbx: F = Sequence([x*y + 1, x + y])
    /// sbx: F.macaulay_matrix(1).dimensions()
    /// (9, 10)
    macaulay_matrix;
    /// The ideal of the polynomials in T0, T1, ... that vanish when this sequence is put in for those variables.
    ///
    /// sbx: R.<x, y> = GF(2)[]
    /// sbx: Sequence([x, x^2]).algebraic_dependence().gens()
    /// [T0^2 + T1]
    algebraic_dependence;
}
