#!/usr/bin/env python3
"""Refine the boundaries of ALI's utterances, into DIR/utterances. Trusted times are kept as they are."""

from pathlib import Path

from inritsu.align.config import AlignConfig, RefineConfig
from inritsu.align.model import AcousticModel
from inritsu.align.refine.refiner import load_refiner, refined_edges
from inritsu.align.refine.sharpening import sharpened
from inritsu.errors import InputError
from inritsu.kaldi import step
from inritsu.kaldi.config import load_config
from inritsu.kaldi.datadir import DataDir
from inritsu.recipe.alignment import Aligned, Segmented
from inritsu.signal.audio import read_audio
from inritsu.storage.files import write_lines


def main() -> None:
    parser = step.arguments(__doc__, "data", "aligner", "ali", "dir", parallel=True)
    parser.add_argument("--segmented", type=Path)
    args = parser.parse_args()
    data, config = DataDir(args.data), load_config(RefineConfig, "refine.conf", args.conf)
    aligned, segmented = Aligned(data, args.aligner, args.ali), Segmented(args.segmented, data)
    aligner_config = load_config(AlignConfig, "align.conf", args.conf)
    refiner = load_refiner(path) if (path := args.dir / "refiner.npz").exists() else None
    if not refiner and config.method in ("network", "svm"):
        raise InputError(
            f"--method={config.method} in conf/refine.conf needs Rendel's aligner and some sentences in --segmented;"
            " or set auto"
        )

    def work(key: str) -> str:
        utterance = aligned.utterances[key]
        if key in segmented:
            try:
                return utterance.retimed(
                    [*(p.start for p in segmented.matched(key, utterance)), utterance.duration]
                ).to_json()
            except InputError as error:
                print(f"note: {error}")
        if isinstance(aligned.model, AcousticModel):
            evidence = aligned.evidence(key, utterance.timed_phones())
            utterance = utterance.retimed(refined_edges(evidence, refiner, config, aligner_config))
        elif config.method == "posterior":
            utterance = sharpened(utterance, aligned.model.states.phones, read_audio(data.source(key)), config)
        return utterance.to_json()

    done = step.each(
        args.job.share(key for key in aligned.utterances if key in data.id), work, args.job.output(args.dir / "failed")
    )
    write_lines(args.job.output(args.dir / "utterances"), (f"{key} {line}" for key, line in done))


if __name__ == "__main__":
    step.run(main)
