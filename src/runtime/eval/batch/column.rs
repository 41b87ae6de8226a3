//! A value for each lane.

use std::cell::RefCell;
use std::rc::Rc;

use super::super::items::offset;
use super::buffer::{Buffer, Buffered};
use super::lanes::{Group, Lanes, MOST_LANES, all_if, each, for_each, has, where_true};
use crate::runtime::number::{in_64_bits, in_128_bits};
use crate::runtime::value::Pooled;
use crate::runtime::{BinaryOp, Handle, Kind, Value};

/// What it holds for lanes outside the group that made it means nothing.
#[derive(Clone)]
pub enum Column {
    Same(Value),
    Narrow(Numbers<i64>),
    Wide(Numbers<i128>),
    Truths(Lanes),
    Members(Buffer<&'static Pooled>),
    /// A tuple in each lane, kept as a column for each position.
    Tuples(Rc<Tuples>),
    /// `bin(n)`, which scripts mostly write to count its ones.
    Binary(Rc<Column>),
    Mixed(Rc<[Value]>),
    /// In a temporary: a variable or an item that is being updated and was not read, or a loop that has started.
    Elsewhere,
    /// In a temporary: such an item after its operator, with the other operand.
    Updated(BinaryOp, Rc<Column>),
}

pub struct Tuples {
    pub items: Rc<[Column]>,
    /// By lane. A tuple is made once, so that it is the same object wherever it goes.
    made: RefCell<Vec<Option<Value>>>,
}

impl Tuples {
    fn value(&self, lane: usize) -> Option<Value> {
        let mut made = self.made.borrow_mut();
        made.resize(MOST_LANES, None);
        if made[lane].is_none() {
            made[lane] = Some(Value::tuple(values_in(&self.items, lane)?));
        }
        made[lane].clone()
    }
}

#[derive(Clone)]
pub struct Numbers<W> {
    pub words: Buffer<W>,
    /// The lanes whose integers are Sage's.
    pub sage: Lanes,
}

pub trait Word: Buffered + Ord + From<i64> + Into<i128> + TryFrom<i128> {
    fn apply(op: BinaryOp, left: Self, right: Self) -> Option<Self>;
    fn column(numbers: Numbers<Self>) -> Column;
    /// The integers of a column that has one for each lane, if all are of this size.
    fn varying(column: &Column) -> Option<Numbers<Self>>;
}

impl Word for i64 {
    #[inline(always)]
    fn apply(op: BinaryOp, left: i64, right: i64) -> Option<i64> {
        in_64_bits(op, left, right)
    }

    fn column(numbers: Numbers<i64>) -> Column {
        Column::Narrow(numbers)
    }

    fn varying(column: &Column) -> Option<Numbers<i64>> {
        if let Column::Narrow(numbers) = column { Some(numbers.clone()) } else { None }
    }
}

impl Word for i128 {
    #[inline(always)]
    fn apply(op: BinaryOp, left: i128, right: i128) -> Option<i128> {
        in_128_bits(op, left, right)
    }

    fn column(numbers: Numbers<i128>) -> Column {
        Column::Wide(numbers)
    }

    fn varying(column: &Column) -> Option<Numbers<i128>> {
        match column {
            Column::Narrow(numbers) => Some(numbers.map(i128::from)),
            Column::Wide(numbers) => Some(numbers.clone()),
            _ => None,
        }
    }
}

impl<W: Word> Numbers<W> {
    pub fn map<T: Word>(&self, change: impl Fn(W) -> T) -> Numbers<T> {
        Numbers { words: Buffer::of(self.words.iter().map(|&word| change(word)), 0.into()), sage: self.sage }
    }

    #[inline(always)]
    pub fn kind(&self, lane: usize) -> Kind {
        if has(self.sage, lane) { Kind::Sage } else { Kind::Python }
    }

    /// The kind that these lanes have, if it is one.
    pub fn shared_kind(&self, lanes: Lanes) -> Option<Kind> {
        match self.sage & lanes {
            0 => Some(Kind::Python),
            sage => (sage == lanes).then_some(Kind::Sage),
        }
    }
}

impl Numbers<i128> {
    /// The column of the smaller size, if the group's integers fit it.
    pub fn narrowed(self, group: Group) -> Column {
        let fits = where_true(self.words.iter().map(|&word| i64::try_from(word).is_err())) & group.lanes == 0;
        if fits { Column::Narrow(self.map(|word| word as i64)) } else { Column::Wide(self) }
    }
}

#[inline(always)]
pub fn as_member(value: &Value) -> Option<&'static Pooled> {
    if let Value::Native(Handle::Pooled(member)) = *value { Some(member) } else { None }
}

impl Column {
    pub fn tuples(items: Rc<[Column]>) -> Column {
        Column::Tuples(Rc::new(Tuples { items, made: RefCell::default() }))
    }

    pub fn value(&self, lane: usize) -> Option<Value> {
        Some(match self {
            Column::Same(value) => value.clone(),
            Column::Narrow(numbers) => Value::Int(numbers.words[lane], numbers.kind(lane)),
            Column::Wide(numbers) => Value::wide(numbers.words[lane], numbers.kind(lane)),
            Column::Truths(lanes) => has(*lanes, lane).into(),
            Column::Members(members) => members[lane].into(),
            Column::Tuples(tuples) => tuples.value(lane)?,
            Column::Binary(number) => format!("{:#b}", number.value(lane)?.as_big()?).into(),
            Column::Mixed(values) => values[lane].clone(),
            Column::Elsewhere | Column::Updated(..) => return None,
        })
    }

    pub fn same(&self) -> Option<&Value> {
        if let Column::Same(value) = self { Some(value) } else { None }
    }

    /// The integer that all lanes have, with the lanes in which it is Sage's. A truth value counts as one.
    pub fn same_word<W: Word>(&self) -> Option<(W, Lanes)> {
        let (number, kind) = self.same()?.as_wide()?;
        Some((number.try_into().ok()?, all_if(kind == Kind::Sage)))
    }

    /// A truth value counts as an integer here too.
    pub fn numbers<W: Word>(&self, width: usize) -> Option<Numbers<W>> {
        match *self {
            Column::Truths(lanes) => Some(Numbers {
                words: Buffer::of((0..width).map(|lane| i64::from(has(lanes, lane)).into()), 0.into()),
                sage: 0,
            }),
            Column::Same(_) => {
                self.same_word().map(|(word, sage)| Numbers { words: Buffer::repeating(word, width), sage })
            }
            _ => W::varying(self),
        }
    }

    pub fn members(&self, width: usize) -> Option<Buffer<&'static Pooled>> {
        match self {
            Column::Members(members) => Some(members.clone()),
            _ => Some(Buffer::repeating(as_member(self.same()?)?, width)),
        }
    }

    /// The lanes that hold `True`, if all hold truth values.
    pub fn truths(&self) -> Option<Lanes> {
        match *self {
            Column::Truths(lanes) => Some(lanes),
            Column::Same(Value::Bool(truth)) => Some(all_if(truth)),
            _ => None,
        }
    }

    pub fn is_integer(&self) -> bool {
        matches!(self, Column::Narrow(_) | Column::Wide(_) | Column::Truths(_))
            || self.same().is_some_and(Value::is_integer)
    }

    /// The column of what `find` gives lane by lane: the slow way, which suits every case.
    pub fn collect(group: &mut Group, find: &mut dyn FnMut(usize) -> Option<Value>) -> Option<Column> {
        let start = group.first()?;
        let mut values = vec![find(start)?; group.width];
        group.keep_while(|lane| lane == start || find(lane).map(|value| values[lane] = value).is_some());
        Column::pick_first(&values, group)
    }

    /// The first items, one for each lane.
    pub fn pick_first(items: &[Value], group: &mut Group) -> Option<Column> {
        Column::pick(items, (0..group.width).map(|lane| lane as i64), group)
    }

    /// The items at these positions, one for each lane. A negative position counts from the end.
    #[inline]
    pub fn pick(
        items: &[Value],
        positions: impl ExactSizeIterator<Item = i64> + Clone,
        group: &mut Group,
    ) -> Option<Column> {
        let found = positions.clone().map(|position| items.get(position as usize));
        // Mostly the items are all alike, even those of the lanes that are not in the group.
        let mut is_alike = true;
        let column = match found.clone().nth(group.first()?)? {
            Some(&Value::Int(_, first)) => {
                let words = found.clone().map(|item| match item {
                    Some(&Value::Int(small, kind)) if kind == first => small,
                    _ => {
                        is_alike = false;
                        0
                    }
                });
                Some(Column::Narrow(Numbers { words: Buffer::of(words, 0), sage: all_if(first == Kind::Sage) }))
            }
            Some(&Value::Native(Handle::Pooled(first))) => {
                let members = found.clone().map(|item| {
                    item.and_then(as_member).unwrap_or_else(|| {
                        is_alike = false;
                        first
                    })
                });
                Some(Column::Members(Buffer::of(members, first)))
            }
            _ => None,
        };
        let found = positions.map(|position| items.get(offset(position, items.len())));
        column.filter(|_| is_alike).or_else(|| Some(Column::pick_any(&found.collect::<Vec<_>>(), group)))
    }

    #[inline(never)]
    fn pick_any(found: &[Option<&Value>], group: &mut Group) -> Column {
        group.keep_while(|lane| found[lane].is_some());
        let all = |test: fn(&Value) -> bool| each(group.lanes).all(|lane| found[lane].is_some_and(test));
        let values = found.iter().map(|value| value.unwrap_or(&Value::None));
        if all(|value| matches!(value, Value::Bool(_))) {
            Column::Truths(where_true(values.map(|value| matches!(value, Value::Bool(true)))))
        } else if let Some(sample) = each(group.lanes).find_map(|lane| found[lane].and_then(as_member))
            && all(|value| as_member(value).is_some())
        {
            Column::Members(Buffer::of(values.map(|value| as_member(value).unwrap_or(sample)), sample))
        } else if all(|value| value.as_inline().is_some()) {
            let sage = where_true(values.clone().map(|value| value.kind() == Kind::Sage));
            Numbers { words: Buffer::of(values.map(|value| value.as_inline().map_or(0, |it| it.0)), 0), sage }
                .narrowed(*group)
        } else {
            Column::Mixed(values.cloned().collect())
        }
    }

    /// One column from several, each for its own lanes. Together they cover the group.
    pub fn merge(pieces: &[(Lanes, &Column)], group: &mut Group) -> Option<Column> {
        if pieces.iter().all(|(_, column)| column.truths().is_some()) {
            let truths = pieces.iter().filter_map(|(lanes, column)| Some(lanes & column.truths()?));
            return Some(Column::Truths(truths.sum()));
        }
        merge_numbers::<i64>(pieces, group.width).or_else(|| merge_numbers::<i128>(pieces, group.width)).or_else(|| {
            Column::collect(group, &mut |lane| pieces.iter().find(|(lanes, _)| has(*lanes, lane))?.1.value(lane))
        })
    }
}

pub fn values_in(columns: &[Column], lane: usize) -> Option<Vec<Value>> {
    columns.iter().map(|column| column.value(lane)).collect()
}

fn merge_numbers<W: Word>(pieces: &[(Lanes, &Column)], width: usize) -> Option<Column> {
    let numbers = |&(lanes, column): &(Lanes, &Column)| {
        Some((lanes, column.numbers::<W>(width).filter(|_| column.truths().is_none())?))
    };
    let pieces: Vec<_> = pieces.iter().map(numbers).collect::<Option<_>>()?;
    let words = Buffer::filled(width, 0.into(), |words| {
        words.copy_from_slice(&pieces[0].1.words);
        for (lanes, piece) in &pieces[1..] {
            let own = &*piece.words;
            for_each(*lanes, |lane| words[lane] = own[lane]);
        }
    });
    Some(W::column(Numbers { words, sage: pieces.iter().map(|(lanes, piece)| lanes & piece.sage).sum() }))
}
