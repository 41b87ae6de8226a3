//! The methods of vectors.

use super::arithmetic::{dot, mismatch, pairwise};
use super::construction::{common_ring, vector, vector_from};
use super::spans::scripted;
use super::{VectorObject, free_module};
use crate::algebra::vector::Vector;
use crate::algebra::{Operation, Ring};
use crate::control;
use crate::library::modules;
use crate::runtime::{BinaryOp, Dict, Keywords, Rest, Result, Value, builtins, fail, position};

/// Calls the function of this name in `rare.sbx`.
fn rare(name: &str, arguments: &[Value]) -> Result<Value> {
    modules::import("sage.modules.free_module_element")?.attribute(&format!("_{name}").into())?.call(arguments)
}

builtins!(
    pub static METHODS: Builtins;

    /// The ring of the entries.
    ///
    /// sbx: v = vector(ZZ, [3, 0, 4])
    /// sbx: v.base_ring()
    /// Integer Ring
    #[name("base_ring", "coordinate_ring")]
    fn base_ring(this: &VectorObject) -> Value {
        this.ring().into()
    }

    /// The space of all vectors of this length over this ring.
    ///
    /// sbx: v = vector(ZZ, [3, 0, 4])
    /// sbx: v.parent()
    /// Ambient free module of rank 3 over the principal ideal domain Integer Ring
    fn parent(this: &VectorObject) -> Result<Value> {
        free_module(this.ring(), this.size())
    }

    /// The number of entries.
    ///
    /// sbx: v = vector(ZZ, [3, 0, 4])
    /// sbx: v.degree()
    /// 3
    #[name("degree", "length")]
    fn degree(this: &VectorObject) -> Value {
        Value::size(this.size())
    }

    /// The entries, as a new list.
    ///
    /// sbx: v = vector(ZZ, [3, 0, 4])
    /// sbx: v.dense_coefficient_list()
    /// [3, 0, 4]
    #[name("list", "dense_coefficient_list")]
    fn list(this: &VectorObject, _copy: Option<bool>) -> Result<Vec<Value>> {
        this.entries()
    }

    /// The entries at these positions.
    ///
    /// sbx: v = vector(ZZ, [3, 0, 4])
    /// sbx: v.list_from_positions([2, 0])
    /// [4, 3]
    fn list_from_positions(this: &VectorObject, positions: Vec<Value>) -> Result<Vec<Value>> {
        positions.iter().map(|index| Ok(this.entry(position(index, this.size(), "vector")?))).collect()
    }

    /// The entries that are not zero, by position.
    ///
    /// sbx: v = vector(ZZ, [3, 0, 4])
    /// sbx: v.dict()
    /// {0: 3, 2: 4}
    #[name("dict", "monomial_coefficients")]
    fn dict(this: &VectorObject, _copy: Option<bool>) -> Result<Dict> {
        let entries = Dict::new();
        for position in this.get().support() {
            control::check()?;
            entries.set(Value::size(position), this.entry(position))?;
        }
        Ok(entries)
    }

    /// The pairs of a position and an entry that is not zero.
    ///
    /// sbx: v = vector(ZZ, [3, 0, 4])
    /// sbx: list(v.items())
    /// [(0, 3), (2, 4)]
    #[name("items", "iteritems")]
    fn items(this: &VectorObject) -> Result<Value> {
        Ok(Value::iterator("generator", dict(this, None)?.items().into_iter().map(|pair| Ok(pair.into()))))
    }

    /// The entry at a position.
    ///
    /// sbx: v = vector(ZZ, [3, 0, 4])
    /// sbx: v.get(2)
    /// 4
    fn get(this: &Value, i: &Value) -> Result<Value> {
        this.item(i)
    }

    /// Changes the entry at a position.
    ///
    /// sbx: v = vector(ZZ, [3, 0, 4])
    /// sbx: v.set(1, 9); v
    /// (3, 9, 4)
    fn set(this: &Value, i: &Value, value: Value) -> Result<()> {
        this.set_item(i, Some(value))
    }

    /// The positions of the entries that are not zero.
    ///
    /// sbx: vector(GF(2), [0, 1, 1]).support()
    /// [1, 2]
    #[name("support", "nonzero_positions")]
    fn support(this: &VectorObject) -> Result<Vec<Value>> {
        control::reserve::<Value>(this.get().weight())?;
        Ok(this.get().support().map(Value::size).collect())
    }

    /// The number of entries that are not zero.
    ///
    /// sbx: vector([3, 0, -1]).hamming_weight()
    /// 2
    fn hamming_weight(this: &VectorObject) -> Value {
        Value::size(this.get().weight())
    }

    /// Whether all entries are zero.
    ///
    /// sbx: v = vector(ZZ, [3, 0, 4])
    /// sbx: v.is_zero()
    /// False
    fn is_zero(this: &VectorObject) -> bool {
        this.get().is_zero()
    }

    /// True: this is a vector, and all its entries are stored.
    ///
    /// sbx: v = vector(ZZ, [3, 0, 4])
    /// sbx: v.is_dense()
    /// True
    #[name("is_dense", "is_vector")]
    fn is_dense(_this: &VectorObject) -> bool {
        true
    }

    /// False: all entries are stored.
    ///
    /// sbx: v = vector(ZZ, [3, 0, 4])
    /// sbx: v.is_sparse()
    /// False
    fn is_sparse(_this: &VectorObject) -> bool {
        false
    }

    /// The vector itself: there is one way to store it.
    ///
    /// sbx: v = vector(ZZ, [3, 0, 4])
    /// sbx: v.dense_vector()
    /// (3, 0, 4)
    #[name("dense_vector", "sparse_vector")]
    fn dense_vector(this: Value) -> Value {
        this
    }

    /// Forbids changes, so that the vector can be a key or a member of a set.
    ///
    /// sbx: v = vector([1, 2]); v.set_immutable(); {v: 3}
    /// {(1, 2): 3}
    fn set_immutable(this: &VectorObject) {
        this.immutable.set(true);
    }

    /// Whether entries can be changed.
    ///
    /// sbx: v = vector(ZZ, [3, 0, 4])
    /// sbx: v.is_mutable()
    /// True
    fn is_mutable(this: &VectorObject) -> bool {
        !this.immutable.get()
    }

    /// Whether entries cannot be changed.
    ///
    /// sbx: v = vector(ZZ, [3, 0, 4])
    /// sbx: v.is_immutable()
    /// False
    fn is_immutable(this: &VectorObject) -> bool {
        this.immutable.get()
    }

    /// A copy that can be changed.
    #[name("__copy__")]
    fn copy(this: &VectorObject) -> Value {
        this.get().clone().into()
    }

    /// A copy that can be changed if this vector can.
    #[name("__deepcopy__")]
    fn deep_copy(this: &Value, _memo: &Value) -> Result<Value> {
        let object = this.extract("the vector")?;
        Ok(if is_immutable(object) { this.clone() } else { copy(object) })
    }

    /// The sum of the entries' products, as `v * w`.
    ///
    /// sbx: vector([1, 2]).dot_product(vector([3, 4]))
    /// 11
    #[name("dot_product", "inner_product", "hermitian_inner_product")]
    fn dot_product(this: &Value, right: &Value) -> Result<Value> {
        let (first, second): (&VectorObject, &VectorObject) = (this.extract("self")?, right.extract("right")?);
        if first.size() != second.size() {
            fail!(ArithmeticError, "degrees ({} and {}) must be the same", first.size(), second.size());
        }
        let product = dot(&first.get(), &second.get())?;
        product.ok_or_else(|| mismatch("*", this, right))
    }

    /// The vector of the entries' products.
    ///
    /// sbx: vector([1, 2]).pairwise_product(vector([3, 4]))
    /// (3, 8)
    fn pairwise_product(this: &Value, right: &Value) -> Result<Value> {
        let (first, second): (&VectorObject, &VectorObject) = (this.extract("self")?, right.extract("right")?);
        let product = pairwise(Operation::Multiply, &first.get(), &second.get())?;
        product.ok_or_else(|| mismatch("pairwise_product", this, right))
    }

    /// The matrix of all products of an entry of this vector and one of the other.
    ///
    /// sbx: v = vector(ZZ, [3, 0, 4])
    /// sbx: v.outer_product(vector([1, 2]))
    /// [3 6]
    /// [0 0]
    /// [4 8]
    #[name("outer_product", "tensor_product")]
    fn outer_product(this: &Value, right: &Value) -> Result<Value> {
        right.extract::<&VectorObject>("the right operand of an outer product")?;
        column(this.clone())?.binary(BinaryOp::Mul, &row(right.clone())?)
    }

    /// The cross product in three dimensions.
    ///
    /// sbx: v = vector(ZZ, [3, 0, 4])
    /// sbx: v.cross_product(vector([0, 1, 0]))
    /// (-4, 0, 3)
    fn cross_product(this: Value, right: Value) -> Result<Value> {
        rare("cross_product", &[this, right])
    }

    /// The matrix with this one row.
    ///
    /// sbx: v = vector(ZZ, [3, 0, 4])
    /// sbx: v.row()
    /// [3 0 4]
    fn row(this: Value) -> Result<Value> {
        scripted("_row_matrix", &[this])
    }

    /// The matrix with this one column.
    ///
    /// sbx: v = vector(ZZ, [3, 0, 4])
    /// sbx: v.column()
    /// [3]
    /// [0]
    /// [4]
    fn column(this: Value) -> Result<Value> {
        row(this)?.call_method("transpose", &[])
    }

    /// This vector followed by the entries of another, or of any iterable.
    ///
    /// sbx: vector([1, 2]).concatenate([1/2])
    /// (1, 2, 1/2)
    fn concatenate(this: &VectorObject, other: Vec<Value>, ring: Option<Ring>) -> Result<Value> {
        let ring = ring.map_or_else(|| common_ring(this.ring(), &other), Ok)?;
        let (tail, head) = (vector_from(Some(ring.clone()), &other)?, this.get().over(&ring)?.into_owned());
        let entry = |position: usize| match position.checked_sub(head.length()) {
            Some(position) => Result::Ok(tail.get(position)),
            None => Ok(head.get(position)),
        };
        Ok(Vector::from_fn(&ring, head.length() + tail.length(), entry)?.into())
    }

    /// The same entries, converted to another ring.
    ///
    /// sbx: vector([3, 4]).change_ring(GF(2))
    /// (1, 0)
    #[name("change_ring", "base_extend")]
    fn change_ring(this: &Value, ring: Ring) -> Result<Value> {
        vector(&ring.into(), Some(this), None, None, false)
    }

    /// The vector of a function's results on the entries, over the ring `R` or else their common ring.
    ///
    /// sbx: vector([1, 2]).apply_map(lambda entry: entry / 2)
    /// (1/2, 1)
    fn apply_map(this: &VectorObject, phi: &Value, ring: Option<Ring>, options: Keywords) -> Result<Vector> {
        let mut ring = ring;
        for (name, value) in options.0 {
            match name.as_str() {
                "R" => ring = value.extract("R")?,
                "sparse" => {}
                name => fail!(TypeError, "apply_map() got an unexpected keyword argument '{name}'"),
            }
        }
        this.map(ring, &|entry| phi.call(std::slice::from_ref(entry)))
    }

    /// Substitutes in each entry.
    ///
    /// sbx: B.<a, b> = BooleanPolynomialRing(); vector([a*b, a + 1]).subs({a: 1})
    /// (b, 0)
    #[name("subs", "substitute")]
    fn subs(this: &VectorObject, values: Rest, names: Keywords) -> Result<Vector> {
        this.map(None, &|entry| match entry.find_attribute(&"subs".into())? {
            Some(method) => names.pass_on(&values, |args| method.call_with(args)),
            None => Ok(entry.clone()),
        })
    }

    /// Lifts each entry: residues to integers, and classes of polynomials to polynomials.
    ///
    /// sbx: w = vector(GF(7), [0, 2, 6])
    /// sbx: w.lift().base_ring()
    /// Integer Ring
    fn lift(this: &VectorObject) -> Result<Vector> {
        this.map(None, &|entry| entry.call_method("lift", &[]))
    }

    /// Lifts residues to the integers nearest zero.
    ///
    /// sbx: w = vector(GF(7), [0, 2, 6])
    /// sbx: w.lift_centered()
    /// (0, 2, -1)
    fn lift_centered(this: Value) -> Result<Value> {
        rare("lift_centered", &[this])
    }

    /// The vector over the integers modulo `p`.
    ///
    /// sbx: v = vector(ZZ, [3, 0, 4])
    /// sbx: v.Mod(3)
    /// (0, 0, 1)
    #[name("Mod")]
    fn modulo(this: Value, p: Value) -> Result<Value> {
        rare("modulo", &[this, p])
    }

    /// The `p`-norm of a vector of integers or rationals; `p` may be `Infinity`.
    ///
    /// sbx: vector([3, -4]).norm(), vector([3, -4]).norm(1)
    /// (5, 7)
    #[name("norm", "__abs__")]
    fn norm(this: Value, #[default(Value::integer(2))] p: Value) -> Result<Value> {
        rare("norm", &[this, p])
    }

    /// The vector divided by its `p`-norm, which must be rational.
    ///
    /// sbx: v = vector(ZZ, [3, 0, 4])
    /// sbx: v.normalized()
    /// (3/5, 0, 4/5)
    fn normalized(this: &Value, #[default(Value::integer(2))] p: Value) -> Result<Value> {
        let length = norm(this.clone(), p)?;
        if let Value::Float(..) = length {
            fail!(NotImplementedError, "the norm is irrational, and vectors of real numbers are not supported");
        }
        this.binary(BinaryOp::Div, &length)
    }

    /// The last entry that is not zero, or zero.
    ///
    /// sbx: v = vector(ZZ, [3, 0, 4])
    /// sbx: v.leading_coefficient()
    /// 4
    fn leading_coefficient(this: &VectorObject) -> Value {
        let (ring, entries) = (this.ring(), this.get());
        let last = std::iter::successors(entries.next_nonzero(0), |position| entries.next_nonzero(position + 1)).last();
        last.map_or_else(|| ring.member(ring.zero()).into(), |position| this.entry(position))
    }

    /// The multiple whose first entry other than zero is one.
    ///
    /// sbx: w = vector(GF(7), [0, 2, 6])
    /// sbx: w.monic()
    /// (0, 1, 3)
    fn monic(this: &VectorObject) -> Result<Value> {
        let first = this.get().next_nonzero(0);
        first.map_or_else(|| Ok(copy(this)), |position| copy(this).binary(BinaryOp::Div, &this.entry(position)))
    }

    /// The least common denominator of the entries.
    ///
    /// sbx: v = vector(ZZ, [3, 0, 4])
    /// sbx: (v/6).denominator()
    /// 6
    fn denominator(this: Value) -> Result<Value> {
        rare("denominator", &[this])
    }

    /// The least number of copies that add up to zero.
    ///
    /// sbx: w = vector(GF(7), [0, 2, 6])
    /// sbx: w.additive_order()
    /// 7
    fn additive_order(this: Value) -> Result<Value> {
        rare("additive_order", &[this])
    }
);
