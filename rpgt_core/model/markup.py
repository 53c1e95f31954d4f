"""Numbers, users' text and plain tables, written safely as Markdown, terminal text or CSV."""

import csv
import io
import math
import re
from collections.abc import Iterable, Sequence
from typing import Any

MEASURE_TITLES = {
    "mtsf": "Mean time to system failure",
    "availability": "Availability",
    "unavailability": "Unavailability",
    "busy": "Busy fraction",
    "visits": "Visits per unit time",
    "profit": "Profit per unit time",
}
MEASURES = tuple(MEASURE_TITLES)

_NUMERAL = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?%?")
_SUPERSCRIPT = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def format_number(value: Any, digits: int = 6, *, plain: bool = False) -> str:
    """A number for reading. Just below 1, it keeps three digits of the distance to 1.

    A ``plain`` number is written as 1e-09 or inf, so that it can be typed in again.
    """
    if value is None:
        return "undefined"
    value = float(value)
    if math.isinf(value) and not plain:
        return "∞" if value > 0 else "-∞"
    if 0.9 < value < 1 and digits >= 6:
        digits = min(15, max(digits, 2 - math.floor(math.log10(1 - value))))
    if plain:
        return f"{value:.{digits}g}"
    mantissa, _, exponent = f"{value:.{digits}g}".partition("e")
    return f"{mantissa}×10{str(int(exponent)).translate(_SUPERSCRIPT)}" if exponent else mantissa


def escape(text: object) -> str:
    """Users' text as one line of Markdown that holds no markup, HTML or mathematics."""
    line = " ".join(str(text).split())
    line = re.sub(r"[&<>\\`*_\[\]|~#{}!]", lambda match: f"&#{ord(match[0])};", line)
    return line.replace("$", "<span>&#36;</span>")


def markdown_table(
    header: Sequence[str], rows: Iterable[Sequence[str]], *, numeric: bool = True
) -> str:
    """A pipe table of cells that are Markdown already; pass users' text through `escape`."""
    lines = [header, [":--"] + ["--:" if numeric else ":--"] * (len(header) - 1), *rows]
    return "\n".join("| " + " | ".join(line) + " |" for line in lines)


def printable(text: str) -> str:
    """Text whose control characters are spaces, so that it cannot steer a terminal."""
    return re.sub(r"[\x00-\x1f\x7f-\x9f]", " ", text)


def text_table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """Aligned columns for a terminal, without control characters."""
    lines = [[*map(printable, line)] for line in [header, *rows]]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    lines.insert(1, ["-" * width for width in widths])
    return "\n".join("  ".join(map(str.ljust, line, widths)).rstrip() for line in lines)


def csv_text(header: Sequence[str], rows: Iterable[Sequence[Any]]) -> str:
    """CSV in which no text is a spreadsheet formula: such text gets a leading apostrophe."""

    def harmless(cell: Any) -> Any:
        risky = isinstance(cell, str) and cell.lstrip().startswith(("=", "+", "-", "@"))
        return f"'{cell}" if risky and not _NUMERAL.fullmatch(cell) else cell

    out = io.StringIO()
    csv.writer(out, lineterminator="\n").writerows(map(harmless, row) for row in [header, *rows])
    return out.getvalue()
