//! A function that remembers its results: the core of `lru_cache`, `cached_function` and `cached_method`.

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::rc::Rc;

use crate::runtime::{Args, Dict, Keywords, NativeType, Object, Rest, Result, Text, Tracer, Value, builtins, memory};

pub static MEMO: NativeType = NativeType::new("_Memo").constructor(NEW).methods(&[METHODS]);

struct Memo {
    function: Value,
    /// Makes a call's key from its arguments, in place of the usual rule.
    key: Option<Value>,
    /// Whether calls that differ only in spelling, such as `f(1)` and `f(n=1)`, share a result, as in Sage.
    normalise: bool,
    results: Rc<Dict>,
    recency: Option<Recency>,
    hits: Cell<usize>,
    misses: Cell<usize>,
    attributes: Dict,
}

/// When each key of a bounded cache was last used.
#[derive(Default)]
struct Recency {
    capacity: usize,
    clock: Cell<i64>,
    times: Dict,
    keys: RefCell<BTreeMap<i64, Value>>,
}

impl Recency {
    /// Notes a use of `key`, and gives the key that must go to make room.
    fn touch(&self, key: &Value) -> Result<Option<Value>> {
        let now = self.clock.replace(self.clock.get() + 1);
        if let Some(Value::Int(before, _)) = self.times.get(key)? {
            self.keys.borrow_mut().remove(&before);
        }
        self.times.set(key.clone(), Value::int(now))?;
        self.keys.borrow_mut().insert(now, key.clone());
        if self.times.len() <= self.capacity {
            return Ok(None);
        }
        let Some((_, oldest)) = self.keys.borrow_mut().pop_first() else { return Ok(None) };
        self.times.remove(&oldest).map(|_| Some(oldest))
    }
}

/// The arguments by position alone, defaults included; `None` where the call cannot be put that way.
fn by_position(function: &Value, args: Args) -> Option<Vec<Value>> {
    let (function, bound) = if let Value::Method(method) = function { (&method.function, 1) } else { (function, 0) };
    let Value::Function(function) = function else { return None };
    let signature = &function.code.signature;
    let (mut values, mut named) = (args.positional().to_vec(), 0);
    for index in values.len() + bound..signature.positional {
        let given = args.keywords().find(|entry| *entry.0 == signature.names[index]).inspect(|_| named += 1);
        let value = given.map(|entry| entry.1).or(function.defaults.get(index));
        values.push(value.filter(|value| !matches!(value, Value::Unbound))?.clone());
    }
    (named == args.names.len()).then_some(values)
}

impl Memo {
    fn key_of(&self, args: Args) -> Result<Value> {
        if let Some(key) = &self.key {
            return key.call_with(args);
        }
        if let Some(values) = self.normalise.then(|| by_position(&self.function, args)).flatten() {
            return Ok(Value::tuple(values));
        }
        Ok(match (args.values, args.names) {
            ([only @ Value::Int(..)], []) if !self.normalise => only.clone(),
            (values, []) => Value::tuple(values),
            (values, names) => {
                // The class, which no script passes by chance, keeps this apart from a call without keywords.
                let names = names.iter().cloned().map(Value::Str).chain([MEMO.class().into()]);
                Value::tuple(values.iter().cloned().chain(names).collect::<Vec<_>>())
            }
        })
    }
}

impl Object for Memo {
    fn holds_values(&self) -> bool {
        true
    }

    fn trace(&self, tracer: &mut Tracer) {
        tracer.visit_all([&self.function].into_iter().chain(&self.key));
        tracer.visit_dict(&self.results);
        self.attributes.trace(tracer);
        if let Some(recency) = &self.recency {
            recency.times.trace(tracer);
            recency.keys.try_borrow().iter().for_each(|keys| tracer.visit_all(keys.values()));
        }
    }

    fn drop_references(&self) {
        let _ = self.attributes.clear();
        if let Some(recency) = &self.recency {
            recency.keys.take();
            let _ = recency.times.clear();
        }
    }

    fn native_type(&self) -> &'static NativeType {
        &MEMO
    }

    fn repr(&self) -> Result<String> {
        Ok(format!("Cached version of {}", self.function.repr()?))
    }

    fn is_callable(&self) -> bool {
        true
    }

    fn call(&self, _: &Value, args: Args) -> Result<Option<Value>> {
        let key = self.key_of(args)?;
        let result = if let Some(result) = self.results.get(&key)? {
            self.hits.set(self.hits.get() + 1);
            result
        } else {
            self.misses.set(self.misses.get() + 1);
            let result = self.function.call_with(args)?;
            self.results.set(key.clone(), result.clone())?;
            [&key, &result]
                .into_iter()
                .for_each(|stored| memory::note_store(&Value::Dict(self.results.clone()), stored));
            result
        };
        if let Some(recency) = &self.recency
            && let Some(oldest) = recency.touch(&key)?
        {
            self.results.remove(&oldest)?;
        }
        Ok(Some(result))
    }

    fn attribute(&self, _: &Value, name: &Text) -> Result<Option<Value>> {
        Ok(match name.as_str() {
            "cache" => Some(Value::Dict(self.results.clone())),
            "f" | "__wrapped__" => Some(self.function.clone()),
            "_hits" => Some(Value::size(self.hits.get())),
            "_misses" => Some(Value::size(self.misses.get())),
            "__name__" | "__qualname__" | "__doc__" | "__module__" => self.function.find_attribute(name)?,
            _ => self.attributes.get_text(name),
        })
    }

    fn set_attribute(&self, name: &Text, value: Option<Value>) -> Result<bool> {
        Ok(value.map(|value| self.attributes.set_text(name, value)).is_some())
    }

    fn read_as_member(&self, this: &Value, receiver: Option<&Value>, _: &Value) -> Result<Option<Value>> {
        Ok(receiver.map(|receiver| Value::method(receiver.clone(), this.clone())))
    }
}

builtins!(
    static NEW: Builtins;

    /// A function that keeps its results: all, or the `capacity` that were used last.
    fn memo(function: Value, capacity: Option<usize>, key: Option<Value>, #[default(false)] normalise: bool) -> Memo {
        let recency = capacity.map(|capacity| Recency { capacity, ..Recency::default() });
        let (results, hits, misses, attributes) = Default::default();
        Memo { function, key, normalise, results, recency, hits, misses, attributes }
    }
);

builtins!(
    static METHODS: Builtins;

    /// Forgets all results.
    #[name("cache_clear", "clear_cache")]
    fn clear(this: &Memo) -> Result<()> {
        this.hits.set(0);
        this.misses.set(0);
        if let Some(recency) = &this.recency {
            recency.keys.take();
            recency.times.clear()?;
        }
        this.results.clear()
    }

    /// Whether the result for these arguments is known.
    fn is_in_cache(this: &Memo, arguments: Rest, keywords: Keywords) -> Result<bool> {
        this.results.contains(&keywords.pass_on(&arguments, |args| this.key_of(args))?)
    }

    /// Makes `value` the result for these arguments.
    fn set_cache(this: &Memo, value: Value, arguments: Rest, keywords: Keywords) -> Result<()> {
        this.results.set(keywords.pass_on(&arguments, |args| this.key_of(args))?, value)
    }
);
