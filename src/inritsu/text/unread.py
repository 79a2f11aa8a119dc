"""What is written and is not in the labels. This module loads no dictionary."""

from collections.abc import Iterable

from inritsu.utterance import Word


def unreadable(words: Iterable[Word]) -> str:
    """What to tell the user about the characters among these words that have no known reading, or ""."""
    shown = "".join(c if c.isprintable() else f"U+{ord(c):04X} " for word in words for c in word.unread).strip()
    return (
        f"no reading is known for {shown}; write one, as in 魂(たま), or add it to conf/readings.txt" if shown else ""
    )


def dropped(words: Iterable[Word]) -> str:
    """The same for what was taken not to be speech."""
    shown = "".join(word.unsaid for word in words).strip()
    return f"taken as not said: {shown}" if shown else ""
