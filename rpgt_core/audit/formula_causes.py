"""Why a printed formula is not the model's. A cause is reported only if it gives an identity."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from typing import Any

from rpgt_core.audit.closed_forms import PrintedFormula
from rpgt_core.audit.findings import Cause
from rpgt_core.audit.identity import identical, misprint, sample
from rpgt_core.audit.notation import Notation, Notations
from rpgt_core.model.diagram import Model
from rpgt_core.model.errors import InputError, Undefined
from rpgt_core.model.expressions import Expression, expression

Candidate = tuple[Cause, Callable[[], Any]]

_MULTIPLIED = "multiplies touching circuits, (1 − L1)(1 − L2), where 1 − L1 − L2 is right"
_NEAR = {
    "loops-multiplied": f"the formula that {_MULTIPLIED}",
    "wrong-formula": "an earlier form, which is not the model's either",
}
_DOUBLING = {
    "mtsf": (0.5, "halve it"),
    "visits": (2, "double it"),
    **dict.fromkeys(["availability", "unavailability", "busy"], (1, "leave it unchanged")),
}


def explain(
    formula: PrintedFormula, wrong: Sequence[PrintedFormula], notations: Notations
) -> tuple[Cause | None, list[str]]:
    """The first cause that holds, and the texts of the declared ones that failed before it.

    ``wrong`` holds the formulas printed earlier that are not the model's either.
    """
    assert formula.reading is not None
    failed: list[str] = []
    for said in formula.hypotheses:
        own, other = notations(formula.model), notations(said.model, said.multiplied)
        with suppress(Undefined):
            if identical(own.formula(said.reading), other.formula(said.gives)):
                return Cause(said.kind, said.text), failed
        failed.append(said.text)
    return _searched(formula, formula.reading, wrong, notations), failed


def _searched(
    formula: PrintedFormula,
    reading: Expression,
    wrong: Sequence[PrintedFormula],
    notations: Notations,
) -> Cause | None:
    notation = notations(formula.model)
    printed = notation.formula(reading)
    alike = [("the model's formula", notation.formula(formula.gives))]
    for cause, build in _candidates(formula, reading, wrong, notations):
        try:
            target = build()
        except InputError:  # it means nothing on this model, or is too large to try
            continue
        if target.free_symbols and identical(printed, target):
            return cause
        if cause.kind in _NEAR:
            alike.append((_NEAR[cause.kind], target))
    symbols = notation.siblings(reading)
    if slip := misprint(reading, [target for _, target in alike], notation, symbols):
        old, new = map(notation.label, slip[:2])
        return Cause("misprint", f"With {new} for {old} in one place, it is {alike[slip[2]][0]}.")
    return None


def _candidates(
    formula: PrintedFormula,
    reading: Expression,
    wrong: Sequence[PrintedFormula],
    notations: Notations,
) -> Iterator[Candidate]:
    notation, gives = notations(formula.model), formula.gives

    def of(amount: Expression, on: Notation = notation) -> Callable[[], Any]:
        return lambda: on.formula(amount)

    if any(map(notation.is_solved, gives.names)):
        if not any(map(notation.is_solved, reading.names)):
            for unit_base in (False, True):
                rule = notations(formula.model, True, unit_base)
                yield Cause("loops-multiplied", f"It {_MULTIPLIED}."), of(gives, rule)
        if gives.tree.kind == "name":
            for name in filter(notation.is_solved, notation.siblings(gives)):
                text = f"It is the model's formula for {notation.label(name)}."
                yield Cause("other-measure", text), of(expression(name))
    for earlier in wrong:
        assert earlier.reading is not None
        where = f" ({earlier.item})" * (earlier.item != formula.item)
        if earlier.reading == reading and (where or earlier.gives != gives):
            what = notation.label(earlier.label) + where
            yield Cause("repeated", f"It repeats the formula printed for {what}."), of(reading)
        elif earlier.gives == gives:
            text = f"It follows from an earlier form{where}, which is not the model's."
            yield Cause("wrong-formula", text), of(earlier.reading)


def unit_fault(measure: str | None, printed: Any, model: Model) -> str:
    """A sentence if a formula changes wrongly with the unit of time, in a model of plain rates."""
    rates = [
        move.rate or model.timers[str(move.timer)].settings.get("rate")
        for move in model.transitions
    ]
    if measure not in _DOUBLING or not all(r and r.tree.kind == "name" for r in rates):
        return ""
    if not {x.name for x in printed.free_symbols} <= {rate.tree.value for rate in rates if rate}:
        return ""
    factor, effect = _DOUBLING[measure]
    gap = sample(printed, scale=2) - factor * sample(printed)
    if not gap.is_real or abs(gap) < 1e-30:
        return ""
    return f"No diagram can give it: doubling every rate must {effect}, and does not."
