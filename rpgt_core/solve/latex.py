"""Formulas as LaTeX that fits a page."""

from collections.abc import Mapping
from typing import Any

import sympy as sp


def formulas_markdown(formulas: Mapping[str, Any]) -> str:
    """Display equations for measures, by name."""
    return "\n\n".join(f"$$\\text{{{name}}} = {sp.latex(f)}$$" for name, f in formulas.items())


def latex(formula: Any) -> str:
    """A formula as LaTeX."""
    return str(sp.latex(formula))
