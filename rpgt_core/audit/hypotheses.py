"""Declared hypotheses: calculations written as data, and run at each cell of a table."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from rpgt_core.audit.cells import with_values
from rpgt_core.audit.printed import Hypothesis, PrintedTable
from rpgt_core.audit.variants import known
from rpgt_core.audit.verdicts import Digits
from rpgt_core.model.diagram import Model
from rpgt_core.model.document import as_fields, as_mapping, as_settings, as_text
from rpgt_core.model.errors import InputError, Undefined, place_of, quote
from rpgt_core.model.expressions import expression
from rpgt_core.model.markup import MEASURES
from rpgt_core.model.names import canonical, suggest_parameter
from rpgt_core.model.values import parameter_values
from rpgt_core.solve.numeric import measures


def read_hypothesis(
    node: Any, table: PrintedTable, tables: Mapping[str, PrintedTable], models: Mapping[str, Model]
) -> Hypothesis:
    """Run one entry of a table's ``hypotheses``. It may use the cells of the paper's ``tables``."""
    optional = ["kind", "model", "parameters", "where", "value"]
    fields = as_fields(node, "a hypothesis", ["text"], optional)
    model = models[known(fields["model"], models, "model")] if "model" in fields else table.model
    table = replace(table, model=with_values(model, as_settings(fields, "parameters")))
    names = parameter_values(table.model, table.points)
    for name, step in as_mapping(fields.get("where"), "'where'").items():
        names[canonical(name)] = _step(step, place_of(name), names, table, tables)
    values = _step(fields.get("value", table.measure), place_of(node), names, table, tables)
    return Hypothesis(
        kind=str(as_text(fields.get("kind", "declared"), "'kind'")),
        text=str(as_text(fields["text"], "'text'")),
        values=tuple(np.broadcast_to(values, len(table.cells))),
    )


def _step(
    node: Any,
    place: str,
    names: dict[str, Any],
    table: PrintedTable,
    tables: Mapping[str, PrintedTable],
) -> Any:
    """An expression, ``{table: item}``, or ``{round: step, decimals: 4}`` or ``truncate``."""
    if isinstance(node, dict) and "table" in node:
        other = tables[known(as_fields(node, "a step", ["table"], [])["table"], tables, "table")]
        if [axis.values for axis in other.axes] != [axis.values for axis in table.axes]:
            raise InputError(f"{quote(other.item)} has other labels than this table", place)
        return Digits(other).printed
    if isinstance(node, dict):
        way, half = ("truncate", 0) if "truncate" in node else ("round", 0.5)
        fields = as_fields(node, "a step", [way, "decimals"], [])
        decimals = as_text(fields["decimals"], "'decimals'")
        if decimals not in map(str, range(16)):
            raise InputError("'decimals' must be a whole number from 0 to 15", place_of(decimals))
        scaled = _step(fields[way], place, names, table, tables) * 10 ** int(decimals)
        return np.sign(scaled) * np.floor(abs(scaled) * (1 + 1e-14) + half) / 10 ** int(decimals)
    amount = expression(as_text(node, "a step", place), place)
    for name, word in amount.names.items():
        if name not in names and name in MEASURES:
            solved = measures(table.model, table.points, only=name)
            if solved[name] is None:
                raise Undefined("; ".join(solved.notes), amount.place)
            names[name] = solved[name]
        if name not in names:
            hint = suggest_parameter(word, [*names, *MEASURES])
            raise InputError(f"unknown name {quote(word)}. {hint}", amount.place)
    with np.errstate(all="ignore"):
        return amount.evaluate(names)
