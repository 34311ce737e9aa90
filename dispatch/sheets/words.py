"""Text as it is stored, and as it is compared."""

import re
import unicodedata
from typing import Any

_INVISIBLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\u200b\ufeff]")
_LINE_BREAK = re.compile(r"[\r\n\t]\s*")
_ACCENTS = re.compile("[\u0300-\u036f]")
_LONGEST_QUOTE = 60


def tidy(text: str) -> str:
    text = _INVISIBLE.sub("", text).replace("\xa0", " ").replace("\r\n", "\n")
    return unicodedata.normalize("NFC", text).strip()


def text_of(cell: Any) -> str:
    """A cell on one line. A workbook's 101.0 is the code "101"."""
    if isinstance(cell, float) and cell.is_integer():
        cell = int(cell)
    return _LINE_BREAK.sub(" ", str(cell))


def loose(text: str) -> str:
    """A name or code without case, accents, extra spaces, or the leading zeros that Excel drops."""
    plain = " ".join(_ACCENTS.sub("", unicodedata.normalize("NFKD", text)).casefold().split())
    return plain.lstrip("0") or "0" if plain.isdecimal() else plain


def squashed(text: str) -> str:
    """A header or keyword with only its letters and digits. Thai vowels and tones are marks, and stay."""
    return "".join(char for char in loose(text) if unicodedata.category(char)[0] in "LMN")


def vocabulary(words: str) -> frozenset[str]:
    return frozenset(squashed(word) for word in words.split(",") if word.strip())


def western_digits(text: str) -> str:
    """Thai and full-width digits as 0-9, and the typographic minus as a plain one."""
    if text.isascii():
        return text
    plain = unicodedata.normalize("NFKC", text).replace("\u2212", "-")
    return "".join(str(unicodedata.decimal(char, char)) for char in plain)


def quoted(cell: Any) -> str:
    text = text_of(cell)
    return f"“{text[:_LONGEST_QUOTE]}…”" if len(text) > _LONGEST_QUOTE else f"“{text}”"
