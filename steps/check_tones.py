#!/usr/bin/env python3
"""List where each recording's F0 moves against its labels, in OUT/criteria/hl_errors.tsv. It needs no voice."""

from pathlib import Path

from inritsu.errors import InputError
from inritsu.formats.labels import Labels
from inritsu.kaldi import step
from inritsu.kaldi.archive import read_scp
from inritsu.kaldi.config import load_config
from inritsu.kaldi.datadir import DataDir
from inritsu.languages import get_language
from inritsu.storage.files import write_tsv
from inritsu.synth import hl
from inritsu.synth.config import CriteriaConfig
from inritsu.text.ja.matching import project
from inritsu.utterance import FRAME_SHIFT, Utterance
from inritsu.workspace.outputs import Outputs
from inritsu.workspace.utterances import finished_utterances

import numpy as np


def described(change: hl.ToneChange, utterance: Utterance) -> list[str]:
    first, second = utterance.morae[change.mora : change.mora + 2]
    word = utterance.words[utterance.word_of[change.mora]].surface
    tones = "LH" if change.rises else "HL"
    return [f"{second.start:.3f}", word, first.text + second.text, tones, f"{abs(change.cents):.0f}", str(change.error)]


def main() -> None:
    parser = step.arguments(__doc__, "data", "ali", "labels", "out")
    parser.add_argument("--reference", type=Path, help="check these labels, and not the recipe's own")
    args = parser.parse_args()
    data, config = DataDir(args.data), load_config(CriteriaConfig, "criteria.conf", args.conf)
    if not get_language(data.language).takes_labels:
        raise InputError(f"{args.data} is not Japanese, so it has no highs and lows to check")
    labelled, f0 = finished_utterances(data.path, args.ali, args.labels), read_scp(args.data / "f0.scp")
    reference = Labels(args.reference)
    keys = [key for key in data.in_id_order(labelled) if not args.reference or data.id[key] in reference]
    if not keys:
        raise InputError(f"{args.reference or args.labels} has no label for any utterance of {args.data}")

    def work(key: str) -> tuple[Utterance, list[hl.ToneChange]]:
        utterance = project(reference[data.id[key]], labelled[key]) if args.reference else labelled[key]
        log_f0 = np.log(np.where(f0[key] > 0, f0[key], np.nan))
        return utterance, hl.changes(utterance, log_f0, FRAME_SHIFT, config.tiny_cents)

    rows, everything = [], []
    for key, (utterance, changes) in step.each(keys, work):
        everything += changes
        rows += [[data.id[key], *described(change, utterance)] for change in changes if change.error]
    with Outputs(args.out, "tones").replacing("criteria/hl_errors.tsv") as path:
        write_tsv(path, ("id", "time", "word", "morae", "label", "cents_against", "kind"), rows)
    counts = hl.count(everything)
    print(f"  The recordings go against {len(rows)} of {counts['checked']} labelled changes of tone,", end=" ")
    print(f"{counts['other']} of them in none of the harmless ways.")


if __name__ == "__main__":
    step.run(main)
