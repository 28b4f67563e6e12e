"""Points, shapes and motion."""

from itertools import combinations, pairwise

from ..corpus.terms import Term, product, total
from .draft import Draft, Result
from .parts import Vector, dot, flat, matvec, minus, norm, plus, scaled, select


def cross_products(d: Draft) -> Result:
    return flat(_cross(row[:3], row[3:]) for row in d.grid(d.m, 6))


def triple_product(d: Draft) -> Result:
    return dot(d.secrets(3), _cross(d.secrets(3), d.weights(3)))


def polygon_area(d: Draft) -> Result:
    corners = d.table(2)
    return total(x * v - u * y for (x, y), (u, v) in pairwise([*corners, corners[0]]))


def orientation(d: Draft) -> Result:
    x, y, u, v = d.weights(4)
    return [(u - x) * (b - y) - (v - y) * (a - x) for a, b in d.table(2)]


def geofence(d: Draft) -> Result:
    centre, radius = d.weights(d.k), d.weight()
    return [norm(minus(point, centre)) - radius * radius for point in d.table(d.k)]


def affine_map(d: Draft) -> Result:
    matrix, shift = d.matrix(d.k, d.k), d.weights(d.k)
    return flat(plus(matvec(matrix, point), shift) for point in d.grid(d.m, d.k))


def quaternion_product(d: Draft) -> Result:
    (s, *u), (t, *v) = d.secrets(4), d.weights(4)
    return [s * t - dot(u, v), *plus(plus(scaled(v, s), scaled(u, t)), _cross(u, v))]


def bezier_point(d: Draft) -> Result:
    points, t = d.weights(d.k + 1), d.secret()
    while len(points) > 1:
        points = [select(t, b, a) for a, b in pairwise(points)]
    return points


def track_steps(d: Draft) -> Result:
    return [norm(minus(a, b)) for a, b in pairwise(d.table(2))]


def kinetic_energy(d: Draft) -> Result:
    return total(mass * norm(speed) for mass, *speed in d.table(d.k))


def centre_of_mass(d: Draft) -> Result:
    masses = d.secrets(d.n)
    return [total(masses), *matvec(d.grid(d.k, d.n), masses)]


def projectile(d: Draft) -> Result:
    t = d.weight()
    return [2 * x + 2 * v * t + a * t * t for x, v, a in d.table(3)]


def reflection(d: Draft) -> Result:
    ray, normal = d.secrets(d.m), d.weights(d.m)
    return minus(scaled(ray, norm(normal)), scaled(normal, 2 * dot(ray, normal)))


def ray_sphere(d: Draft) -> Result:
    ray, offset = d.secrets(d.k), minus(d.secrets(d.k), d.weights(d.k))
    return dot(ray, offset) ** 2 - norm(ray) * (norm(offset) - d.weight())


def distance_matrix(d: Draft) -> Result:
    return [norm(minus(a, b)) for a, b in combinations(d.grid(d.m, d.k), 2)]


def heron_area(d: Draft) -> Result:
    return [(a + b + c) * (b + c - a) * (a + c - b) * (a + b - c) for a, b, c in d.table(3)]


def conic(d: Draft) -> Result:
    a, b, c, e = d.weights(4)
    return [a * x * x + b * x * y + c * y * y - e for x, y in d.table(2)]


def box_volumes(d: Draft) -> Result:
    return total(product(minus(box[:3], box[3:])) for box in d.table(6))


def _cross(a: Vector, b: Vector) -> list[Term]:
    return [a[i - 2] * b[i - 1] - a[i - 1] * b[i - 2] for i in range(3)]
