# Seeded values through json, struct and re, and damaged texts through json.
import json
import random
import re
import struct
import zlib

random.seed(2)
WORDS = ["", "a", 'q"\\/', "é€😀", "\x00\x1f\x7f\n\t", "key"]


def value(depth):
    leaves = [None, True, -7, 2**70, 0.1, -1e300, float("inf"), random.choice(WORDS)]
    if depth == 0 or random.random() < 0.3:
        return random.choice(leaves)
    items = [value(depth - 1) for _ in range(random.randrange(4))]
    return random.choice([items, tuple(items), {random.choice(WORDS): item for item in items}])


def outcome(work, *arguments, **options):
    try:
        return repr(work(*arguments, **options))
    except (ValueError, TypeError, OverflowError, struct.error) as error:
        return type(error).__name__ if work is struct.pack else f"{type(error).__name__}: {error}"


def report(title, lines):
    print(title, len(lines), zlib.crc32("\n".join(lines).encode()), ascii(lines[-1][:60]))


OPTIONS = [{}, {"indent": 2}, {"indent": "\t", "sort_keys": True}, {"ensure_ascii": False}, {"separators": (",", ":")}]
texts = [json.dumps(value(3), **random.choice(OPTIONS)) for _ in range(300)]
report("written", texts)
report("read", [outcome(json.loads, text, object_pairs_hook=random.choice([None, list])) for text in texts])
damaged = []
for text in texts * 3:
    at = random.randrange(len(text))
    damaged += [text[:at] + random.choice('{}[],:"\\-.e0 \n') + text[at + random.randrange(2) :]] * ("\\ud" not in text)
report("damaged", [outcome(json.loads, text, parse_float=random.choice([None, str])) for text in damaged])
print(outcome(json.dumps, {1: 1, 2.5: 2, None: 3, (): 4}, skipkeys=True), outcome(json.dumps, {(): 1}))

packed = []
for _ in range(1500):
    codes = [random.choice("bBhHiIlLqQefd?") for _ in range(random.randrange(1, 4))]
    layout = random.choice("<>!=@") + random.choice(["", "x", "3x"]).join(codes)
    numbers = [random.getrandbits(random.choice([3, 7, 8, 16, 33, 64])) * random.choice([1, 1, -1]) for _ in codes]
    numbers = [n / random.choice([7, 2**20, 2**40]) if code in "efd" else n for n, code in zip(numbers, codes)]
    packed.append(outcome(struct.pack, layout, *numbers))
    packed.append(outcome(struct.unpack, layout, random.randbytes(struct.calcsize(layout))))
report("packed", packed)
print(struct.unpack("3s3pc0s", struct.pack("3s3pc0s", b"a", b"long", b"c", b"x")))

found = []
for _ in range(600):
    pattern = "".join(random.choices(["a", "(a|é)", "(b*)", r"\d+", "x?", "(?=b)", "(c)?", r"\b"], k=random.randrange(1, 4)))
    text, count = "".join(random.choices("aab1é c", k=random.randrange(9))), random.randrange(3)
    template = r"<\1\g<0>>" if "(" in pattern.replace("(?", "") else "-"
    found += [outcome(re.findall, pattern, text), outcome(re.split, pattern, text, maxsplit=count)]
    found += [outcome(re.subn, pattern, template, text, count=count)]
    found += [outcome(re.sub, pattern.encode(), template.encode(), text.encode())]
report("found", found)
