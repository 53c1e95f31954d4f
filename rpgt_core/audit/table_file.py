"""A paper's ``tables.yaml``, format 1, and the audit of its tables."""

from dataclasses import replace
from typing import Any

from rpgt_core.audit.cells import TableAudit, audit_table, printed_table, with_values
from rpgt_core.audit.folder import read_part
from rpgt_core.audit.hypotheses import read_hypothesis
from rpgt_core.audit.notation import in_parameters
from rpgt_core.audit.paper import Paper
from rpgt_core.audit.printed import PrintedTable
from rpgt_core.audit.variants import MAIN, Variant, known
from rpgt_core.model.document import as_fields, as_list, as_settings, as_text
from rpgt_core.model.errors import InputError, place_of, quote
from rpgt_core.model.markup import MEASURES
from rpgt_core.model.sheets import read_sheet

_REQUIRED = ["item", "file", "measure", "rows"]
_TEXTS = ["columns", "title", "model", "formula", "figure", "note"]


def audit_tables(paper: Paper) -> tuple[TableAudit, ...]:
    """The audit of each of a paper's printed tables, in order."""
    path = paper.folder / "tables.yaml"
    head = read_part(path, ["tables"])
    entries = [
        as_fields(node, "a table", _REQUIRED, [*_TEXTS, "parameters", "hypotheses"], str(path))
        for node in as_list(head.get("tables"), "'tables'")
    ]
    variants = [
        paper.variants[known(e.get("model", MAIN), paper.variants, "model")] for e in entries
    ]
    tables: dict[str, PrintedTable] = {}
    for fields, variant in zip(entries, variants, strict=True):
        table = _table(fields, variant, paper)
        if tables.setdefault(table.item, table) is not table:
            message = f"two tables are named {quote(table.item)}; rename one"
            raise InputError(message, place_of(fields["item"]))
    audits = []
    for fields, variant, table in zip(entries, variants, tables.values(), strict=True):
        nodes = as_list(fields.get("hypotheses"), "'hypotheses'")
        declared = tuple(read_hypothesis(node, table, tables, paper.models) for node in nodes)
        audits.append(audit_table(replace(table, hypotheses=declared), paper.name, variant.note))
    return tuple(audits)


def _table(fields: dict[str, Any], variant: Variant, paper: Paper) -> PrintedTable:
    text = {key: as_text(fields[key], quote(key)) for key in _REQUIRED + _TEXTS if key in fields}
    own = None
    if "formula" in text:
        own = paper.formulas[known(text["formula"], paper.formulas, "formula")]
    others = [
        (str(formula.gives), in_parameters(formula, variant))
        for formula in paper.formulas.values()
        if formula is not own and formula.model == variant.name and str(formula.gives) in MEASURES
    ]
    return printed_table(
        str(text["item"]),
        read_sheet(paper.folder / text["file"]),
        with_values(variant.model, as_settings(fields, "parameters")),
        text["measure"],
        text["rows"],
        text.get("columns"),
        formula=own and in_parameters(own, variant),
        other_formulas=tuple((measure, formula) for measure, formula in others if formula),
        caption=str(text.get("title", "")),
        figure=str(text.get("figure", "")),
        note=str(text.get("note", "")),
    )
