# The AES S-box as 23 and as 16 quadratic equations: derive, enumerate, reduce.
# At a larger scale, each S-box's output is the next one's input.
load("common.sage")
letters = ["x"] + ["y%d_" % box for box in range(1, SCALE)] + ["z"]
B = BooleanPolynomialRing(names=[c + str(i) for c in letters for i in range(8)])
P.<p> = PolynomialRing(B)
Byte.<t> = P.quotient_ring(p^8 + p^4 + p^3 + p + 1)
Ring.<u> = P.quotient_ring(p^8 + 1)
wires = [B.gens()[8 * i:8 * i + 8] for i in range(SCALE + 1)]
constant = 0x63 ^^ (SEED - 1) % 256

def derive(X, Z):
    x = Byte(list(X))
    y = Byte((Ring(0x1F.bits())^7 * (Ring(list(Z)) + Ring(constant.bits()))).list())
    return (x * y).list()[1:] + (x^128 + y^128 * x).list() + (y^128 + x^128 * y).list()

subject = "the AES S-box" if SCALE == 1 else f"{SCALE} AES S-boxes in a row"
boxes = timed(f"Derive the {23 * SCALE} equations of {subject}", lambda: list(map(derive, wires, wires[1:])))
mq, fewer = flatten(boxes), flatten([box[7:] for box in boxes])
print(len(mq), Sequence(mq).nmonomials())
print(digest(points(timed("Their 256 solutions", lambda: solve_sat(mq, n=infinity)), B.gens())))
print(digest(points(timed(f"The same from {len(fewer)} of them", lambda: solve_sat(fewer, n=infinity)), B.gens())))
gb = timed("Their lex Gröbner basis", lambda: B.ideal(mq).groebner_basis())
print(len(gb), gb.maximal_degree(), gb.nmonomials(), basis_digest(gb))
