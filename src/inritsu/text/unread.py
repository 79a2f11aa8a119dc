"""Findings about what is written and is not in the labels. This module loads no dictionary."""

from collections.abc import Iterable

from inritsu.errors import InputError
from inritsu.findings import Finding
from inritsu.utterance import FILLER, Word


def unreadable(words: Iterable[Word]) -> list[Finding]:
    """Name the characters among these words that have no known reading, if there are any."""
    shown = "".join(c if c.isprintable() else f"U+{ord(c):04X} " for word in words for c in word.unread).strip()
    return [Finding("unread_characters", values={"characters": shown})] if shown else []


def dropped(words: Iterable[Word]) -> list[Finding]:
    """Name the text beside these words that was taken not to be speech, if there is any."""
    shown = "".join(word.unsaid for word in words).strip()
    return [Finding("not_said", values={"text": shown})] if shown else []


def require_pronounced(words: Iterable[Word]) -> None:
    """Raise an error if one of these words has no phones but the filler that matches any speech."""
    if unknown := [word.surface for word in words if word.phones[0].symbol == FILLER != word.surface]:
        raise InputError(f"no pronunciation is known for {', '.join(unknown)}; add one to the recipe's lexicon")
