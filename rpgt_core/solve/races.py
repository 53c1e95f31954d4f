"""Racing timers as formulas.

Erlang, uniform and fixed times are sums of polynomials times exponentials on an interval, and so
are their products. Such a race has a closed form. One timer of any law may also race Erlang ones.
"""

from collections.abc import Iterable
from typing import Any

import sympy as sp

from rpgt_core.model.errors import Undefined, quote
from rpgt_core.solve.episodes import Clock, Episode
from rpgt_core.solve.kernel import Outcome
from rpgt_core.solve.residues import erlang_phases
from rpgt_core.solve.symbols import survival_transform, transform

_T = sp.Dummy("t")


def race(episode: Episode) -> Outcome:
    """The outcome of one state in which several timers run."""
    state = episode.start
    phases = {n: found for n, clock in episode.clocks.items() if (found := erlang_phases(clock))}
    others = {name: clock for name, clock in episode.clocks.items() if name not in phases}
    decay = episode.exits[state].rate() + sum(rate for _, rate in phases.values())
    # Without their exponentials, which are in `decay`, Erlang laws are polynomials.
    survival = {
        name: sum((rate * _T) ** k / sp.factorial(k) for k in range(count))
        for name, (count, rate) in phases.items()
    }
    density = {
        name: rate**count * _T ** (count - 1) / sp.factorial(count - 1)
        for name, (count, rate) in phases.items()
    }

    def unless(winner: str | None) -> Any:
        return sp.Mul(*(polynomial for name, polynomial in survival.items() if name != winner))

    if len(others) > 1 and {c.distribution for c in others.values()} - {"uniform", "deterministic"}:
        raise Undefined(
            f"the race of {' and '.join(map(quote, others))} in state {quote(state)} has no "
            "formula in their transforms; numbers are still given for named laws"
        )
    return Outcome(
        {state: _integral(unless(None), decay, others, None)},
        {
            (state, name): _integral(unless(name) * density.get(name, 1), decay, others, name)
            for name in episode.clocks
        },
    )


def _integral(polynomial: Any, decay: Any, clocks: dict[str, Clock], winner: str | None) -> Any:
    """∫ polynomial · e^(−decay·t) · the winner's density · the other clocks' survival."""
    if len(clocks) > 1:
        return _bounded(polynomial, decay, clocks, winner)
    terms = sp.Poly(polynomial, _T).terms()
    if not clocks:
        return sp.Add(*(c * sp.factorial(n) / decay ** (n + 1) for (n,), c in terms))
    ((name, clock),) = clocks.items()
    function = transform if name == winner else survival_transform
    return sp.Add(*(c * (-1) ** n * function(name, clock, decay, n) for (n,), c in terms))


def _bounded(polynomial: Any, decay: Any, clocks: dict[str, Clock], winner: str | None) -> Any:
    """The same for uniform and fixed clocks, piece by piece between their ends."""
    ends = _in_order({sp.S.Zero, *(end for clock in clocks.values() for end in clock.settings)})
    rank = {end: position for position, end in enumerate(ends)}

    def lasting(piece: int) -> Any:
        result = polynomial
        for name, (_, settings) in clocks.items():
            low, high = settings[0], settings[-1]
            if name != winner and piece >= rank[low]:
                result *= 0 if piece >= rank[high] else (high - _T) / (high - low)
        return result

    first, last, height = 0, len(ends) - 1, sp.S.One
    if winner in clocks:
        low, high = clocks[winner].settings[0], clocks[winner].settings[-1]
        if low == high:
            if sum(clock == clocks[winner] for clock in clocks.values()) > 1:
                raise Undefined("two fixed timers end at the same instant; make one shorter")
            return (lasting(rank[low] - 1) * sp.exp(-decay * _T)).xreplace({_T: low})
        first, last, height = rank[low], rank[high], 1 / (high - low)
    result = sp.S.Zero
    for piece in range(first, last):
        part = sp.Poly(height * lasting(piece), _T)
        if decay == 0:
            primitive = part.integrate().as_expr()
        else:
            orders = range(len(part.all_coeffs()))
            by_parts = sum(part.as_expr().diff(_T, k) / decay ** (k + 1) for k in orders)
            primitive = -sp.exp(-decay * _T) * by_parts
        result += primitive.xreplace({_T: ends[piece + 1]}) - primitive.xreplace({_T: ends[piece]})
    return result


def _in_order(ends: Iterable[Any]) -> list[Any]:
    """Times in ascending order, if that is the same for all positive parameters."""
    ends = list(ends)
    positive = {s: sp.Dummy(positive=True) for end in ends for s in end.free_symbols}
    try:
        return sorted(ends, key=lambda end: end.xreplace(positive))
    except TypeError:
        raise Undefined(
            "the formula for a race of uniform or fixed timers depends on the order of their "
            "ends; write those as numbers. Numbers are still given"
        ) from None
