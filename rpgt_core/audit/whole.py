"""The audit of a whole paper: its structure, formulas, tables and claims."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from os import PathLike
from typing import Any, NamedTuple

from rpgt_core.audit.cells import TableAudit
from rpgt_core.audit.claim_audit import ClaimResult, audit_claims
from rpgt_core.audit.findings import KINDS, VERDICTS, Finding
from rpgt_core.audit.formula_audit import FormulaResult, audit_formulas
from rpgt_core.audit.notation import Notations
from rpgt_core.audit.paper import Paper, load_paper
from rpgt_core.audit.report import tally, wrapped
from rpgt_core.audit.structure_audit import ListResult, audit_structure
from rpgt_core.audit.table_file import audit_tables
from rpgt_core.audit.variants import known
from rpgt_core.model.markup import escape, text_table

Result = ListResult | FormulaResult | TableAudit | ClaimResult


class Matter(NamedTuple):
    """Discrepancies that change a conclusion: their item, why they do, and their findings."""

    item: str
    why: str
    findings: tuple[Finding, ...]


@dataclass(frozen=True, repr=False)
class Audit(Sequence[Finding]):
    """Every `Finding` on a paper, item by item. Make one with `audit_paper`.

    Attributes:
        paper: The paper.
        items: The results under each item, such as ``Table 6``: first the paths and circuits,
            then the formulas, the tables of numbers and the claims, each in the paper's order.
        named: The results of the formulas and claims that have a name. Each has its ``finding``,
            and a formula has the paper's ``reading`` and that of the ``model``, in sympy.
        matters: The discrepancies that change a conclusion, the gravest first, each with its
            ``item``, ``why`` and ``findings``.
    """

    paper: Paper
    items: Mapping[str, tuple[Result, ...]]
    named: Mapping[str, FormulaResult | ClaimResult]
    matters: tuple[Matter, ...]

    @cached_property
    def _findings(self) -> list[Finding]:
        return findings_of(result for results in self.items.values() for result in results)

    def __getitem__(self, index: Any) -> Any:
        return self._findings[index]

    def __len__(self) -> int:
        return len(self._findings)

    def __repr__(self) -> str:
        return f"<Audit of {self.paper.name!r}: {len(self)} findings>"

    def _repr_markdown_(self) -> str:
        return f"**{escape(self.paper.title)}**. {tally(self)}"


def findings_of(results: Iterable[Result]) -> list[Finding]:
    """The findings of some results: one for each, or for each cell of a table."""
    lists = (each if isinstance(each, TableAudit) else [each.finding] for each in results)
    return [finding for findings in lists for finding in findings]


def audit_paper(paper: Paper | str | PathLike[str]) -> Audit:
    """Compare everything that a paper prints with its model.

    Args:
        paper: A `Paper`, or the name or folder that `load_paper` takes.
    """
    paper = paper if isinstance(paper, Paper) else load_paper(paper)
    notations = Notations(paper.variants, paper.base)
    results: list[Result] = [
        *audit_structure(paper, notations),
        *audit_formulas(paper, notations),
        *audit_tables(paper),
        *audit_claims(paper, notations),
    ]
    items: dict[str, tuple[Result, ...]] = {}
    for result in results:
        item = result.item if isinstance(result, TableAudit) else result.finding.item
        items[item] = (*items.get(item, ()), result)
    named = {r.name: r for r in results if isinstance(r, FormulaResult | ClaimResult) and r.name}
    marked = {name: (result,) for name, result in named.items()} | items
    matters = []
    for key, why in paper.matters.items():
        findings = findings_of(marked[known(key, marked, "item or name")])
        if wrong := [f for f in findings if f.verdict in ("differs", "impossible")]:
            matters.append(Matter(wrong[0].item, str(why), tuple(wrong)))
    return Audit(paper, items, named, tuple(matters))


def summary(audit: Audit) -> str:
    """For a terminal: the count of verdicts for each kind, and what changes a conclusion."""
    if not audit:
        return (
            f"{audit.paper.name}: the folder has no tables, formulas, paths or claims to audit.\n"
        )
    counts = Counter((finding.kind, finding.verdict) for finding in audit)
    rows = [[kind, *(str(counts[kind, word]) for word in VERDICTS)] for kind in KINDS]
    lines = [text_table([audit.paper.name, *VERDICTS], rows)]
    if audit.matters:
        lines += ["What changes a conclusion:"]
        lines += [wrapped(f"{matter.item}: {matter.why}", "  ") for matter in audit.matters]
    return "\n".join(lines) + "\n"
