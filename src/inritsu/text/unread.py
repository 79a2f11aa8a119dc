"""Characters that have no known reading. This module loads no dictionary."""

from collections.abc import Iterable

from inritsu.utterance import Word


def unreadable(words: Iterable[Word]) -> str:
    """What to tell the user about the characters among these words that have no known reading, or ""."""
    shown = "".join(c if c.isprintable() else f"U+{ord(c):04X} " for word in words for c in word.unread).strip()
    return (
        f"no reading is known for {shown}; write one, as in 魂(たま), or add it to conf/readings.txt" if shown else ""
    )
