"""Finding a script in a scan: first the lines that stand out, and then the rest in the gaps between those."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from inritsu.align.config import AlignConfig
from inritsu.align.long import selection
from inritsu.align.long.cuts import place_cuts
from inritsu.align.long.found import Cut, OtherSpeech
from inritsu.align.long.index import MoraIndex
from inritsu.align.long.scan import Scan
from inritsu.align.long.spotting import Spotter, Take
from inritsu.align.neural.features import STEP_SECONDS
from inritsu.align.neural.model import AcousticModel
from inritsu.align.neural.search import search_graph
from inritsu.align.phonology import Phonology
from inritsu.utterance import Transcript

_DISTINCTIVE = 9  # the fewest morae with which a line can be recognised anywhere in the recording
_NEIGHBOURS = 8  # how many lines from each side of a gap are looked for in the gap
_NEAR = 6000  # frames from each side of a gap that are searched
_HINT_SLACK = 10.0  # seconds by which the times of subtitles may be off
_ROUNDS = 6
# The fewest morae, and the longest pause in frames, in a stretch of other speech.
_FEWEST_MORAE, _LONGEST_PAUSE = 3, 100


class SoughtLine(NamedTuple):
    transcript: Transcript
    hint: tuple[float, float] | None = None  # roughly when the line starts and ends, in seconds


class Findings(NamedTuple):
    cuts: list[Cut]
    others: list[OtherSpeech]


def find_lines(model: AcousticModel, scan: Scan, script: Mapping[int, SoughtLine], config: AlignConfig) -> Findings:
    """Find the script's lines in a scan. `script` is in reading order, and its keys number the lines found."""
    numbers, lines = list(script), list(script.values())
    sounds = [model.phonology.sounds(line.transcript.likeliest()) for line in lines]
    spotter, index = Spotter(model, scan, config), MoraIndex(scan)
    graph = lru_cache(maxsize=64)(lambda line: search_graph(model, lines[line].transcript, config))
    takes: list[Take] = []
    searched: set[tuple[int, int, int]] = set()

    def search(line: int, start: int, stop: int) -> None:
        if (line, start, stop) not in searched and 2 * len(scan.morae_between(start, stop)) >= len(sounds[line]):
            searched.add((line, start, stop))
            takes.extend(spotter.takes(line, graph(line), len(sounds[line]), start, stop))

    def candidates() -> list[Take]:
        return selection.undisputed([one for one in set(takes) if one.complete])

    for line, wanted in enumerate(lines):
        windows = index.windows(sounds[line])
        if wanted.hint and not windows:
            start, stop = wanted.hint[0] - _HINT_SLACK, wanted.hint[1] + _HINT_SLACK
            windows = [(max(int(start / STEP_SECONDS), 0), min(int(stop / STEP_SECONDS), len(scan)))]
        for window in windows:
            search(line, *window)
    for first, second in selection.run_together(candidates()):
        # A short word at the edge of one take may have been taken from the other take, across the pause. Try both ways
        # of parting the takes, and keep the better.
        rest = spotter.takes(second.line, graph(second.line), len(sounds[second.line]), first.stop, second.stop + 1)
        lead = spotter.takes(first.line, graph(first.line), len(sounds[first.line]), first.start, second.start)
        ways = [(second, one) for one in rest] + [(first, one) for one in lead]
        if ways := [(old, new) for old, new in ways if new.complete and old in takes]:
            old, new = max(ways, key=lambda way: way[1].gain - way[0].gain)
            takes[:] = [new if one == old else one for one in takes]
    chain = selection.in_script_order(candidates())
    for _ in range(_ROUNDS):
        for line, start, stop in _gaps(chain, len(lines), len(scan)):
            search(line, start, stop)
        chain, before = selection.in_script_order(candidates()), chain
        if len(chain) == len(before):
            break
    copies = Counter(sounds)
    distinctive = [len(morae) >= _DISTINCTIVE * model.phonology.per_mora and copies[morae] == 1 for morae in sounds]
    chosen = selection.last_takes(candidates(), chain, distinctive)
    cuts = place_cuts(scan, chosen)
    others = list(_other_speech(model.phonology, scan, cuts, takes, numbers))
    return Findings([cut._replace(line=numbers[cut.line]) for cut in cuts], others)


def _gaps(chain: Sequence[Take], lines: int, frames: int) -> Iterator[tuple[int, int, int]]:
    """Yield each line that may have been said between two takes of the chain, with the frames to search."""
    ends = [(-1, 0, 0), *(one[:3] for one in chain), (lines, frames, frames)]
    for (previous, _, start), (following, stop, _) in pairwise(ends):
        between = range(max(previous, 0), following)  # the line before may have been said again
        windows = [(start, stop)] if stop - start < 2 * _NEAR else [(start, start + _NEAR), (stop - _NEAR, stop)]
        for line in sorted({*between[:_NEIGHBOURS], *between[-_NEIGHBOURS:]}):
            yield from ((line, *window) for window in windows)


def _other_speech(
    phonology: Phonology, scan: Scan, cuts: Sequence[Cut], takes: Sequence[Take], numbers: Sequence[int]
) -> Iterator[OtherSpeech]:
    edges = [0, *(edge for cut in cuts for edge in (cut.start, cut.stop)), len(scan)]
    for gap_start, gap_stop in zip(edges[::2], edges[1::2], strict=True):
        runs: list[list[int]] = []
        for mora in scan.morae_between(gap_start, gap_stop):
            if not runs or scan.times[mora, 0] - scan.times[mora - 1, 1] > _LONGEST_PAUSE:
                runs.append([])
            runs[-1].append(mora)
        for run in (run for run in runs if len(run) >= _FEWEST_MORAE * phonology.per_mora):
            start, stop = max(int(scan.times[run[0], 0]), gap_start), min(int(scan.times[run[-1], 1]), gap_stop)
            inside = [one for one in takes if start <= (one.start + one.stop) / 2 < stop]
            best = max(inside, key=lambda one: one.gain, default=None)
            heard = phonology.spell(scan.morae[mora] for mora in run)
            yield OtherSpeech(start, stop, heard, numbers[best.line] if best else None, bool(best and best.complete))
