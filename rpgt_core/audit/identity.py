"""Whether two formulas are one, and whether a single wrong symbol keeps them apart."""

import math
import random
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Any

import sympy as sp
from sympy.core.function import AppliedUndef

from rpgt_core.audit.notation import Notation
from rpgt_core.model.errors import InputError
from rpgt_core.model.expressions import Arithmetic, Expression
from rpgt_core.model.grammar import Node
from rpgt_core.solve.ratios import Field

_DIGITS = 60
_SEARCH_STEPS = 500_000  # symbols evaluated in the search for one formula's misprint
_HOLE = "?"


def identical(one: Any, other: Any) -> bool:
    """Whether two formulas are the same function.

    Rational functions, in symbols and in g*(s), are compared exactly. Those that hold roots or
    exponentials can be equal in other ways, so they are also compared to 40 digits at 3 points.
    """
    field = Field([one, other])
    if not (field.ratio(one) - field.ratio(other)).scale:
        return True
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
    reading: Expression, targets: Iterable[Any], notation: Notation, symbols: Iterable[str]
) -> tuple[str, str, int] | None:
    """A symbol, another that in one place makes ``reading`` a target, and that target's index.

    Floats screen the candidates, and `identical` confirms one.
    """
    values = {name: sample(notation.meaning(name)) for name in [*reading.names, *symbols]}
    goals = [(target, sample(target)) for target in targets]
    if not all(x.is_real for x in [*values.values(), *(goal for _, goal in goals)]):
        return None
    trials = list(_holes(reading.tree))
    if len(trials) ** 2 * len(values) > _SEARCH_STEPS:
        return None
    floats = {name: float(value) for name, value in values.items()}
    aims = [float(goal) for _, goal in goals]
    screen = Arithmetic(float, lambda name, x: float(sample(notation.call(name, sp.Float(x)))))
    for old, tree in trials:
        trial = replace(reading, tree=tree)
        for new in floats:
            found = _attempt(trial, floats | {_HOLE: floats[new]}, screen)
            for index, aim in enumerate(aims):
                if new != old and math.isclose(found, aim, rel_tol=1e-9):
                    mended = notation.formula(trial, {_HOLE: notation.meaning(new)})
                    if identical(mended, goals[index][0]):
                        return old, new, index
    return None


def _attempt(trial: Expression, values: Mapping[str, float], arithmetic: Arithmetic) -> float:
    try:
        return trial.evaluate(values, arithmetic)
    except (InputError, TypeError):  # the wrong symbol gave no real number
        return math.nan


def _holes(node: Node) -> Iterator[tuple[str, Node]]:
    """Each occurrence of a name, with the tree in which a hole takes its place."""
    if node.kind == "name":
        yield node.value, Node("name", _HOLE)
    for index, part in enumerate(node.parts):
        for name, changed in _holes(part):
            yield (
                name,
                node._replace(parts=(*node.parts[:index], changed, *node.parts[index + 1 :])),
            )
