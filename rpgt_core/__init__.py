"""The Regenerative Point Graphical Technique for repairable systems.

The names in ``__all__``, here and in `rpgt_core.show`, are the public interface. Each is imported
when it is first used, so that a numeric solve does not wait for sympy or matplotlib.
"""

from rpgt_core._lazy import lazy_exports

__version__ = "0.1.0"

_EXPORTS = {
    "model.diagram": ["Model"],
    "model.parts": ["State", "Transition", "Timer", "Profit"],
    "model.file": ["load_model", "parse_model"],
    "model.errors": ["InputError"],
    "solve.numeric": ["measures"],
    "solve.results": ["Measures"],
    "solve.symbolic": ["formulas", "Formulas"],
    "solve.over_time": ["transient", "Transient"],
    "solve.simulation": ["simulate", "Simulation", "Estimate"],
    "solve.sensitivity": ["sensitivities", "Sensitivities"],
    "solve.design": ["meet_target", "maximise", "Design"],
    "solve.comparison": ["scenarios", "Scenarios"],
    "show.derivation": ["derive", "Derivation"],
    "solve.multiplied": ["multiplied_measures", "multiplied_formulas"],
    "audit.findings": ["Finding"],
    "audit.cells": ["check_table", "TableAudit"],
    "audit.paper": ["load_paper", "paper_names", "Paper"],
    "audit.whole": ["audit_paper", "Audit"],
}
__all__, __getattr__, __dir__ = lazy_exports(__name__, _EXPORTS)
