"""Loops whose turns depend on one another: searches, running totals and long functions of sums.

`x` and `y` are secret arrays, `p` and `w` are plain ones, and `a` is a secret of the same width.
`v` is a secret array of small values.
"""

from .sizes import Kernel, summed

_KEYS = ("int", 0, (15, 200, 4000))
_FLAGS = ("int", 0, (1,))
_AMOUNTS = ("int", 0, (3, 9, 20))
_EACH = "for (int i = 0; i < N; i++)"


def _search(body: str, result: str = "int") -> Kernel:
    return Kernel(result, "x[N] y[N] v[N] p[N] w[N] a", body, 25, values=_KEYS, most=48)


def _running(step: str, start: int = 0) -> str:
    """A body that returns `s` after each turn."""
    return f"int[] r = new int[N]; int s = {start}; {_EACH} {{ {step} r[i] = s; }} return r;"


def _over_sums(body: str) -> Kernel:
    return Kernel("int", "x[N] y[N] v[N] p[N]", body, 30, values=_AMOUNTS, most=12)


KERNELS = {
    "first_affordable": _search(f"{_EACH} if (p[i] <= a) return w[i]; return 0;"),
    "first_difference": _search("int i = 0; while (i < N && x[i] == y[i]) i++; return i;"),
    "last_reading": _search(summed("if (x[i] > p[i]) r = y[i];")),
    "first_free_seat": _search(
        f"int r = -1; {_EACH} if (r < 0 && x[i] < a && v[i] == 0) r = i; return r;"
    ),
    "first_late": _search(
        f"{_EACH} if (x[i] > y[i]) return new int[] {{i, v[i], w[i]}}; return new int[3];", "int[]"
    ),
    "sum_before_marker": _search(summed("if (x[i] == a) break; r += v[i];")),
    "current_streak": _search(summed("r = x[i] >= p[i] ? r + v[i] : 0;")),
    "first_decisive": _search(
        f"{_EACH} if (x[i] != p[i]) return x[i] > y[i] ? v[i] : 9; return 0;"
    ),
    "rank_of_first": _search(
        f"int r = N; {_EACH} if (x[i] < a) {{ r = i; break; }} return r * v[0] + v[1];"
    ),
    "two_searches": _search(
        f"int[] r = new int[2]; {_EACH} {{ if (x[i] == a) r[0] = i; if (y[i] == a) r[1] = w[i]; }}"
        " return r;",
        "int[]",
    ),
    "latest_flagged": Kernel(
        "int", "x[N] v[N]", summed("if (x[i] == 1) r = v[i];"), 5, values=_FLAGS, most=100
    ),
    "survival_payout": Kernel(
        "int",
        "x[N] v[N] p[N]",
        "int s = 1; " + summed("s *= x[i]; r += s * (v[i] + p[i]);"),
        5,
        values=_FLAGS,
        most=100,
    ),
    "still_open": Kernel(
        "int[]", "x[N] y[N]", _running("s *= x[i] * y[i];", 1), 4, values=_FLAGS, most=100
    ),
    "trip_meter": Kernel(
        "int[]",
        "x[N] v[N]",
        _running("if (x[i] == 1) s = 0; s += v[i];"),
        5,
        values=_FLAGS,
        most=100,
    ),
    "held_value": Kernel(
        "int[]", "x[N] v[N] p[N]", _running("if (x[i] > p[i]) s = v[i];"), 25, values=_KEYS, most=48
    ),
    "idle_time": Kernel(
        "int",
        "x[N] v[N]",
        "int s = 0; " + summed("s = x[i] == 0 ? s + 1 : 0; r += s * v[i];"),
        8,
        values=_FLAGS,
        most=64,
    ),
    "repeated_faults": Kernel(
        "int",
        "x[N]",
        "int s = 0; " + summed("s = x[i] == 1 ? s + 1 : 0; if (s >= 3) r++;"),
        20,
        values=_FLAGS,
        most=24,
    ),
    "running_turnover": Kernel("int[]", "x[N] y[N]", _running("s += x[i] * y[i];"), 4, most=400),
    "running_alerts": Kernel(
        "int[]", "x[N] p[N]", _running("if (x[i] > p[i]) s++;"), 12, values=_KEYS, most=200
    ),
    "remaining_stock": Kernel(
        "int[]",
        "x[N] y[N]",
        "int[] r = new int[N]; int s = 7; for (int i = N - 1; i >= 0; i--)"
        " { s += x[i] * x[i] - y[i]; r[i] = s; } return r;",
        5,
        most=400,
    ),
    "totals_by_column": Kernel(
        "int[]",
        "x[N][4] y[N][4]",
        f"int[] r = new int[4 * N]; {_EACH} for (int j = 0; j < 4; j++)"
        " r[4 * i + j] = x[i][j] * y[i][j] + (i > 0 ? r[4 * i + j - 4] : 0); return r;",
        16,
        most=100,
    ),
    "recent_energy": Kernel(
        "int[]",
        "x[N] y[N]",
        f"int[] r = new int[N]; {_EACH} for (int j = Math.max(0, i - 11); j <= i; j++)"
        " r[i] += (x[j] - y[j]) * (x[j] - y[j]); return r;",
        15,
        most=400,
    ),
    "days_short": _over_sums("int s = 0; " + summed("s += x[i] - y[i]; if (s < 0) r += v[i];")),
    "capped_total": _over_sums(
        f"int s = 0; {_EACH} s += x[i] + p[i]; return Math.min(s, 40) * v[0] + v[1];"
    ),
    "rounded_products": _over_sums(summed("r += x[i] * y[i] / 7 * v[i];")),
    "excess_charges": _over_sums(summed("r += Math.max(0, x[i] * p[i] - y[i]) * v[i];")),
    "day_of_overrun": _over_sums(
        f"int s = 0; {_EACH} {{ s += x[i]; if (s > p[0] + N) return v[i]; }} return 0;"
    ),
}
