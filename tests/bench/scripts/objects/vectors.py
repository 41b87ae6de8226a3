# Rays against spheres, with a class of vectors and its operators.
import math
from dataclasses import dataclass


class Vector:
    def __init__(self, x, y, z):
        self.x, self.y, self.z = x, y, z

    def __add__(self, other):
        return Vector(self.x + other.x, self.y + other.y, self.z + other.z)

    def __sub__(self, other):
        return Vector(self.x - other.x, self.y - other.y, self.z - other.z)

    def __mul__(self, other):
        if isinstance(other, Vector):
            return self.x * other.x + self.y * other.y + self.z * other.z
        return Vector(self.x * other, self.y * other, self.z * other)

    def unit(self):
        return self * (1 / math.sqrt(self * self))


@dataclass
class Sphere:
    centre: Vector
    radius: float

    def distance(self, origin, direction):
        offset = self.centre - origin
        along = offset * direction
        square = self.radius**2 - offset * offset + along * along
        return along - math.sqrt(square) if square > 0 and along > 0 else None


def shade(origin, direction, depth=0):
    hits = [(d, s) for s in SCENE if (d := s.distance(origin, direction)) is not None and d > 1e-6]
    if not hits or depth == 3:
        return 0.5 + direction.y / 2
    distance, sphere = min(hits, key=lambda hit: hit[0])
    point = origin + direction * distance
    normal = (point - sphere.centre).unit()
    return 0.8 * shade(point, direction - normal * (2 * (direction * normal)), depth=depth + 1)


SCENE = [Sphere(Vector(i - 3.5, math.sin(i), 6.0 + i % 3), 0.9) for i in range(8)]
EYE = Vector(0.0, 0.0, 0.0)
print(round(sum(shade(EYE, Vector(x / 200, y / 200, 1.0).unit()) for x in range(-130, 130) for y in range(-130, 130))))
