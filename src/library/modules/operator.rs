//! `operator`

use crate::library::Exports;
use crate::runtime::{
    Args, BinaryOp, CompareOp, Kind, NativeType, Object, Rest, Result, UnaryOp, Value, builtins, fail,
};

pub static EXPORTS: Exports =
    Exports { functions: &[BINARY, AUGMENTED, COMPARISONS, FUNCTIONS], types: &[&ITEM_GETTER] };

static ITEM_GETTER: NativeType = NativeType::new("itemgetter").constructor(NEW_ITEM_GETTER);

/// A table of functions of two operands, which all go through one method of `Value`.
macro_rules! operators {
    ($table:ident, $method:ident, $kind:ident: $($function:ident $op:ident $doc:literal $($name:literal)+;)+) => {
        builtins!(
            static $table: Builtins;
            $(
                #[doc = $doc]
                #[name($($name),+)]
                fn $function(a: &Value, b: &Value) -> Result<Value> {
                    a.$method($kind::$op, b)
                }
            )+
        );
    };
}

operators! {
    BINARY, binary, BinaryOp:
    add Add "`a + b`" "add" "__add__" "concat";
    sub Sub "`a - b`" "sub" "__sub__";
    mul Mul "`a * b`" "mul" "__mul__";
    matmul MatMul "`a @ b`" "matmul" "__matmul__";
    truediv Div "`a / b`" "truediv" "__truediv__" "div";
    floordiv FloorDiv "`a // b`" "floordiv" "__floordiv__";
    modulo Mod "`a % b`" "mod" "__mod__";
    pow Pow "`a ** b`" "pow" "__pow__";
    lshift Shl "`a << b`" "lshift" "__lshift__";
    rshift Shr "`a >> b`" "rshift" "__rshift__";
    and And "`a & b`" "and_" "__and__";
    or Or "`a | b`" "or_" "__or__";
    xor Xor "`a ^^ b`" "xor" "__xor__";
}

operators! {
    AUGMENTED, augmented, BinaryOp:
    iadd Add "`a += b`" "iadd" "__iadd__" "iconcat";
    isub Sub "`a -= b`" "isub" "__isub__";
    imul Mul "`a *= b`" "imul" "__imul__";
    imatmul MatMul "`a @= b`" "imatmul" "__imatmul__";
    itruediv Div "`a /= b`" "itruediv" "__itruediv__";
    ifloordiv FloorDiv "`a //= b`" "ifloordiv" "__ifloordiv__";
    imod Mod "`a %= b`" "imod" "__imod__";
    ipow Pow "`a **= b`" "ipow" "__ipow__";
    ilshift Shl "`a <<= b`" "ilshift" "__ilshift__";
    irshift Shr "`a >>= b`" "irshift" "__irshift__";
    iand And "`a &= b`" "iand" "__iand__";
    ior Or "`a |= b`" "ior" "__ior__";
    ixor Xor "`a ^^= b`" "ixor" "__ixor__";
}

operators! {
    COMPARISONS, compare, CompareOp:
    eq Eq "`a == b`" "eq" "__eq__";
    ne Ne "`a != b`" "ne" "__ne__";
    lt Lt "`a < b`" "lt" "__lt__";
    le Le "`a <= b`" "le" "__le__";
    gt Gt "`a > b`" "gt" "__gt__";
    ge Ge "`a >= b`" "ge" "__ge__";
}

struct ItemGetter(Vec<Value>);

impl Object for ItemGetter {
    fn native_type(&self) -> &'static NativeType {
        &ITEM_GETTER
    }

    fn repr(&self) -> Result<String> {
        Ok(format!("operator.itemgetter({})", self.0.iter().map(Value::repr).collect::<Result<Vec<_>>>()?.join(", ")))
    }

    fn picked_position(&self) -> Option<usize> {
        if let [Value::Int(position @ 0.., _)] = self.0[..] { Some(position as usize) } else { None }
    }

    fn is_callable(&self) -> bool {
        true
    }

    fn call(&self, _: &Value, args: Args) -> Result<Option<Value>> {
        let ([container], []) = (args.values, args.names) else {
            fail!(TypeError, "itemgetter expected 1 argument, got {}", args.positional().len());
        };
        Ok(Some(match &self.0[..] {
            [key] => container.item(key)?,
            keys => Value::tuple(keys.iter().map(|key| container.item(key)).collect::<Result<Vec<_>>>()?),
        }))
    }
}

builtins!(
    static NEW_ITEM_GETTER: Builtins;

    /// A function that takes these items from its argument.
    ///
    /// sbx: import operator; operator.itemgetter(2, 0)('xyz')
    /// ('z', 'x')
    fn itemgetter(item: &Value, items: Rest) -> ItemGetter {
        ItemGetter(std::iter::once(item).chain(items.0).cloned().collect())
    }
);

builtins!(
    static FUNCTIONS: Builtins;

    /// `-a`
    #[name("neg", "__neg__")]
    fn neg(a: &Value) -> Result<Value> {
        a.unary(UnaryOp::Minus)
    }

    /// `+a`
    #[name("pos", "__pos__")]
    fn pos(a: &Value) -> Result<Value> {
        a.unary(UnaryOp::Plus)
    }

    /// `~a`
    #[name("invert", "inv", "__invert__")]
    fn invert(a: &Value) -> Result<Value> {
        a.unary(UnaryOp::Invert)
    }

    /// `not a`
    fn not_(a: &Value) -> Result<bool> {
        Ok(!a.truth()?)
    }

    /// `bool(a)`
    fn truth(a: &Value) -> Result<bool> {
        a.truth()
    }

    /// `a is b`
    fn is_(a: &Value, b: &Value) -> bool {
        a.is(b)
    }

    /// `a is not b`
    fn is_not(a: &Value, b: &Value) -> bool {
        !a.is(b)
    }

    /// `b in a`
    #[name("contains", "__contains__")]
    fn contains(a: &Value, b: &Value) -> Result<bool> {
        a.contains(b)
    }

    /// `a[b]`
    #[name("getitem", "__getitem__")]
    fn getitem(a: &Value, b: &Value) -> Result<Value> {
        a.item(b)
    }

    /// `a[b] = c`
    #[name("setitem", "__setitem__")]
    fn setitem(a: &Value, b: &Value, c: Value) -> Result<()> {
        a.set_item(b, Some(c))
    }

    /// `del a[b]`
    #[name("delitem", "__delitem__")]
    fn delitem(a: &Value, b: &Value) -> Result<()> {
        a.set_item(b, None)
    }

    /// `a.__index__()`
    #[name("index", "__index__")]
    fn index(a: &Value) -> Result<Value> {
        Ok(a.to_index()?.with_kind(Kind::Python))
    }
);
