#!/usr/bin/env python3
"""Group the clips of speakers whom the network never heard, and print how many are right, and how often their number.

Settings are chosen on --part tune, and figures are reported on --part test. The two share no speaker.
"""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import combinations
from pathlib import Path

import numpy as np
from scipy.optimize import linear_sum_assignment

from inritsu.corpus.voices import as_clips
from inritsu.kaldi import step
from inritsu.signal.audio import RATE
from inritsu.speakers.grouping import group
from inritsu.speakers.profiles import SpeakerProfile
from inritsu.speakers.turns import Heard
from inritsu_lab.simulation.recordings import other_voice
from inritsu_lab.training.recordings import sources

Trial = Sequence[Sequence[Heard]]  # the clips of each speaker
_TRIALS = 100
_CHARACTERS = ((0.5, 1.05), (-0.3, 0.97))  # octaves of F0, and a factor of the formants


@cache
def heard(path: Path) -> Heard:
    return Heard.of(sources.samples_of(path))


def scores(trial: Trial, count: int | None) -> tuple[int, int, bool]:
    """Return the number of clips that are right under the best pairing of names, of all clips, and if the count is."""
    groups = group(as_clips([clip for clips in trial for clip in clips]), count)
    table = np.zeros((len(trial), groups.max() + 1))
    np.add.at(table, (np.repeat(np.arange(len(trial)), list(map(len, trial))), groups), 1)
    return table[linear_sum_assignment(table, maximize=True)].sum(), len(groups), table.shape[1] == len(trial)


def report(name: str, trials: Sequence[Trial]) -> None:
    given, auto = (np.sum([scores(x, len(x) if told else None) for x in trials], axis=0) for told in (True, False))
    print(f"| {name} | {len(trials)} | {given[0] / given[1]:.1%} | {auto[0] / auto[1]:.1%} | {auto[2]:.0f} |")


def mixtures(speakers: Trial) -> Iterator[Trial]:
    """Yield two to five of the speakers, each with 5 to 20 clips."""
    rng = np.random.default_rng(0)
    for _ in range(_TRIALS):
        chosen = [speakers[one] for one in rng.choice(len(speakers), rng.integers(2, 6), replace=False)]
        yield [[clips[one] for one in rng.permutation(len(clips))[: rng.integers(5, 21)]] for clips in chosen]


def acted(paths: Sequence[Path]) -> Trial:
    """Return one reader, half of whose clips are resynthesized as two characters."""
    voices = zip(paths[:12:2], _CHARACTERS * 3, strict=False)
    played = [Heard.of(other_voice(sources.samples_of(path)[: 5 * RATE], *voice)) for path, voice in voices]
    return [[*map(heard, paths[1:12:2]), *played]]


def in_pieces(paths: Sequence[Path]) -> Trial:
    """Return one reader in pieces of 3 s, so that narration and the lines of characters are in different clips."""
    pieces = (
        samples[at : at + 3 * RATE]
        for samples in map(sources.samples_of, paths)
        for at in range(0, len(samples) - 2 * RATE, 3 * RATE)
    )
    return [list(map(Heard.of, pieces))]


def meetings(folder: Path) -> Iterator[Trial]:
    """Yield for each stretch of a meeting the parts of turns, of a second or more, in which nobody else talks."""
    turns = [line.split() for line in (folder / "turns.rttm").read_text("utf-8").splitlines()]
    for path in sorted(folder.glob("*.opus")):
        samples, talks = sources.samples_of(path), dict[str, np.ndarray]()
        for _, _, _, start, seconds, _, _, speaker, *_ in (turn for turn in turns if turn[1] == path.stem):
            own = talks.setdefault(speaker, np.zeros(len(samples), bool))
            own[round(float(start) * RATE) : round((float(start) + float(seconds)) * RATE)] = True
        alone = [own & (sum(talks.values()) == 1) for own in talks.values()]
        spans = [np.flatnonzero(np.diff(own, prepend=False, append=False)).reshape(-1, 2) for own in alone]
        trial = [clips for own in spans if (clips := [Heard.of(samples[a:b]) for a, b in own if b - a >= RATE])]
        if len(trial) > 1:
            yield trial


def strangers(speakers: Trial) -> tuple[float, float]:
    """Put a clip of the next speaker among each one's. Return the shares of those, and of their own, that stand out."""
    found, accused = [], []
    for own, others in zip(speakers, [*speakers[1:], speakers[0]], strict=True):
        for other in others[:5]:
            profile = SpeakerProfile.of({}, as_clips([*own, other]))
            found.append(profile.is_stranger(other.embedding, other.seconds))
            accused += [profile.is_stranger(clip.embedding, clip.seconds) for clip in own]
    return float(np.mean(found)), float(np.mean(accused))


def main() -> None:
    parser = step.arguments(__doc__, "corpora", conf=False)
    parser.add_argument("--part", choices=["tune", "test"], default="test")
    args = parser.parse_args()
    recorded = [paths[:30] for paths in sources.measured_speakers(args.corpora, args.part).values() if len(paths) >= 8]
    apart = [list(map(heard, paths)) for paths in recorded]
    timit = [list(map(heard, paths)) for paths in sources.timit(args.corpora, args.part).values()]
    print("| speech | trials | clips right, with N | with auto | trials with the right number |\n|---|---|---|---|---|")
    report(f"2 to 5 of {len(apart)} speakers on different microphones", list(mixtures(apart)))
    readers = [clips for clips, paths in zip(apart, recorded, strict=True) if "common_voice" not in paths[0].name]
    report(f"the same, of the {len(readers)} who are not of Common Voice", list(mixtures(readers)))
    report(f"4 of {len(timit)} TIMIT speakers", list(combinations(timit, 4)))
    report("one speaker", [[clips] for clips in (*apart, *timit)])
    report("one reader of an audiobook", [in_pieces(paths) for paths in recorded if "librispeech" in paths[0].parts])
    report("one reader with two synthetic characters", [acted(paths) for paths in recorded if len(paths) >= 12][:8])
    if args.part == "test":
        report("30 s of an AMI meeting", list(meetings(args.corpora / "meetings")))
    for name, speakers in (("different microphones", apart), ("TIMIT", timit)):
        print("other_speaker, {}: {:.1%} found, {:.1%} accused".format(name, *strangers(speakers)))


if __name__ == "__main__":
    step.run(main)
