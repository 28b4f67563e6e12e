"""Decisions, which the compiler takes apart into digits.

`x` and `y` are secret arrays, `p` is a plain one, and `a` and `b` are secrets of the same width.
`v` is a secret array of small values.
"""

from .sizes import Kernel, each, summed


def _pairs(statements: str) -> str:
    return (
        f"int r = 0; for (int i = 0; i < H; i++) for (int j = 0; j < i; j++)"
        f" {{ {statements} }} return r;"
    )


_BODIES = {
    "count_in_range": summed("if (x[i] >= a && x[i] < b) r++;"),
    "count_above_limits": summed("if (x[i] > p[i]) r++;"),
    "count_matches": summed("if (x[i] == y[i]) r++;"),
    "sum_of_overdue": summed("if (x[i] < p[0]) r += v[i];"),
    "net_wins": summed("r += Integer.compare(x[i], y[i]);"),
    "weighted_alarms": summed("r += x[i] > 9 ? v[i] * 3 : v[i];"),
    "sum_of_digits": summed("r += x[i] % 10;"),
    "rising_steps": summed("if (i > 0 && x[i] > x[i - 1]) r += i;"),
    "blocked": summed("if (a == p[i]) r = 1;"),
    "any_overlap": summed("if (x[i] < b && y[i] > a) r = 1;"),
    "capped": each("Math.min(x[i], p[i])"),
    "envelope": each("Math.max(x[i], y[i])"),
    "grades": each("x[i] < 5 ? 0 : x[i] < 11 ? 1 : 2"),
    "differences": each("x[i] > y[i] ? x[i] - y[i] : 0"),
    "flags_above": each("x[i] >= p[0] ? 1 : 0"),
    "replaced": each("x[i] == a ? v[0] : v[i]"),
    "masked": each("(x[i] & y[i]) | (a >> 2)"),
    "inversions": _pairs("if (x[j] > x[i]) r++;"),
    "collisions": _pairs("if (x[j] == x[i]) r += v[i];"),
    "dominated": _pairs("if (x[j] > x[i] && y[j] > y[i]) r++;"),
    "ascending": "for (int i = 1; i < N; i++) if (x[i] < x[i - 1]) return 0; return 1;",
    "inside_box": "return a > p[0] && a < p[1] && b > p[1] && b != p[0] ? v[0] : v[1];",
    "spread": "return Math.max(Math.max(a, b), x[0]) - Math.min(Math.min(a, b), x[0]);",
    "rank_and_ties": "int[] r = new int[2]; for (int e : x) { if (e < a) r[0]++;"
    " if (e == a) r[1]++; } return r;",
    "first_breach": "for (int i = 0; i < H; i++) if (x[i] > p[i]) return i; return H;",
    "leads": "int r = 1; for (int i = 0; i < H; i++) if (x[i] > a) r = 0; return r * v[0];",
    "lead_counts": "int r = 0; for (int i = 0; i < H; i++) { int w = v[i];"
    " for (int j = 0; j < H; j++) if (y[j] >= x[i]) w = 0; r += w; } return r;",
    "tariff": "return v[0] * p[v[1] % 2] + (a > b ? v[1] : 0);",
    "longest_run": "int run = 0, r = 0; for (int i = 0; i < H; i++)"
    " { run = x[i] > p[i] ? run + 1 : 0; r += run; } return r;",
    "all_within": "int r = 1; for (int i = 0; i < N; i++) if (x[i] < p[i] || x[i] > y[i])"
    " r = 0; return r;",
    "common_members": "int r = 0; for (int i = 0; i < H; i++) for (int j = 0; j < H; j++)"
    " if (x[i] == p[j]) r++; return r;",
    "band": "int r = 0; for (int i = 0; i < N; i++) if (a >= p[i]) r++; return r;",
    "last_mark": "int r = 0; for (int i = 0; i < H; i++) if (x[i] == y[i]) r = i; return r;",
    "dictionary_order": "for (int i = 0; i < H; i++) if (x[i] != y[i])"
    " return x[i] < y[i] ? 0 : 2; return 1;",
    "local_peaks": summed("if (i > 0 && i < N - 1 && x[i] > x[i - 1] && x[i] > x[i + 1]) r++;"),
    "clamped": each("Math.max(p[0], Math.min(x[i], p[1]))"),
    "ranks": "int[] r = new int[H]; for (int i = 0; i < H; i++) for (int j = 0; j < H;"
    " j++) if (x[j] < x[i]) r[i]++; return r;",
    "stumps": summed("r += x[i] < p[i] ? (y[i] < 9 ? 2 : 0) : 5;"),
    "trades": each("x[i] >= y[i] ? v[i] : 0"),
    "parities": each("Integer.bitCount(x[i]) & 1"),
    "favourite": "int[] c = new int[4]; for (int i = 0; i < N; i++) c[v[i] & 3]++;"
    " int r = 0; for (int i = 1; i < 4; i++) if (c[i] > c[r]) r = i; return r;",
    "best_team": "int r = 0, most = -1; for (int i = 0; i < Math.min(H, 5); i++)"
    " { int s = v[i] + 2 * v[N - 1 - i]; if (s > most) { most = s; r = i; } } return r;",
    "quorum": "int s = 0; for (int i = 0; i < N; i++) s += x[i] > y[i] ? v[i] : 0;"
    " return s > N ? 1 : 0;",
}


def _kernel(body: str) -> Kernel:
    is_nested = "int j" in body
    return Kernel(
        "int[]" if body.startswith("int[] r") else "int",
        "x[N] y[N] v[N] p[N] a b",
        body,
        weight=25 if is_nested else 120,
        power=2 if is_nested else 1,
        values=("int", 0, (15, 200, 200, 65_535)),
        most=12 if is_nested or "< H" in body else 100,
    )


KERNELS = {name: _kernel(body) for name, body in _BODIES.items()}
