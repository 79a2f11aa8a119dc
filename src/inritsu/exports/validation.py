"""The validation set: whole sentences, from every speaker, that a recipe remembers from one export to the next."""

import json
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from inritsu.errors import InputError
from inritsu.exports.candidates import Candidate
from inritsu.storage.files import write_lines

Takes = list[Candidate]  # all the clips of one sentence
Held = Mapping[str, str]  # the sentence of each clip of a validation set, by id

_VERSION = 1
_SHARE, _MOST_CLIPS = 0.05, 100  # of a validation set whose size is not given


def hold_out(candidates: Sequence[Candidate], count: int | None, earlier: Held) -> list[Candidate]:
    """Choose about `count` clips for validation, with every take of their sentences.

    What was held out `earlier` stays so. Every speaker gets a clip, even beyond `count`, and keeps one to train on.
    """
    if count == 0:
        return []
    sentences = _by_sentence(candidates)
    training = Counter(one.speaker for one in candidates)
    held: dict[Candidate, None] = {}
    heard: set[str] = set()

    def hold(takes: Takes) -> None:
        speakers = Counter(one.speaker for one in takes)
        if takes[0] not in held and all(training[name] > clips for name, clips in speakers.items()):
            training.subtract(speakers)
            held.update(dict.fromkeys(takes))
            heard.update(speakers)

    remembered = _remembered(candidates, earlier)
    for takes in sentences:
        if remembered.intersection(takes):
            hold(takes)
    is_first_draw = not held
    for takes in sentences:  # first the sentences that cost no more than one clip of each speaker
        if len({one.speaker for one in takes} - heard) == len(takes):
            hold(takes)
    for takes in sentences:
        if {one.speaker for one in takes} - heard:
            hold(takes)
    for takes in sentences:
        is_wanted = count is not None or (is_first_draw and _lot(takes) < _SHARE)
        if is_wanted and len(held) + len(takes) <= (count or _MOST_CLIPS):
            hold(takes)
    return [one for takes in sentences for one in takes if one in held]


def within(held: Sequence[Candidate], seconds: float) -> list[Candidate]:
    """Return as many of these clips as fit into `seconds`, taking one of each speaker in turn."""
    turns, taken = {}, Counter[str]()
    for one in held:
        taken[one.speaker] += 1
        turns[one] = taken[one.speaker]
    kept = []
    for one in sorted(held, key=turns.__getitem__):
        if one.seconds <= seconds:
            kept.append(one)
            seconds -= one.seconds
    return kept


def _by_sentence(candidates: Sequence[Candidate]) -> list[Takes]:
    """Group the clips that share their words or their sounds, and order the groups by lot."""
    parents: dict[str, str] = {}

    def root(name: str) -> str:
        while name in parents:
            name = parents[name]
        return name

    for one in candidates:
        if (reading := root(one.reading)) != (sentence := root(one.sentence)):
            parents[reading] = sentence
    groups = defaultdict(list)
    for one in sorted(candidates, key=lambda one: one.id):
        groups[root(one.sentence)].append(one)
    return sorted(groups.values(), key=_lot)


def _lot(takes: Takes) -> float:
    """Return a number from 0 to 1 that looks random, but depends on nothing except the sentence."""
    return min(int(one.sentence, 16) / 16 ** len(one.sentence) for one in takes)


def _remembered(candidates: Sequence[Candidate], earlier: Held) -> set[Candidate]:
    """Find the clips that were held out: by their sentence, or by their id if the transcript has been mended."""
    sentences, present = set(earlier.values()), {one.sentence for one in candidates}
    mended = {name for name, sentence in earlier.items() if sentence not in present}
    return {one for one in candidates if one.sentence in sentences or one.id in mended}


class HeldOut:
    """A recipe's file of the validation sets that it has drawn, one for each combination of options."""

    def __init__(self, path: Path, options: str) -> None:
        self._path, self._options = path, options
        self._sets: dict[str, dict[str, str]] = {}
        if not path.exists():
            return
        try:
            stored = json.loads(path.read_bytes())
            if stored["version"] > _VERSION:
                raise InputError(f"{path.absolute()} was written by a newer inritsu; upgrade to read it")
            self._sets = {name: dict(held) for name, held in stored["sets"].items()}
        except (ValueError, KeyError, TypeError, AttributeError):
            raise InputError(f"{path.absolute()} is damaged; remove it, to draw the validation set again") from None

    @property
    def earlier(self) -> Held:
        return self._sets.get(self._options, {})

    def remember(self, held: Iterable[Candidate]) -> None:
        self._sets[self._options] = {**self.earlier, **{one.id: one.sentence for one in held}}
        write_lines(self._path, [json.dumps({"version": _VERSION, "sets": self._sets}, indent=1)])
