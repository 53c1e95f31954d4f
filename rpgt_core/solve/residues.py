"""An episode's outcome as formulas.

While a timer runs, the chance of being in state k at age t is a sum of terms c·tⁿ·e^(−st). Their
coefficients are the partial fractions of its Laplace transform. Averaged over the timer, each term
becomes c·(−1)ⁿ times the nth derivative of g*(s), and the time spent likewise of (1 − g*(s))/s.
"""

from typing import Any, NamedTuple

import sympy as sp

from rpgt_core.model.errors import Undefined, quote
from rpgt_core.solve.elimination import eliminate, total
from rpgt_core.solve.episodes import Clock, Episode
from rpgt_core.solve.kernel import Outcome
from rpgt_core.solve.ratios import Field
from rpgt_core.solve.symbols import survival_transform, transform


class Mode(NamedTuple):
    """The term coefficient · t^power · e^(−decay·t)."""

    coefficient: Any
    power: int
    decay: Any


def settle_symbolically(episode: Episode) -> Outcome:
    """The outcome of an episode whose numbers are formulas."""
    if len(episode.clocks) > 1:
        from rpgt_core.solve.races import race

        return race(episode)
    ((timer, clock),) = episode.clocks.items()
    if len(episode.exits) > 1 and (phases := erlang_phases(clock)):
        return _by_phases(episode, timer, *phases)

    def averaged(function: Any, modes: list[Mode]) -> Any:
        return sp.Add(*(c * (-1) ** n * function(timer, clock, s, n) for c, n, s in modes))

    found = occupancy(episode)
    return Outcome(
        {state: averaged(survival_transform, modes) for state, modes in found.items()},
        {(state, timer): averaged(transform, modes) for state, modes in found.items()},
    )


def erlang_phases(clock: Clock) -> tuple[int, Any] | None:
    """The number and the rate of a gamma law's phases, if it has a small whole number of them."""
    if clock.distribution == "gamma" and clock.settings[0] in range(1, 21):
        return int(clock.settings[0]), clock.settings[0] / clock.settings[1]
    return None


def occupancy(episode: Episode) -> dict[str, list[Mode]]:
    """For each state of an episode, the chance of being there if no timer has run out."""
    if len(episode.exits) == 1:
        rates = episode.exits[episode.start].restarting.values()
        return {episode.start: [Mode(sp.S.One, 0, sp.Add(*rates))]}
    z = sp.Dummy("z")
    transforms = _resolvent(episode, z, {episode.start: sp.S.One})
    return {state: _modes(episode, formula, z) for state, formula in transforms.items()}


def _resolvent(episode: Episode, z: Any, entry: dict[str, Any]) -> dict[str, Any]:
    """The mean time in each state, entered by ``entry``, if the episode also ends at rate z."""
    weights: dict[Any, dict[Any, Any]] = {None: entry}
    for state, exits in episode.exits.items():
        weights[state] = {**exits.continuing, None: total([z, *exits.restarting.values()])}
    field = Field(weight for row in weights.values() for weight in row.values())
    ratios = {i: {j: field.ratio(w) for j, w in row.items()} for i, row in weights.items()}
    times = eliminate(ratios, [None]).entries(None)
    return {state: field.formula(times[state]) for state in episode.exits}


def _by_phases(episode: Episode, timer: str, count: int, rate: Any) -> Outcome:
    """An Erlang timer is a row of exponential phases, so the outcome is rational."""
    entry = {episode.start: sp.S.One}
    spent = []
    for _ in range(count):
        spent.append(_resolvent(episode, rate, entry))
        entry = {state: rate * time for state, time in spent[-1].items()}
    return Outcome(
        {state: sp.Add(*(phase[state] for phase in spent)) for state in episode.exits},
        {(state, timer): chance for state, chance in entry.items()},
    )


def _modes(episode: Episode, formula: Any, z: Any) -> list[Mode]:
    """Invert a rational transform, given as a product of irreducible factors."""
    poles: dict[Any, int] = {}
    rest = sp.S.One
    for base, exponent in (factor.as_base_exp() for factor in sp.Mul.make_args(formula)):
        if not (base.has(z) and exponent < 0):
            rest *= base**exponent
            continue
        polynomial = sp.Poly(base, z)
        if polynomial.degree() > 2:
            raise Undefined(
                f"from state {quote(episode.start)} a timer continues round a cycle of states "
                "whose decay rates have no closed form; numbers are still given"
            )
        rest *= polynomial.LC() ** exponent
        for root, count in sp.roots(polynomial).items():
            poles[root] = poles.get(root, 0) - count * int(exponent)
    modes = []
    for pole, order in poles.items():
        regular = rest / sp.Mul(*((z - other) ** n for other, n in poles.items() if other != pole))
        for power in reversed(range(order)):
            scale = sp.factorial(power) * sp.factorial(order - 1 - power)
            modes.append(Mode(regular.xreplace({z: pole}) / scale, power, sp.expand(-pole)))
            regular = regular.diff(z)
    return modes
