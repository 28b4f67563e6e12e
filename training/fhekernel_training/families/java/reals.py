"""Models and statistics in floating point."""

from dataclasses import replace

from .sizes import Kernel, each, summed


def _units(count: str, summand: str, then: str, target: str = "r") -> str:
    return (
        f"double[] {target} = new double[{count}]; for (int i = 0; i < {count}; i++) {{"
        f" double s = 0; for (int j = 0; j < N; j++) s += {summand}; {target}[i] = {then}; }} "
    )


def _each(expression: str, first: int = 0) -> str:
    return each(expression, "double", first)


def _summed(statements: str) -> str:
    return summed(statements, "double")


_MEAN = "double m = 0; for (double e : x) m += e; m /= N; "
_RETURN = "return r;"

_KERNELS = {
    "smooth_gate": Kernel("double[]", "x[N] y[N]", _each("y[i] * Math.tanh(x[i])"), 25),
    "decay": Kernel("double[]", "x[N] p[N]", _each("p[i] * Math.exp(-x[i] * x[i])"), 25),
    "phases": Kernel("double", "x[N] y[N]", _summed("r += y[i] * Math.cos(2 * x[i]) / N;"), 25),
    "log_likelihood": Kernel(
        "double", "x[N] p[N]", _summed("r += p[i] * Math.log(x[i] + 3) / N;"), 20
    ),
    "deviations": Kernel("double[]", "x[N]", _MEAN + _each("(x[i] - m) * (x[i] - m)"), 4),
    "kurtosis": Kernel(
        "double", "x[N]", _MEAN + _summed("double d = (x[i] - m) * (x[i] - m); r += d * d / N;"), 7
    ),
    "covariance_with": Kernel(
        "double", "x[N] y[N]", _MEAN + _summed("r += (x[i] - m) * y[i] / N;"), 7
    ),
    "root_mean_square": Kernel(
        "double",
        "x[N]",
        "double s = 0; for (double e : x) s += e * e; return Math.sqrt(1 + s / N);",
        3,
    ),
    "rescaled": Kernel(
        "double[]",
        "x[N]",
        "double s = 0; for (double e : x) s += e * e; double g = 1 / (1 + s / N); "
        + _each("g * x[i]"),
        4,
    ),
    "dense_tanh": Kernel(
        "double[]",
        "x[N] w[H][N]",
        _units("H", "w[i][j] * x[j]", "Math.tanh(s / N)") + _RETURN,
        2.5,
        2,
    ),
    "dense_cubic": Kernel(
        "double[]",
        "x[N] w[N][N] p[N]",
        _units("N", "w[i][j] / N * x[j]", "(s + p[i]) * (s * s - 0.5)") + _RETURN,
        3.5,
        2,
    ),
    "stacked": Kernel(
        "double[]",
        "x[N] w[N][N] p[2][N]",
        _units("N", "w[i][j] / N * x[j]", "s * s", "h")
        + _units("2", "p[i][j] / N * h[j]", "s")
        + _RETURN,
        3.5,
        2,
    ),
    "residual_block": Kernel(
        "double[]",
        "x[N] w[N][N]",
        _units("N", "w[i][j] / N * x[j]", "x[i] + 0.5 * s * s") + _RETURN,
        3.5,
        2,
    ),
    "radial_kernels": Kernel(
        "double[]",
        "x[N] p[H][N]",
        _units("H", "(x[j] - p[i][j]) * (x[j] - p[i][j])", "Math.exp(-s / N)") + _RETURN,
        3,
        2,
    ),
    "attention_scores": Kernel(
        "double[]",
        "x[N] m[H][N]",
        _units("H", "x[j] * m[i][j]", "Math.exp(s / N)") + _RETURN,
        2.5,
        2,
    ),
    "smoothing": Kernel(
        "double[]", "x[N]", _each("0.5 * x[i] + 0.3 * x[i - 1] + 0.2 * x[i - 2] * x[i]", 2), 7
    ),
    "springs": Kernel(
        "double",
        "x[N] y[N]",
        _summed(
            "int j = (i + 1) % N; double a = x[i] - x[j], b = y[i] - y[j];"
            " r += (a * a + b * b) / N;"
        ),
        9,
    ),
    "pendulums": Kernel(
        "double[]", "x[N] y[N]", _each("x[i] + 0.1 * (y[i] - 0.1 * Math.sin(x[i]))"), 16
    ),
    "portfolio_risk": Kernel(
        "double",
        "x[N] w[N][N]",
        _summed(
            "double s = 0; for (int j = 0; j < N; j++) s += w[i][j] / N * x[j]; r += s * x[i] / N;"
        ),
        3,
        2,
    ),
}

KERNELS = {
    name: replace(own, values=("double", -1, (1,)), options="tolerance = 0.02")
    for name, own in _KERNELS.items()
}
