"""Lookups, functions of small values, and the rows of a table."""

from .sizes import Kernel, each, summed

_RATES = "int[] t = {3, 0, 7, 2, 9, 4, 4, 1}; "
_SMALL = ("int", 0, (7, 31))
_ROWS = "batch = true"

KERNELS = {
    "substituted": Kernel("int[]", "v[N]", _RATES + each("t[v[i]]"), 6),
    "postage": Kernel("int", "v[N] x[N]", _RATES + summed("r += t[v[i]] * x[i];"), 8),
    "price_list": Kernel("int", "v[N] p[8]", summed("r += p[v[i]];"), 30),
    "own_lists": Kernel("int[]", "v[N] p[N][8]", each("p[i][v[i]]"), 40),
    "secret_list": Kernel("int[]", "v[N] x[8]", each("x[v[i]]"), 30),
    "pair_scores": Kernel(
        "int", "v[N] va[N] p[8][8]", summed("r += p[v[i]][va[i]];"), 150, most=60
    ),
    "totals_by_kind": Kernel(
        "int[]",
        "v[N] x[N]",
        "int[] r = new int[8]; for (int i = 0; i < N; i++) r[v[i]] += x[i]; return r;",
        30,
    ),
    "transitions": Kernel(
        "int[]",
        "v[N]",
        "int[] r = new int[4]; for (int i = 1; i < N; i++)"
        " r[v[i] / 4 * 2 + v[i - 1] / 4]++; return r;",
        25,
    ),
    "automaton": Kernel("int", "v[N]", _RATES + summed("r = t[r + v[i] & 7] & 7;"), 60, most=4),
    "rectified_sums": Kernel(
        "int[]", "x[N] y[N]", each("Math.max(0, x[i] + y[i] - 9)"), 8, values=_SMALL
    ),
    "absolute_errors": Kernel(
        "int", "x[N] y[N] p[N]", summed("r += Math.abs(x[i] + p[i] - y[i]);"), 12, values=_SMALL
    ),
    "roots": Kernel(
        "int[]", "x[N]", each("(int) Math.sqrt(x[i]) + x[i] % 3"), 20, values=("int", 0, (63, 255))
    ),
    "pooled": Kernel("int[]", "v[N] va[N]", each("Math.max(v[i] + va[i], v[(i + 1) % N] + 3)"), 10),
    "check_digit": Kernel(
        "int",
        "v[N]",
        "int s = 0; for (int i = 0; i < N; i++) s += i % 2 == 0 ? v[i] : 2 * v[i] % 9;"
        " return s % 10;",
        8,
        most=300,
    ),
    "neighbours_alive": Kernel(
        "int[]", "v[N]", each("v[i] % 2 + v[(i + 1) % N] % 2 + v[(i + 2) % N] % 2 == 2 ? 1 : 0"), 12
    ),
    "thresholded_units": Kernel(
        "int[]",
        "v[N] p[3][N]",
        "int[] r = new int[3]; for (int i = 0; i < 3; i++) { int s = 0; for (int j = 0;"
        " j < N; j++) s += p[i][j] * v[j]; r[i] = s > 20 ? 1 : 0; } return r;",
        10,
        values=("int", 0, (3,)),
        most=100,
    ),
    "row_polynomial": Kernel(
        "long",
        "x[N] p[N]",
        summed("r += p[i] * x[i] * x[(i + 1) % N] + x[i] * x[0];", "long"),
        8,
        options=_ROWS,
        most=30,
    ),
    "row_flags": Kernel(
        "int", "v[N]", summed("r += v[i] > 4 ? v[0] : v[i] * v[0];"), 10, options=_ROWS, most=12
    ),
}
