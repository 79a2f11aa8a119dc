#!/usr/bin/env python3
"""Measure the shipped acoustic model on the speakers of CORPORA that are kept for reporting, into DIR.

For each set: the morae or phones that it mishears with no transcript, the transcripts that it suspects, and how often
it notices that a recording is in another language than the one named.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

import numpy as np

import inritsu
from inritsu.align.aligners import fetch_for, require_shipped_aligner
from inritsu.align.check import SUSPECT
from inritsu.asr.edit_distance import edit_distance
from inritsu.errors import InputError
from inritsu.kaldi import step
from inritsu.kaldi.datadir import Source
from inritsu.languages import get_language
from inritsu.report.results import table, write_results
from inritsu.signal.audio import RATE, read_audio
from inritsu_lab import jsut_label
from inritsu_lab.training.phones import corpora
from inritsu_lab.training.phones.corpora import Spoken
from inritsu_lab.training.phones.trials import CONFIG, TrialMaker

COLUMNS = {"": "right transcripts suspect", "word": "a word wrong", "mora": "a mora wrong"}


def sets(folder: Path, part: str) -> Iterator[tuple[str, list[Spoken]]]:
    yield "Japanese: JSUT", list(corpora.jsut(folder))
    yield "Japanese: Tatoeba", list(corpora.tatoeba(folder))[::3]
    yield "Japanese: Common Voice", [clip for clip in corpora.japanese(folder) if clip.part == part]
    others = [clip for clip in corpora.others(folder) if clip.part == part]
    for code in ("en", "es", "zh", *corpora.UNSEEN_LANGUAGES):
        yield get_language(code).name, [clip for clip in others if clip.language == code]
    yield "Spanish: one reader", list(corpora.spanish(folder))[::2]
    trained = {"en", "es", "zh", *corpora.UNSEEN_LANGUAGES}
    yield "the other languages", [clip for clip in others if clip.language not in trained]


def measure(clips: Sequence[Spoken], encoder: str, folder: Path) -> dict[str, float]:
    """Return one set's error rates. The reference is jsut-label's, or else the transcript's best-fitting reading."""
    trials, config = TrialMaker(clips, wrong_morae=True), replace(CONFIG, encoder=encoder)
    said = jsut_label.read_labels(folder / "jsut" / "jsut-label") if clips[0].speaker == "jsut" else {}
    errors, total, suspect = 0, 0, defaultdict(list)
    for clip, transcript in trials.transcripts.items():
        language, samples = get_language(clip.language), read_audio(Source(str(clip.path)))
        fetch_for(language, config)
        model = require_shipped_aligner(language, config).model
        aligner, found = trials.of(clip, "", model, samples, transcript)
        assert model.calibration
        for trial in found:
            suspect[COLUMNS[trial.fault]].append(model.calibration.fit(trial.measures) < SUSPECT)
        best = aligner.align(transcript)
        spoken = said.get(clip.path.stem) or best.graph.utterance(best.path, len(samples) / RATE)
        reference = language.phonology.sounds(spoken.words)
        errors += edit_distance(reference, [language.phonology.sound(mora) for mora in aligner.morae])
        total += len(reference)
    shares = {name: round(100 * float(np.mean(values)), 1) for name, values in suspect.items()}
    speakers = len({clip.speaker for clip in trials.transcripts})
    return {"clips": len(trials.transcripts), "speakers": speakers, "misheard": round(100 * errors / total, 1)} | shares


def noticed(folder: Path, part: str) -> dict[str, float]:
    """Return the percentage of clips that are reported as another language, when given another clip's text.

    The text and its language come from another set, or as a control from the same set.
    """
    groups = [clips[:20] for name, clips in sets(folder, part) if clips and "other" not in name and "JSUT" not in name]
    found = defaultdict(list)
    for clips, others in zip(groups, [*groups[2:], *groups[:2]], strict=True):
        for clip, other in zip(clips, others, strict=False):
            if clip.language != other.language:
                found["another language"].append(_is_called_foreign(clip, other))
        for clip, other in pairwise(clips[:8]):
            found["another sentence of its own language"].append(_is_called_foreign(clip, other))
    return {name: round(100 * float(np.mean(values)), 1) for name, values in found.items()}


def _is_called_foreign(clip: Spoken, other: Spoken) -> bool:
    try:
        return "--lang" in "".join(inritsu.label(clip.path, other.text, lang=other.language).warnings)
    except InputError as error:
        return "--lang" in str(error)


def main() -> None:
    parser = step.arguments(__doc__, "corpora", "dir", conf=False)
    parser.add_argument("--encoder", default=CONFIG.encoder)
    parser.add_argument("--only", default="", help="a pattern for the names of the sets")
    parser.add_argument("--part", default="test", help="of the speakers; tune, to choose settings")
    args = parser.parse_args()
    chosen = ((name, clips) for name, clips in sets(args.corpora, args.part) if clips and re.search(args.only, name))
    rows = {name: measure(clips, args.encoder, args.corpora) for name, clips in chosen}
    columns = ["clips", "speakers", "misheard", *COLUMNS.values()]
    lines = table(["%", *columns], ([name, *(row.get(column, "") for column in columns)] for name, row in rows.items()))
    if re.search(args.only, "called foreign"):
        rows["called foreign"] = noticed(args.corpora, args.part)
        lines += [
            "",
            *(f"Given {name}, {share}% are called foreign." for name, share in rows["called foreign"].items()),
        ]
    write_results(args.dir, rows, lines)


if __name__ == "__main__":
    step.run(main)
