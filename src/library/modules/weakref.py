"""References that do not keep a value alive."""

import atexit
from _weakref import link as _link
from _weakref import when_gone as _when_gone
from collections.abc import Callable, Iterable, Iterator, MutableMapping, MutableSet
from typing import Any


class ref:
    """Calling it gives the object, or `None` once that has gone. Then `callback` is called with the reference.

    sbx: import weakref
    sbx: class Key: pass
    sbx: key = Key(); r = weakref.ref(key); r() is key
    True
    sbx: del key; r() is None
    True
    """

    def __init__(self, object: Any, callback: Callable[["ref"], Any] | None = None) -> None:
        self._get, self._hash, self.__callback__ = _link(object), None, callback
        if callback is not None:
            _when_gone(object, _calling_back(_link(self)))

    def __call__(self) -> Any:
        return self._get()

    def __hash__(self) -> int:
        if self._hash is None:
            if self() is None:
                raise TypeError("weak object has gone away")
            self._hash = hash(self())
        return self._hash

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, ref):
            return NotImplemented
        return self is other or (self() is not None and other() is not None and self() == other())

    def __repr__(self) -> str:
        target = "dead" if self() is None else f"to '{type(self()).__name__}' at {id(self()):#x}"
        return f"<weakref at {id(self):#x}; {target}>"


ReferenceType = ref


def _calling_back(get_reference: Callable[[], ref | None]) -> Callable[[], None]:
    """A reference that has gone first calls nothing."""

    def call() -> None:
        if (reference := get_reference()) is not None:
            callback, reference.__callback__ = reference.__callback__, None
            callback(reference)

    return call


class WeakMethod(ref):
    """A reference to a bound method, which lasts as long as the method's instance.

    sbx: import weakref
    sbx: class Key:
    ....:     def size(self): return 128
    sbx: key = Key(); weakref.WeakMethod(key.size)()()
    128
    """

    def __init__(self, method: Any, callback: Callable[[ref], Any] | None = None) -> None:
        super().__init__(method.__self__, callback)
        self._function = method.__func__

    def __call__(self) -> Any:
        instance = self._get()
        return None if instance is None else self._function.__get__(instance)


def _target(stand_in: "proxy") -> Any:
    found = object.__getattribute__(stand_in, "_reference")()
    if found is None:
        raise ReferenceError("weakly-referenced object no longer exists")
    return found


class proxy:
    """Stands in for the object in attributes, calls, items and comparisons, until that has gone.

    sbx: import weakref
    sbx: class Key: size = 128
    sbx: key = Key(); weakref.proxy(key).size
    128
    """

    def __init__(self, target: Any, callback: Callable[["proxy"], Any] | None = None) -> None:
        get_self = _link(self)
        object.__setattr__(self, "_reference", ref(target, callback and (lambda _: callback(get_self()))))

    def __getattr__(self, name: str) -> Any:
        return getattr(_target(self), name)

    def __setattr__(self, name: str, value: Any) -> None:
        setattr(_target(self), name, value)

    def __delattr__(self, name: str) -> None:
        delattr(_target(self), name)

    def __call__(self, *args: Any, **keywords: Any) -> Any:
        return _target(self)(*args, **keywords)

    def __getitem__(self, key: Any) -> Any:
        return _target(self)[key]

    def __setitem__(self, key: Any, value: Any) -> None:
        _target(self)[key] = value

    def __iter__(self) -> Iterator[Any]:
        return iter(_target(self))

    def __len__(self) -> int:
        return len(_target(self))

    def __bool__(self) -> bool:
        return bool(_target(self))

    def __eq__(self, other: object) -> bool:
        return _target(self) == other

    def __str__(self) -> str:
        return str(_target(self))


ProxyType = CallableProxyType = proxy


def _forgetting(table: Any, key: Any = None) -> Callable[[ref], None]:
    """The callback that takes a dead reference out of a table. It must not keep the table alive."""
    get_table = _link(table)

    def forget(reference: ref) -> None:
        if (owner := get_table()) is not None:
            owner._forget(reference, key)

    return forget


class WeakValueDictionary(MutableMapping):
    """A dict whose entries go when their values do.

    sbx: import weakref
    sbx: class Key: pass
    sbx: key = Key(); known = weakref.WeakValueDictionary({1: key, 2: Key()}); list(known)
    [1]
    """

    def __init__(self, entries: Any = (), /, **keywords: Any) -> None:
        self._references: dict[Any, ref] = {}
        self.update(entries, **keywords)

    def _forget(self, reference: ref, key: Any) -> None:
        if self._references.get(key) is reference:
            del self._references[key]

    def __getitem__(self, key: Any) -> Any:
        if (value := self._references[key]()) is None:
            raise KeyError(key)
        return value

    def __setitem__(self, key: Any, value: Any) -> None:
        self._references[key] = ref(value, _forgetting(self, key))

    def __delitem__(self, key: Any) -> None:
        del self._references[key]

    def __iter__(self) -> Iterator[Any]:
        return (key for key, reference in list(self._references.items()) if reference() is not None)

    def __len__(self) -> int:
        return sum(reference() is not None for reference in list(self._references.values()))


class WeakKeyDictionary(MutableMapping):
    """A dict whose entries go when their keys do.

    sbx: import weakref
    sbx: class Key: pass
    sbx: key = Key(); notes = weakref.WeakKeyDictionary({key: 'weak'}); del key; len(notes)
    0
    """

    def __init__(self, entries: Any = ()) -> None:
        self._values: dict[ref, Any] = {}
        self.update(entries or ())

    def _forget(self, reference: ref, _: None) -> None:
        self._values.pop(reference, None)

    def __getitem__(self, key: Any) -> Any:
        return self._values[ref(key)]

    def __setitem__(self, key: Any, value: Any) -> None:
        self._values[ref(key, _forgetting(self))] = value

    def __delitem__(self, key: Any) -> None:
        del self._values[ref(key)]

    def __contains__(self, key: Any) -> bool:
        try:
            return ref(key) in self._values
        except TypeError:
            return False

    def __iter__(self) -> Iterator[Any]:
        return (key for reference in list(self._values) if (key := reference()) is not None)

    def __len__(self) -> int:
        return sum(reference() is not None for reference in list(self._values))


class WeakSet(MutableSet):
    """A set whose members leave it when they go.

    sbx: import weakref
    sbx: class Key: pass
    sbx: key = Key(); keys = weakref.WeakSet([key]); del key; len(keys)
    0
    """

    def __init__(self, members: Iterable[Any] | None = None) -> None:
        self._members = WeakKeyDictionary((member, None) for member in members or ())

    def add(self, member: Any) -> None:
        """Adds a member.

        sbx: import weakref; kinds = weakref.WeakSet(); kinds.add(int); list(kinds)
        [<class 'int'>]
        """
        self._members[member] = None

    def discard(self, member: Any) -> None:
        """Removes a member, if it is one.

        sbx: import weakref; kinds = weakref.WeakSet([int]); kinds.discard(int); len(kinds)
        0
        """
        self._members.pop(member, None)

    def __contains__(self, member: Any) -> bool:
        return member in self._members

    def __iter__(self) -> Iterator[Any]:
        return iter(self._members)

    def __len__(self) -> int:
        return len(self._members)


# In the order in which they were made.
_waiting: dict["finalize", tuple[Any, ...]] = {}


class finalize:
    """Calls the function once: when the object has gone, when it is called itself, or when the program ends.

    sbx: import weakref
    sbx: class Key: pass
    sbx: key = Key(); wipe = weakref.finalize(key, print, 'wiped'); del key
    wiped
    """

    def __init__(self, object: Any, function: Callable[..., Any], /, *args: Any, **keywords: Any) -> None:
        self.atexit = True
        _waiting[self] = (ref(object, lambda _: self()), function, args, keywords)

    def __call__(self) -> Any:
        if (call := _waiting.pop(self, None)) is not None:
            return call[1](*call[2], **call[3])

    @property
    def alive(self) -> bool:
        """Whether the function has yet to be called.

        sbx: import weakref; weakref.finalize(int, abs, 0).alive
        True
        """
        return self in _waiting

    def detach(self) -> tuple[Any, ...] | None:
        """Calls nothing after all, and gives the object, the function and its arguments.

        sbx: import weakref; weakref.finalize(int, abs, 0).detach()[0]
        <class 'int'>
        """
        call = _waiting.pop(self, None)
        return call and (call[0](), *call[1:])


@atexit.register
def _finalize_all() -> None:
    for waiting in reversed(list(_waiting)):
        if waiting.atexit:
            waiting()
