"""Turns a text file's bytes into text."""

import codecs
import re
import string

from rosterx._base.errors import InputError
from rosterx._reading.faults import quoted
from rosterx._reading.options import Reading

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_CODE_PAGES = [f"cp{number}" for number in (1251, 1253, 1255, 1256, 932, 949, 950)] + ["gb18030"]
_SAMPLE_BYTES = 1_000_000
_FOREIGN_WORD = re.compile(rb"[A-Za-z]*[\x80-\xff][A-Za-z\x80-\xff]*")
# Thai as it can be spelled: vowels before, and vowels and tone marks after, a consonant.
_THAI_WORD = re.compile("(?:[เ-ไ]?[ก-ฮ][ัิ-ู็]?[่-์]?ํ?[าำ]?ะ?ๅ?|[๐-๙฿ๆฯ\xa0–—‘’“”…])+")  # noqa: RUF001
_RARE_THAI = re.compile("[ฃฅฦฌฎฬ]")
_CYRILLIC_NAME = re.compile(rb"[\xc0-\xdf][\xe0-\xff\xb8]*")
_ENOUGH_TO_DETECT = 200


def decode(content: bytes, name: str, reading: Reading) -> str:
    """Unicode shows itself. Anything else is in the encoding that the user gave, or in the likeliest."""
    encoding = next((encoding for mark, encoding in _MARKS if content.startswith(mark)), None)
    encoding = encoding or _unmarked_utf16(content[:2000])
    if not encoding:
        try:
            return content.decode()
        except UnicodeDecodeError as error:
            encoding = reading.encoding or _guess(content, error.start, name, reading)
    try:
        return content.decode(encoding)
    except UnicodeDecodeError as error:
        raise _undecodable(content, error.start, name, encoding.removesuffix("-sig")) from None


def _unmarked_utf16(head: bytes) -> str | None:
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 8 and min(even, odd) < max(even, odd) / 8:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _guess(content: bytes, first_bad: int, name: str, reading: Reading) -> str:
    if b"\0\0" in content[:2000] or content.startswith((b"%PDF", b"\x1f\x8b")):
        raise InputError(f"{name} is not a table. Give a CSV, TSV, xlsx, xls or ods file.")
    begin = max(0, first_bad - _SAMPLE_BYTES // 2)
    words = list(dict.fromkeys(_FOREIGN_WORD.findall(content, begin, begin + _SAMPLE_BYTES)))[:2000]
    encoding = _likeliest(words)
    if encoding is None:
        raise _undecodable(content, first_bad, name, "UTF-8, and its code page cannot be told")
    example = quoted(max(words[:20], key=len).decode(encoding, "replace"))
    reading.notes.append(
        f"{name} is not Unicode and was read as {encoding}, giving {example}. "
        "If that is wrong, give --encoding."
    )
    return encoding


def _likeliest(words: list[bytes]) -> str | None:
    """General detectors need sentences, and a crew list has a few names. So spelling is tried first."""
    if _spell_thai(words):
        return "cp874"
    if sum(_is_utf8(word) for word in words) >= len(words) / 2:
        return None
    letters = b"".join(words)
    if sum(byte < 0x80 for byte in letters) >= len(letters) / 2 or max(map(len, words)) == 1:
        return "cp1252"
    if sum(bool(_CYRILLIC_NAME.fullmatch(word)) for word in words) >= 0.8 * len(words):
        return "cp1251"
    if len(letters) < _ENOUGH_TO_DETECT:
        return None
    from charset_normalizer import from_bytes

    best = from_bytes(b" ".join(words), cp_isolation=_CODE_PAGES).best()
    return best.encoding if best else None


def _spell_thai(words: list[bytes]) -> bool:
    decoded = [word.decode("cp874", "replace").lstrip(string.ascii_letters) for word in words]
    spelled = "".join(word for word in decoded if _THAI_WORD.fullmatch(word))
    if len(spelled) < max(2, 0.8 * sum(map(len, decoded))):
        return False
    # Chinese and Korean take two bytes a letter, and often come out as a run of Thai consonants.
    vowels = sum(char > "ฯ" for char in spelled)
    return any(len(word) % 2 for word in decoded) or (
        vowels >= len(spelled) / 6 and not _RARE_THAI.search(spelled)
    )


def _is_utf8(word: bytes) -> bool:
    return "\ufffd" not in word.decode(errors="replace")


def _undecodable(content: bytes, place: int, name: str, encoding: str) -> InputError:
    line = content.count(b"\n", 0, place) + 1
    return InputError(
        f"{name}, line {line}: the text is not valid {encoding}. Save the file as UTF-8, "
        "or name its encoding with --encoding (cp874 for Thai, cp1252 for Western European)."
    )
