"""A paper's models: ``model.yaml``, and the variants that ``paper.yaml`` names."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from rpgt_core.model.diagram import Model
from rpgt_core.model.document import as_fields, as_mapping, as_settings, as_text
from rpgt_core.model.errors import InputError, place_of, quote
from rpgt_core.model.expressions import Expression, expression
from rpgt_core.model.file import load_model
from rpgt_core.model.names import canonical
from rpgt_core.model.parts import one_of

MAIN = "main"


@dataclass(frozen=True)
class Variant:
    """A model, with what has replaced the parameters of the file that it comes from."""

    name: str
    model: Model
    replaced: Mapping[str, Expression]
    note: str = ""


def known(node: Any, choices: Collection[str], what: str) -> str:
    """The choice that ``node`` names: as typed if there is one, or else in another letter case."""
    word = as_text(node, f"the {what}")
    return str(word) if word in choices else one_of(word, choices, what)


def read_variants(node: Any, folder: Path) -> dict[str, Variant]:
    """The main model, then each entry of ``models``; one may build on those before it."""
    variants = {MAIN: Variant(MAIN, load_model(folder / "model.yaml"), {})}
    for name, entry in as_mapping(node, "'models'").items():
        if name == MAIN:
            raise InputError(f"{MAIN!r} is model.yaml; choose another name", place_of(name))
        keys = ["file", "like", "law", "shape", "substitute", "parameters", "note"]
        fields = as_fields(entry, f"model {quote(name)}", [], keys, place_of(name))
        variants[str(name)] = _variant(name, fields, variants, folder)
    return variants


def _variant(
    name: str, fields: dict[str, Any], earlier: Mapping[str, Variant], folder: Path
) -> Variant:
    if {"file", "like"} <= fields.keys():
        raise InputError("give 'file' or 'like', not both", place_of(name))
    if "shape" in fields and "law" not in fields:
        raise InputError("'shape' goes with 'law'", place_of(name))
    start = earlier[known(fields.get("like", MAIN), earlier, "model")]
    if "file" in fields:
        start = Variant(name, load_model(folder / as_text(fields["file"], "'file'")), {})
    new = {key: expression(text) for key, text in as_settings(fields, "substitute").items()}
    model = start.model.substitute(new) if new else start.model
    if "law" in fields:
        shape = as_text(fields["shape"], "'shape'") if "shape" in fields else None
        model = model.with_law(as_text(fields["law"], "'law'"), shape)
    if "parameters" in fields:
        model = model.with_parameters(as_settings(fields, "parameters"))
    new = {canonical(key): value for key, value in new.items()}
    replaced = new | {key: value.substitute(new) for key, value in start.replaced.items()}
    return Variant(str(name), model, replaced, str(as_text(fields.get("note", ""), "'note'")))
