"""How unlikely it is that a hypothesis gives printed digits by chance, in bits."""

import numpy as np

from rpgt_core.audit.verdicts import Digits

MARGIN = 8  # bits: one chance in 256
_WINDOW = 1.5  # units of the last digit that pass as rounded or truncated
_COUNTED = 200  # cells; more add nothing that is needed


def evidence(
    digits: Digits, expected: np.ndarray, hits: np.ndarray, tried: int, share: bool
) -> float:
    """The bits for regenerating ``hits`` of ``tried`` cells that the ``expected`` values miss.

    A cell might have been anywhere as far from its expected value as it is, so it earns the
    logarithm of that room over the width of its last digit. It earns less if its number, or its
    error, is near that of a cell already counted. Since any cells might have been the hits,
    the first j of h hits among n cells are charged C(n,j)/C(h,j), and the best j is taken.
    """
    printed, unit = digits.printed[hits][:_COUNTED], digits.unit[hits][:_COUNTED]
    errors = printed - expected[hits][:_COUNTED]
    room = np.fmin(abs(errors), np.minimum(abs(printed), abs(1 - printed) if share else np.inf))
    earlier = np.tri(len(printed), k=-1, dtype=bool)
    with np.errstate(invalid="ignore"):
        for numbers in (printed, errors):
            apart = np.where(earlier, abs(numbers[:, None] - numbers), np.inf)
            room = np.fmin(room, apart.min(axis=1, initial=np.inf))
    bits = np.log2(np.maximum(1, 2 * room / (_WINDOW * unit)))
    counted = np.arange(len(bits))
    choice = np.log2((tried - counted) / (hits.sum() - counted))
    return float(np.cumsum(bits - choice).max(initial=0))
