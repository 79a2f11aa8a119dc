#!/usr/bin/env python3
"""Calibrate MODEL's probability that a transcript is right, on the tuning speakers of CORPORA, into the file FIT.

Each clip is heard as it is, in noise, in a short excerpt, and in Japanese in two higher voices. Each is aligned with
its transcript and with ones that have a word wrong, or for a head a mora. The results are cross-validated by speaker.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cache
from pathlib import Path

import numpy as np
from numpy.random import Generator

from inritsu.align.check import SUSPECT
from inritsu.align.neural.model import AcousticModel
from inritsu.align.neural.shipped import model_from
from inritsu.arrays import Floats
from inritsu.errors import InputError
from inritsu.folds import folds
from inritsu.kaldi import step
from inritsu.kaldi.datadir import Source
from inritsu.languages import get_language
from inritsu.report.results import table
from inritsu.signal.audio import RATE, read_audio
from inritsu.utterance import Transcript, Word
from inritsu_lab.simulation import recordings
from inritsu_lab.training.phones import corpora, noises
from inritsu_lab.training.phones.calibration import Trial, calibrate
from inritsu_lab.training.phones.trials import CONFIG, TrialMaker

HEARD = "of training speakers"


def conditions(rng: Generator, samples: Floats, with_voices: bool) -> dict[str, Floats]:
    sound = (noises.tune, noises.hiss, noises.gusts)[int(rng.integers(3))](rng, len(samples))
    found = {"as recorded": samples, "in noise": recordings.under(rng, samples, sound, rng.uniform(8, 22), lead=0)}
    if with_voices:
        found["higher"] = recordings.other_voice(samples, rng.uniform(0.3, 1), rng.uniform(1.05, 1.25))
        found["much higher"] = recordings.other_voice(samples, rng.uniform(1, 1.9), rng.uniform(1.25, 1.5))
    return found


def excerpt(rng: Generator, samples: Floats, said: Sequence[Word]) -> tuple[Floats, Transcript]:
    """Cut out a few words, and return their audio with silence around it, and their transcript."""
    starts = [i for i, word in enumerate(said) if not (i and word.joins)]
    first = int(rng.integers(len(starts)))
    later = starts[first + int(rng.integers(1, 4)) :]
    words = tuple(said[starts[first] : later[0] if later else len(said)])
    start, end = round(words[0].morae[0].start * RATE), round(words[-1].morae[-1].end * RATE)
    return np.pad(samples[start:end], RATE // 4), Transcript(words)


def of_training(clips: Sequence[corpora.Spoken]) -> list[corpora.Spoken]:
    """Return some clips of each training speaker, whom the model hears as well as a clear speaker in a studio."""
    groups = defaultdict(list)
    for clip in clips:
        if clip.part == "train":
            groups[clip.speaker].append(clip)
    steps = {speaker: max(len(own) // (120 if speaker == "unknown" else 12), 1) for speaker, own in groups.items()}
    return [clip for speaker in sorted(groups) for clip in groups[speaker][:: steps[speaker]]]


def trials_of(clips: Sequence[corpora.Spoken], path: Path) -> Iterator[Trial]:
    @cache
    def model_of(language: str) -> AcousticModel:
        return model_from(path.read_bytes(), str(path), get_language(language).phonology, CONFIG.encoder)

    trials = TrialMaker(clips, wrong_morae=model_of(clips[0].language).network.encoder is not None)
    for clip, transcript in trials.transcripts.items():
        model, language = model_of(clip.language), get_language(clip.language)
        samples = read_audio(Source(str(clip.path)))
        versions = {HEARD: samples} if clip.part == "train" else conditions(trials.rng, samples, language.code == "ja")
        with suppress(InputError):
            for condition, samples in reversed(versions.items()):
                aligner, found = trials.of(clip, condition, model, samples, transcript)
                yield from found
            best, version = aligner.align(transcript), list(versions.values())[trials.rng.integers(len(versions))]
            samples, part = excerpt(trials.rng, version, best.graph.utterance(best.path, len(version) / RATE).words)
            text = language.phonology.separator.join(word.surface for word in part.words)
            yield from trials.of(
                clip._replace(text=text), HEARD if clip.part == "train" else "excerpts", model, samples, part
            )[1]


def cross_validated(trials: Sequence[Trial], prior: float) -> list[str]:
    suspect: dict[tuple[str, str], list[bool]] = {}
    for fold in folds(trials, 3, group=lambda trial: trial.speaker):
        calibration = calibrate(fold.train, prior)
        for trial in fold.test:
            suspect.setdefault((trial.condition, trial.fault), []).append(calibration.fit(trial.measures) < SUSPECT)
    names, faults = (sorted(set(column)) for column in zip(*suspect, strict=True))
    rows = ([name, *(f"{100 * np.mean(suspect[name, fault]):.1f}" for fault in faults)] for name in names)
    return table(["suspect, %", *(f"a {fault} wrong" if fault else "right" for fault in faults)], rows)


def main() -> None:
    parser = step.arguments(__doc__, "corpora", "model", "fit", conf=False)
    parser.add_argument("--inventory", choices=["ja", "ipa"], required=True)
    parser.add_argument("--parts", nargs="+", default=["tune"], help="of the speakers")
    parser.add_argument("--with-training", action="store_true", help="add some clips of the training speakers")
    parser.add_argument("--prior", type=float, default=0.3, help="the share of wrong transcripts to assume")
    args = parser.parse_args()
    listed = list(corpora.japanese(args.corpora)) if args.inventory == "ja" else corpora.others(args.corpora)
    clips = [clip for clip in listed if clip.part in args.parts]
    trials = list(trials_of([*clips, *of_training(listed)] if args.with_training else clips, args.model))
    calibrate(trials, args.prior).save(args.fit)
    print(*cross_validated(trials, args.prior), sep="\n")


if __name__ == "__main__":
    step.run(main)
