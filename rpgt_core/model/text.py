"""Read a user's file as text."""

import codecs
from pathlib import Path

from rpgt_core.model import limits
from rpgt_core.model.errors import InputError, suggest


def read_bytes(path: Path) -> bytes:
    """A file's content, up to the size limit."""
    try:
        with path.open("rb") as file:
            data = file.read(limits.FILE_BYTES + 1)
    except FileNotFoundError:
        beside = sorted(p.name for p in path.parent.glob(f"*{path.suffix}")) if path.suffix else []
        hint = f" {suggest(path.name, beside)}" if beside else ""
        raise InputError(f"there is no such file.{hint}", str(path)) from None
    except OSError as error:
        raise InputError(f"cannot read it: {error.strerror}", str(path)) from None
    if len(data) > limits.FILE_BYTES:
        raise InputError(f"the file is over the limit of {limits.FILE_BYTES:,} bytes", str(path))
    return data


def read_text(path: Path) -> str:
    """A file's text, with line ends made ``\\n``."""
    data = read_bytes(path)
    wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        text = data.decode("utf-16" if wide else "utf-8-sig")
    except UnicodeDecodeError:
        raise InputError("it is not UTF-8; save it as UTF-8", str(path)) from None
    return text.replace("\r\n", "\n").replace("\r", "\n")
