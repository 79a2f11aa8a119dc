"""Words that the lexicon lacks, characters with no reading, and text that was taken not to be speech."""

from inritsu.findings import Finding
from inritsu.measures.measured import WRONG_TRANSCRIPT, Measured
from inritsu.record import Record
from inritsu.text.unread import dropped, unreadable
from inritsu.text.written import is_unknown
from inritsu.workspace.models import Models
from inritsu.workspace.tiers import REFINED

_UNKNOWN_WORD = 0.5  # the doubt of each


def measure(record: Record, models: Models) -> Measured:
    words = record[REFINED].words
    unread, unknown = unreadable(words), [word.surface for word in words if is_unknown(word)]
    guessed = [Finding("unknown_words", values={"words": " ".join(unknown)})] if unknown else []
    doubt = _UNKNOWN_WORD * len(unknown) + WRONG_TRANSCRIPT / 2 * len(unread)
    return Measured(findings=[*unread, *guessed, *dropped(words)], doubt=doubt)
