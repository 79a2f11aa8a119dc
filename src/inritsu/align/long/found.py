"""What the search of a long recording finds, in frames of 10 ms. Importing this loads none of the search."""

from typing import NamedTuple


class Cut(NamedTuple):
    """The stretch in which a line of the script was said."""

    line: int
    start: int
    stop: int
    joined: bool  # no silence lies between this cut and the previous one
    channel: int | None = None  # set only if each channel is a speaker


class OtherSpeech(NamedTuple):
    """A stretch of speech that is in no cut."""

    start: int
    stop: int
    heard: str
    line: int | None  # the line of which this stretch holds a rejected take, if any
    complete: bool  # whether the rejected take is complete
