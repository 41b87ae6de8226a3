"""Numbers that processes share. Their types are the codes of `array`."""

import struct as _struct
from collections.abc import Iterable as _Iterable
from collections.abc import Iterator as _Iterator
from multiprocessing.synchronize import RLock as _RLock

from _forking import _storage

_INTEGERS, _OTHERS = "bBhHiIlLqQ", "fdc"


class _Numbers:
    def __init__(self, code: str, length: int, lock: object) -> None:
        if not (isinstance(code, str) and len(code) == 1 and code in _INTEGERS + _OTHERS):
            raise TypeError(f"the type of a shared value is one of the codes '{_INTEGERS}{_OTHERS}', not {code!r}")
        self._code, self._length, self._width = code, length, _struct.calcsize(code)
        self._lock = _RLock() if lock is True or lock is None else lock
        self._storage = _storage()
        self._storage.resize(length * self._width)

    def _read(self, index: int) -> object:
        data = self._storage.exclusively(lambda: self._storage.read(index * self._width, self._width))
        return _struct.unpack(self._code, data)[0]

    def _write(self, index: int, value: object) -> None:
        if self._code in _INTEGERS:
            # As in C, a number wraps around.
            data = _struct.pack(self._code.upper(), value & (1 << 8 * self._width) - 1)
        else:
            data = _struct.pack(self._code, value)
        self._storage.exclusively(lambda: self._storage.write(index * self._width, data))

    def get_lock(self) -> object:
        """The lock for changes of several steps, such as `+=`."""
        if not self._lock:
            raise AttributeError("this value was made without a lock")
        return self._lock

    def __enter__(self) -> bool:
        return self.get_lock().acquire()

    def __exit__(self, *exception: object) -> None:
        self._lock.release()


class Value(_Numbers):
    """One shared number, which is its `value`."""

    def __init__(self, typecode_or_type: str, *args: object, lock: object = True) -> None:
        super().__init__(typecode_or_type, 1, lock)
        if args:
            self._write(0, *args)

    @property
    def value(self) -> object:
        """The number."""
        return self._read(0)

    @value.setter
    def value(self, value: object) -> None:
        self._write(0, value)


class Array(_Numbers):
    """A shared row of these numbers, or of so many zeros."""

    def __init__(self, typecode_or_type: str, size_or_initializer: int | _Iterable, *, lock: object = True) -> None:
        is_size = hasattr(size_or_initializer, "__index__") or isinstance(size_or_initializer, int)
        items = [] if is_size else list(size_or_initializer)
        super().__init__(typecode_or_type, int(size_or_initializer) if is_size else len(items), lock)
        self[: len(items)] = items

    def __len__(self) -> int:
        return self._length

    def __iter__(self) -> _Iterator:
        return map(self._read, range(self._length))

    def __getitem__(self, key: int | slice) -> object:
        places = range(self._length)[key]
        return [self._read(index) for index in places] if isinstance(key, slice) else self._read(places)

    def __setitem__(self, key: int | slice, value: object) -> None:
        places = range(self._length)[key]
        if not isinstance(key, slice):
            places, value = [places], [value]
        if len(places) != len(value):
            raise ValueError("Can only assign sequence of same size")
        for index, item in zip(places, value):
            self._write(index, item)


def RawValue(typecode_or_type: str, *args: object) -> Value:
    """A `Value` without a lock."""
    return Value(typecode_or_type, *args, lock=False)


def RawArray(typecode_or_type: str, size_or_initializer: int | _Iterable) -> Array:
    """An `Array` without a lock."""
    return Array(typecode_or_type, size_or_initializer, lock=False)
