S = [3, 0, 2, 1]
def encrypt(p, k):
    t = p ^ k
    return S[t]
encrypt(3, 2)
