//! `collections.deque`

use std::cell::{Cell, RefCell, RefMut};
use std::collections::VecDeque;

use crate::control;
use crate::runtime::{
    BinaryOp, CompareOp, Given, Holder, Iter, NativeType, Object, Rest, Result, Tracer, Value, builtins, bury_if_deep,
    error, fail, position, repr_guarded,
};

pub static DEQUE: NativeType = NativeType::new("deque").constructor(NEW).methods(&[METHODS]);

/// As with a list, `items` is never borrowed while script code can run.
#[derive(Default)]
struct Deque {
    items: RefCell<VecDeque<Value>>,
    limit: Cell<Option<usize>>,
    /// Counts the changes of shape, which an iterator must notice.
    version: Cell<u64>,
}

impl Deque {
    fn change(&self) -> RefMut<'_, VecDeque<Value>> {
        self.version.set(self.version.get() + 1);
        self.items.borrow_mut()
    }

    fn len(&self) -> usize {
        self.items.borrow().len()
    }

    fn as_list(&self) -> Value {
        Value::list(self.items.borrow().iter().cloned().collect())
    }

    fn push(&self, item: Value, at_front: bool) -> Result<()> {
        let mut items = self.change();
        if items.len() == items.capacity() {
            control::reserve::<[Value; 2]>(items.len())?;
        }
        if at_front {
            items.push_front(item)
        } else {
            items.push_back(item)
        }
        if self.limit.get().is_some_and(|limit| items.len() > limit) {
            drop(if at_front { items.pop_back() } else { items.pop_front() });
        }
        Ok(())
    }

    fn push_all(&self, iterable: &Value, at_front: bool) -> Result<()> {
        let source = iterable.downcast::<Deque>().map_or_else(|| iterable.clone(), Deque::as_list);
        source.iterate()?.try_for_each(|item| self.push(item?, at_front))
    }

    fn position(&self, index: &Value) -> Result<usize> {
        let Some(index) = index.as_index()? else {
            fail!(TypeError, "sequence index must be integer, not '{}'", index.type_name());
        };
        position(&index, self.len(), "deque")
    }
}

impl Drop for Deque {
    fn drop(&mut self) {
        bury_if_deep(|| self.items.take());
    }
}

impl Object for Deque {
    fn holds_values(&self) -> bool {
        true
    }

    fn trace(&self, tracer: &mut Tracer) {
        self.items.try_borrow().iter().for_each(|items| tracer.visit_all(&**items));
    }

    fn drop_references(&self) {
        self.change().clear();
    }

    fn native_type(&self) -> &'static NativeType {
        &DEQUE
    }

    fn repr(&self) -> Result<String> {
        let limit = self.limit.get().map_or(String::new(), |limit| format!(", maxlen={limit}"));
        let items = repr_guarded(std::ptr::from_ref(self).addr(), || self.as_list().repr())?;
        Ok(items.map_or("[...]".into(), |items| format!("deque({items}{limit})")))
    }

    fn hash(&self) -> Result<Option<i64>> {
        fail!(TypeError, "unhashable type: 'collections.deque'")
    }

    fn compare(&self, op: CompareOp, other: &Value) -> Result<Option<bool>> {
        other.downcast::<Deque>().map(|other| self.as_list().test(op, &other.as_list())).transpose()
    }

    fn binary(&self, op: BinaryOp, left: &Value, right: &Value) -> Result<Option<Value>> {
        let items = match (op, left.downcast::<Deque>(), right.downcast::<Deque>()) {
            (BinaryOp::Add, Some(left), Some(right)) => left.as_list().binary(op, &right.as_list())?,
            (BinaryOp::Mul, Some(_), None) => self.as_list().binary(op, right)?,
            (BinaryOp::Mul, None, Some(_)) => self.as_list().binary(op, left)?,
            _ => return Ok(None),
        };
        Ok(Some(deque(Given(Some(&items)), self.limit.get())?.into()))
    }

    fn update(&self, op: BinaryOp, other: &Value) -> Result<bool> {
        if op == BinaryOp::Add { self.push_all(other, false).map(|()| true) } else { Ok(false) }
    }

    fn length(&self) -> Result<Option<usize>> {
        Ok(Some(self.len()))
    }

    fn iterate(&self, this: &Value) -> Result<Option<Iter>> {
        let version = self.version.get();
        Ok(this.downcast_rc::<Deque>().map(|deque| {
            Iter::new((0..).map_while(move |index| {
                if deque.version.get() != version {
                    return Some(Err(error!(RuntimeError, "deque mutated during iteration")));
                }
                deque.items.borrow().get(index).cloned().map(Ok)
            }))
        }))
    }

    fn item(&self, _: &Value, key: &Value) -> Result<Option<Value>> {
        let index = self.position(key)?;
        Ok(self.items.borrow().get(index).cloned())
    }

    fn set_item(&self, key: &Value, value: Option<Value>) -> Result<bool> {
        let index = self.position(key)?;
        match value {
            Some(value) => self.items.borrow_mut()[index] = value,
            None => drop(self.change().remove(index)),
        }
        Ok(true)
    }
}

builtins!(
    static NEW: Builtins;

    /// A sequence that grows and shrinks fast at both ends. Beyond `maxlen` items, one falls off the other end.
    ///
    /// sbx: from collections import deque; state = deque([1, 0, 0], 3); state.append(1); state
    /// deque([0, 0, 1], maxlen=3)
    fn deque(iterable: Given, maxlen: Option<usize>) -> Result<Deque> {
        let deque = Deque::default();
        initialise(&deque, iterable, maxlen).map(|()| deque)
    }
);

builtins!(
    static METHODS: Builtins;

    /// Starts afresh with these items.
    #[name("__init__")]
    fn initialise(this: &Deque, iterable: Given, maxlen: Option<usize>) -> Result<()> {
        clear(this);
        this.limit.set(maxlen);
        iterable.0.map_or(Ok(()), |iterable| this.push_all(iterable, false))
    }

    /// The most items that it holds, or `None`.
    #[kind(Property)]
    fn maxlen(this: &Deque) -> Option<Value> {
        this.limit.get().map(Value::size)
    }

    /// Adds an item on the right.
    fn append(this: Holder<Deque>, item: Value) -> Result<()> {
        this.note_store(&item);
        this.push(item, false)
    }

    /// Adds an item on the left.
    fn appendleft(this: Holder<Deque>, item: Value) -> Result<()> {
        this.note_store(&item);
        this.push(item, true)
    }

    /// Adds each item on the right.
    fn extend(this: Holder<Deque>, iterable: &Value) -> Result<()> {
        this.note_store(iterable);
        this.push_all(iterable, false)
    }

    /// Adds each item on the left, which reverses their order.
    fn extendleft(this: Holder<Deque>, iterable: &Value) -> Result<()> {
        this.note_store(iterable);
        this.push_all(iterable, true)
    }

    /// Removes the rightmost item and gives it.
    fn pop(this: &Deque) -> Result<Value> {
        this.change().pop_back().ok_or_else(|| error!(IndexError, "pop from an empty deque"))
    }

    /// Removes the leftmost item and gives it.
    fn popleft(this: &Deque) -> Result<Value> {
        this.change().pop_front().ok_or_else(|| error!(IndexError, "pop from an empty deque"))
    }

    /// Moves the items `n` places to the right, around the end.
    fn rotate(this: &Deque, #[default(1)] n: i64) {
        let places = n.rem_euclid(this.len().max(1) as i64);
        this.change().rotate_right(places as usize);
    }

    /// Reverses the items in place.
    fn reverse(this: &Deque) {
        this.change().make_contiguous().reverse();
    }

    /// Removes all items.
    fn clear(this: &Deque) {
        this.change().clear();
    }

    /// A new deque of the same items.
    #[name("copy", "__copy__")]
    fn copy(this: &Deque) -> Result<Deque> {
        deque(Given(Some(&this.as_list())), this.limit.get())
    }

    /// How many items equal this one.
    fn count(this: &Deque, item: Value) -> Result<Value> {
        this.as_list().call_method("count", &[item])
    }

    /// The position of the first equal item, between optional bounds.
    fn index(this: &Deque, item: &Value, bounds: Rest) -> Result<Value> {
        let items = this.as_list();
        if !items.contains(item)? {
            fail!(ValueError, "{} is not in deque", item.repr()?);
        }
        items.call_method("index", &[std::slice::from_ref(item), bounds.0].concat())
    }

    /// Removes the first equal item.
    fn remove(this: &Deque, item: &Value) -> Result<()> {
        this.set_item(&index(this, item, Rest(&[]))?, None).map(drop)
    }

    /// Puts an item before this position.
    fn insert(this: Holder<Deque>, index: i64, item: Value) -> Result<()> {
        this.note_store(&item);
        if this.limit.get() == Some(this.len()) {
            fail!(IndexError, "deque already at its maximum size");
        }
        let length = this.len() as i64;
        this.change().insert(if index < 0 { index + length } else { index }.clamp(0, length) as usize, item);
        Ok(())
    }
);
