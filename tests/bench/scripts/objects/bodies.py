# Bodies under gravity, as objects with float attributes.
from itertools import combinations


class Body:
    def __init__(self, index):
        self.x, self.y, self.z = index * 1.5, index % 3 - 1.0, index % 2 * 0.5
        self.vx, self.vy, self.vz = 0.0, 0.3 * index, 0.1
        self.mass = 10.0 if index == 0 else 0.01 * index


def advance(bodies, pairs, dt):
    for a, b in pairs:
        dx, dy, dz = a.x - b.x, a.y - b.y, a.z - b.z
        scale = dt * (dx * dx + dy * dy + dz * dz + 0.1) ** -1.5
        a.vx -= dx * b.mass * scale
        a.vy -= dy * b.mass * scale
        a.vz -= dz * b.mass * scale
        b.vx += dx * a.mass * scale
        b.vy += dy * a.mass * scale
        b.vz += dz * a.mass * scale
    for body in bodies:
        body.x += dt * body.vx
        body.y += dt * body.vy
        body.z += dt * body.vz


bodies = [Body(i) for i in range(6)]
pairs = list(combinations(bodies, 2))
for _ in range(90000):
    advance(bodies, pairs, 0.001)
print(f"{bodies[0].x:.6f} {bodies[5].y:.6f}")
