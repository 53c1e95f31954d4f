"""Many scenarios of one model at once."""

from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import Any

from rpgt_core.model.diagram import Model
from rpgt_core.model.markup import MEASURES, csv_text, escape, format_number, markdown_table
from rpgt_core.model.rates import read_scenarios
from rpgt_core.solve.numeric import measures
from rpgt_core.solve.results import Measures


class Scenarios(dict[str, Measures]):
    """The measures of each scenario, by its name."""

    def to_csv(self) -> str:
        """The results as the text of a CSV file, a scenario to a row."""
        return csv_text(["scenario", *MEASURES], [[name, *m.values()] for name, m in self.items()])

    def _repr_markdown_(self) -> str:
        shown = [key for key in MEASURES if any(m[key] is not None for m in self.values())]
        rows = [[escape(name), *(format_number(m[k]) for k in shown)] for name, m in self.items()]
        titles = [key.upper() if key == "mtsf" else key.capitalize() for key in shown]
        return markdown_table(["Scenario", *titles], rows)


def scenarios(
    model: Model, table: str | PathLike[str] | Mapping[str, Mapping[str, Any]]
) -> Scenarios:
    """Solve a model under each of several sets of parameter values.

    Args:
        model: The system. A parameter that a scenario leaves out keeps its default.
        table: The values by scenario name, or a CSV, TSV, xlsx, YAML or JSON file of them.
    """
    named = table if isinstance(table, Mapping) else read_scenarios(Path(table), model)
    return Scenarios({name: measures(model, values) for name, values in named.items()})
