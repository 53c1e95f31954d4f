"""Assignments with each student's own rates.

The names in ``__all__`` are what assignment notebooks import. None of them needs nbgrader.
"""

from rpgt_core._lazy import lazy_exports

__all__, __getattr__, __dir__ = lazy_exports(
    __name__,
    {
        "checks": ["check_number", "check_formula", "check_paths", "check_choice", "check_model"],
        "draws": ["draw_rate"],
    },
)
