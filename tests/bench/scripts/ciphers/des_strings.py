# A Feistel cipher in the style of a first course: strings of digits, dicts, and many small helpers.
EXPANSION = [(4 * (i // 6) + i % 6 - 1) % 32 for i in range(48)]
PERMUTATION = [i * 7 % 32 for i in range(32)]
BOXES = [{format(x, "06b"): format((x * x + 5 * k * x + k) // 3 % 16, "04b") for x in range(64)} for k in range(8)]


def permute(text, table):
    result = ""
    for position in table:
        result += text[position]
    return result


def xor(a, b):
    return "".join(["0" if x == y else "1" for x, y in zip(a, b)])


def feistel(half, key):
    mixed = xor(permute(half, EXPANSION), key)
    return permute("".join(BOXES[i][mixed[6 * i : 6 * i + 6]] for i in range(8)), PERMUTATION)


def encrypt(block, keys):
    left, right = block[:32], block[32:]
    for key in keys:
        left, right = right, xor(left, feistel(right, key))
    return right + left


keys = [bin(3**k * 2654435761 % 2**48)[2:].zfill(48) for k in range(20, 36)]
block = "0" * 64
for _ in range(3000):
    block = encrypt(block, keys)
print(hex(int(block, 2)))
