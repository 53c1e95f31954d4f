"""What the YAML files of a paper folder have in common."""

from collections.abc import Collection
from pathlib import Path
from typing import Any

from rpgt_core.model.document import as_fields, as_mapping, as_text, read_document
from rpgt_core.model.errors import InputError, place_of, quote

FORMAT = 1


def read_part(path: Path, keys: Collection[str]) -> dict[str, Any]:
    """The fields of one of a folder's files; none if the folder lacks it."""
    if not path.exists():
        for other in (path.with_suffix(".yml"), path.with_suffix(".yaml.txt")):
            if other.exists():
                raise InputError(f"rename it to {path.name}, or it would be left out", str(other))
        return {}
    tree = as_mapping(read_document(path), path.name)
    if (version := as_text(tree.get("format") or str(FORMAT), "'format'")) != str(FORMAT):
        message = f"this release reads format {FORMAT}, not {quote(version)}; upgrade rpgt-core"
        raise InputError(message, place_of(version))
    return as_fields(tree, path.name, [], ["format", *keys])
