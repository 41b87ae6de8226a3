"""What saved files cannot hold, on its way between processes: code, and values that have a say in how they travel.

Code never travels. A function or class at the top of a script is enrolled before each fork, and is known by its number
afterwards. The library's are known by name. Anything else is a guest, which only a worker forked after it can have.
"""

import builtins
import sys
from collections.abc import Callable
from functools import partial
from importlib import import_module
from os import getpid

from _forking import _blank, _globals_of, _is_instance, _pack, _payload, _unpack
from sage.all import RealField

_HOOKS = ("__reduce_ex__", "__reduce__", "__getstate__", "__setstate__")
# As in Python, an exception leaves these behind.
_LEFT_BEHIND = ("__traceback__", "__context__", "__cause__", "__suppress_context__")
_CONSTANTS = (..., NotImplemented)

# An enrolled value is kept for good, so that no other gets its identity. Its token is the process that enrolled it, its
# number, and where it was found.
_enrolled: dict[tuple, object] = {}
_tokens: dict[int, tuple] = {}
_library_names: dict[int, tuple] = {}


def _is_code(value: object) -> bool:
    return isinstance(value, type) or type(value).__name__ in ("function", "_Memo") and not hasattr(value, "__self__")


def _enrol(value: object, module: str, path: str) -> None:
    if _is_instance(value):
        # Past the class's hooks, so that none of the script's code runs.
        value, path = object.__getattribute__(value, "__dict__").get("__wrapped__"), f"{path}.__wrapped__"
    elif type(value) in (staticmethod, classmethod):
        value = value.__func__
    if id(value) in _tokens or not _is_code(value):
        return
    token = _tokens[id(value)] = (getpid(), len(_enrolled), module, path)
    _enrolled[token] = value
    if isinstance(value, type):
        for name, member in list(vars(value).items()):
            _enrol(member, module, f"{path}.{name}")


def _is_scripts(module: object) -> bool:
    return type(module).__name__ == "module" and (module.__name__ == "__main__" or "__file__" in vars(module))


def enrol(function: object = None) -> None:
    """Enrols the code at the top of all scripts. Under `%run`, only a function leads to the variables of its own."""
    scopes = [vars(module) for module in list(sys.modules.values()) if _is_scripts(module)]
    scope = _globals_of(function)
    if scope is not None and not any(scope is known for known in scopes):
        scopes.append(scope)
    for scope in scopes:
        for name, value in list(scope.items()):
            _enrol(value, scope.get("__name__"), name)


def enrolled_count() -> int:
    return len(_enrolled)


def _find_in_library(module: str, path: str) -> object:
    return _follow(import_module(module), path)


def _follow(value: object, path: str) -> object:
    for name in path.split(".") if path else ():
        value = getattr(value, name)
    return value


def _find_in_scripts(module: str, path: str = "") -> object:
    # The library's own imports do not see the user's files.
    eval("__import__(module)", {"module": module})
    return _follow(sys.modules[module], path)


def _library_name(value: object) -> tuple[str, str] | None:
    if id(value) in _library_names:
        return _library_names[id(value)][1]
    paths = {getattr(value, "__qualname__", None), getattr(value, "__name__", None)} - {None}
    home = getattr(value, "__module__", None)
    for module in [home] if home == "__main__" else [home, builtins.__name__, *sys.modules]:
        for path in paths if module != "__main__" else ():
            try:
                is_there = module is not None and _find_in_library(module, path) is value
            except (AttributeError, ImportError, NotImplementedError):
                continue
            if is_there:
                _library_names[id(value)] = value, (module, path)
                return module, path
    return None


def _inherits(cls: type, name: str) -> bool:
    return any(base.__name__ == name and base.__module__ != "__main__" for base in cls.__mro__)


def _twister(state: tuple) -> object:
    generator = _find_in_library("_random", "Random")()
    generator.setstate(state)
    return generator


_MAKERS: dict[str, Callable] = {
    "blank": _blank,
    "constant": lambda index: _CONSTANTS[index],
    "library": _find_in_library,
    "member": lambda cls, value: cls(value),
    "method": lambda receiver, name: getattr(receiver, name),
    "bound": lambda receiver, function: function.__get__(receiver),
    "module": _find_in_scripts,
    "partial": lambda function, args, keywords: partial(function, *args, **dict(keywords)),
    "real": lambda precision, value: RealField(precision)(value),
    "real field": RealField,
    "slice": slice,
    "twister": _twister,
}


class Courier:
    """Makes and reads messages. A host takes new guests, whereas any other refuses a value that it cannot send."""

    def __init__(self, guests: dict[int, object], is_host: bool = False) -> None:
        self.guests, self.is_host = guests, is_host
        # What the reader of the messages so far must have.
        self.enrolled_needed, self.has_guests = 0, False

    def pack(self, value: object) -> bytes:
        return _pack(value, self)

    def unpack(self, message: bytes) -> object:
        return _unpack(message, self)

    def invite(self, value: object) -> tuple:
        if not self.is_host and id(value) not in self.guests:
            kind = "class" if isinstance(value, type) else type(value).__name__
            name = f" {value.__name__}" if _is_code(value) else ""
            raise TypeError(f"the {kind}{name} cannot be sent to another process")
        self.guests[id(value)], self.has_guests = value, True
        return "guest", id(value)

    def is_plain(self, cls: type) -> bool:
        """Whether its instances are just their attributes, around any native value."""
        is_special = issubclass(cls, BaseException) or _inherits(cls, "Enum") or _inherits(cls, "UniqueRepresentation")
        return not is_special and not any(_has_hook(cls, hook) for hook in _HOOKS)

    def reduce(self, value: object) -> tuple[tuple, tuple]:
        """The arguments of `rebuild`, and those of `restore` if there is more to do. Lists among the first are empty
        until all has been rebuilt."""
        return self._reduce_instance(value) if _is_instance(value) else (self._reduce_native(value), ())

    def _reduce_native(self, value: object) -> tuple:
        kind = type(value).__name__
        if id(value) in self.guests:
            return self.invite(value)
        if id(value) not in _tokens and callable(value):
            if name := _library_name(value):
                return "library", *name
            if _is_code(value):
                enrol(value)
        if token := _tokens.get(id(value)):
            self.enrolled_needed = max(self.enrolled_needed, token[1] + 1)
            return "enrolled", token
        if kind == "function" and hasattr(value, "__self__"):
            if getattr(type(value.__self__), value.__name__, None) is value.__func__ or not _globals_of(value):
                return "method", value.__self__, value.__name__
            return "bound", value.__self__, value.__func__
        if type(value) is partial:
            return "partial", value.func, value.args, tuple(value.keywords.items())
        if value is ... or value is NotImplemented:
            return "constant", int(value is NotImplemented)
        if kind == "slice":
            return "slice", value.start, value.stop, value.step
        if kind == "RealNumber":
            return "real", value.prec(), value.exact_rational()
        if kind.startswith("RealField"):
            return "real field", value.prec()
        if kind == "Random":
            return "twister", value.getstate()
        if kind == "module" and not self.is_host and sys.modules.get(value.__name__) is value:
            return "module", value.__name__
        return self.invite(value)

    def _reduce_instance(self, value: object) -> tuple[tuple, tuple]:
        cls = type(value)
        if _inherits(cls, "Enum"):
            return ("member", cls, value.value), ()
        if _has_hook(cls, "__reduce_ex__") or _has_hook(cls, "__reduce__"):
            recipe = value.__reduce_ex__(4) if _has_hook(cls, "__reduce_ex__") else value.__reduce__()
            if isinstance(recipe, str):
                return ("module", cls.__module__, recipe), ()
            function, args, state, items, entries = (*recipe, None, None, None)[:5]
            return ("call", self.pack((function, args, {}))), (state, list(items or ()), list(entries or ()))
        if _inherits(cls, "UniqueRepresentation"):
            _, args, keywords = next(key for key, known in cls._instances.items() if known is value)
            return ("call", self.pack((cls, args, dict(keywords)))), ()
        if _has_hook(cls, "__getstate__"):
            state = value.__getstate__()
        else:
            state = {name: item for name, item in vars(value).items() if not _stays_behind(value, name, item)}
        return ("blank", cls, _payload(value)), (state,)

    def rebuild(self, kind: str, *parts: object) -> object:
        if kind == "guest":
            return self.guests[parts[0]]
        if kind == "enrolled":
            return _enrolled[parts[0]] if parts[0] in _enrolled else _find_in_scripts(*parts[0][2:])
        if kind == "call":
            function, args, keywords = self.unpack(parts[0])
            return function(*args, **keywords)
        return _MAKERS[kind](*parts)

    def restore(self, value: object, state: object, items: list = (), entries: list = ()) -> None:
        if state is not None and _has_hook(type(value), "__setstate__"):
            value.__setstate__(state)
        else:
            # The second of a pair is for slots.
            for attributes in state if isinstance(state, tuple) else [state]:
                if attributes:
                    vars(value).update(attributes)
        for item in items:
            value.append(item)
        for key, item in entries:
            value[key] = item


def _has_hook(cls: type, hook: str) -> bool:
    return any(hook in vars(base) for base in cls.__mro__[:-1])


def _stays_behind(value: object, name: str, item: object) -> bool:
    if isinstance(value, BaseException):
        return name in _LEFT_BEHIND or name == "obj" and isinstance(value, AttributeError)
    return name.startswith("_cache_") and type(item).__name__ == "_Memo"
