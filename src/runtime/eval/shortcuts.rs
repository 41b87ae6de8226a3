//! The usual cases of the three builtins that scripts call most: `len`, `list.append` and `dict.get`.

use std::sync::LazyLock;

use crate::runtime::host::host;
use crate::runtime::{Builtin, NativeType, Value};

/// Their addresses.
static KNOWN: LazyLock<[Option<usize>; 3]> = LazyLock::new(|| {
    let method = |owner: &NativeType, name| {
        owner.methods.iter().copied().flatten().find(|method| method.name() == name).map(Value::Builtin)
    };
    let (types, len) = (&host().types, (host().global)("len").ok().flatten());
    [len, method(types.list, "append"), method(types.dict, "get")].map(|builtin| builtin?.address())
});

/// Makes the call and empties its arguments, or does nothing and gives `None`.
#[inline(never)]
pub fn call(builtin: &'static Builtin, arguments: &mut [Value], result: &mut Value) -> Option<()> {
    let (called, [len, append, get]) = (Some(std::ptr::from_ref(builtin).addr()), *KNOWN);
    match arguments {
        [Value::List(list)] if called == len => result.assign_with(|| Value::int(list.len() as i64)),
        [Value::List(list), item] if called == append => {
            let mut items = list.try_borrow_mut().ok().filter(|items| items.len() < items.capacity())?;
            items.push(Value::None);
            items.last_mut()?.assign_taken(item);
            result.assign_with(|| Value::None);
        }
        [Value::Dict(dict), Value::Int(key, _), default] if called == get => match dict.find_small(*key)? {
            Some(index) => result.assign_clone(&dict.value_at(index)),
            None => result.assign_taken(default),
        },
        _ => return None,
    }
    arguments.iter_mut().for_each(Value::vacate);
    Some(())
}
