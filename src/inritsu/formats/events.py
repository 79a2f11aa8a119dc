"""All that was heard beside an utterance's own words, as the exports list it."""

from inritsu.text.edits import inserted
from inritsu.utterance import Event, Utterance


def unscripted(utterance: Utterance) -> list[tuple[Event, bool]]:
    """In the order of time, each with whether it is in the labels' words. The others lie in silences."""
    events = [(event, False) for event in utterance.events] + [(one.event, True) for one in inserted(utterance.words)]
    return sorted(events, key=lambda pair: pair[0].start)
