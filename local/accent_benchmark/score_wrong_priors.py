#!/usr/bin/env python3
"""Count the wrong priors that the audio overcomes and the right ones that it breaks, into DIR.

CONTESTS tells how the text model errs on unseen text; egs/accent_text writes it. Each row of the result is the labeller
with other weights or parts. A speaker's voice and words are learned from the misled priors, as they would be in use.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from random import Random

from inritsu.accent import audible
from inritsu.accent.config import AccentConfig
from inritsu.accent.contour import Speech
from inritsu.accent.joint import speaker_adaptation, text_model
from inritsu.accent.joint.labeller import JointLabeller
from inritsu.accent.joint.vocabulary import Vocabulary
from inritsu.accent.lattice import Lattice
from inritsu.align.check import TranscriptCheck
from inritsu.arrays import Floats
from inritsu.errors import InputError
from inritsu.kaldi import step
from inritsu.kaldi.config import load_config
from inritsu.kaldi.datadir import DataDir
from inritsu.kaldi.tables import Table
from inritsu.report.results import table, write_results
from inritsu.utterance import Utterance
from inritsu.workspace.utterances import speech_table
from inritsu_lab.evaluation.wrong_priors import BOUNDARY_KINDS, Contest, are_right, misled, read_contests, sure_phrases

OUTCOMES = ("nuclei overcome", "nuclei broken", "boundaries overcome", "boundaries broken")


def labellings(
    speech: Sequence[Speech], texts: Sequence[Floats], config: AccentConfig
) -> Iterator[tuple[str, list[Utterance]]]:
    """Yield the labels of one speaker's utterances under each condition."""
    alone = JointLabeller.untrained(config)
    adapted = speaker_adaptation.train([(one, None) for one in speech], config, texts)
    for name, labeller in {
        "each file alone": alone,
        "as a corpus": adapted,
        "alone, with half the audio's weight": JointLabeller.untrained(replace(config, audio_weight=0.5)),
        "alone, with --deviation=0.3": replace(alone, deviation=0.3),
    }.items():
        heard = [labeller.listen(one, text) for one, text in zip(speech, texts, strict=True)]
        if labeller is adapted:
            labeller = replace(labeller, vocabulary=Vocabulary.of(heard))
        yield name, list(map(labeller.decode, heard))


def outcomes(
    speech: Sequence[Speech], models: Sequence[Contest], config: AccentConfig, draws: int
) -> dict[str, Counter[str]]:
    """Count the outcomes of one speaker's trials under each condition."""
    lattices = [Lattice.of(one.utterance) for one in speech]
    scores = [text_model.shipped().scores(lattice) for lattice in lattices]
    sure = list(map(sure_phrases, lattices, scores))
    counts, rng = defaultdict[str, Counter[str]](Counter), Random(speech[0].speaker)
    for _ in range(draws):
        texts, trials = zip(
            *(misled(*one, models, rng) for one in zip(lattices, scores, sure, strict=True)), strict=True
        )
        deaf = list(map(audible.labelling, lattices, texts, texts))
        for name, labels in labellings(speech, texts, config):
            for own, said, before, after in zip(trials, sure, deaf, labels, strict=True):
                was_right, is_right = (are_right(own, said, label.phrases) for label in (before, after))
                for trial, was, now in zip(own, was_right, is_right, strict=True):
                    counts[name]["right priors" if was else "wrong priors"] += 1
                    if was != now:
                        kind = "boundaries" if trial.kind in BOUNDARY_KINDS else "nuclei"
                        counts[name][f"{kind} {'overcome' if now else 'broken'}"] += 1
    return counts


def main() -> None:
    parser = step.arguments(__doc__, "data", "ali", "refined", "contests", "dir")
    parser.add_argument("--speakers", type=re.compile, default=".*", help="those to measure on")
    parser.add_argument("--draws", type=int, default=2, help="times that each phrase is given a rival")
    args = parser.parse_args()
    config, models = load_config(AccentConfig, "accent.conf", args.conf), read_contests(args.contests)
    data, speech = DataDir(args.data), speech_table(args.data, args.refined)
    checks, totals = Table(args.ali / "verdicts", TranscriptCheck.from_json), defaultdict[str, Counter[str]](Counter)
    for speaker, keys in data.by_speaker(key for key in speech if not checks[key].suspect).items():
        if args.speakers.fullmatch(speaker) and (own := [one for _, one in step.each(keys, speech.__getitem__)]):
            for name, counts in outcomes(own, models, config, args.draws).items():
                totals[name].update(counts)
    if not totals:
        raise InputError("the text is sure of no phrase of these speakers; measure on more sentences")
    for counts in totals.values():
        counts["net gain"] = sum(counts[name] * (1 if "overcome" in name else -1) for name in OUTCOMES)
    columns = ("wrong priors", "right priors", *OUTCOMES, "net gain")
    rows = ([name, *(counts[column] for column in columns)] for name, counts in totals.items())
    write_results(args.dir, totals, table(["", *columns], rows))


if __name__ == "__main__":
    step.run(main)
