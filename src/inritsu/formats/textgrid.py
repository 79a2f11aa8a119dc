"""Praat TextGrids."""

import re
from collections.abc import Iterator
from pathlib import Path

from inritsu.errors import InputError
from inritsu.formats.events import unscripted
from inritsu.storage.encodings import read_text
from inritsu.text.ja import kana
from inritsu.utterance import Mora, Phrase, Utterance, Word, phrases_from_marks

Interval = tuple[float, float, str]
Tiers = dict[str, list[Interval]]

# Both of Praat's text forms are a stream of quoted strings and free-standing numbers. All else is comment.
_TOKEN = re.compile(r'"((?:[^"]|"")*)"|(?<!\S)(-?\d+(?:\.\d*)?(?:[eE][-+]?\d+)?)(?!\S)')


def word_tiers(utterance: Utterance) -> Tiers:
    """Return the tiers that every language has: breath groups, words and phones."""
    written = utterance.as_written()
    return {
        "breath_group": [_words_over(written, group[0], group[-1]) for group in utterance.breath_groups],
        "word": [(word.morae[0].start, word.morae[-1].end, word.surface) for word in written.words],
        "phone": [(phone.start, phone.end, phone.symbol) for phone in utterance.timed_phones()],
    }


def accent_tiers(utterance: Utterance) -> Tiers:
    """Return the tiers of a language with pitch accents."""
    common, phrases = word_tiers(utterance), utterance.phrases
    tones = [tone for phrase in phrases for tone in phrase.tones]

    def span(first: Phrase, last: Phrase, suffix: str = "") -> Interval:
        morae = utterance.morae[first.start : last.stop]
        return morae[0].start, morae[-1].end, "".join(mora.text for mora in morae) + suffix

    return {
        "breath_group": [span(group[0], group[-1]) for group in utterance.breath_groups],
        "phrase": [span(p, p, f"?/{p.nucleus}" if p.question else f"/{p.nucleus}") for p in phrases],
        "confidence": [(*span(p, p)[:2], f"{p.confidence:.2f}") for p in phrases if p.confidence is not None],
        "word": common["word"],
        "mora": [(m.start, m.end, f"{m.text}/{'LH'[high]}") for m, high in zip(utterance.morae, tones, strict=True)],
        "phone": common["phone"],
    }


def stress_tiers(utterance: Utterance) -> Tiers:
    """Return the tiers of a language with stressed syllables."""
    common, written, syllables = word_tiers(utterance), utterance.as_written(), utterance.morae
    stressed = [i == word.accent for word in utterance.words for i in range(1, len(word.morae) + 1)]
    return {
        "breath_group": common["breath_group"],
        "accent_group": [_words_over(written, phrase, phrase) for phrase in utterance.phrases],
        "word": common["word"],
        "syllable": [(syllable.start, syllable.end, syllable.text) for syllable in syllables],
        "stress": [(one.start, one.end, str(int(stress))) for one, stress in zip(syllables, stressed, strict=True)],
        "phone": common["phone"],
    }


def event_tier(utterance: Utterance) -> Tiers:
    """Return the tier of laughs, fillers and other events, or no tier if there are none."""
    intervals = [
        (event.start, event.end, event.text if event.kind == "tag" else f"{event.text}/{event.kind}")
        for event, _ in unscripted(utterance)
    ]
    return {"event": intervals} if intervals else {}


def _words_over(written: Utterance, first: Phrase, last: Phrase) -> Interval:
    words = written.words[written.word_of[first.start] : written.word_of[last.stop - 1] + 1]
    return written.morae[first.start].start, written.morae[last.stop - 1].end, " ".join(word.surface for word in words)


def to_textgrid(tiers: Tiers, duration: float) -> str:
    """Write tiers in Praat's long text form. A tier must cover the recording, so gaps become empty intervals."""
    extent = ["xmin = 0", f"xmax = {_number(duration)}"]
    lines = ['File type = "ooTextFile"', 'Object class = "TextGrid"', ""]
    lines += [f"{line} " for line in (*extent, "tiers? <exists>", f"size = {len(tiers)}", "item []:")]
    for number, (name, intervals) in enumerate(tiers.items(), 1):
        filled = list(_without_gaps(intervals, duration))
        fields = ['class = "IntervalTier"', f'name = "{name}"', *extent, f"intervals: size = {len(filled)}"]
        lines += [f"    item [{number}]:", *(f"        {field} " for field in fields)]
        for index, (start, end, text) in enumerate(filled, 1):
            quoted = text.strip().replace('"', '""')
            fields = [f"xmin = {_number(start)}", f"xmax = {_number(end)}", f'text = "{quoted}"']
            lines += [f"        intervals [{index}]:", *(f"            {field} " for field in fields)]
    return "\n".join(lines)


def _number(seconds: float) -> str:
    return repr(float(seconds)).removesuffix(".0")


def _without_gaps(intervals: list[Interval], duration: float) -> Iterator[Interval]:
    time = 0.0
    for start, end, text in intervals:
        if start > time:
            yield time, start, ""
        yield start, end, text
        time = end
    if duration > time:
        yield time, duration, ""


def read_tiers(path: Path) -> Tiers:
    """Read the interval tiers of a TextGrid in Praat's long or short text form, in any encoding that Praat saves."""
    tokens = (number or text.replace('""', '"') for text, number in _TOKEN.findall(read_text(path)))
    found: Tiers = {}
    try:
        _, kind, _, _, count = (next(tokens) for _ in range(5))
        if kind != "TextGrid":
            raise ValueError
        for _ in range(int(count)):
            kind, name, _, _, size = [next(tokens) for _ in range(5)]
            rows = [[next(tokens) for _ in range(3 if kind == "IntervalTier" else 2)] for _ in range(int(size))]
            if kind == "IntervalTier":
                found[name] = [(float(start), float(end), text) for start, end, text in rows]
    except (ValueError, StopIteration, RuntimeError):
        raise InputError(f"{path} is not a whole TextGrid; save it from Praat as a text file") from None
    return found


def read_accents(path: Path) -> Utterance:
    """Read the accents from the tiers `phrase` and `mora` of one of our TextGrids, as corrected in Praat."""
    grid = read_tiers(path)
    if not (grid.get("phrase") and grid.get("mora")):
        raise InputError(f'{path} lacks the tier "phrase" or "mora"; start from a file in out/textgrid')
    morae: list[Mora] = []
    marks: dict[str, set[int]] = {"starts": set(), "nuclei": set(), "pauses": set(), "rises": set()}
    cells = [((start + end) / 2, text.partition("/")[0].strip()) for start, end, text in grid["mora"]]
    for start, end, text in grid["phrase"]:
        first, inside = len(morae), [cell for middle, cell in cells if start <= middle < end]
        if not any(inside):
            marks["pauses"] |= {first} if inside else set()
            continue
        for cell in inside:
            marks["pauses"] |= set() if cell else {len(morae)}
            morae += kana.to_morae(kana.katakana(cell), morae[-1] if morae else None)
        # Joining two intervals in Praat joins their texts. The last accent type counts, so the user should correct that
        # one.
        accent_type = re.search(r"(\??)\s*/?\s*(\d+)\s*$", text)
        if not accent_type or int(accent_type[2]) > len(morae) - first:
            raise InputError(
                f'{path}: the phrase at {start:.2f} s is "{text}"; end it with / and a type from 0 to its length'
            )
        marks["starts"].add(first)
        marks["nuclei"] |= {first + int(accent_type[2]) - 1} if int(accent_type[2]) else set()
        marks["rises"] |= {len(morae) - 1} if accent_type[1] else set()
    if not morae:
        raise InputError(f'{path} has no morae in the tier "mora"; start from a file in out/textgrid')
    return Utterance((Word("", tuple(morae)),), phrases_from_marks(len(morae), **marks))
