"""State elimination in floats, a set of states at a time, and still without subtraction.

To eliminate a set S and leave the rest R, each path from R through S back to R becomes an arc:

    W[R,R] += W[R,S] · N · W[S,R],

where N[i,j] is the expected number of entries into j, from i, before S is left. While the diagram
is sparse, S is a set of states with few neighbours, no two of them adjacent, so that N is diagonal
(Liu's multiple minimum degree, 1985). The rest are put in Cuthill and McKee's order, which keeps
neighbours close, and go by blocks. Only the *front* is held, as a dense matrix: the states that an
eliminated one has touched (Irons's frontal method, 1970).
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache
from itertools import pairwise, product
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.linalg.blas import dasum, dger
from scipy.sparse.csgraph import reverse_cuthill_mckee

from rpgt_core.model import limits
from rpgt_core.model.arithmetic import Array
from rpgt_core.model.errors import Undefined
from rpgt_core.model.progress import progress

_BLOCK = 48
_SPARSE = 12  # arcs for each state, up to which a sparse stage pays


class Stage(NamedTuple):
    """The sets S and R, and the matrices N, W[R,S]·N and W[S,R]."""

    gone: np.ndarray
    rest: np.ndarray
    within: Array | sparse.sparray
    into: Array | sparse.sparray
    out: Array | sparse.sparray


@dataclass(frozen=True)
class Stages:
    """A finished elimination of states that all lead out of the diagram in the end."""

    stages: list[Stage]

    def entries(self, inflow: Array) -> Array:
        """The v with v = inflow + v·P: how often each state is entered."""
        v = inflow.copy()
        for gone, rest, within, _, out in self.stages:
            v[gone] = inside = within.T @ v[gone]
            v[rest] += out.T @ inside
        for gone, rest, _, into, _ in reversed(self.stages):
            v[gone] += into.T @ v[rest]
        return v

    def worth(self, reward: Array) -> Array:
        """The y with y = reward + P·y: what is earned from each state on."""
        y = reward.copy()
        for gone, rest, _, into, _ in self.stages:
            y[rest] += into @ y[gone]
        for gone, rest, within, _, out in reversed(self.stages):
            y[gone] = within @ (y[gone] + out @ y[rest])
        return y


def in_stages(chances: sparse.csr_array, leaving: Array) -> Stages:
    """Eliminate every state, given the chance of each move and of leaving the diagram.

    >>> pair = sparse.csr_array([[0, 0.5], [1, 0]])
    >>> in_stages(pair, np.array([0.5, 0])).worth(np.ones(2)).tolist()
    [3.0, 4.0]
    """
    states, stages = np.arange(len(leaving)), []
    while len(states) > 4 * _BLOCK and chances.nnz < _SPARSE * len(states):
        chosen = _apart(chances)
        gone, rest = np.flatnonzero(chosen), np.flatnonzero(~chosen)
        out, others = chances[gone][:, rest], chances[rest]
        stays, steps = 1 / (out @ np.ones(len(rest)) + leaving[gone]), np.arange(len(gone) + 1)
        within, into = sparse.csr_array((stays, steps[:-1], steps)), others[:, gone]
        into.data *= stays[into.indices]
        stages.append(Stage(states[gone], states[rest], within, into, out))
        chances = _without_loops(others[:, rest] + into @ out)
        states, leaving = states[rest], leaving[rest] + into @ leaving[gone]
    return Stages([*stages, *_by_blocks(chances, leaving, states)] if len(states) else stages)


def _apart(chances: sparse.csr_array) -> np.ndarray:
    """Which states to eliminate next: of those with few neighbours, no two that are adjacent."""
    links = (chances + chances.T).tocsr()
    degrees = np.diff(links.indptr)
    blocked = (degrees > 1.5 * np.median(degrees)).tolist()
    starts, neighbours = links.indptr.tolist(), links.indices.tolist()
    for state, is_blocked in enumerate(blocked):
        if not is_blocked:
            for neighbour in neighbours[starts[state] : starts[state + 1]]:
                blocked[neighbour] = True
    return ~np.array(blocked)


def _without_loops(chances: sparse.csr_array) -> sparse.csr_array:
    rows = np.repeat(np.arange(chances.shape[0]), np.diff(chances.indptr))
    chances.data[chances.indices == rows] = 0
    chances.eliminate_zeros()
    return chances


def _order(chances: sparse.csr_array) -> tuple[np.ndarray, int]:
    """An order that keeps neighbours close; and how many hubs, which are close to all, end it."""
    if chances.shape[0] <= 4 * _BLOCK:
        return np.arange(chances.shape[0]), 0
    links = (chances + chances.T).tocsr()
    degrees = np.diff(links.indptr)
    is_hub = degrees > 5 * np.median(degrees)
    others, hubs = np.flatnonzero(~is_hub), np.flatnonzero(is_hub)
    links = links[others][:, others] if len(hubs) else links
    return np.append(others[reverse_cuthill_mckee(links, symmetric_mode=True)], hubs), len(hubs)


class _Plan(NamedTuple):
    """For each block: where its front ends, its width, and the arcs that join it then.

    An arc is given by its place in the flattened front, and its chance.
    """

    ends: list[int]
    widths: np.ndarray
    batches: list[tuple[np.ndarray, Array]]


def _plan(chances: sparse.csr_array, leaving: Array, order: np.ndarray, hubs: int) -> _Plan:
    """An arc joins the front just before the first of its ends is eliminated."""
    size, plain, position = len(order), len(order) - hubs, np.empty_like(order)
    position[order] = np.arange(size)
    source = np.append(np.repeat(position, np.diff(chances.indptr)), position)
    target = np.append(position[chances.indices], np.full(size, size, position.dtype))
    block = (np.minimum(source, target) // _BLOCK).astype(np.int16)
    turn = np.argsort(block, kind="stable")
    source, target, chance = source[turn], target[turn], np.append(chances.data, leaving)[turn]
    firsts = np.arange(0, size, _BLOCK)
    bounds = np.searchsorted(block[turn], np.arange(len(firsts) + 1, dtype=np.int16))
    touched = np.maximum(source * (source < plain), target * (target < plain))
    ends = np.maximum.accumulate(np.maximum.reduceat(touched, bounds[:-1])) + 1
    widths = ends + hubs - firsts
    first, skipped, stride = np.repeat([firsts, plain - ends, widths + 1], np.diff(bounds), axis=1)
    rows, columns = (x - first - skipped * (x >= plain) for x in (source, target))
    places = rows * stride + columns
    batches = [(places[a:b], chance[a:b]) for a, b in pairwise(bounds.tolist())]
    return _Plan(ends.tolist(), widths, batches)


def _by_blocks(chances: sparse.csr_array, leaving: Array, states: np.ndarray) -> Iterator[Stage]:
    """The stages of the frontal method.

    The front has the next states in order, up to the last that is touched; then the hubs, and
    last the way out.
    """
    order, hubs = _order(chances)
    size, plain, states = len(states), len(states) - hubs, states[order]
    ends, widths, batches = _plan(chances, leaving, order, hubs)
    if widths.max() > limits.DENSE_STATES:
        raise Undefined(
            f"the diagram is too dense: {widths.max():,} states must be held at once, "
            f"over the limit of {limits.DENSE_STATES:,}"
        )
    front: Array = np.zeros((hubs + 1, hubs + 1))
    held, inverter = 0, cache(_inverter)
    with progress("Eliminating states", float((widths**2).sum())) as advance:
        for first, end, batch in zip(range(0, size, _BLOCK), ends, batches, strict=True):
            front, held = _widened(front, held - first, end - held), end
            np.add.at(front.reshape(-1), *batch)
            present = np.concatenate([states[first:end], states[max(plain, first) :]])
            count = min(_BLOCK, size - first)
            out, within = front[:count, count:].copy(), inverter(count)(front[:count])
            into = front[count:, :count] @ within
            front, before = into @ out, front[count:, count:]
            front += before
            yield Stage(present[:count], present[count:], within, into[:-1], out[:, :-1])
            advance(len(present) ** 2)


def _widened(front: Array, at: int, more: int) -> Array:
    """The front with so many empty rows and columns put in at this position."""
    if not more:
        return front
    wider = np.zeros((len(front) + more, len(front) + more))
    parts = (slice(at), slice(at)), (slice(at, None), slice(at + more, None))
    for (old_rows, rows), (old_columns, columns) in product(parts, parts):
        wider[rows, columns] = front[old_rows, old_columns]
    return wider


def _inverter(size: int) -> Callable[[Array], Array]:
    """A function from the first rows of a front to their N, which reuses one table and its views.

    It is Gauss–Jordan elimination on [block | way out | I], in which each pivot is the sum of a
    state's ways out. A loop only scales its own row, and the way out keeps that scale.
    """
    table, identity = np.zeros((size, 2 * size + 1), order="F"), np.eye(size, order="F")
    lives = [table[:, k + 1 : size + k + 2] for k in range(size)]
    steps = [(table[:, k], live[k], live, size - k) for k, live in enumerate(lives)]

    def entries_within(rows: Array) -> Array:
        table[:, :size], table[:, size + 1 :] = rows[:, :size], identity
        rows[:, size:].sum(axis=1, out=table[:, size])
        for column, row, live, ways in steps:
            copy = row.copy()
            pivot = dasum(copy, ways) or math.nan  # 0 only by underflow
            dger(1 / pivot, column, copy, 1, 1, live, 1, 1, 1)  # live += column·row / pivot
        return table[:, size + 1 :] / table[:, size, None]

    return entries_within
