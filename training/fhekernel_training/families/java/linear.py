"""Linear algebra and small polynomial models, on whole numbers."""

from dataclasses import replace

from .sizes import Kernel, each, summed


def _rows(count: str, inner: str, summand: str, then: str = "s") -> str:
    return (
        f"long[] r = new long[{count}]; for (int i = 0; i < {count}; i++) {{ long s = 0;"
        f" for (int j = 0; j < {inner}; j++) s += {summand}; r[i] = {then}; }} return r;"
    )


def _grid(cell: str, margin: int = 0) -> str:
    return (
        f"long[][] r = new long[N][N]; for (int i = {margin}; i < N - {margin}; i++)"
        f" for (int j = {margin}; j < N - {margin}; j++) {{ {cell} }} return r;"
    )


def _layers(first: str, last: str, result: str) -> str:
    return (
        "long[] h = new long[H]; for (int i = 0; i < H; i++) { long s = 0;"
        f" for (int j = 0; j < N; j++) s += w[i][j] * x[j]; h[i] = {first}; }} "
        + _rows(result, "H", last)
    )


_TOTAL = "long t = 0; for (long e : x) t += e; "
_PAIRS = "for (int j = 0; j < N; j++) r += "

_KERNELS = {
    "affine_squared": Kernel(
        "long[]",
        "x[N] w[N][N] p[N]",
        _rows("N", "N", "w[i][j] * x[j]", "(s + p[i]) * (s + p[i])"),
        3,
        2,
    ),
    "gated_units": Kernel(
        "long[]", "x[N] y[H] w[H][N]", _rows("H", "N", "w[i][j] * x[j]", "s * y[i] + 3"), 1.5, 2
    ),
    "tall_projection": Kernel(
        "long[]", "x[4] y[N] w[N][4]", _rows("N", "4", "w[i][j] * x[j]", "s * (s - y[i])"), 14
    ),
    "wide_projection": Kernel(
        "long[]", "x[N] w[3][N]", _rows("3", "N", "w[i][j] * x[j]", "s * s"), 10
    ),
    "two_layers": Kernel(
        "long[]", "x[N] w[H][N] p[3][H]", _layers("s * s", "p[i][j] * h[j]", "3"), 2, 2
    ),
    "autoencoder": Kernel(
        "long[]", "x[N] w[H][N]", _layers("s * (s + 1)", "w[j][i] * h[j]", "N"), 3, 2
    ),
    "low_rank": Kernel("long[]", "x[N] y[N][H] w[H][N]", _layers("s", "y[i][j] * h[j]", "N"), 3, 2),
    "quadratic_form": Kernel(
        "long", "x[N] w[N][N]", summed(_PAIRS + "x[i] * w[i][j] * x[j];", "long"), 4, 2
    ),
    "secret_form": Kernel(
        "long", "x[N] y[N] m[N][N]", summed(_PAIRS + "x[i] * m[i][j] * y[j];", "long"), 4, 2
    ),
    "trace_of_square": Kernel(
        "long", "m[N][N] x[N]", summed(_PAIRS + "m[i][j] * m[j][i] * x[i];", "long"), 3, 2
    ),
    "centred": Kernel(
        "long[]", "x[N]", _TOTAL + each("(N * x[i] - t) * (N * x[i] - t)", "long"), 5
    ),
    "shares_of_total": Kernel("long[]", "x[N] y[N]", _TOTAL + each("t * y[i] - x[i]", "long"), 5),
    "third_moment": Kernel(
        "long",
        "x[N]",
        _TOTAL + summed("long d = N * x[i] - t; r += d * d * d;", "long"),
        7,
        most=1000,
    ),
    "row_energies": Kernel(
        "long[]", "m[N][N]", _rows("N", "N", "m[i][j] * m[i][j]", "s * m[i][i]"), 3, 2
    ),
    "column_totals": Kernel("long[]", "m[N][N] x[N]", _rows("N", "N", "m[j][i]", "s * x[i]"), 2, 2),
    "distances_to_centres": Kernel(
        "long[]", "x[N] p[H][N]", _rows("H", "N", "(x[j] - p[i][j]) * (x[j] - p[i][j])"), 2, 2
    ),
    "autocorrelation": Kernel("long[]", "x[N]", _rows("H", "N", "x[j] * x[(i + j) % N]"), 1, 2),
    "moving_power": Kernel(
        "long[]", "x[N]", _rows("N", "5", "i + j < N ? x[i + j] * x[i + j] : 0"), 6
    ),
    "filter_then_gain": Kernel(
        "long[]", "x[N] g[N] w[7]", _rows("N", "7", "i >= j ? w[j] * x[i - j] : 0", "s * g[i]"), 16
    ),
    "running_totals": Kernel(
        "long[]", "x[N] y[N]", "long s = 0; " + each("s += x[i] * y[i]", "long"), 4, most=300
    ),
    "outer_update": Kernel(
        "long[][]", "m[N][N] x[N] y[N]", _grid("r[i][j] = m[i][j] + x[i] * y[j] * x[j];"), 4, 2
    ),
    "diffusion": Kernel(
        "long[][]",
        "m[N][N] c[N][N]",
        _grid(
            "r[i][j] = m[i][j] + c[i][j] * (m[i - 1][j] + m[i + 1][j]"
            " + m[i][j - 1] + m[i][j + 1] - 4 * m[i][j]);",
            1,
        ),
        7,
        2,
    ),
    "commutator": Kernel(
        "long[][]",
        "a[N][N] b[N][N]",
        _grid("for (int l = 0; l < N; l++) r[i][j] += a[i][l] * b[l][j] - b[i][l] * a[l][j];"),
        4,
        3,
    ),
    "weighted_gram": Kernel(
        "long[][]",
        "a[N][N] x[N]",
        _grid("for (int l = 0; l < N; l++) r[i][j] += a[l][i] * x[l] * a[l][j];"),
        2,
        3,
    ),
    "complex_products": Kernel(
        "long[]",
        "x[N][2] y[N][2]",
        each("x[i][i % 2] * y[i][0] + (i % 2 * 2 - 1) * x[i][1 - i % 2] * y[i][1]", "long"),
        8,
    ),
    "cubic_fit": Kernel(
        "long",
        "x[N] y[N] p[4]",
        summed(
            "long e = ((p[3] * x[i] + p[2]) * x[i] + p[1]) * x[i] + p[0] - y[i]; r += e * e;",
            "long",
        ),
        11,
    ),
    "gradient_step": Kernel(
        "long[]",
        "m[N][H] y[N] w[H]",
        "long[] e = new long[N]; for (int i = 0; i < N; i++) { e[i] = -y[i];"
        " for (int j = 0; j < H; j++) e[i] += w[j] * m[i][j]; } "
        + _rows("H", "N", "e[j] * m[j][i]"),
        2.5,
        2,
    ),
}

KERNELS = {name: replace(own, values=("long", -3, (3, 15))) for name, own in _KERNELS.items()}
