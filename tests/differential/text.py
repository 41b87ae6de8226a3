"""Strings, bytes, sets and the builtins, as a tool for ciphertexts uses them."""

message = "Attack at dawn; bring 3 keys"
key = bytes.fromhex("0f1e2d")
cipher = bytearray(byte ^ key[i % len(key)] for i, byte in enumerate(message.encode()))
cipher[:2] = b"\x00\xff"
cipher.extend([1, 2])
print(cipher.hex(), bytes(cipher[::-5]), int.from_bytes(key, "little"), (513).to_bytes(3, "big"))
for offset in range(0, len(cipher), 16):
    print("%04x  %-47s|" % (offset, " ".join("{:02X}".format(byte) for byte in cipher[offset : offset + 16])))

counts = {}
for letter in filter(str.isalpha, message.lower()):
    counts[letter] = counts.get(letter, 0) + 1
width = 7
for letter, count in sorted(counts.items(), key=lambda entry: (-entry[1], entry[0]))[:3]:
    print(f"{letter!r:^{width}}{count:+03d} {count / len(message):.1%} {count * 1e6:,.0f} {count=}")
print("%(name)s %(bias).3e" % {"name": "bias", "bias": 2**-9}, "{0[1]}{x.real:*>5}".format("ab", x=3), f"{255:#_b}")
print(message.partition(";"), message.title().split(maxsplit=2), message.translate(str.maketrans("ak", "ka", " ")))
print(bin(11)[2:].zfill(8), int("1011", 2), "a,b,,c".rsplit(",", 1), message.find("z"), "é".encode(), ascii("é"))

active, seen = {1, 4, 6}, frozenset([4, 6, 7])
print(active & seen, seen - active, sorted(active ^ seen), active <= active | seen, {seen: 1}[frozenset([7, 6, 4])])
print(list(zip(*[(1, 2), (3, 4)])), list(map(pow, [2, 3], [3, 2])), list(reversed(range(1, 9, 3))), round(2.5))
print(min([], default=None), sum([[1], [2]], []), all(()), {**counts, "a": 0}["a"], [*range(2), *"ab"], sep="; ")
