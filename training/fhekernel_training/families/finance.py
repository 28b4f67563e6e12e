"""Portfolios, credit, payroll and insurance."""

from itertools import accumulate

from ..corpus.terms import product, total
from .draft import Draft, Result
from .parts import dot, horner, matvec, minus, norm, squares, times, transposed


def portfolio_value(d: Draft) -> Result:
    return total(units * price - fee for units, price, fee in d.table(3))


def portfolio_variance(d: Draft) -> Result:
    holdings = d.secrets(d.m)
    return dot(holdings, matvec(d.matrix(d.m, d.m), holdings))


def present_value(d: Draft) -> Result:
    return dot(minus(d.secrets(d.n), d.secrets(d.n)), d.weights(d.n))


def compound_growth(d: Draft) -> Result:
    return d.secret() * product(100 + rate for rate in d.secrets(d.n))


def savings_plan(d: Draft) -> Result:
    return horner(100 + d.secret(), d.secrets(d.m))


def loan_schedule(d: Draft) -> Result:
    rate = d.weight()
    return list(accumulate(d.secrets(d.m), lambda owed, paid: owed * rate - paid))


def invoice_lines(d: Draft) -> Result:
    tax = d.weight()
    return [count * price * (100 - rebate) * tax for count, price, rebate in d.table(3)]


def payroll(d: Draft) -> Result:
    return [rate * (2 * hours + 3 * extra) - dues for rate, hours, extra, dues in d.table(4)]


def expected_loss(d: Draft) -> Result:
    return total(exposure * chance * (100 - back) for exposure, chance, back in d.table(3))


def net_positions(d: Draft) -> Result:
    owed = d.grid(d.m, d.m)
    return minus([total(row) for row in owed], [total(row) for row in transposed(owed)])


def credit_score(d: Draft) -> Result:
    x = d.secrets(d.n)
    return dot(x, d.weights(d.n)) + dot(squares(x), d.weights(d.n)) + d.weight()


def option_greeks(d: Draft) -> Result:
    move = d.weight()
    return total(2 * a * move + b * move * move - 2 * c for a, b, c in d.table(3))


def stress_scenarios(d: Draft) -> Result:
    return matvec(d.matrix(d.m, d.n), d.secrets(d.n))


def tax_brackets(d: Draft) -> Result:
    income = d.secret()
    return dot(times([income - floor for floor in d.weights(d.m)], d.secrets(d.m)), d.weights(d.m))


def insurance_premium(d: Draft) -> Result:
    return product(1 + extra for extra in times(d.secrets(d.n), d.weights(d.n))) * d.weight()


def tracking_error(d: Draft) -> Result:
    return norm(minus(matvec(d.matrix(d.m, d.k), d.secrets(d.k)), d.secrets(d.m)))


def bond_duration(d: Draft) -> Result:
    flows = times(d.secrets(d.n), d.weights(d.n))
    return [total(flows), dot(flows, range(1, d.n + 1))]


def currency_triangles(d: Draft) -> Result:
    return [a * b * c - 1000 for a, b, c in d.table(3)]


def inventory(d: Draft) -> Result:
    return [stock + bought - sold - d.k * lost for stock, bought, sold, lost in d.table(4)]


def price_index(d: Draft) -> Result:
    goods = d.table(3)
    return [total(q * new for q, _, new in goods), total(q * old for q, old, _ in goods)]
