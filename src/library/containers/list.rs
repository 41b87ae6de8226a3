//! `list`.

use super::sort::Order;
use super::special::{COLLECTION, CONCATENATION, READ_ITEMS, WRITE_ITEMS};
use super::tuple::{count_equal, find_equal};
use crate::control;
use crate::runtime::{Given, Holder, Iter, List, NativeType, Rest, Result, Value, builtins, error, fail};

pub static LIST: NativeType =
    NativeType::new("list").constructor(NEW).methods(&[METHODS, COLLECTION, READ_ITEMS, WRITE_ITEMS, CONCATENATION]);

builtins!(
    static NEW: Builtins;

    /// A sequence that can change, with the items of an iterable.
    ///
    /// sbx: list(range(3))
    /// [0, 1, 2]
    fn list(iterable: Given) -> Result<Value> {
        iterable.0.map_or(Ok(Vec::new()), Value::to_vec).map(Value::list)
    }
);

builtins!(
    static METHODS: Builtins;

    /// Replaces the items by those of an iterable.
    #[name("__init__")]
    fn initialise(this: &List, iterable: Given) -> Result<()> {
        clear(this);
        iterable.0.map_or(Ok(()), |iterable| this.extend(iterable))
    }

    /// Adds an item at the end.
    ///
    /// sbx: bits = [1]; bits.append(0); bits
    /// [1, 0]
    fn append(this: Holder<List>, item: Value) -> Result<()> {
        this.note_store(&item);
        this.push(item)
    }

    /// Adds the items of an iterable at the end.
    ///
    /// sbx: bits = [1]; bits.extend((0, 1)); bits
    /// [1, 0, 1]
    fn extend(this: Holder<List>, iterable: &Value) -> Result<()> {
        this.note_store(iterable);
        match iterable.plain() {
            // An instance of a subclass that is extended by itself would otherwise grow for ever.
            same @ Value::List(other) if std::ptr::eq(&*this, &**other) => this.extend(same),
            _ => this.extend(iterable),
        }
    }

    /// Puts an item before the one at `index`.
    ///
    /// sbx: row = [1, 3]; row.insert(-1, 2); row
    /// [1, 2, 3]
    fn insert(this: Holder<List>, index: i64, item: Value) -> Result<()> {
        this.note_store(&item);
        let length = this.len() as i64;
        let position = if index < 0 { index + length } else { index }.clamp(0, length);
        let mut items = this.borrow_mut();
        control::reserve::<Value>(if items.len() == items.capacity() { items.len() } else { 0 })?;
        items.insert(position as usize, item);
        Ok(())
    }

    /// Removes the item at `index`, by default the last, and gives it.
    ///
    /// sbx: row = [5, 6, 7]; row.pop(), row.pop(0), row
    /// (7, 5, [6])
    fn pop(this: &List, #[default(-1)] index: i64) -> Result<Value> {
        let mut items = this.borrow_mut();
        let position = if index < 0 { index + items.len() as i64 } else { index } as usize;
        match items.len() {
            0 => fail!(IndexError, "pop from empty list"),
            length if position >= length => fail!(IndexError, "pop index out of range"),
            _ => Ok(items.remove(position)),
        }
    }

    /// Removes the first item that equals `value`.
    ///
    /// sbx: bits = [1, 0, 1]; bits.remove(1); bits
    /// [0, 1]
    fn remove(this: &List, value: &Value) -> Result<()> {
        let found = find_equal(|at| this.get(at), this.len(), value, [Given(None), Given(None)])?;
        let position = found.ok_or_else(|| error!(ValueError, "list.remove(x): x not in list"))?;
        // A comparison may have shortened the list.
        if position < this.len() {
            this.borrow_mut().remove(position);
        }
        Ok(())
    }

    /// Removes all items.
    ///
    /// sbx: items = [1, 2, 3]
    /// sbx: items.clear(); items
    /// []
    fn clear(this: &List) {
        this.take();
    }

    /// The position of the first item that equals `value`, between `start` and `stop`.
    ///
    /// sbx: [1, 0, 1].index(1, 1)
    /// 2
    fn index(this: &List, value: &Value, start: Given, stop: Given) -> Result<Value> {
        match find_equal(|at| this.get(at), this.len(), value, [start, stop])? {
            Some(position) => Ok(Value::size(position)),
            None => fail!(ValueError, "{} is not in list", value.repr()?),
        }
    }

    /// How many items equal `value`.
    ///
    /// sbx: [1, 0, 1].count(1)
    /// 2
    fn count(this: &std::rc::Rc<List>, value: &Value) -> Result<Value> {
        count_equal(Iter::List(this.clone(), 0), value)
    }

    /// Turns the list round, in place.
    ///
    /// sbx: items = [1, 2, 3]
    /// sbx: items.reverse(); items
    /// [3, 2, 1]
    fn reverse(this: &List) {
        this.borrow_mut().reverse();
    }

    /// A new list of the same items.
    ///
    /// sbx: R.<x, y> = GF(2)[]
    /// sbx: F = Sequence([x*y + 1, x + y])
    /// sbx: F.copy() == F
    /// True
    fn copy(this: &List) -> Result<Value> {
        control::reserve::<Value>(this.len())?;
        Ok(Value::list(this.to_vec()))
    }

    /// Sorts in place; the options are those of `sorted`.
    ///
    /// sbx: words = ['key', 'iv', 'nonce']; words.sort(key=len); words
    /// ['iv', 'key', 'nonce']
    fn sort(
        this: &List,
        positional: Rest,
        key: Option<&Value>,
        #[default(false)] reverse: bool,
        cmp: Option<&Value>,
    ) -> Result<()> {
        if !positional.is_empty() {
            fail!(TypeError, "sort() takes no positional arguments");
        }
        // Keys and comparisons see an empty list, so that they cannot disturb the sort.
        let mut items = this.take();
        let outcome = Order { key, reverse, cmp }.sort(&mut items);
        let intruders = this.replace(items);
        outcome?;
        if intruders.capacity() > 0 { fail!(ValueError, "list modified during sort") } else { Ok(()) }
    }
);
