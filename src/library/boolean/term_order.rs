//! Sage's `TermOrder`, and the names of orders.

use crate::algebra::boolean::{BlockOrder, TermOrder, Variable};
use crate::runtime::{
    BinaryOp, CompareOp, NativeType, Object, Result, Text, Value, builtins, combine_hashes, error, fail,
};

#[derive(PartialEq)]
struct Named {
    /// `None` for an order that Boolean rings lack.
    order: Option<TermOrder>,
    /// Sage's name, and then those of other systems.
    names: &'static [&'static str],
    description: &'static str,
}

static ORDERS: [Named; 5] = [
    Named { order: None, names: &["invlex", "rp"], description: "Inverse lexicographic" },
    Named { order: Some(TermOrder::Lex), names: &["lex", "lp"], description: "Lexicographic" },
    Named { order: Some(TermOrder::DegLex), names: &["deglex", "Dp", "dlex"], description: "Degree lexicographic" },
    Named {
        order: Some(TermOrder::DegNegLex),
        names: &["degneglex", "dp_asc"],
        description: "Degree negative lexicographic",
    },
    Named {
        order: Some(TermOrder::DegRevLex),
        names: &["degrevlex", "dp"],
        description: "Degree reverse lexicographic",
    },
];

/// One or more blocks, each an order and its number of variables. A single block may leave the number open, as zero.
#[derive(Clone)]
pub struct Order(Vec<(&'static Named, usize)>);

impl Order {
    pub fn of(order: &TermOrder, variable_count: usize) -> Order {
        let named = |order: &TermOrder| {
            ORDERS.iter().find(|it| it.order.as_ref() == Some(order)).expect("every plain order is listed")
        };
        let TermOrder::Blocks(BlockOrder { ends, negated }) = order else {
            return Order(vec![(named(order), variable_count)]);
        };
        let kind = named(if *negated { &TermOrder::DegNegLex } else { &TermOrder::DegLex });
        let starts = std::iter::once(&0).chain(ends);
        Order(starts.zip(ends).map(|(start, end)| (kind, (end - start) as usize)).collect())
    }

    /// From a `TermOrder`, a name, or names with lengths such as `deglex(2),deglex(3)`.
    pub fn read(value: &Value) -> Result<Order> {
        if let Some(order) = value.downcast::<Order>() {
            return Ok(order.clone());
        }
        let text: &str = value.extract("a term order")?;
        let block = |block: &str| {
            let (name, length) = match block.trim().split_once('(') {
                Some((name, rest)) => (name, rest.strip_suffix(')')?.trim().parse().ok()?),
                None => (block.trim(), 0),
            };
            Some((ORDERS.iter().find(|it| it.names.contains(&name))?, length))
        };
        let unknown = || {
            error!(ValueError, "unknown term order '{text}'").with_hint(
                "the orders are lex, invlex, deglex, degneglex, degrevlex, and blocks such as 'deglex(2),deglex(3)'",
            )
        };
        text.split(',').map(block).collect::<Option<_>>().map(Order).ok_or_else(unknown)
    }

    /// The name and the length of each block, in a ring of this size.
    pub fn blocks_for(&self, variable_count: usize) -> Result<Vec<(&'static str, usize)>> {
        if self.0.len() == 1 {
            return Ok(vec![(self.name(), variable_count)]);
        }
        let total = self.0.iter().fold(0, |total, block| block.1.saturating_add(total));
        if total != variable_count || self.0.iter().any(|block| block.1 == 0) {
            fail!(ValueError, "term order length does not match the number of generators");
        }
        Ok(self.0.iter().map(|(kind, length)| (kind.names[0], *length)).collect())
    }

    pub fn for_ring(&self, variable_count: usize) -> Result<TermOrder> {
        let kind = self.0[0].0;
        let Some(order) = &kind.order else { fail!(ValueError, "Boolean rings have no order {}", kind.names[0]) };
        if self.blocks_for(variable_count)?.len() == 1 {
            return Ok(order.clone());
        }
        if self.0.iter().any(|block| block.0 != kind) || !matches!(order, TermOrder::DegLex | TermOrder::DegNegLex) {
            fail!(ValueError, "the blocks of a Boolean ring's order must be all deglex or all degneglex");
        }
        let ends = self.0.iter().scan(0, |end, block| {
            *end += block.1 as Variable;
            Some(*end)
        });
        Ok(TermOrder::Blocks(BlockOrder { ends: ends.collect(), negated: *order == TermOrder::DegNegLex }))
    }

    fn name(&self) -> &'static str {
        if let [(only, _)] = self.0[..] { only.names[0] } else { "block" }
    }
}

impl Object for Order {
    fn native_type(&self) -> &'static NativeType {
        &TERM_ORDER
    }

    fn repr(&self) -> Result<String> {
        if let [(only, _)] = self.0[..] {
            return Ok(format!("{} term order", only.description));
        }
        let blocks = self.0.iter().map(|(kind, length)| format!("{} term order of length {length}", kind.description));
        Ok(format!("Block term order with blocks:\n({})", blocks.collect::<Vec<_>>().join(",\n ")))
    }

    fn length(&self) -> Result<Option<usize>> {
        Ok(Some(self.0.iter().fold(0, |total, block| block.1.saturating_add(total))))
    }

    fn hash(&self) -> Result<Option<i64>> {
        Ok(Some(combine_hashes([Text::from(self.name()).hash()])))
    }

    fn compare(&self, op: CompareOp, other: &Value) -> Result<Option<bool>> {
        let equal = Order::read(other).is_ok_and(|other| match (&self.0[..], &other.0[..]) {
            ([left], [right]) => left.0 == right.0,
            (left, right) => left == right,
        });
        Ok(op.is_equality().then_some(equal == (op == CompareOp::Eq)))
    }

    fn binary(&self, op: BinaryOp, left: &Value, right: &Value) -> Result<Option<Value>> {
        let operands = left.downcast::<Order>().zip(right.downcast::<Order>()).filter(|_| op == BinaryOp::Add);
        Ok(operands.map(|(left, right)| Order([&left.0[..], &right.0].concat()).into()))
    }
}

pub static TERM_ORDER: NativeType = NativeType::new("TermOrder").constructor(CONSTRUCTOR).methods(&[METHODS]);

builtins!(
    static CONSTRUCTOR: Builtins;

    /// A term order on `n` variables. The sum of several is a block order.
    ///
    /// sbx: TermOrder('deglex')
    /// Degree lexicographic term order
    #[name("TermOrder")]
    fn term_order(name: Option<&Value>, #[default(0)] n: usize) -> Result<Order> {
        let mut order = name.map_or(Ok(Order::of(&TermOrder::Lex, 0)), Order::read)?;
        if let ([only], 1..) = (&mut order.0[..], n) {
            only.1 = n;
        }
        Ok(order)
    }
);

builtins!(
    static METHODS: Builtins;

    /// The order's name, or `block`.
    ///
    /// sbx: TermOrder('lp').name()
    /// 'lex'
    fn name(this: &Order) -> &'static str {
        this.name()
    }

    /// The order of each block.
    ///
    /// sbx: [len(block) for block in TermOrder('lex(2),deglex(3)').blocks()]
    /// [2, 3]
    fn blocks(this: &Order) -> Vec<Order> {
        this.0.iter().map(|&block| Order(vec![block])).collect()
    }
);
