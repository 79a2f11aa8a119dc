"""List the laughs, fillers and other sounds that were heard besides an utterance's own words."""

from inritsu.text.edits import inserted
from inritsu.utterance import Event, Utterance


def unscripted(utterance: Utterance) -> list[tuple[Event, bool]]:
    """Return the events in order of time, each with True if it is among the labelled words, False if in a silence."""
    events = [(event, False) for event in utterance.events] + [(one.event, True) for one in inserted(utterance.words)]
    return sorted(events, key=lambda pair: pair[0].start)
