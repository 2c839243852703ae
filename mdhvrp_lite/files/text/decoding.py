"""From bytes to text, in whichever encoding the file was saved."""

import codecs
import re
from collections.abc import Callable, Iterable

from ...model import InputError
from ...model.errors import warn
from .code_pages import codec_of, likeliest_page

# UTF-32 comes first, because its mark begins with that of UTF-16.
_MARKS = {
    (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE): "utf-32",
    (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE): "utf-16",
    (codecs.BOM_UTF8,): "utf-8",
}
WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


def decode(
    data: bytes,
    source: str,
    encoding: str | None = None,
    guess: str | None = None,
    warn: Callable[[str], None] = warn,
) -> str:
    """The text of `data`: as Unicode if it is marked so, or else in `encoding` if one is given.

    Failing both, and UTF-8 too, it is read in the code page `guess`, with a warning.
    """
    if data.startswith(WORKBOOK_MARKS):
        raise InputError(f"{source} is a workbook or an archive, where text is needed")
    known = _unicode_form(data) or encoding
    page = known or guess or guess_code_page([data])
    try:
        text = data.decode(codec_of(page or "utf-8"))
    except LookupError:
        raise InputError(f"there is no encoding {page!r}; try utf-8, cp1252 or gbk") from None
    except UnicodeError as error:
        row = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        fault = f"is not valid {known}" if known else "is in an unknown encoding"
        raise InputError(f"{source}, row {row}: the text {fault}; save it as UTF-8") from None
    if "\0" in text:
        raise InputError(f"{source} is not a text file")
    if not known:
        warn(_report_of_guess(data, text, source, page))
    # Old Windows programs end a file with Ctrl-Z.
    return re.sub(r"\r+\n?", "\n", text).replace("\ufeff", "").rstrip("\x1a")


def guess_code_page(files: Iterable[bytes]) -> str | None:
    """One guess for all the files of a problem, so that a name reads the same in each."""
    legacy = [_sample(data) for data in files if not _unicode_form(data)]
    return likeliest_page(b"\n".join(legacy)) if legacy else None


def _sample(data: bytes) -> bytes:
    """Some whole lines, from the first that is not plain ASCII."""
    found = re.search(rb"[\x80-\xff]", data)
    start = data.rfind(b"\n", 0, found.start() if found else 0) + 1
    sample = data[start : start + 200_000]
    return sample[: sample.rfind(b"\n")] if len(sample) == 200_000 else sample


def _unicode_form(data: bytes) -> str | None:
    for marks, encoding in _MARKS.items():
        if data.startswith(marks):
            return encoding
    if data.count(0) > len(data) / 5:  # in UTF-16, one byte of every digit is zero
        return "utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        return None
    return "utf-8"


def _report_of_guess(data: bytes, text: str, source: str, page: str | None) -> str:
    in_utf8 = data[:5_000_000].decode("utf-8", "ignore")
    if re.search(r"[A-Za-z][À-ÿ]|[À-ÿ][a-z]|[\u0400-\u9fff]{4}", in_utf8):
        raise InputError(f"{source} mixes two encodings: check the names, and save it as UTF-8")
    example = re.search(r"\w{0,20}[^\0-\x7f]\w{0,20}", text)
    return (
        f"{source} was read as {page}; if {example[0] if example else 'a name'!r} looks wrong, "
        "save the file as UTF-8 or name its encoding"
    )
