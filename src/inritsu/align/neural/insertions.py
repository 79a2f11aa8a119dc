"""What is heard between a transcript's words: fillers, repeats, other speech, and the sounds that it has tags for.

As in keyword spotting, the fillers and the beginnings of the next words compete with a garbage model, which fits any
speech a little worse than the right phones do. What wins is then muted, so that every later search hears a pause there.
"""

from collections.abc import Collection, Iterable, Sequence

import numpy as np

from inritsu.align.config import AlignConfig
from inritsu.align.graph import Insertion, Offers, too_short
from inritsu.align.hesitations import Hesitations
from inritsu.align.neural.features import STEP_SECONDS, SUBSAMPLING
from inritsu.align.neural.gop import Gop
from inritsu.align.neural.model import AcousticModel
from inritsu.align.neural.search import BestPath, outputs_of, search_graph
from inritsu.align.neural.states import QUIET
from inritsu.align.phonology import Phonology
from inritsu.align.stretches import worst_stretch
from inritsu.arrays import Floats
from inritsu.hmm.search import viterbi
from inritsu.text.edits import Inserted
from inritsu.utterance import FILLER, FRAME_SHIFT, Event, EventKind, Mora, Phone, Transcript, Word

# Costs are in nats, like those of conf/align.conf.
_FILLER_COST, _REPEAT_COST, _SPEECH_COST = 8.0, 8.0, 12.0
_MID_PHRASE_COST = 12.0  # the extra cost of starting again inside a phrase, as at a particle
_TAG_COST = -1.0
_SHORTFALL = 2.0  # how far the garbage model's log likelihood lies below the best output's, in each frame
_SHORTEST_TAG, _SHORTEST_SPEECH = 4, 8  # garbage units, each of at least 25 ms
# Nats: the deficit allowed in each frame, and the summed excess that makes a stretch poor.
_TOLERATED, _POOR = 1.0, 15.0
_NEAR = 30  # frames of speech that are searched on each side of a poor stretch
_WIDEST, _MOST_PLACES = 16, 100  # the most word edges in one stretch (more means a wrong clause), and in all
_IN_A_ROW = 2  # the most insertions between two words
_MUTED = -30.0  # the log posterior of speech in a muted frame


def search_insertions(
    model: AcousticModel,
    scores: Floats,
    transcript: Transcript,
    offered: Offers,
    config: AlignConfig,
) -> tuple[Word, ...]:
    """Return the words that were said, with their times, including any `offered` insertions that were heard."""
    graph = search_graph(model, transcript, config, offered)
    garbage = scores.max(axis=1) - config.network_scale * _SHORTFALL
    is_garbage = np.array([node.sound == FILLER for node in graph.nodes])[graph.node_of[graph.hmm.unit]]
    columns = np.where(is_garbage, scores.shape[1], outputs_of(model, graph))
    quiet = scores[:, QUIET] - np.float32(0.01)  # so silence itself goes to a pause
    found = viterbi(graph.hmm, np.column_stack([scores, np.maximum(garbage, quiet)]), columns)
    if found is None:
        raise too_short(len(scores))
    return graph.utterance(found[0], len(scores) * FRAME_SHIFT).words


def doubted_places(best: BestPath, gop: Gop) -> set[int]:
    """Return the indices of the word edges in and around the stretches that fit worst."""
    graph, places = best.graph, set[int]()
    word_at = np.array([node.word for node in graph.nodes])[graph.node_of[graph.hmm.unit[best.path[::SUBSAMPLING]]]]
    in_words = np.flatnonzero(word_at >= 0)
    excess = (gop.deficit - _TOLERATED) * np.diff(gop.edges)
    while (worst := worst_stretch(excess)).excess > _POOR and len(places) < _MOST_PLACES:
        excess[worst.start : worst.stop] = -worst.excess
        first, stop = np.searchsorted(in_words, gop.edges[[worst.start, worst.stop]])
        words = np.unique(word_at[in_words[max(first - _NEAR, 0) : stop + _NEAR]])
        edges = {edge for word in words for edge in (graph.places[word].start, graph.places[word].stop)}
        if len(edges) <= _WIDEST:
            places |= edges
    return places


def offers(
    transcript: Transcript, tags: Collection[int], doubted: Collection[int], phonology: Phonology, usual: Hesitations
) -> dict[int, list[list[Insertion]]]:
    """Return the insertions that may come before each word, or after the last: at most one of each list, in turn."""
    words, offered = transcript.words, dict[int, list[list[Insertion]]]()
    for place in filter(lambda place: _is_open(transcript, place), {*tags, *doubted}):
        if place in tags:  # a laugh sounds like many a filler, so the tag has no rival
            offered[place] = [[_garbage("tag", _SHORTEST_TAG, _TAG_COST)]]
        else:
            repeat_cost = _REPEAT_COST + (_MID_PHRASE_COST if place < len(words) and words[place].joins else 0)
            choices = [
                Insertion(said, _FILLER_COST if said[0].unscripted == "filler" else repeat_cost)
                for said in usual.before(words[place:], phonology)
            ]
            offered[place] = [[*choices, _garbage("speech", _SHORTEST_SPEECH, _SPEECH_COST)]] * _IN_A_ROW
    return offered


def _is_open(transcript: Transcript, place: int) -> bool:
    """Tell whether an insertion may go here: only where a pause may be, and never inside a written word."""
    words = transcript.words
    if place in (0, len(words)):
        return not transcript.verbatim
    if transcript.pauses is not None:
        return place in transcript.pauses
    return words[place].spelling != ""


def _garbage(kind: EventKind, units: int, cost: float) -> Insertion:
    return Insertion((Word("", (Mora("", (Phone(FILLER),) * units),), punctuation=",", unscripted=kind),), cost)


def with_accepted(words: Sequence[Word], accepted: Iterable[Inserted]) -> tuple[Word, ...]:
    """Merge the accepted insertions into timed words. Each insertion becomes a phrase by itself."""
    merged = list(words)
    for one in accepted:
        middle = (one.event.start + one.event.end) / 2
        at = sum(word.morae[0].start < middle for word in merged)
        merged[at : at + 1] = [*one.words, *(word._replace(joins=False) for word in merged[at : at + 1])]
    return tuple(merged)


def muted(log_posteriors: Floats, events: Sequence[Event]) -> Floats:
    """Return the log posteriors as if the model had heard silence during the events."""
    if not events:
        return log_posteriors
    result = log_posteriors.copy()
    for event in events:
        frames = slice(round(event.start / STEP_SECONDS), round(event.end / STEP_SECONDS))
        result[frames] = _MUTED
        result[frames, QUIET] = 0
    return result
