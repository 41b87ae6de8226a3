"""Inheritance, members, private names and the hooks of class creation."""


def attempt(action):
    try:
        print(action())
    except Exception as error:
        print(type(error).__name__)


class Cipher:
    registry = {}
    __rounds = 10

    def __init_subclass__(cls, label="plain", **others):
        super().__init_subclass__(**others)
        Cipher.registry[cls.__name__] = label

    def __class_getitem__(cls, size):
        return f"{cls.__name__}-{size}"

    def __init__(self, key):
        self.__key = key

    def __schedule(self):
        return [self.__key + i for i in range(self.__rounds)]

    def last_key(self):
        return (lambda: self.__schedule()[-1])()

    def layers(self):
        return ["key"]


class Substituting(Cipher, label="sbox"):
    def __init__(self, key):
        super().__init__(key)
        self.__key = "own"

    def __schedule(self):
        return []

    def layers(self):
        return ["sbox"] + super().layers()


class Permuting(Cipher, **{"label": "wires"}):
    def layers(self):
        return ["wires"] + super().layers()


class Network(Substituting, Permuting):
    @classmethod
    def keyed(cls, key):
        return cls(key)

    @staticmethod
    def width():
        return 64


network = Network.keyed(5)
print(network.layers(), network.last_key(), vars(network), network.width(), Network[128])
print([base.__name__ for base in Network.__mro__], type("Made", (Cipher,), {})(1).last_key(), Cipher.registry)
attempt(lambda: network.__key)
attempt(lambda: type("Tangled", (Cipher, Network), {}))


class Masked:
    def __set_name__(self, owner, name):
        self.name = name

    def __get__(self, instance, owner):
        return self if instance is None else hex(instance.__dict__[self.name])

    def __set__(self, instance, value):
        instance.__dict__[self.name] = value & 0xFF

    def __delete__(self, instance):
        print("wiped", self.name)


class State:
    low = Masked()

    @property
    def size(self):
        return self.__dict__["size"] * 8

    @size.setter
    def size(self, value):
        self.__dict__["size"] = value

    @property
    def broken(self):
        raise AttributeError("broken")

    def __getattr__(self, name):
        return "no " + name


state = State()
state.low, state.size = 0x1234, 2
print(state.low, State.low.name, state.size, state.other, state.broken)
del state.low


class Watched:
    def __getattribute__(self, name):
        print("reading", name)
        return super().__getattribute__(name)

    def step(self):
        return self.count


watched = Watched()
watched.count = 1
print(watched.step(), hasattr(watched, "other"))

size = "global"


class Table:
    size = 2
    rows = [size for _ in range(size)]

    def read(self):
        return size


print(Table.rows, Table().read())


class Byte(int):
    def __new__(cls, value):
        return super().__new__(cls, value % 256)

    def __add__(self, other):
        return Byte(int(self) + other)


class Tally(dict):
    def __missing__(self, key):
        return 0


class Block(list):
    def __init__(self, *words):
        super().__init__(words)

    def __getitem__(self, index):
        return super().__getitem__(index % len(self))


class Pair(tuple):
    __slots__ = ()

    def __new__(cls, left, right):
        return tuple.__new__(cls, (left, right))


class Only:
    instance = None

    def __new__(cls):
        if cls.instance is None:
            cls.instance = super().__new__(cls)
        return cls.instance


tally = Tally()
tally["a"] += 2
print(Byte(300) + 250, type(Byte(1) * 2).__name__, tally, Block(1, 2, 3)[7], Block(4) + [5], Pair(1, 2), Only() is Only())
