"""From a transcript to the decoding graph of all that may have been said, and from a path back to an utterance."""

import zlib
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

from inritsu.align.config import AlignConfig
from inritsu.align.phones import SILENCE_NAMES, PhoneSet
from inritsu.arrays import Bools, Floats, Ints
from inritsu.errors import InputError
from inritsu.hmm.graph import Graph, compile_graph
from inritsu.hmm.topology import Topology, at_least, left_to_right
from inritsu.utterance import (
    FILLER,
    FRAME_SHIFT,
    PAUSE,
    SILENCE,
    Phone,
    Transcript,
    Utterance,
    Variant,
    Word,
    from_dictionary,
)

_LONGER_THAN_A_CLOSURE = 18  # frames
# The cost of a frame outside its trusted phone; finite, as the phone may be too short for its HMM.
_AGAINST_REFERENCE = 20.0
_Ways = list[tuple[int, float]]  # nodes from which a path may go on, each with the log weight of doing so


class Node(NamedTuple):
    symbol: str  # the phone as it is written out
    sound: str  # the phone that models the symbol
    word: int  # an index into DecodingGraph.words; -1 for silence
    goes_on: bool = False  # this node continues the previous node's phone


class Insertion(NamedTuple):
    """Something that may be heard between two words of a transcript."""

    words: tuple[Word, ...]
    cost: float


# By the index of the following word: a list of choices for each insertion in a row.
Offers = Mapping[int, Sequence[Sequence[Insertion]]]


@dataclass(frozen=True)
class DecodingGraph:
    nodes: list[Node]
    words: list[Word]  # the transcript's words, and the words of its variants
    variants: dict[int, Variant]  # by the index in `words` of the variant's first word
    places: list[range]  # for each of `words`, the transcript's words that it stands for
    node_of: Ints  # the node of each unit. A node has a unit for each pair of neighbours that it may have
    contexts: Ints  # for each unit, the numbers of the previous phone, its own phone and the next phone
    hmm: Graph

    def states(self, path: Ints) -> Ints:
        """Return a row for each frame of a path: the previous, own and next phone, and the position in the phone."""
        return np.column_stack([self.contexts[self.hmm.unit[path]], self.hmm.position[path]]).astype(np.int16)

    def allowed(self, reference: Ints | None) -> Bools | None:
        """Mark (frames, states) the states of each frame's trusted phone, as numbered by `reference_number`."""
        if reference is None:
            return None
        numbers = np.array([reference_number(node.symbol) for node in self.nodes])
        return reference[:, None] == numbers[self.node_of[self.hmm.unit]]

    def utterance(self, path: Ints, duration: float) -> Utterance:
        """Return the utterance that was said along a path of states, phrased by the dictionary."""
        nodes = self.node_of[self.hmm.unit[path]]
        starts = np.flatnonzero(np.diff(nodes, prepend=-1))
        visited = [self.nodes[node] for node in nodes[starts]]
        frames = share_runs([node.sound for node in visited], [*starts.tolist(), len(path)])
        times = [*(round(frame * FRAME_SHIFT, 4) for frame in frames[:-1]), duration]
        words: list[Word] = []
        pauses = []
        spans = pairwise([*(i for i, node in enumerate(visited) if not node.goes_on), len(visited)])
        for index, group in groupby(spans, key=lambda span: visited[span[0]].word):
            phones = iter([Phone(visited[first].symbol, times[first], times[stop]) for first, stop in group])
            if index < 0:
                pauses.append(len(words))
                continue
            word = self.words[index]
            morae = (mora._replace(phones=tuple(next(phones) for _ in mora.phones)) for mora in word.morae)
            words.append(word._replace(morae=tuple(morae)))
        if not words:
            raise InputError("none of its transcript was heard; check that it belongs to this recording")
        return from_dictionary(words, [i for i in pauses if i < len(words)], duration)


def against_reference(scores: Floats, columns: Ints, allowed: Bools | None) -> tuple[Floats, Ints]:
    """Return the scores with a cost wherever `allowed` (frames, states) is false, and each state's column in them."""
    if allowed is None:
        return scores, columns
    return scores[:, columns] - np.float32(_AGAINST_REFERENCE) * ~allowed, np.arange(len(columns))


def too_short(frames: int) -> InputError:
    return InputError(
        f"the transcript does not fit into {frames * FRAME_SHIFT:.2f} s of audio;"
        " check that it belongs to this recording"
    )


def reference_number(symbol: str) -> int:
    """Number a symbol, ignoring what a trusted segmentation may not mark: kinds of silence, stress and devoicing."""
    folded = symbol if symbol == "N" else symbol.lower().rstrip("012")
    return 0 if symbol in (SILENCE, PAUSE, *SILENCE_NAMES) else zlib.crc32(folded.encode())


def sounds_of(symbols: Sequence[str], phones: PhoneSet) -> list[str]:
    """Return the phone that models each of a run of symbols."""
    sounds = []
    for symbol, later in zip(symbols, [*symbols[1:], ""], strict=True):
        long = symbol in phones.members("geminate") and later in phones.members("sustained")
        if (sound := phones.sound(later if long else symbol)) is None:
            raise InputError(
                f'the aligner does not know the phone "{symbol}"; correct it, or train an aligner that does'
            )
        sounds.append(sound)
    return sounds


def build_chain(symbols: Sequence[str], phones: PhoneSet, config: AlignConfig) -> DecodingGraph:
    """Build a graph with no choices, in which each symbol is one unit."""
    builder = _GraphBuilder(phones, config, choices=False)
    ways: _Ways = []
    for symbol, sound in zip(symbols, sounds_of(symbols, phones), strict=True):
        ways = builder.add([Node(symbol, sound, -1)], ways)
    return builder.finish()


def share_runs(sounds: Sequence[str], edges: list[int]) -> list[int]:
    """Move the edges so that the morae of a long vowel or consonant get equal shares, as nothing audible parts them."""
    for _, run in groupby(range(len(sounds)), key=lambda i: sounds[i]):
        first, *rest = run
        for k, i in enumerate(rest, 1):
            edges[i] = edges[first] + round(k * (edges[rest[-1] + 1] - edges[first]) / (len(rest) + 1))
    return edges


def build_graph(
    transcript: Transcript,
    phones: PhoneSet,
    config: AlignConfig,
    choices: bool = True,
    triphones: bool = True,
    insertions: Offers | None = None,
) -> DecodingGraph:
    """Build the decoding graph of all the ways in which the transcript may have been said.

    Without `choices` there is one reading, devoiced as the dictionary says; pauses are optional either way. Without
    `triphones` a neighbour counts as silence unless it is the same phone, which makes the graph much smaller.
    """
    builder, insertions = _GraphBuilder(phones, config, choices), insertions or {}
    words = transcript.words if choices else transcript.likeliest()
    options = [[Variant(i, i + 1, (word,), 0.0)] for i, word in enumerate(words)]  # each word as written comes first
    for variant in transcript.variants if choices else ():
        options[variant.start].append(variant)
    arriving: defaultdict[int, _Ways] = defaultdict(list)
    arriving[0] = [] if transcript.verbatim else builder.add([Node(SILENCE, SILENCE, -1)], [])
    for i in range(len(words)):
        ways = arriving[i]
        if i and transcript.pauses is None:
            ways = builder.optional_pause(ways, words[i - 1], words[i])
        elif i in (transcript.pauses or ()):
            ways = builder.add([Node(PAUSE, PAUSE, -1)], ways)
        ways = builder.optional_insertions(ways, insertions.get(i, ()))
        for rank, variant in enumerate(options[i]):
            _, stop, option, cost = variant
            if rank and option:
                builder.variants[len(builder.words)] = variant
            cost = cost * config.reading_weight + config.reading_penalty * np.sign(cost)
            following = words[stop] if stop < len(words) else None
            sources = ways if option else arriving[i]  # words that are not spoken have no pause of their own
            arriving[stop] += builder.add_words(option, following, [(node, weight - cost) for node, weight in sources])
            builder.places += [range(i, stop)] * (len(builder.words) - len(builder.places))
    if not transcript.verbatim:
        ways = arriving[len(words)]
        if last := insertions.get(len(words)):
            ways = builder.optional_insertions(ways + builder.add([Node(PAUSE, PAUSE, -1)], ways), last)
        builder.add([Node(SILENCE, SILENCE, -1)], ways)
    return builder.finish(triphones)


class _GraphBuilder:
    def __init__(self, phones: PhoneSet, config: AlignConfig, choices: bool) -> None:
        self.phones, self.config = phones, config
        self.nodes: list[Node] = []
        self.ways_in: list[_Ways] = []
        self.words: list[Word] = []
        self.variants: dict[int, Variant] = {}
        self.places: list[range] = []
        self.long_pauses: set[int] = set()
        pairs = list(zip(phones.members("devoices"), phones.members("devoiced"), strict=True)) if choices else []
        self.counterpart = dict(pairs) | {b: a for a, b in pairs}

    def add(self, alternatives: Sequence[Node], ways: _Ways, cost: float = 0.0) -> _Ways:
        """Add alternative nodes after `ways`, and return the ways out of them. All but the first node cost `cost`."""
        first = len(self.nodes)
        for i, node in enumerate(alternatives):
            self.nodes.append(node)
            penalty = cost if i > 0 else 0.0
            self.ways_in.append([(source, weight - penalty) for source, weight in ways])
        return [(node, 0.0) for node in range(first, len(self.nodes))]

    def optional_pause(self, ways: _Ways, before: Word, after: Word) -> _Ways:
        """Allow a pause between two words.

        A stop's closure is silent too, so with no comma a pause must be longer than a closure, and cannot split one.
        """
        members = self.phones.members
        if after.morae[0].text == "ー" or (before.phones[-1].symbol in members("geminate") and not before.punctuation):
            return ways
        if before.ends_clause:
            cost = -self.config.comma_pause_bonus
        else:
            cost = self.config.pause_penalty * (2 if after.joins else 1)
            if self.phones.sound(after.phones[0].symbol) in members("starts-silent"):
                self.long_pauses.add(len(self.nodes))
        return ways + self.add([Node(PAUSE, PAUSE, -1)], [(node, weight - cost) for node, weight in ways])

    def optional_insertions(self, ways: _Ways, turns: Sequence[Sequence[Insertion]]) -> _Ways:
        """Allow at most one insertion from each of the `turns`, with or without a pause after the insertion."""
        for choices in turns:
            said: _Ways = []
            for words, cost in choices:
                said += self.add_words(words, None, [(node, weight - cost) for node, weight in ways])
            ways = ways + said + self.add([Node(PAUSE, PAUSE, -1)], said)
        self.places += [range(0)] * (len(self.words) - len(self.places))
        return ways

    def add_words(self, words: Sequence[Word], following: Word | None, ways: _Ways) -> _Ways:
        members = self.phones.members
        for i, word in enumerate(words):
            if i:
                ways = self.optional_pause(ways, words[i - 1], word)
            after = words[i + 1] if i + 1 < len(words) else following
            symbols = ["", *(phone.symbol for phone in word.phones), after.phones[0].symbol if after else SILENCE]
            sounds = sounds_of(symbols[1:], self.phones)
            for before, symbol, later, sound in zip(symbols, symbols[1:], symbols[2:], sounds, strict=False):
                alternatives = [Node(symbol, sound, len(self.words))]
                quiet_after = later == SILENCE or word.punctuation or later in members("voiceless")
                may_devoice = symbol in members("devoiced") or (before in members("voiceless") and quiet_after)
                if symbol in self.counterpart and may_devoice:
                    alternatives.append(Node(self.counterpart[symbol], self.counterpart[symbol], len(self.words)))
                ways = self.add(alternatives, ways, self.config.devoicing_penalty)
                for part in self.phones.parts(symbol)[1:]:
                    ways = self.add([Node(symbol, part, len(self.words), goes_on=True)], ways)
            self.words.append(word)
        return ways

    def finish(self, triphones: bool = True) -> DecodingGraph:
        """Give each node a unit for each pair of neighbours, and join the units that agree."""
        number = [self.phones.index[node.sound] for node in self.nodes]
        is_silence = self.phones.is_silence.tolist()

        def heard(neighbour: int, node: int) -> int:
            """Return the phone number that `neighbour` has as the context of `node`. All silences count as 0."""
            phone = number[neighbour]
            return phone if not is_silence[phone] and (triphones or phone == number[node]) else 0

        rights: list[set[int]] = [set() for _ in self.nodes]
        for node, ways in enumerate(self.ways_in):
            for source, _ in ways:
                rights[source].add(heard(node, source))
        units: list[tuple[int, int, int]] = []  # node, left, right
        ending: defaultdict[tuple[int, int], list[int]] = defaultdict(list)  # by node and right neighbour
        links = []
        for node, ways in enumerate(self.ways_in):
            for left in sorted({heard(source, node) for source, _ in ways} or {0}):
                sources = [(source, weight) for source, weight in ways if heard(source, node) == left]
                arriving = [
                    (unit, weight) for source, weight in sources for unit in ending[source, heard(node, source)]
                ]
                for right in sorted(rights[node] or {0}):
                    links += [(unit, len(units), weight) for unit, weight in arriving]
                    ending[node, right].append(len(units))
                    units.append((node, left, right))
        node_of = np.array([node for node, _, _ in units])
        topologies = [self._topology(node, self.phones.symbols[left]) for node, left, _ in units]
        graph = compile_graph(topologies, links, np.flatnonzero(node_of == 0), ending[len(self.nodes) - 1, 0])
        contexts = np.array([(left, number[node], right) for node, left, right in units])
        return DecodingGraph(self.nodes, self.words, self.variants, self.places, node_of, contexts, graph)

    def _topology(self, node: int, before: str) -> Topology:
        sound, members, states = self.nodes[node].sound, self.phones.members, self.config.states
        if node in self.long_pauses:
            return at_least(_LONGER_THAN_A_CLOSURE)
        if sound == SILENCE or sound in members("silence"):
            return left_to_right(states, skippable=True)  # recordings may be trimmed to the speech
        if sound == FILLER:
            return left_to_right(states)
        if sound == PAUSE:
            return left_to_right(min(3, states))
        skippable = self.config.skip_closures and sound in members("skippable") and before in members("skippable-after")
        return left_to_right(
            min(3, states) if sound in members("short") else states, self.config.outer_frames, skippable
        )
