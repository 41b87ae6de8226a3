# The linear approximation table by its definition, all at the top level.
import random

random.seed(5)
n = 7
box = random.sample(range(1 << n), 1 << n)
spectrum = {}
for a in range(1 << n):
    for b in range(1, 1 << n):
        count = 0
        for x in range(1 << n):
            v = (a & x) ^ (b & box[x])
            v ^= v >> 4
            v ^= v >> 2
            count += (-1) ** ((v ^ v >> 1) & 1)
        spectrum[abs(count)] = spectrum.get(abs(count), 0) + 1
print(sorted(spectrum.items()))
