"""Decide which columns of a table of transcripts hold the recording, the text and the speaker."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from typing import NamedTuple

from inritsu.errors import InputError
from inritsu.sequences import similarity
from inritsu.text.ja.kana import katakana

Known = Callable[[str], bool]  # tells whether a name belongs to a recording

_FILE = (
    r"(audio|wave?|sound|voice|clip|recording)?(file)?(name|path)|(audio|wave?|sound|voice|clip|recording)?file"
    r"|audio|wav|clip|recording|(音声|録音|ボイス|wav)?(ファイル(名|パス|ネーム)?|パス)|音声名?|archivo|ruta"
)
_ID = r"(utt(erance)?|file|audio|wav|clip|sentence|line|voice|音声|発話|ボイス)?(id|番号)|utt(erance)?(name)?|key|no"
_TEXT = (
    r"text|transcript(ion)?s?|sentences?|script|prompt|テキスト|本?文章?|台本|書き?起こし|文字起こし|texto|frase"
    r"|セリフ|せりふ|台詞|原稿|(発話|セリフ|台詞)(内容|文|テキスト)|読み上げ(文|テキスト)|transcripci[oó]n"
)
_LIKE_TEXT = (
    r"(raw|original|normali[sz]ed|norm|clean(ed)?|ja|jp|japanese)(text|transcript(ion)?|sentence)"
    r"|(text|transcript(ion)?|sentence)(raw|original|normali[sz]ed|ja|jp)|lines?|dialog(ue)?|caption|content|内容|発話"
)
_SPEAKER = (
    r"(speaker|spkr?|client|character|chara|actor|narrator|talker|reader)(id|name)?|sid|hablante|locutor"
    r"|(発?話者|話し手|発言者|スピーカー|キャラ(クター)?|声優|演者|読み手|ナレーター)(名|id|番号)?|役名?"
)
_LIKE_SPEAKER = r"name|voice|名前|氏名"
_JAPANESE = re.compile("[ぁ-ヶ一-鿿ｦ-ﾟ]")
_NUMBER = re.compile(r"[-+]?\d+([.,:]\d+)*")
_LANGUAGE = re.compile("(?i)ja|jp|jpn|ja[-_]jp|japanese|en|zh|ko|es")
_SENTENCE_END = re.compile(r"[。．！？!?…」』.।؟۔]$")
_LONGEST_NAME = 12  # characters in a speaker's name that does not repeat
_SAMPLE = 200  # rows that the slow comparisons look at


class Columns(NamedTuple):
    name: int
    text: int
    speaker: int | None = None
    note: str = ""  # a choice that the user should check
    language: int | None = None


def _headed(header: Sequence[str], *patterns: str) -> list[int]:
    """Return the columns whose heading matches one of the patterns, in the order of the patterns."""
    plain = [re.sub(r"\(.*\)|[\s_.#*-]", "", unicodedata.normalize("NFKC", cell)).lower() for cell in header]
    found = [i for pattern in patterns for i, cell in enumerate(plain) if re.fullmatch(pattern, cell)]
    return list(dict.fromkeys(found))


def is_header(row: Sequence[str], known: Known | None) -> bool:
    headings = _headed(row, _FILE, _ID, _TEXT, _LIKE_TEXT, _SPEAKER, _LIKE_SPEAKER)
    if len(headings) > 1 and _headed(row, _FILE, _ID) and _headed(row, _TEXT):
        return True
    if len(row) < 2 or known is None:
        return len(headings) > 1
    return not any(map(known, row)) and (len(headings) > 1 or bool(_headed(row, _FILE, _ID, _TEXT)))


def script_columns(header: Sequence[str]) -> tuple[int, int] | None:
    """Return the columns of the speaker and the text, or None unless the table has both and has no ids."""
    speakers, texts = _headed(header, _SPEAKER, _LIKE_SPEAKER), _headed(header, _TEXT, _LIKE_TEXT)
    return (speakers[0], texts[0]) if speakers and texts and not _headed(header, _FILE, _ID) else None


def name_column(rows: Sequence[Sequence[str]], among: Sequence[int], known: Known | None) -> int:
    """Return the column in `among` that names the most recordings. The first one wins a tie."""
    if known is None or len(among) == 1:
        return among[0]
    return max(among, key=lambda i: len({row[i] for row in rows if i < len(row) and known(row[i])}))


def by_header(place: str, header: Sequence[str], rows: Sequence[Sequence[str]], known: Known | None) -> Columns:
    texts, speakers = _headed(header, _TEXT) or _headed(header, _LIKE_TEXT), _headed(header, _SPEAKER)
    others = [i for i in range(len(header)) if i not in (*texts, *speakers)]
    headed = _headed(header, _FILE, _ID) if known else sorted(_headed(header, _FILE, _ID))
    if not others:
        raise InputError(f'{place}: no column names the recordings; add one with the heading "file"')
    name = name_column(rows, [*headed, *others], known)
    speakers = [i for i in [*speakers, *_headed(header, _LIKE_SPEAKER)] if i != name]
    note = ""
    if not texts:
        texts = [i for i in others if i not in (name, *speakers) and not _is_numeric([row[i] for row in rows])]
        if len(texts) != 1 or 2 * sum(bool(row[texts[0]]) for row in rows) < len(rows):
            raise InputError(
                f"{place}: cannot tell which of the columns {', '.join(filter(None, header))} holds the transcript;"
                ' give that column the heading "text"'
            )
        note = f'{place}: the column "{header[texts[0]]}" is taken for the transcript, as no other column can be'
    if len(texts) > 1:
        note = (
            f'{place}: the transcripts are taken from the column "{header[texts[0]]}".'
            f' To use "{header[texts[1]]}" instead, make it the only one with a heading like "text"'
        )
    return Columns(name, texts[0], speakers[0] if speakers else None, note)


def by_content(place: str, rows: Sequence[Sequence[str]], name: int, delimiter: str) -> Columns:
    """Identify the columns of a table with no header by their content. Raise an error if that is ambiguous."""
    cells = {i: [row[i] for row in rows] for i in range(len(rows[0])) if i != name}
    cells = {i: column for i, column in cells.items() if any(column)} or {name + 1: []}
    if len(cells) == 1:
        return Columns(name, next(iter(cells)))
    if (
        delimiter == "|"
        and name == 0
        and len(rows[0]) > 3
        and all(re.fullmatch("[A-Z]{2}", c) for c in cells.get(2, "-"))
    ):
        return Columns(0, 3, 1, language=2)  # Style-Bert-VITS2
    cells = {i: column for i, column in cells.items() if not all(map(_LANGUAGE.fullmatch, column))} or cells
    words = {i: column for i, column in cells.items() if not _is_numeric(column)} or cells
    sure = delimiter in "|\t"  # a comma may just be part of the text
    labels = [i for i in cells if _is_label(cells[i], [words[j] for j in words if j != i], sure)]
    texts = [i for i in words if i not in labels] or list(words)
    texts = [i for i in texts if any(map(_JAPANESE.search, cells[i]))] or texts  # not a romanisation or a translation
    if not all(_same_speech(cells[texts[0]], cells[i]) for i in texts[1:]):
        shown = " or ".join(f'"{next(filter(None, cells[i]))[:30]}"' for i in texts[:3])
        header = delimiter.join(["file", "speaker", "text"]).replace("\t", "<tab>")
        whole = "" if sure else f", or file{delimiter}text if it is all one transcript"
        raise InputError(
            f"{place}: the layout is ambiguous: the transcript could be {shown}."
            f" Add a first line that names the columns in their order, such as {header}{whole}"
        )
    text = texts[-1] if delimiter == "|" else texts[0]  # LJSpeech ends with the text as spoken
    speakers = [i for i in labels if i != text]
    note = f"{place}: with no header, column {text + 1} is taken for the transcript"
    note += f" and column {speakers[0] + 1} for the speaker" if speakers else ""
    return Columns(name, text, speakers[0] if speakers else None, f"{note}. If that is wrong, add a header")


def _is_numeric(column: Sequence[str]) -> bool:
    return all(_NUMBER.fullmatch(cell) for cell in column if cell)


def _is_label(column: Sequence[str], texts: Sequence[Sequence[str]], sure: bool) -> bool:
    """Return whether a column holds speakers' names, which repeat, or are short beside another column's sentences."""
    filled = [cell for cell in column if cell]
    if not texts or any(_SENTENCE_END.search(cell) for cell in filled):
        return False
    repeats = 2 * len(set(filled)) <= len(filled)
    if _is_numeric(filled):
        return all(cell.isdecimal() for cell in filled) and (repeats or len(filled) < 4)
    if repeats:
        return any(len(set(text)) > len(set(filled)) or any(map(_SENTENCE_END.search, text)) for text in texts)
    if not sure or max(map(len, filled)) > _LONGEST_NAME or any(_same_speech(column, text) for text in texts):
        return False
    return any(any(map(_SENTENCE_END.search, text)) or len("".join(text)) > 3 * len("".join(column)) for text in texts)


def _same_speech(written: Sequence[str], spoken: Sequence[str]) -> bool:
    """Return whether one column mostly repeats the other, normalised or in kana."""
    pairs = [(a, b) for a, b in zip(written[:_SAMPLE], spoken, strict=False) if a and b]
    alike = sum(similarity(a.lower(), b.lower()) >= 0.5 or is_reading(a, b) or is_reading(b, a) for a, b in pairs)
    return bool(pairs) and 2 * alike >= len(pairs)


def is_reading(text: str, reading: str) -> bool:
    """Return whether `reading` is the Japanese `text` in kana.

    >>> is_reading("雨(あめ)が降(ふ)る。", "アメガフル。"), is_reading("すみません", "コーヒー。")
    (True, False)
    """
    if not re.fullmatch(r"[ぁ-ヶー\W]+", reading) or not _JAPANESE.search(text):
        return False
    text = re.sub(r"[々一-鿿]+[(（《]([ぁ-ヶー]+)[)）》]", r"\1", text)
    wanted, spelled = _kana_of(reading), _kana_of(text)
    if not re.search(r"[^\Wぁ-ヶー]", text):
        return similarity(spelled, wanted) >= 0.6
    rest = iter(wanted)
    if len(spelled) >= 6 and all(letter in rest for letter in spelled):  # the reading has all the text's kana, in order
        return True
    from inritsu.text.ja import openjtalk  # slow to load, and seldom needed

    return similarity(_kana_of(openjtalk.spelling(text)), wanted) >= 0.6


def _kana_of(text: str) -> str:
    """Return the text's kana in katakana, without the differences between spelling and pronunciation."""
    return re.sub("[^ァ-ヶ]|[イウ]", "", katakana(text)).translate(str.maketrans("ハヘヲヂヅ", "ワエオジズ")) or text
