#!/usr/bin/env python3
"""Train the acoustic accent model into DIR/acoustic_model.onnx, and measure it on the held-out speakers.

SENTENCES and WORDS are recipes that have run to stage 4. TABLE has the dictionary accents of the words, and LABELLED is
jsut-label, of which only the accents and the phone times are used.
"""

import re
from collections.abc import Iterator
from pathlib import Path
from random import Random

import numpy as np
import torch

from inritsu.accent.acoustic.inputs import Melody, Register, Timing
from inritsu.accent.acoustic.model import AcousticAccentModel
from inritsu.accent.contour import Speech
from inritsu.arrays import Floats
from inritsu.formats import hts
from inritsu.kaldi import step
from inritsu.kaldi.datadir import DataDir
from inritsu.kaldi.tables import read_table
from inritsu.report.results import table, write_results
from inritsu.signal.audio import read_audio
from inritsu.workspace.utterances import speech_table
from inritsu_lab import jsut_label
from inritsu_lab.training import accent_examples, accent_network
from inritsu_lab.training.accent_examples import AccentExample
from inritsu_lab.word_accents import read_words

MISFIT = 10  # a transcript is doubtful if a stretch of it has this misfit or more
MANY = 300  # a speaker with more sentences than this is a separate source, so as not to outweigh the others
SHARES = {"made up": 0.3, "excerpts": 0.17, "words": 0.13, "sentences": 0.34, "prolific": 0.06}
NO_SPEAKER = "unknown"  # the speaker of Common Voice's clips that name none


def recordings(recipe: Path) -> Iterator[tuple[str, Speech, list[Floats], Register | None]]:
    """Yield the id, speech, F0 tracks and speaker's register of each utterance that fits its transcript."""
    data, noise = DataDir(recipe / "data" / "train"), np.random.default_rng(0)
    table, misfit = speech_table(data.path, recipe / "exp" / "refined"), read_table(recipe / "exp" / "ali" / "misfit")
    speech = dict(step.each((key for key in table if float(misfit[key].split()[1]) < MISFIT), table.__getitem__))
    for speaker, keys in data.by_speaker(speech).items():
        known = speaker != NO_SPEAKER
        register = Register.of([Melody.of(speech[key].f0, Timing.of(speech[key].utterance)) for key in keys])
        for key in keys:
            tracks = accent_examples.tracked_anew(read_audio(data.source(key)), noise)
            if known:
                tracks.append(speech[key].f0)
            if tracks:
                yield data.id[key], speech[key], tracks, register if known else None


def main() -> None:
    parser = step.arguments(__doc__, "sentences", "words", "table", "labelled", "dir", conf=False)
    parser.add_argument("--held-out", type=re.compile, required=True, help="speakers of SENTENCES not to train on")
    parser.add_argument("--steps", type=int, required=True)
    parser.add_argument("--bfloat16", action="store_true")
    args = parser.parse_args()
    torch.set_num_threads(1)
    examples: dict[str, list[AccentExample]] = {name: [] for name in [*SHARES, "held out"]}

    rng = Random(0)
    for path in sorted((args.labelled / "labels" / "basic5000").glob("*.lab")):
        if not jsut_label.is_test(path.stem):
            label = hts.read_full_contexts(path)
            examples["made up"].append(accent_examples.taught_by_label(label, rng))
            excerpts = (accent_examples.excerpt(label, rng) for _ in range(2))
            examples["excerpts"] += [
                accent_examples.taught_by_label(one, rng) for one in excerpts if len(one.morae) > 1
            ]

    listed = read_words(args.table)
    for name, speech, tracks, register in recordings(args.words):
        if (nucleus := listed[name].nucleus) is not None and len(speech.utterance.pauses) == 1:
            examples["words"].append(accent_examples.taught_by_dictionary(speech.utterance, nucleus, tracks, register))

    data = DataDir(args.sentences / "data" / "train")
    prolific = {speaker for speaker, keys in data.by_speaker(data.speaker).items() if len(keys) > MANY} - {NO_SPEAKER}
    for _, speech, tracks, register in recordings(args.sentences):
        source = "prolific" if speech.speaker in prolific else "sentences"
        source = "held out" if args.held_out.fullmatch(speech.speaker) else source
        examples[source].append(accent_examples.taught_by_text(speech.utterance, tracks, register))

    sources = [accent_network.ExampleSource(examples[name], share) for name, share in SHARES.items() if examples[name]]
    accent_network.export(
        accent_network.train(sources, accent_network.AccentTrainingConfig(args.steps, args.bfloat16)),
        args.dir / "acoustic_model.onnx",
    )

    trained = AcousticAccentModel(args.dir / "acoustic_model.onnx")
    measured = [name for name in ("sentences", "held out") if examples[name]]
    agreement = {name: round(accent_examples.agreement(trained, examples[name]), 1) for name in measured}
    header = ["speakers", "% of the text's confident accents that the model alone gives too"]
    write_results(args.dir, agreement, table(header, agreement.items()))


if __name__ == "__main__":
    step.run(main)
