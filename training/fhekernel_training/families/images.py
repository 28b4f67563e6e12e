"""Filters and measures on small images."""

from itertools import accumulate

from ..corpus.terms import Term, constant, product, total
from .draft import Draft, Result
from .parts import (
    Grid,
    correlate,
    flat,
    matmul,
    matvec,
    minus,
    norm,
    plus,
    polynomial,
    scaled,
    select,
    squares,
    times,
    transposed,
    windows,
)


def sharpen(d: Draft) -> Result:
    return flat(correlate(d.grid(d.m, d.k + 1), [[0, -1, 0], [-1, 5, -1], [0, -1, 0]], d.flag()))


def gaussian(d: Draft) -> Result:
    return flat(correlate(d.grid(d.k + 1, d.m), [[1, 2, 1], [2, 4, 2], [1, 2, 1]], d.flag()))


def emboss(d: Draft) -> Result:
    return flat(correlate(d.grid(d.m, d.k + 1), [[-2, -1, 0], [-1, 1, 1], [0, 1, 2]], d.flag()))


def learned_filter(d: Draft) -> Result:
    return flat(correlate(d.grid(d.k + 1, d.m), d.matrix(3, 3), d.flag()))


def laplacian_energy(d: Draft) -> Result:
    stencil = [[0, 1, 0], [1, -4, 1], [0, 1, 0]]
    return norm(flat(correlate(d.grid(d.k + 1, d.m), stencil, d.flag())))


def grayscale(d: Draft) -> Result:
    return [77 * red + 150 * green + 29 * blue for red, green, blue in d.table(3)]


def color_transform(d: Draft) -> Result:
    matrix = d.matrix(3, 3)
    return flat(matvec(matrix, pixel) for pixel in d.table(3))


def alpha_blend(d: Draft) -> Result:
    return [alpha * top + (255 - alpha) * below for alpha, top, below in d.table(3)]


def tone_curve(d: Draft) -> Result:
    curve = d.weights(d.k + 1)
    return [polynomial(pixel, curve) for pixel in d.secrets(d.n)]


def sum_pooling(d: Draft) -> Result:
    pooled = correlate(d.grid(2 * d.k, 2 * d.m), [[1, 1], [1, 1]], False)
    return flat(row[::2] for row in pooled[::2])


def integral_image(d: Draft) -> Result:
    rows = [list(accumulate(row)) for row in d.grid(d.k, d.m)]
    return flat(list(accumulate(column)) for column in transposed(rows))


def frame_difference(d: Draft) -> Result:
    return squares(minus(d.secrets(d.n), d.secrets(d.n)))


def total_variation(d: Draft) -> Result:
    image = d.grid(d.k, d.m)
    return total(norm(minus(line[1:], line)) for line in image + transposed(image))


def image_moments(d: Draft) -> Result:
    image = d.grid(d.k, d.m)
    return [total(flat(image)), *(total(matvec(g, _ramp(g))) for g in (image, transposed(image)))]


def corner_response(d: Draft) -> Result:
    return [25 * (xx * yy - xy * xy) - (xx + yy) ** 2 for xx, yy, xy in d.table(3)]


def local_contrast(d: Draft) -> Result:
    image, box = d.grid(d.k + 1, d.m), [[1, 1], [1, 1]]
    energy = flat(correlate([squares(row) for row in image], box, False))
    return minus(scaled(energy, 4), squares(flat(correlate(image, box, False))))


def erosion(d: Draft) -> Result:
    return [product(window) for row in d.grid(d.k, d.m) for window in windows(row, 3)]


def bilinear_sample(d: Draft) -> Result:
    return [select(u, select(v, a, b), select(v, c, e)) for u, v, a, b, c, e in d.table(6)]


def block_transform(d: Draft) -> Result:
    basis = d.matrix(d.k, d.k)
    return flat(matmul(matmul(basis, d.grid(d.k, d.k)), transposed(basis)))


def heat_step(d: Draft) -> Result:
    plate = d.grid(d.k + 1, d.m)
    flow = flat(correlate(plate, [[0, 1, 0], [1, -4, 1], [0, 1, 0]], True))
    return plus(flat(plate), times(flow, d.weights(len(flow))))


def _ramp(image: Grid) -> list[Term]:
    return [constant(i + 1) for i in range(len(image[0]))]
