"""Values to and from JSON. Sage's integers and reals are written like Python's.

sbx: import json; json.dumps({'box': [3, 0, None]})
'{"box": [3, 0, null]}'
"""

from _json import read as _read
from _json import write as _write

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator
    from typing import IO, Any
del TYPE_CHECKING


class JSONDecodeError(ValueError):
    """A text is not valid JSON."""

    def __init__(self, msg: str, doc: str, pos: int) -> None:
        self.msg, self.doc, self.pos = msg, doc, pos
        self.lineno, self.colno = doc.count("\n", 0, pos) + 1, pos - doc.rfind("\n", 0, pos)
        super().__init__(f"{msg}: line {self.lineno} column {self.colno} (char {pos})")


class JSONEncoder:
    """Writes JSON with fixed options."""

    def __init__(
        self,
        *,
        skipkeys: bool = False,
        ensure_ascii: bool = True,
        check_circular: bool = True,
        allow_nan: bool = True,
        sort_keys: bool = False,
        indent: int | str | None = None,
        separators: tuple[str, str] | None = None,
        default: "Callable[[Any], Any] | None" = None,
    ) -> None:
        self.skipkeys, self.ensure_ascii, self.allow_nan, self.sort_keys = skipkeys, ensure_ascii, allow_nan, sort_keys
        self.indent, self.check_circular = indent, check_circular
        self.item_separator, self.key_separator = separators or (", " if indent is None else ",", ": ")
        if default is not None:
            self.default = default

    def default(self, o: "Any") -> "Any":
        """Override it to turn other values into those that JSON has."""
        raise TypeError(f"Object of type {type(o).__name__} is not JSON serializable")

    def encode(self, o: "Any") -> str:
        """The value as JSON text."""
        return _write(self, o)

    def iterencode(self, o: "Any") -> "Iterator[str]":
        """The value as JSON text, in pieces."""
        yield self.encode(o)


class JSONDecoder:
    """Reads JSON with fixed options."""

    def __init__(
        self,
        *,
        object_hook: "Callable[[dict], Any] | None" = None,
        parse_float: "Callable[[str], Any] | None" = None,
        parse_int: "Callable[[str], Any] | None" = None,
        parse_constant: "Callable[[str], Any] | None" = None,
        strict: bool = True,
        object_pairs_hook: "Callable[[list], Any] | None" = None,
    ) -> None:
        self.parse_float, self.parse_int, self.parse_constant = parse_float or float, parse_int or int, parse_constant
        self.object_hook, self.object_pairs_hook, self.strict = object_hook, object_pairs_hook, strict

    def raw_decode(self, s: str, idx: int = 0) -> "tuple[Any, int]":
        """The first value in a text, and where it ends."""
        return _read(self, s, idx, JSONDecodeError)

    def decode(self, s: str) -> "Any":
        """The value that a JSON text stands for."""
        value, end = self.raw_decode(s)
        if rest := s[end:].lstrip(" \t\n\r"):
            raise JSONDecodeError("Extra data", s, len(s) - len(rest))
        return value


_usual_encoder, _usual_decoder = JSONEncoder(), JSONDecoder()


def dumps(obj: "Any", *, cls: type | None = None, **options: "Any") -> str:
    """The value as JSON text.

    sbx: import json
    sbx: json.dumps({'rounds': [1, 2]})
    '{"rounds": [1, 2]}'
    """
    return ((cls or JSONEncoder)(**options) if cls or options else _usual_encoder).encode(obj)


def dump(obj: "Any", fp: "IO[str]", **options: "Any") -> None:
    """Writes the value to a file as JSON."""
    fp.write(dumps(obj, **options))


def loads(s: str | bytes, *, cls: type | None = None, **options: "Any") -> "Any":
    """The value that a JSON text stands for.

    sbx: import json
    sbx: json.loads('{"rounds": [1, 2]}')
    {'rounds': [1, 2]}
    """
    if not isinstance(s, (str, bytes, bytearray)):
        raise TypeError(f"the JSON object must be str, bytes or bytearray, not {type(s).__name__}")
    decoder = (cls or JSONDecoder)(**options) if cls or options else _usual_decoder
    return decoder.decode(s if isinstance(s, str) else s.decode().removeprefix("\ufeff"))


def load(fp: "IO[str]", **options: "Any") -> "Any":
    """The value that a JSON file holds."""
    return loads(fp.read(), **options)
