//! Iterators and generators: `iter`, `next` and their methods.

use crate::runtime::{
    Error, Exception, Generator, Given, Iter, NativeType, Result, Resumed, Value, builtins, fail, help,
};

pub static ITERATOR: NativeType = NativeType::new("iterator").methods(&[ITERATOR_METHODS]);
pub static GENERATOR: NativeType =
    NativeType::new("generator").methods(&[ITERATOR_METHODS, GENERATOR_METHODS]).help(help! {
        /// The values that a function with `yield`, or an expression with `for`, gives one at a time.
        ///
        /// sbx: next(n^2 for n in [3, 4])
        /// 9
    });

/// `iter(iterable)`
pub fn iterator_over(iterable: &Value) -> Result<Value> {
    let name = match iterable.plain() {
        Value::List(_) => "list_iterator",
        Value::Tuple(_) => "tuple_iterator",
        Value::Range(_) => "range_iterator",
        Value::Dict(_) => "dict_keyiterator",
        Value::Set(_) => "set_iterator",
        Value::Str(_) => "str_iterator",
        _ => "iterator",
    };
    match iterable.iterate()? {
        Iter::Shared(result)
            if matches!(iterable, Value::Instance(_)) && result.find_attribute(&"__next__".into())?.is_none() =>
        {
            fail!(TypeError, "iter() returned non-iterator of type '{}'", result.type_name())
        }
        items => Ok(items.into_value(name)),
    }
}

fn stop_iteration(result: Value) -> Error {
    let arguments = if result.is_none() { Vec::new() } else { vec![result.clone()] };
    Error::with_arguments(Exception::StopIteration.class(), arguments).with_attribute("value", result)
}

fn generator(value: &Value) -> Result<&Generator> {
    match value {
        Value::Generator(generator) => Ok(generator),
        _ => fail!(TypeError, "expected a generator, not '{}'", value.type_name()),
    }
}

fn resume(this: &Value, input: Result<Value>) -> Result<Value> {
    match generator(this)?.resume(input)? {
        Resumed::Yielded(item) => Ok(item),
        Resumed::Returned(result) => Err(stop_iteration(result)),
    }
}

builtins!(
    pub static FUNCTIONS: Builtins;

    /// An iterator over an iterable. With a `sentinel`, it calls a function until that is the result.
    ///
    /// sbx: list(iter([1, 0, 2, 3].pop, 0))
    /// [3, 2]
    fn iter(iterable: &Value, sentinel: Given) -> Result<Value> {
        let Some(sentinel) = sentinel.0.cloned() else { return iterator_over(iterable) };
        if !iterable.is_callable() {
            fail!(TypeError, "iter(v, w): v must be callable");
        }
        let function = iterable.clone();
        let advance = move || match function.call(&[]) {
            Ok(item) => Ok((!sentinel.is_or_equals(&item)?).then_some(item)),
            Err(error) if error.is(Exception::StopIteration) => Ok(None),
            Err(error) => Err(error),
        };
        Ok(Value::iterator("callable_iterator", std::iter::from_fn(move || advance().transpose())))
    }

    /// An iterator's next item. At the end it gives `default`, or without one raises `StopIteration`.
    ///
    /// sbx: bits = iter([1]); next(bits), next(bits, 'done')
    /// (1, 'done')
    fn next(iterator: &Value, default: Given) -> Result<Value> {
        match default.0 {
            Some(default) => Ok(iterator.next_item()?.unwrap_or_else(|| default.clone())),
            None if matches!(iterator, Value::Generator(_)) => resume(iterator, Ok(Value::None)),
            None => match iterator.call_special("__next__", &[])? {
                Some(item) => Ok(item),
                None => iterator.next_item()?.ok_or_else(|| stop_iteration(Value::None)),
            },
        }
    }
);

builtins!(
    static ITERATOR_METHODS: Builtins;

    /// `next(self)`; `next` is Python 2's name.
    ///
    /// sbx: squares = (n^2 for n in [3, 4])
    /// sbx: squares.next()
    /// 9
    #[name("__next__", "next")]
    fn advance(this: &Value) -> Result<Value> {
        if !matches!(this, Value::Iterator(_) | Value::Generator(_)) {
            fail!(TypeError, "'{}' object is not an iterator", this.type_name());
        }
        next(this, Given(None))
    }

    /// The iterator itself.
    #[name("__iter__")]
    fn itself(this: Value) -> Value {
        this
    }
);

builtins!(
    static GENERATOR_METHODS: Builtins;

    /// Goes on with `value` as the result of the waiting `yield`, and gives the next item.
    ///
    /// sbx: def doubler():
    /// ....:     yield 2 * (yield)
    /// sbx: machine = doubler(); next(machine); machine.send(21)
    /// 42
    fn send(this: &Value, value: Value) -> Result<Value> {
        resume(this, Ok(value))
    }

    /// Raises an exception at the waiting `yield`, and gives the next item. A class is called with `value`.
    ///
    /// sbx: squares = (n^2 for n in [3, 4])
    /// sbx: squares.throw(ValueError('stop'))
    /// ValueError: stop
    fn throw(this: &Value, exception: &Value, value: Option<&Value>, _traceback: Given) -> Result<Value> {
        let exception = match (exception, value) {
            (Value::Class(class), Some(value)) if value.class().is_subclass(class) => value.clone(),
            (Value::Class(_), Some(Value::Tuple(arguments))) => exception.call(arguments)?,
            (Value::Class(_), _) => exception.call(value.map(std::slice::from_ref).unwrap_or_default())?,
            (_, Some(_)) => fail!(TypeError, "instance exception may not have a separate value"),
            (_, None) => exception.clone(),
        };
        if !exception.class().is_subclass(&Exception::BaseException.class()) {
            fail!(TypeError, "exceptions must derive from BaseException, not {}", exception.type_name());
        }
        resume(this, Err(Error::raised(&exception)))
    }

    /// Ends the generator by raising `GeneratorExit` in it, so that its `finally` blocks run.
    ///
    /// sbx: squares = (n^2 for n in [3, 4])
    /// sbx: squares.close(); list(squares)
    /// []
    fn close(this: &Value) -> Result<()> {
        generator(this)?.close()
    }
);
