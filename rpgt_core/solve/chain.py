"""The quantities that a paper tabulates on its way: p(i,j), μ(i) and V(ξ,j)."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from rpgt_core.model.diagram import Model
from rpgt_core.model.expressions import FLOATS, FRACTIONS
from rpgt_core.model.values import Values, evaluate, parameter_values
from rpgt_core.solve.elimination import eliminate, total
from rpgt_core.solve.kernel import Kernel, kernel
from rpgt_core.solve.settle import settle


@dataclass(frozen=True)
class Chain:
    """The chain of a model's regeneration points, in the order of its states.

    ``p`` is also the graph that `paths` takes. In a chain that stops at failure, the failed
    states are targets without rows.
    """

    model: Model
    values: Values
    rows: Kernel

    @property
    def p(self) -> dict[str, Mapping[str, Any]]:
        """The chance that the next regeneration point after i is in j."""
        return {state: row.moves for state, row in self.rows.items()}

    @property
    def mu(self) -> dict[str, Any]:
        """The mean time from a regeneration point in i to the next one."""
        return {state: total(row.time.values()) for state, row in self.rows.items()}

    def entries(self, base: str) -> dict[str, Any]:
        """V(base, j) for every j, by elimination. Every state must lead to the base."""
        counts = eliminate(self.p, [base]).entries(base)
        return {state: counts[state] for state in self.rows}


def exact_chain(
    model: Model, parameters: Mapping[str, Any] | None = None, *, until_failure: bool = False
) -> Chain:
    """The chain at these parameter values, in fractions wherever it is rational.

    If some values are flat arrays of one length, it is in floats and arrays.
    """
    arithmetic = FLOATS if any(np.ndim(x) for x in (parameters or {}).values()) else FRACTIONS
    values = evaluate(model, parameter_values(model, parameters, arithmetic), arithmetic)
    rows = kernel(model, values, settle, until_failure=until_failure)
    return Chain(model, values, {state: row.normalised() for state, row in rows.items()})


def symbolic_chain(model: Model, *, until_failure: bool = False) -> Chain:
    """The chain as formulas."""
    import sympy as sp

    from rpgt_core.solve.residues import settle_symbolically
    from rpgt_core.solve.symbols import symbolic_values

    values = symbolic_values(model)
    rows = kernel(model, values, settle_symbolically, until_failure=until_failure)
    return Chain(model, values, {s: row.normalised().mapped(sp.S) for s, row in rows.items()})
