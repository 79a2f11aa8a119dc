"""Read text files in the encodings that people save them in."""

import codecs
import re
import unicodedata
from collections.abc import Iterator
from pathlib import Path

from inritsu.errors import InputError
from inritsu.storage.documents import document_text

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",  # must come before UTF-16, whose mark is a prefix of this one
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
_KANA = re.compile("[ぁ-んァ-ン]")
_COMMON_KANJI = re.compile(
    "[日一人年大十二本中長出三時行見月分後前生五間上東四今金九入学高円子外八六下来気小七山話女北午百書先名川千水半男西電"
    "校語土木聞食車何南万毎白天母火右読友左休父雨会同事自社発者地業方新場員立開手力問代明動京目通言理体田主題意不作用度"
    "強公持野以思家世多正安院心界教文元重近考画海売知道集別物使品計死特私始朝運終台広住無真有口少町料工建空急止送切転研"
    "足究楽起着店病質待試族銀早映親験英医仕去味写字答夜音注帰古歌買悪図週室歩風紙黒花春赤青色走秋夏習駅洋旅服夕飲肉降好]"
)
_SPANISH = re.compile("[\t-~áéíóúüñçàèïÁÉÍÓÚÜÑ¿¡«»ºª°€“”‘’–—…\xa0]*")


def read_text(path: Path) -> str:
    """Decode UTF-8, or what a byte-order mark declares, or the one older encoding that gives Japanese or Spanish."""
    raw = path.read_bytes()
    if (document := document_text(path, raw)) is not None:
        return document
    encoding = next((name for mark, name in _MARKS.items() if raw.startswith(mark)), "utf-8")
    if raw.isascii() and b"\x1b$B" in raw:
        encoding = "iso2022_jp"
    try:
        text = raw.decode(encoding)
    except UnicodeDecodeError as error:
        legacy = [text for name in ("cp932", "euc_jp") if _KANA.search(text := _decode_or_empty(raw, name))]
        if legacy and _common_kanji(_decode_or_empty(raw, "gbk")) >= max(1, _common_kanji(legacy[-1])):
            legacy = []  # Chinese Windows puts kana where EUC-JP does, but other kanji
        if not legacy and _SPANISH.fullmatch(text := raw.decode("cp1252", errors="replace")):
            legacy = [text]
        if encoding != "utf-8" or len(legacy) != 1:
            line = raw.count(b"\n", 0, error.start) + 1
            raise InputError(f"{path}:{line}: not {encoding} text; save the file as UTF-8") from None
        text = legacy[0]
    if "\0" in text:
        raise InputError(f"{path}: not text, or UTF-16 without a byte-order mark; save the file as UTF-8")
    return text


def _common_kanji(text: str) -> int:
    return len(_COMMON_KANJI.findall(text)) if _KANA.search(text) else 0


def _decode_or_empty(raw: bytes, encoding: str) -> str:
    try:
        return raw.decode(encoding)
    except UnicodeDecodeError:
        return ""


def compose_japanese(text: str) -> str:
    """Join voicing marks to their kana, which macOS leaves apart. Other marks may be part of a phone, and stay."""
    return re.sub("[ぁ-ヾ][\u3099\u309a]", lambda pair: unicodedata.normalize("NFC", pair[0]), text)


def read_lines(path: Path, composed: bool = True, keep_tabs: bool = False) -> Iterator[tuple[str, str]]:
    """Yield the place and text of each non-blank line, trimmed and composed (NFC): ("list.txt:12", line).

    `keep_tabs` spares the tabs at a line's ends, which stand for empty cells.
    """
    text = unicodedata.normalize("NFC", read_text(path)) if composed else read_text(path)
    for number, line in enumerate(re.split(r"\r\n|\r|\n", text), 1):
        if trimmed := line.strip().strip("\ufeff\x1a"):
            yield f"{path}:{number}", line.strip(" \xa0\u3000\ufeff\x1a") if keep_tabs else trimmed
