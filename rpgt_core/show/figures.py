"""Curves with labelled axes."""

from collections.abc import Mapping
from typing import Any

from rpgt_core.show.canvas import Picture, label, picture


def plot(
    x: Any,
    curves: Mapping[str, Any],
    xlabel: str,
    ylabel: str,
    *,
    log: str = "",
    marks: Mapping[str, tuple[float, float]] | None = None,
) -> Picture:
    """Named curves over one x, in the book's look. Returns a matplotlib figure.

    Args:
        x: The values along the horizontal axis.
        curves: Each curve's values, under its name in the legend.
        xlabel: The horizontal axis' name.
        ylabel: The vertical axis' name; a measure's name is written out.
        log: The axes that are logarithmic: ``"x"``, ``"y"`` or ``"xy"``.
        marks: Points to mark, under their names in the legend.
    """
    with picture(f"{label(ylabel)} against {label(xlabel)}") as (figure, (axes,)):
        for name, values in curves.items():
            axes.plot(x, values, label=label(name))
        for (name, point), marker in zip((marks or {}).items(), "oXPD*" * 9, strict=False):
            axes.plot(*point, marker, color="#222222", label=label(name))
        axes.set(xlabel=label(xlabel), ylabel=label(ylabel))
        axes.set(**{f"{axis}scale": "log" for axis in log})
        if len(curves) > 1 or marks:
            figure.legend(loc="outside right upper")
    return figure
