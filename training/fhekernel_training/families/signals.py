"""Filters and transforms of sampled signals."""

from itertools import accumulate, pairwise

from ..corpus.terms import total
from .draft import Draft, Result
from .parts import dot, flat, matvec, minus, norm, plus, scaled, select, squares, times, windows


def fir_filter(d: Draft) -> Result:
    taps = d.weights(d.k + 1)
    return [dot(window, taps) for window in windows(d.secrets(d.n), d.k + 1)]


def moving_sum(d: Draft) -> Result:
    return [total(window) for window in windows(d.secrets(d.n + d.m), d.m)]


def differences(d: Draft) -> Result:
    x = d.secrets(d.n + 2)
    once = minus(x[1:], x)
    return once if d.flag() else minus(once[1:], once)


def circular_convolution(d: Draft) -> Result:
    x, h = d.secrets(d.m), d.weights(d.m)
    return [total(x[j] * h[i - j] for j in range(d.m)) for i in range(d.m)]


def autocorrelation(d: Draft) -> Result:
    x = d.secrets(d.n + d.k)
    return [dot(x, x[lag:]) for lag in range(d.k)]


def short_time_energy(d: Draft) -> Result:
    return [total(window) for window in windows(squares(d.secrets(d.n + d.k)), d.k)]


def teager_energy(d: Draft) -> Result:
    return [b * b - a * c for a, b, c in windows(d.secrets(d.n + 2), 3)]


def haar_level(d: Draft) -> Result:
    x = d.secrets(2 * d.n)
    return plus(x[::2], x[1::2]) + minus(x[::2], x[1::2])


def hadamard_transform(d: Draft) -> Result:
    x = d.secrets(2**d.k)
    return [dot(x, [(-1) ** (i & j).bit_count() for j in range(len(x))]) for i in range(len(x))]


def power_spectrum(d: Draft) -> Result:
    x = d.secrets(d.m)
    return plus(squares(matvec(d.matrix(d.k, d.m), x)), squares(matvec(d.matrix(d.k, d.m), x)))


def mixer(d: Draft) -> Result:
    return flat([a * c - b * s, a * s + b * c] for a, b, c, s in d.table(4))


def exponential_smoothing(d: Draft) -> Result:
    keep = d.weight()
    return list(accumulate(d.secrets(d.m), lambda level, x: keep * level + x))


def crossfade(d: Draft) -> Result:
    return [select(share, a, b) for share, a, b in d.table(3)]


def soft_clipper(d: Draft) -> Result:
    return [3 * x - x * x * x for x in d.secrets(d.n)]


def decimation(d: Draft) -> Result:
    taps = d.weights(4)
    return [dot(window, taps) for window in windows(d.secrets(2 * d.n), 4)[::2]]


def upsampling(d: Draft) -> Result:
    return flat([2 * a, a + b] for a, b in pairwise(d.secrets(d.n)))


def beamformer(d: Draft) -> Result:
    return norm(matvec(d.grid(d.m, d.k), d.weights(d.k)))


def volterra_filter(d: Draft) -> Result:
    a, b, c = d.weights(3)
    return [a * x + b * x * y + c * y * y for x, y in pairwise(d.secrets(d.n))]


def windowed_frame(d: Draft) -> Result:
    return times(minus(d.secrets(d.n), [d.weight()] * d.n), d.weights(d.n))


def lms_update(d: Draft) -> Result:
    x, w = d.secrets(d.n), d.weights(d.n)
    return plus(w, scaled(x, d.secret() - dot(x, w)))
