"""The chain of regeneration points: the p(i,j), the μ(i), and where the time goes."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from rpgt_core.model.diagram import Model
from rpgt_core.model.values import Values
from rpgt_core.solve.elimination import accumulate, total
from rpgt_core.solve.episodes import Episode, episodes, is_zero
from rpgt_core.solve.reach import reachable


class Outcome(NamedTuple):
    """An episode's mean time in each state, and the chance that each (state, timer) ends it."""

    time: Mapping[str, Any]
    fired: Mapping[tuple[str, str], Any]

    @staticmethod
    def from_columns(episode: Episode, columns: Sequence[Any]) -> "Outcome":
        """From the times by state, followed by each timer's chances by state."""
        endings = [(state, timer) for timer in episode.clocks for state in episode.exits]
        return Outcome(
            dict(zip(episode.exits, columns, strict=False)),
            dict(zip(endings, columns[len(episode.exits) :], strict=True)),
        )


Settle = Callable[[Episode], Outcome]


@dataclass(frozen=True)
class Row:
    """One episode, as expected counts: of next starts, of time in each state, and of visits.

    Only their proportions matter, so a state without timers stays ``in_rates``, with a time of 1.
    """

    moves: Mapping[str, Any]
    time: Mapping[str, Any]
    visits: Any
    in_rates: bool = False

    def mapped(self, change: Callable[[Any], Any]) -> "Row":
        """The row with each of its numbers changed."""
        return Row(
            {state: change(weight) for state, weight in self.moves.items()},
            {state: change(time) for state, time in self.time.items()},
            0 if is_zero(self.visits) else change(self.visits),
        )

    def normalised(self) -> "Row":
        """The row whose moves are p(i,j) and whose times add up to μ(i)."""
        if not self.moves:
            return Row({}, dict.fromkeys(self.time, math.inf), 0)
        rate = total(self.moves.values())
        return self.mapped(lambda number: number / rate) if self.in_rates else self


Kernel = Mapping[str, Row]


def kernel(
    model: Model,
    values: Values,
    settle: Settle,
    *,
    until_failure: bool = False,
    with_visits: bool = True,
) -> Kernel:
    """A row for each regenerative state that can be reached; ``settle`` does the timers.

    A large sweep is quicker without the visits, if no measure needs them.
    """
    is_visit = visit_rule(model)
    rows = {}
    for start, episode in episodes(model, values, until_failure=until_failure).items():
        outcome = settle(episode) if episode.clocks else Outcome({start: 1}, {})
        moves: dict[str, Any] = {}
        visits = []
        for source, target, count, restarts in flows(episode, outcome):
            if restarts and not is_zero(count):
                accumulate(moves, target, count)
            if with_visits and is_visit(source, target):
                visits.append(count)
        rows[start] = Row(moves, outcome.time, total(visits), in_rates=not episode.clocks)
    # A timer that can never win its race leads nowhere.
    live = set(reachable({state: row.moves for state, row in rows.items()}, [model.initial]))
    return {state: row for state, row in rows.items() if state in live}


def flows(episode: Episode, outcome: Outcome) -> list[tuple[str, str, Any, bool]]:
    """Each move's source, target, expected count in the episode, and whether it ends it."""
    counts = []
    for state, time in outcome.time.items():
        exits = episode.exits[state]
        for rates, restarts in ((exits.restarting, True), (exits.continuing, False)):
            for target, rate in rates.items():
                counts.append((state, target, rate if type(time) is int else time * rate, restarts))
    for (state, timer), chance in outcome.fired.items():
        for target, probability in episode.exits[state].timed[timer].items():
            counts.append((state, target, chance * probability, True))
    return counts


def visit_rule(model: Model) -> Callable[[str, str], bool]:
    """Whether a move is a visit: into a marked state or, if none is marked, from idle to busy."""
    states = model.states
    if any(state.visit for state in states.values()):
        return lambda source, target: states[target].visit
    return lambda source, target: states[target].busy and not states[source].busy
