"""Bytes to text. A code page is taken only when it is clear, since a wrong one garbles names silently."""

import codecs
import re
from contextlib import suppress

import chardet
from django.utils.translation import gettext as _

from dispatch.sheets.faults import Unreadable
from dispatch.sheets.words import quoted

CODE_PAGES = {
    "cp874": "ไทย",
    "cp1252": "Western",
    "cp1250": "Central European",
    "cp1251": "Кириллица",
    "cp1253": "Ελληνικά",
    "cp1254": "Türkçe",
    "cp1255": "עברית",
    "cp1256": "العربية",
    "cp1257": "Baltic",
    "cp1258": "Tiếng Việt",
    "cp932": "日本語",
    "cp949": "한국어",
    "cp950": "繁體中文",
    "gb18030": "简体中文",
}
# These resemble the Western page, and are met far less often.
_RARE = {"cp1257", "cp1258"}
# UTF-32 first, because its mark begins with UTF-16's.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
_FOREIGN_WORD = re.compile(rb"(?<![A-Za-z])[A-Za-z]*[\x80-\xff][A-Za-z\x80-\xff]*")
_SAMPLE_WORDS, _SAMPLE_BYTES = 500, 20_000
# No word mixes Latin letters with Greek, Cyrillic, Hebrew or Arabic ones.
_GARBLED = re.compile("[A-Za-z][\u0370-\u06ff]|[\u0370-\u06ff][A-Za-z]|\ufffd(?!$)")


def decode(content: bytes, encoding: str = "") -> tuple[str, str | None]:
    """The text, and the code page if one had to be detected."""
    marked = next((name for mark, name in _MARKS.items() if content.startswith(mark)), None)
    if known := marked or encoding or _unmarked_utf16(content):
        return _decode_as(content, known), None
    with suppress(UnicodeDecodeError):
        return content.decode(), None
    if _mostly_utf8(content):
        return _decode_as(content, "utf-8"), None
    page = _code_page(content)
    return _decode_as(content, page), page


def _decode_as(content: bytes, encoding: str) -> str:
    try:
        return content.decode(encoding.lower().replace("windows-874", "cp874"))
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        message = _("Line %(line)s is not %(encoding)s text. Retype it, or choose the file's encoding.")
        raise Unreadable(message % {"line": line, "encoding": encoding}, "encoding", line) from None
    except (LookupError, ValueError):
        message = _("%(name)s is not an encoding. Try utf-8, cp874 or cp1252.")
        raise Unreadable(message % {"name": quoted(encoding)}, "encoding") from None


def _unmarked_utf16(content: bytes) -> str | None:
    start = content[:2000]
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) <= len(start) / 20 + 4 * min(even, odd):
        return None
    return "utf-16-be" if even > odd else "utf-16-le"


def _mostly_utf8(content: bytes) -> bool:
    text = content.decode(errors="replace")
    broken = text.count("\ufffd")
    return len(text) - len(text.encode("ascii", "ignore")) - broken >= 2 * broken


def _code_page(content: bytes) -> str:
    """chardet's choice, if it scores twice as high as any code page that would read the text differently."""
    # Digits and English headers would drown the few words that tell code pages apart.
    words = list(dict.fromkeys(_FOREIGN_WORD.findall(content)))[:_SAMPLE_WORDS]
    sample = b" ".join(words)[:_SAMPLE_BYTES]
    readings: dict[str, tuple[str, float]] = {}
    for page, score in _scores(sample):
        if not _GARBLED.search(text := sample.decode(page, "replace")):
            readings.setdefault(text, (page, score))
    ranked = [*readings.values(), ("", 0.0), ("", 0.0)]
    if ranked[0][1] > 2 * ranked[1][1]:
        return ranked[0][0]
    choices = ", ".join(
        f"{quoted(text[:25])} ({page})" for text, (page, _score) in list(readings.items())[:4]
    )
    message = _("The file's encoding is not clear: %(choices)s. Choose one, or save the file as CSV UTF-8.")
    raise Unreadable(message % {"choices": choices or "?"}, "encoding")


def _scores(sample: bytes) -> list[tuple[str, float]]:
    found = chardet.detect_all(sample, include_encodings=list(CODE_PAGES), ignore_threshold=True)
    scores = {codecs.lookup(each["encoding"]).name: each["confidence"] for each in found if each["encoding"]}
    weighted = [(page, score / 2 if page in _RARE else score) for page, score in scores.items()]
    return sorted(weighted, key=lambda pair: -pair[1])
