# Sage's syntax, and its two kinds of integer.
print(2^10, 2^^10, 2**-2, 7/2, 7//2, -7 % 3, len("abc")/len("ab"), len("abc")/2, 3r/2r)
print([1..5], [0, 4..16], [5, 4..1], list((1..3)), sum(i^2 for i in [1..10]))
mask = 0xb4
mask ^^= 0b11
print(mask, mask.digits(2), mask.digits(16, padto=4), mask.popcount(), mask.binary(), mask.nbits(), mask.str(3))
print(ZZ([1, 0, 1, 1], 2), Integer("ff", 16), isinstance(1, Integer), [isinstance(i, Integer) for i in range(1)])
print((3/4).numerator(), (1/3).n(), n(1/8), 1.5, 0.1 + 0.2, floor(7/2), ceil(7/2), sqrt(49), sqrt(9/4), log(1024, 2))
print(binomial(8, 3), gcd(84, 36), lcm(4, 6), factor(255), prod([1..6]), inverse_mod(3, 16), power_mod(3, 100, 101))
print(Combinations([1, 2, 3], 2).list(), Permutations(3).list())
R.<t> = GF(2)[]
print(R.0, (t + 1)^4, (t^8 + 1) % (t^3 + t + 1), GF(7)(3)^-1, sage_eval("2^3 + t", locals={"t": t}))


@cached_function
def trails(rounds):
    return 1 if rounds < 2 else trails(rounds - 1) + trails(rounds - 2)


print(trails(90), f"{2^5:08b}", "%d/%s" % (2^4, 1/2))
