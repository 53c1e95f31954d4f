"""The checks that a diagram must pass, whatever the values of its parameters."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import TypeVar

from rpgt_core.model import limits
from rpgt_core.model.errors import InputError, place_of, quote, suggest
from rpgt_core.model.parts import State, Timer, Transition

Named = TypeVar("Named", State, Timer)


def by_name(parts: Iterable[Named] | Mapping[str, Named], kind: type[Named]) -> dict[str, Named]:
    """States or timers under their names, each name once."""
    named: dict[str, Named] = {}
    for part in parts.values() if isinstance(parts, Mapping) else parts:
        if not isinstance(part, kind):
            raise InputError(f"expected a {kind.__name__}, not {quote(part)}")
        if part.name in named:
            message = f"{kind.__name__.lower()} {quote(part.name)} is defined twice; keep one"
            raise InputError(message, place_of(part.name))
        named[str(part.name)] = part
    return named


def branches(transitions: Iterable[Transition]) -> dict[tuple[str, str], list[Transition]]:
    """The transitions that each (state, timer) chooses among."""
    groups = defaultdict(list)
    for move in transitions:
        if move.timer is not None:
            groups[move.source, move.timer].append(move)
    return groups


def check_size(states: int, transitions: int, place: str = "") -> None:
    """Refuse a diagram that is empty or too large."""
    if not states:
        raise InputError("a model needs at least one state", place)
    if states > limits.STATES:
        raise InputError(f"{states:,} states are over the limit of {limits.STATES:,}", place)
    if transitions > limits.TRANSITIONS:
        raise InputError(f"the transitions are over the limit of {limits.TRANSITIONS:,}", place)


def check_diagram(
    states: Mapping[str, State], transitions: Sequence[Transition], timers: Mapping[str, Timer]
) -> None:
    """Refuse a diagram that refers to what it does not define."""
    check_size(len(states), len(transitions))
    for move in transitions:
        if not isinstance(move, Transition):
            raise InputError(f"expected a Transition, not {quote(move)}")
        for what, known, names in (
            ("state", states, (move.source, move.target)),
            ("timer", timers, (move.timer, move.continues)),
        ):
            for name in names:
                if name is not None and name not in known:
                    message = f"unknown {what} {quote(name)}. {suggest(name, known)}"
                    raise InputError(message, place_of(name) or move.place)
    _check_timers(transitions)


def _check_timers(transitions: Sequence[Transition]) -> None:
    running = defaultdict(list)
    for (state, timer), group in branches(transitions).items():
        running[state].append(timer)
        for move in group:
            if len(group) > 1 and move.probability is None:
                raise InputError(
                    f"timer {quote(timer)} has several targets from state {quote(state)}; "
                    "give each a 'probability'",
                    move.place,
                )
    for move in transitions:
        for state in (move.source, move.target) if move.continues else ():
            if move.continues not in running[state]:
                raise InputError(
                    f"timer {quote(move.continues)} cannot continue: it does not run in state "
                    f"{quote(state)}. Add the transition that its end causes there",
                    move.place,
                )
            if len(running[state]) > 1:
                raise InputError(
                    f"timers {' and '.join(map(quote, running[state]))} race in state "
                    f"{quote(state)}, so none may continue into or out of it. "
                    "Write an exponential one as a 'rate'",
                    move.place,
                )
