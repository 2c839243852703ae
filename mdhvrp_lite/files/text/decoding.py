"""From bytes to text. A file does not name its code page, so any but Unicode is guessed."""

import codecs
import re
import unicodedata
from collections.abc import Callable, Iterable
from itertools import pairwise

from ...model import InputError
from ...model.errors import warn
from .spellings import KNOWN_HEADERS

# UTF-32 comes first, because its mark begins with that of UTF-16.
_MARKS = {
    (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE): "utf-32",
    (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE): "utf-16",
    (codecs.BOM_UTF8,): "utf-8",
}
WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")

# charset-normalizer needs sentences to tell these apart, and a table has only names.
# What does tell them apart is that names keep to the letters of one language.
_WESTERN = ("àâæçéèêëîïôœùûüÿ", "äöüßé", "áéíóúñü", "áâãàçéêíóôõú", "àèéìòù", "åæøäöé")
_ALPHABETS = {
    "Windows-1252": _WESTERN,
    "Windows-1250": ("ąćęłńóśźż", "áčďéěíňóřšťúůýžäľĺôŕ", "áéíóöőúüű", "čćđšž", "ăâîşţ"),
    "Windows-1254": ("âçğ\N{LATIN SMALL LETTER DOTLESS I}İîöşüû",),
    "Windows-1257": ("āčēģīķļņšūž", "ąčęėįšųūž"),
    "Mac-Roman": ("".join(_WESTERN),),
    "CP850": ("".join(_WESTERN),),
    "GBK": ("àáèéêìíòóùúü",),
}
_SIGNS = "€£°²³ºª«»“”…\xa0\u2018\u2019\u2013\u2014"
_OTHER_SCRIPTS = {
    "gb18030": "GBK", "cp932": "CP932", "cp949": "CP949", "cp950": "Big5", "euc_jp": "EUC-JP",
    "cp1251": "Windows-1251", "koi8_r": "KOI8-R", "cp866": "CP866", "cp1253": "Windows-1253",
    "cp1255": "Windows-1255", "cp1256": "Windows-1256", "cp874": "CP874",
}  # fmt: skip
_CODECS = {name: codec for codec, name in _OTHER_SCRIPTS.items()}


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
        text = data.decode(_CODECS.get(page or "", page or "utf-8"))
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
    return _likeliest_page(b"\n".join(legacy)) if legacy else None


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


def _likeliest_page(data: bytes) -> str | None:
    """The likeliest code page of `data`; None if it fits none."""
    # No code page here uses a digit, a space or a comma as the second half of a character.
    words = [word for word in dict.fromkeys(re.findall(rb"[@-\xff]+", data)) if not word.isascii()]
    sample = b" ".join(word[:200] for word in words[:2000])
    if not sample:
        return None
    chinese = _read(sample, "gb18030")
    if any(word in chinese for word in KNOWN_HEADERS if not word.isascii()):
        return "GBK"
    for page, alphabets in _ALPHABETS.items():
        if _fits_an_alphabet(_read(sample, page), alphabets):
            return page
    western = _read(sample, "Windows-1252")
    if western and _mostly_plain(western):
        return "Windows-1252"
    last_resort = "GBK" if _read(sample, "gb2312") else "Windows-1252" if western else None
    return _other_script(sample) or last_resort


def _read(sample: bytes, page: str) -> str:
    try:
        return sample.decode(page)
    except UnicodeDecodeError:
        return ""


def _fits_an_alphabet(text: str, alphabets: tuple[str, ...]) -> bool:
    if not text or re.search(r"[^\0-\x7f]{5}", text):
        return False
    if any(a.islower() and b.isupper() and not b.isascii() for a, b in pairwise(text)):
        return False
    if not re.search("[A-Za-z]", text) and re.search(r"\S\S", text):
        return False
    letters = {char for char in text if not char.isascii() and char not in _SIGNS}
    return any(letters <= {*alphabet, *alphabet.upper()} for alphabet in alphabets)


def _mostly_plain(text: str) -> bool:
    """Accents come singly among plain letters; other scripts come in runs."""
    plain, others = re.findall("[A-Za-z]", text), re.findall(r"[^\0-\x7f]", text)
    return len(plain) > 2 * len(others) and not re.search(r"[^\0-\x7f]{4}", text)


def _other_script(sample: bytes) -> str | None:
    from charset_normalizer import from_bytes

    pages = [page for page in _OTHER_SCRIPTS if _is_everyday(_read(sample, page), page)]
    if len(sample) <= 4 and _read(sample, "gb2312"):  # too little to go on, but everyday Chinese
        return "GBK"
    # Short texts are judged by other rules, which suit a list of names less well.
    best = from_bytes((sample + b" ") * (1 + 200 // len(sample)), cp_isolation=pages).best()
    return _OTHER_SCRIPTS.get(best.encoding) if pages and best else None


def _is_everyday(text: str, page: str) -> bool:
    """Korean and Japanese pages accept nearly any bytes, but then give rare characters."""
    foreign = [char for char in text if not char.isascii()]
    if page == "cp949":
        usual = [char for char in foreign if "HANGUL" in unicodedata.name(char, "")]
        return bool(foreign) and len(usual) > 0.95 * len(foreign)
    narrow = [char for char in foreign if "HALFWIDTH" in unicodedata.name(char, "")]
    return len(narrow) < len(foreign) / 3
