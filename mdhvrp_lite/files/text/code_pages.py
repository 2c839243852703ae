"""Which code page a file is in, where it is not Unicode. Files do not say, so this is a guess."""

import re
import unicodedata
from itertools import pairwise

from .spellings import KNOWN_HEADERS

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


def codec_of(page: str) -> str:
    """Python's name for the fullest form of a code page."""
    return _CODECS.get(page, page)


def likeliest_page(data: bytes) -> str | None:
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
