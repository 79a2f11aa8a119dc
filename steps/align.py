#!/usr/bin/env python3
"""Align DATA with MODEL: each frame's state into DIR/ali.scp, what was said into DIR/utterances, and DIR/misfit."""

from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path

from inritsu.align.config import AlignConfig
from inritsu.align.doubt import Misfit, misfit
from inritsu.align.model import AcousticModel
from inritsu.align.network import build_network
from inritsu.align.speaker import Speaker
from inritsu.align.takes import Take, adapt, needs_adapting
from inritsu.arrays import Ints
from inritsu.hmm.topology import POSITIONS
from inritsu.kaldi import step
from inritsu.kaldi.archive import archive_writer
from inritsu.kaldi.config import load_config
from inritsu.kaldi.datadir import DataDir
from inritsu.kaldi.tables import write_table
from inritsu.recipe.alignment import Corpus, Segmented, speaker_path
from inritsu.storage.files import write_lines
from inritsu.utterance import Utterance

ADAPTATION_SECONDS = 120  # of each speaker: the same sample in every job, so that --nj changes nothing


def main() -> None:
    parser = step.arguments(__doc__, "data", "model", "dir", parallel=True)
    parser.add_argument("--segmented", type=Path, help="folder of trusted phone times")
    args = parser.parse_args()
    data, config = DataDir(args.data), load_config(AlignConfig, "align.conf", args.conf)
    model, corpus, segmented = AcousticModel.load(args.model), Corpus(data), Segmented(args.segmented, data)
    by_speaker = data.by_speaker(corpus.keys)

    @lru_cache(maxsize=64)
    def take(key: str) -> Take:
        cepstra, network = corpus.cepstra(key), build_network(corpus.transcripts[key], model.tying.phones, config)
        return Take(data.speaker[key], cepstra, network, segmented.frames(key, len(cepstra)))

    @lru_cache(maxsize=1)  # keys come speaker by speaker
    def speaker(name: str) -> Speaker:
        found = corpus.speaker(name)
        if needs_adapting(config, varied := not model.is_of(found)):
            sample = step.each(step.sample(corpus.short(by_speaker[name]), ADAPTATION_SECONDS), take)
            found = adapt(model, found, [one for _, one in sample], config, varied)
        found.save(speaker_path(args.dir, name))
        return found

    def work(key: str) -> tuple[Ints, Utterance, Misfit]:
        voice, one = speaker(data.speaker[key]), take(key)
        adapted, features = model.adapted(voice), model.features(one.cepstra, voice)
        path = adapted.best_path(features, one.network, config.acoustic_scale, one.reference)
        states = one.network.states(path)
        return states, one.network.utterance(path, data.duration[key]), misfit(adapted, features, states)

    def lines() -> Iterator[str]:
        misfits, failed = {}, args.job.output(args.dir / "failed")
        with archive_writer(args.job.output(args.dir / "ali.scp")) as write:
            for key, (states, utterance, fit) in step.each(args.job.share(corpus.keys), work, failed):
                write(key, states[:, 1] * POSITIONS + states[:, 3])
                misfits[key] = " ".join(f"{value:.3f}" for value in fit)
                yield f"{key} {utterance.to_json()}"
        write_table(args.job.output(args.dir / "misfit"), misfits)

    write_lines(args.job.output(args.dir / "utterances"), lines())


if __name__ == "__main__":
    step.run(main)
