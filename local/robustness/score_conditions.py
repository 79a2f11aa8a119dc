#!/usr/bin/env python3
"""Label each of DATA's JSUT recordings alone, in many bad conditions, and score it against the jsut-label in REFERENCE.

MUSIC is a folder of recordings to play under the speech. DIR gets the results.
"""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

import numpy as np
from numpy.random import Generator

import inritsu
from inritsu.accent.scoring import score
from inritsu.align.aligners import require_shipped_aligner
from inritsu.align.check import SUSPECT
from inritsu.align.config import AlignConfig
from inritsu.align.neural.forced import ForcedAligner
from inritsu.align.scoring import agreement
from inritsu.arrays import Floats
from inritsu.formats import espnet
from inritsu.formats.corpus import find_recordings
from inritsu.kaldi import step
from inritsu.kaldi.config import load_config
from inritsu.kaldi.datadir import DataDir
from inritsu.languages import get_language
from inritsu.report.results import table, write_results
from inritsu.signal.audio import RATE, read_audio
from inritsu.text.ja.frontend import Analyser
from inritsu.utterance import Phone
from inritsu_lab import jsut_label
from inritsu_lab.simulation import recordings
from inritsu_lab.simulation.edits import EDITS, vocabulary_of, with_wrong_word

Condition = Callable[[Generator, Floats], Floats]


def conditions(music: Floats, babble: Floats) -> dict[str, Condition]:
    return {
        "clean": lambda _, x: x,
        "music 20 dB down, 1.5 s before and after": lambda rng, x: recordings.under(rng, x, music, 20, 1.5),
        "music 10 dB down, the same": lambda rng, x: recordings.under(rng, x, music, 10, 1.5),
        "2 s of hiss at each end": lambda rng, x: recordings.between(x, rng.standard_normal(2 * RATE), 15, 2),
        "2 s of hum at each end": lambda _, x: recordings.between(x, recordings.buzz(2), 15, 2),
        "40 dB quieter, in 16 bits": lambda _, x: np.round(x * 327.68) / 32768,
        "a crowd 20 dB down": lambda rng, x: recordings.under(rng, x, babble, 20, 1.5),
        "a room of 0.5 s": lambda rng, x: recordings.reverberant(rng, x, 0.5),
        "a telephone": lambda _, x: recordings.telephone(x),
        "clipped by 15 dB": lambda _, x: recordings.clipped(x, 15),
        "1.3 octaves up, formants x 1.3": lambda _, x: recordings.other_voice(x, 1.3, 1.3),
        "1.3 octaves down, formants x 0.8": lambda _, x: recordings.other_voice(x, -1.3, 0.8),
    }


def _phones(labels: inritsu.Labelling, lead: float = 0.0) -> list[Phone]:
    return [Phone(p["phone"], p["start"] - lead, p["end"] - lead) for p in labels.to_dict()["phones"]]


def _same_ends(a: Sequence[Phone], b: Sequence[Phone]) -> bool:
    """Return whether the speech starts and ends within 100 ms in both."""
    return max(abs(a[1].start - b[1].start), abs(a[-1].start - b[-1].start)) <= 0.1


def measure(
    condition: Condition,
    speech: Mapping[str, Floats],
    texts: Mapping[str, str],
    reference: Path,
    as_clean: Mapping[str, list[Phone]],
) -> dict[str, float]:
    rng, analyse, config = np.random.default_rng(0), Analyser.load(), load_config(AlignConfig, "align.conf")
    model = require_shipped_aligner(get_language("ja"), config).model
    transcripts = {key: analyse(text) for key, text in texts.items()}
    nouns = vocabulary_of(transcripts.values())
    said, shares = {}, defaultdict[str, list[bool]](list)
    for key, clean in speech.items():
        samples = condition(rng, clean).astype(np.float32)
        labels, lead = inritsu.label((samples, RATE), texts[key]), (len(samples) - len(clean)) / RATE / 2
        said[key] = espnet.from_tokens(labels.prosody.split())
        ours = _phones(labels, lead)
        julius = jsut_label.read_times(reference, key, len(clean) / RATE)
        shares["ends as when clean"].append(_same_ends(ours, as_clean[key]))
        shares["ends as Julius"].append(_same_ends(ours, julius))
        shares["20 ms"] += [error <= 0.020001 for error in agreement(julius, ours)]
        shares["right suspect"].append(labels.fit < SUSPECT)
        aligner = ForcedAligner(model, samples, config)
        for wrong in filter(None, (with_wrong_word(rng, texts[key], transcripts[key], edit, nouns) for edit in EDITS)):
            shares["wrong suspect"].append(aligner.fit(aligner.align(analyse(wrong))) < SUSPECT)
    trusted = jsut_label.read_labels(reference)
    figures = score({key: trusted[key] for key in said}, said)
    accents = {name: round(figures[name].value, 1) for name in ("mora", "phrase")}
    return accents | {name: round(100 * float(np.mean(values)), 1) for name, values in shares.items()}


def main() -> None:
    parser = step.arguments(__doc__, "data", "reference", "music", "dir", conf=False)
    parser.add_argument("--only", default="", help="the conditions whose names hold this")
    args = parser.parse_args()
    data = DataDir(args.data)
    texts = {key: text for key, text in data.text.items() if jsut_label.is_test(key)}
    speech = {key: read_audio(data.source(key)) for key in texts}
    music = np.concatenate([read_audio(one.source) for one in find_recordings(args.music)])
    everything = np.concatenate(list(speech.values()))
    babble = np.sum([np.roll(everything, talker * len(everything) // 8) for talker in range(8)], axis=0)
    chosen = {name: condition for name, condition in conditions(music, babble).items() if args.only in name}
    as_clean = {key: _phones(inritsu.label((samples, RATE), texts[key])) for key, samples in speech.items()}
    rows = {name: measure(condition, speech, texts, args.reference, as_clean) for name, condition in chosen.items()}
    header = [f"{len(texts)} recordings, %", *next(iter(rows.values()))]
    write_results(args.dir, rows, table(header, ([name, *row.values()] for name, row in rows.items())))


if __name__ == "__main__":
    step.run(main)
