"""The measures by the papers' mistaken rule, which multiplies touching circuits.

It is here so that the book and the audit can show what the rule does. Never design with it.
"""

from collections.abc import Mapping
from typing import Any

from rpgt_core.model.diagram import Model
from rpgt_core.model.errors import Undefined
from rpgt_core.model.markup import MEASURES
from rpgt_core.model.parts import one_of
from rpgt_core.solve.chain import Chain, exact_chain, symbolic_chain
from rpgt_core.solve.elimination import total
from rpgt_core.solve.paths import terms, value
from rpgt_core.solve.reach import closed_classes
from rpgt_core.solve.renewal import profit, rewards
from rpgt_core.solve.results import Measures


def multiplied_measures(
    model: Model,
    parameters: Mapping[str, Any] | None = None,
    *,
    base: str | int | None = None,
    unit_base: bool = False,
) -> Measures:
    """The measures if touching circuits are multiplied, (1 − L1)(1 − L2), and not added.

    Args:
        model: The system.
        parameters: Values that replace the defaults, one for each.
        base: The base state, on which the results wrongly depend; by default, the initial one.
        unit_base: Take V(ξ,ξ) as 1. Otherwise it is the sum of its circuits by the same rule.
    """
    chains = (exact_chain(model, parameters, until_failure=stop) for stop in (False, True))
    found = _multiplied(next(chains), next(chains), base, unit_base)
    return Measures({name: None if x is None else float(x) for name, x in found.items()})


def multiplied_formulas(
    model: Model, *, base: str | int | None = None, unit_base: bool = False
) -> Measures:
    """`multiplied_measures` as formulas."""
    from rpgt_core.solve.ratios import cancelled
    from rpgt_core.solve.symbolic import Formulas

    chains = symbolic_chain(model), symbolic_chain(model, until_failure=True)
    found = _multiplied(*chains, base, unit_base)
    return Formulas({name: None if x is None else cancelled(x) for name, x in found.items()})


def multiplied_entries(chain: Chain, base: str) -> dict[str, Any]:
    """V(base, j) for every j by the mistaken rule, under which V(base, base) is not 1."""
    p = chain.p
    return {state: value(terms(p, base, state), p, multiply_touching=True) for state in p}


def _multiplied(chain: Chain, sound: Chain, base: object, unit_base: bool) -> dict[str, Any]:
    model = chain.model
    name = model.initial if base is None else str(base)
    name = name if name in chain.rows else one_of(name, chain.rows, "base state")
    if closed_classes(chain.p) != [list(chain.rows)] or len(chain.rows) < 2:
        raise Undefined("the rule of multiplied circuits needs states that all lead to each other")
    counts = multiplied_entries(chain, name) | ({name: 1} if unit_base else {})
    cycle = {
        measure: total(counts[state] * amount for state, amount in earned.items())
        for measure, earned in rewards(model, chain.values, chain.rows, MEASURES).items()
    }
    found = {measure: amount / cycle["time"] for measure, amount in cycle.items()}
    found["profit"] = profit(model, chain.values, found)
    if not sound.rows or not any(
        model.states[state].failed for row in sound.p.values() for state in row
    ):
        return found | {"mtsf": float("inf") if sound.rows else 0}
    counts = multiplied_entries(sound, model.initial)
    returns, counts[model.initial] = counts[model.initial], 1
    return found | {"mtsf": total(counts[s] * mu for s, mu in sound.mu.items()) / (1 - returns)}
