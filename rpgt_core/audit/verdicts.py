"""Whether a value gives the printed digits, and the verdict on a cell."""

import math
from decimal import Decimal
from fractions import Fraction

import numpy as np

from rpgt_core.audit.printed import SHARES, PrintedTable

CLOSE = Fraction(1, 10_000)


def last_place(number: Decimal) -> Fraction:
    """What one unit of the last printed digit is worth."""
    return Fraction(10) ** int(number.as_tuple().exponent)


def verdict(measure: str, printed: Decimal, value: Fraction | float) -> str:
    """The verdict on a printed number, in exact arithmetic.

    >>> [verdict("mtsf", Decimal(text), Fraction(2, 3)) for text in ["0.67", "0.66", "0.670"]]
    ['reproduced', 'reproduced', 'differs']
    """
    number, share = Fraction(printed), measure in SHARES
    if measure != "profit" and number < 0 or share and number > 1:
        return "impossible"
    if isinstance(value, float) and not math.isfinite(value):
        return "differs"
    exact = Fraction(value)
    beyond = (exact - number) * (-1 if (number or exact) < 0 else 1) / last_place(printed)
    if -Fraction(1, 2) <= beyond < 1:  # rounded up, rounded down, or truncated
        return "reproduced"
    size = min(exact, 1 - exact) if share else abs(exact)
    return "close" if abs(number - exact) <= CLOSE * size else "differs"


class Digits:
    """A table's printed numbers as arrays, to test many values at once. NaN marks a gap."""

    def __init__(self, table: PrintedTable) -> None:
        numbers = [cell.number for cell in table.cells]
        self.printed = np.array([np.nan if n is None else float(n) for n in numbers])
        self.unit = np.array([1 if n is None else float(last_place(n)) for n in numbers])
        self.readable = np.isfinite(self.printed)
        self.blur = 1e-13 * abs(self.printed) / self.unit  # what floats may lose, in units

    def beyond(self, values: np.ndarray) -> np.ndarray:
        """How far values lie past the printed numbers, away from 0, in units of the last digit."""
        with np.errstate(all="ignore"):
            sign = np.sign(np.where(self.printed == 0, values, self.printed))
            return (values - self.printed) * sign / self.unit

    def given_by(self, values: np.ndarray) -> np.ndarray:
        """Where values give the printed digits, rounded or truncated."""
        beyond = self.beyond(values)
        top = np.where(self.blur < 0.01, 1 - self.blur, 1 + self.blur)
        return (beyond >= -0.5 - self.blur) & (beyond < top)

    def in_doubt(self, values: np.ndarray) -> np.ndarray:
        """Where floats are too coarse to tell."""
        beyond = self.beyond(values)
        return np.minimum(abs(beyond + 0.5), abs(beyond - 1)) <= 1e3 * self.blur + 1e-9
