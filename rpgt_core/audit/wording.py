"""Pieces of the sentences in a finding's note."""

from collections.abc import Iterable
from typing import Any

from rpgt_core.model.markup import format_number


def sentences(*parts: str) -> str:
    """The parts that are not empty, as one paragraph."""
    return " ".join(" ".join(parts).split())


def joined(words: Iterable[str]) -> str:
    """Words as a list in prose.

    >>> joined(["λ1", "λ2", "w"])
    'λ1, λ2 and w'
    """
    *first, last = words
    return f"{', '.join(first)} and {last}" if first else last


def apart(one: Any, other: Any) -> tuple[str, str]:
    """Two numbers with enough digits to tell them apart.

    >>> apart(0.5000001, 0.5000002)
    ('0.5000001', '0.5000002')
    """
    for digits in range(4, 17):
        pair = format_number(one, digits), format_number(other, digits)
        if pair[0] != pair[1]:
            break
    return pair
