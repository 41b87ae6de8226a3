# Linear complexity of a filtered register, written with a class, while loops and map.
class Register:
    def __init__(self, taps, state):
        self.taps = taps
        self.state = state
        self.clocks = 0

    def clock(self):
        feedback = 0
        for tap in self.taps:
            feedback ^= self.state[tap]
        self.state = self.state[1:] + [feedback]
        self.clocks += 1
        return self.state[0] ^ (self.state[3] & self.state[7] & self.state[12]) ^ (self.state[5] & self.state[9])


def complexity(s):
    c, b, length, m, n = [1] + [0] * len(s), [1] + [0] * len(s), 0, -1, 0
    while n < len(s):
        d = sum(map(lambda i: c[i] * s[n - i], range(length + 1))) % 2
        if d == 1:
            t = c.copy()
            j = 0
            while j + n - m < len(c):
                c[j + n - m] ^= b[j]
                j += 1
            if 2 * length <= n:
                length, m, b = n + 1 - length, n, t
        n += 1
    return length


register = Register((0, 2), [1] + [0] * 20)
print(complexity([register.clock() for _ in range(4000)]), register.clocks)
