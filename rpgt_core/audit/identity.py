"""Whether two formulas are one, and whether a single wrong symbol keeps them apart."""

import math
import random
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import product
from typing import Any

import sympy as sp
from sympy.core.function import AppliedUndef

from rpgt_core.audit.notation import Notation
from rpgt_core.model.errors import InputError
from rpgt_core.model.expressions import Arithmetic, Expression, expression
from rpgt_core.model.grammar import Node
from rpgt_core.solve.ratios import Field

_DIGITS = 60
_SEARCH_STEPS = 500_000  # symbols evaluated in the search for one formula's misprint


def identical(one: Any, other: Any) -> bool:
    """Whether two formulas are the same function.

    Rational functions, in symbols and in g*(s), are compared exactly. Those that hold roots or
    exponentials can be equal in other ways, so they are also compared to 40 digits at 3 points.
    """
    field = Field([one, other])
    try:
        if not (field.ratio(one) - field.ratio(other)).scale:
            return True
    except ZeroDivisionError:
        return False
    if all(atom.is_Symbol or isinstance(atom, AppliedUndef) for atom in field.atoms):
        return False
    pairs = ((sample(one, seed), sample(other, seed)) for seed in range(3))
    return all(a.is_real and abs(a - b) <= 1e-40 * abs(a) for a, b in pairs)


def sample(formula: Any, seed: int = 0, scale: int = 1) -> Any:
    """A formula's value at a point that is special in no way, and the same for every formula."""

    def draw(name: str) -> Any:
        return sp.Float(random.Random(f"{name} {seed}").uniform(0.2, 0.9), _DIGITS)

    formula = sp.S(formula)
    value = formula.xreplace({x: scale * draw(x.name) for x in formula.free_symbols})
    value = value.replace(
        lambda part: isinstance(part, AppliedUndef),
        lambda part: (1 + draw(part.name) * part.args[0]) ** -2,
    )
    return value.evalf(_DIGITS)


def misprint(
    reading: Expression, targets: Sequence[Any], notation: Notation, symbols: Iterable[str]
) -> tuple[str, str, int] | None:
    """A symbol, another that in one place makes ``reading`` a target, and that target's index.

    Floats screen the candidates, and `identical` confirms one.
    """
    names = [*reading.names, *symbols]
    values = {name: sample(notation.formula(expression(name))) for name in names}
    aims = [sample(target) for target in targets]
    places = list(_occurrences(reading.tree))
    if len(places) ** 2 * len(values) > _SEARCH_STEPS:
        return None
    if not all(number.is_real for number in [*values.values(), *aims]):
        return None
    floats = {name: float(value) for name, value in values.items()}
    goals = [float(aim) for aim in aims]
    screen = Arithmetic(float, lambda name, x: float(sample(notation.call(name, sp.Float(x)))))
    for (old, place), new in product(places, floats):
        tree = _renamed(reading.tree, place, new)
        trial = replace(reading, tree=tree, names={**reading.names, new: new})
        found = _attempt(trial, floats, screen)
        for index, aim in enumerate(goals):
            near = new != old and math.isclose(found, aim, rel_tol=1e-9)
            if near and identical(notation.formula(trial), targets[index]):
                return old, new, index
    return None


def _attempt(trial: Expression, values: Mapping[str, float], arithmetic: Arithmetic) -> float:
    try:
        return trial.evaluate(values, arithmetic)
    except (InputError, TypeError):  # the wrong symbol gave no real number
        return math.nan


def _occurrences(node: Node) -> Iterator[tuple[str, tuple[int, ...]]]:
    """Each name in a tree, with the branches that lead to it."""
    if node.kind == "name":
        yield node.value, ()
    for index, part in enumerate(node.parts):
        for name, place in _occurrences(part):
            yield name, (index, *place)


def _renamed(node: Node, place: tuple[int, ...], name: str) -> Node:
    if not place:
        return Node("name", name)
    parts = list(node.parts)
    parts[place[0]] = _renamed(parts[place[0]], place[1:], name)
    return node._replace(parts=tuple(parts))
