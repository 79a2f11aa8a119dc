"""Which records a person sees: by what is to be checked, by speaker, word or measure, or by a bar of the summary.

The editor asks these functions. report.html is given their answers for each card, and assets/on_disk.js only looks
them up.
"""

import re
import unicodedata
from collections.abc import Callable, Iterable
from functools import lru_cache
from typing import NamedTuple

from inritsu.exports.selection import Bound
from inritsu.findings import KINDS
from inritsu.languages.marking import UNSURE
from inritsu.measures.accent_confidence import LEAST_CONFIDENCE
from inritsu.record import DROPPED, KEPT, Record, Tier
from inritsu.text.edits import without_ruby

# The distinct phones or morae of a labelled record, with spaces between them.
SOUNDS = Tier[str]("sounds", str.encode, bytes.decode)
_TYPOGRAPHY = str.maketrans("’‘ʼ`´“”„«»‐‑‒–—", "'''''" + '"""""' + "-----", "\u00ad\u200b")
_SPACED_LETTER = r"[^\W\u2e80-\u9fff\uf900-\ufaff]"  # of a script in which spaces show where a word ends


def is_confirmed(record: Record) -> bool:
    """Whether the user has kept the record, and no phrase of it has since gone back to the labeller."""
    has_lapsed = (record.marks or record.correction) and record.measures.get(LEAST_CONFIDENCE) not in (None, 1)
    return record.status == KEPT and not has_lapsed and not record.conflict


def is_checked(record: Record) -> bool:
    """Whether the user has confirmed or dropped the record, or has given all of its accents."""
    is_given = record.measures.get(LEAST_CONFIDENCE) == 1 and not record.conflict
    return record.status == DROPPED or is_confirmed(record) or is_given


def _is_suspect(record: Record) -> bool:
    return record.is_suspect and record.status != DROPPED and not is_confirmed(record)


def _is_unsure(record: Record) -> bool:
    confidence = record.measures.get(LEAST_CONFIDENCE)
    return confidence is not None and confidence < UNSURE and record.status != DROPPED


def _left_out_for(record: Record) -> str:
    return next((finding.kind for finding in record.findings if finding.kind.startswith("left_out")), "")


FILTERS: dict[str, Callable[[Record], bool]] = {
    "all": lambda record: bool(record.text),
    "unchecked": lambda record: bool(record.text) and not is_checked(record),
    "suspect": _is_suspect,
    "unsure": _is_unsure,
    "conflict": lambda record: record.conflict is not None,
    "checked": lambda record: is_checked(record) and record.status != DROPPED,
    "dropped": lambda record: record.status == DROPPED,
    "left_out": lambda record: record.status != DROPPED and bool(_left_out_for(record)),
    "unmatched": lambda record: not record.text,
}


def shows(record: Record) -> list[str]:
    """Return the names of the filters that show the record."""
    return [name for name, test in FILTERS.items() if test(record)]


def cause_of(record: Record) -> str:
    """Return the gravest reason why the record is of no use to a voice, or "" if it is usable."""
    if not record.text or record.status == DROPPED:
        return DROPPED if record.text else "unmatched"
    if (left_out := _left_out_for(record)) or is_confirmed(record):
        return left_out
    if record.is_suspect:
        return "suspect"
    kinds = (finding.kind for finding in record.findings)
    return next((kind for kind in kinds if KINDS[kind].topic == "audio" or kind in ("duplicate", "other_speaker")), "")


def folded(text: str) -> str:
    """Return a text without the differences of case, width and typography that a search passes over."""
    return " ".join(unicodedata.normalize("NFKC", text.translate(_TYPOGRAPHY)).lower().split())


@lru_cache(maxsize=1 << 17)
def searched(name: str, text: str) -> str:
    """Return what a search looks through: a record's id, and its transcript both without and with its ruby."""
    return "\n".join(dict.fromkeys(map(folded, (name, without_ruby(text), text))))


def with_word(records: Iterable[Record], word: str) -> list[Record]:
    """Return the records that have the word as a whole word or, if none has, those that have it anywhere.

    >>> records = [Record("a", text="The end"), Record("b", text="He didn’t")]
    >>> [[one.id for one in with_word(records, word)] for word in ("he", "didn't", "th")]
    [['b'], ['b'], ['a']]
    """
    word = folded(word)
    found = [record for record in records if word in searched(record.id, record.text)]
    before, after = (bool(re.match(_SPACED_LETTER, letter)) for letter in (word[:1], word[-1:]))
    whole = re.compile(f"(?<!{_SPACED_LETTER})" * before + re.escape(word) + f"(?!{_SPACED_LETTER})" * after)
    return [record for record in found if whole.search(searched(record.id, record.text))] or found


class Choice(NamedTuple):
    """What the user has chosen to see, besides one of FILTERS. Whatever is empty admits every record."""

    speaker: str = ""
    word: str = ""
    bound: Bound | None = None
    cause: str = ""
    sound: str = ""
    ids: frozenset[str] | None = None

    def of(self, records: Iterable[Record]) -> list[Record]:
        return list(filter(self._admits, with_word(records, self.word) if self.word else records))

    def _admits(self, record: Record) -> bool:
        return (
            self.speaker in ("", record.speaker)
            and (self.bound is None or self.bound.admits(record))
            and (not self.cause or self.cause == cause_of(record))
            and (not self.sound or (self.sound in (record.get(SOUNDS) or "").split() and not cause_of(record)))
            and (self.ids is None or record.id in self.ids)
        )
