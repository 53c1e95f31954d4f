"""The six measures of a model, as one object."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from rpgt_core.model.markup import MEASURE_TITLES, MEASURES, escape, format_number, markdown_table
from rpgt_core.model.parts import one_of


def measure_name(name: str) -> str:
    """``name`` if it is a measure; else an error with a suggestion."""
    return one_of(name, MEASURES, "measure")


def wanted_measures(only: str | Iterable[str] | None) -> tuple[str, ...]:
    """The measures that an ``only`` argument asks for, in the usual order."""
    names = MEASURES if only is None else [only] if isinstance(only, str) else only
    asked = set(map(measure_name, names))
    return tuple(name for name in MEASURES if name in asked)


class Measures(Mapping[str, Any]):
    """Measures by name or as attributes: ``result["mtsf"]`` is ``result.mtsf``.

    The names are ``mtsf``, ``availability``, ``unavailability``, ``busy``, ``visits`` and
    ``profit``. A measure that the model leaves undefined is None, and ``notes`` says why.
    """

    def __init__(self, values: Mapping[str, Any], notes: Iterable[str] = ()) -> None:
        self._values = {name: values[name] for name in MEASURES if name in values}
        self.notes = tuple(dict.fromkeys(notes))

    def __getitem__(self, name: str) -> Any:
        return self._values[name]

    def __getattr__(self, name: str) -> Any:
        if name in MEASURES and name in self._values:
            return self._values[name]
        raise AttributeError(f"these results have no {name!r}")

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)

    def __repr__(self) -> str:
        fields = ", ".join(f"{name}={value}" for name, value in self.items())
        return f"{type(self).__name__}({fields})"

    def _repr_markdown_(self) -> str:
        known = {name: value for name, value in self.items() if value is not None}
        rows = [[MEASURE_TITLES[name], _cell(value)] for name, value in known.items()]
        return self._with_notes(markdown_table(["Measure", "Value"], rows))

    def _with_notes(self, body: str) -> str:
        return "\n\n".join([body, *map(escape, notes_to_show(self))])


def notes_to_show(found: Measures) -> list[str]:
    """A model with no profit function needs no remark under every table."""
    return [note for note in found.notes if not note.startswith("profit")]


def _cell(value: Any) -> str:
    if getattr(value, "size", 1) != 1 or getattr(value, "ndim", 0):
        ends = (
            f": {format_number(value.min())} to {format_number(value.max())}" if value.size else ""
        )
        return f"{'×'.join(map(str, value.shape))} values{ends}"
    exact = 1 < getattr(value, "denominator", 1) < 10**12
    return f"{value} = {format_number(value)}" if exact else format_number(value)
