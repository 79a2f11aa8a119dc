#!/usr/bin/env python3
"""Put the aligner into DIR/model.npz: the shipped network, or Rendel's, trained on a sample of DATA.

The models on the way to Rendel's go into DIR/steps.
"""

import shutil
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from inritsu.align.aligners import Aligner, choose_network, load_aligner, phones_of, save_aligner
from inritsu.align.config import AlignConfig
from inritsu.align.model import AcousticModel
from inritsu.align.phones import PhoneSet, choose_phone_set
from inritsu.align.train import Trainer
from inritsu.errors import InputError
from inritsu.kaldi import step
from inritsu.kaldi.config import load_config
from inritsu.kaldi.datadir import DataDir
from inritsu.kaldi.tables import write_table
from inritsu.recipe.alignment import LONGEST_TO_LEARN_FROM, Corpus, Segmented
from inritsu.signal.cepstra import CepstrumConfig
from inritsu.storage.files import SHARE


def phone_sets(conf: Path) -> Iterator[PhoneSet]:
    paths = {path.name: path for folder in (SHARE / "conf", conf) for path in sorted(folder.glob("phones/*.txt"))}
    return map(PhoneSet.read, paths.values())


def given_model(path: Path, cepstra: CepstrumConfig) -> Aligner:
    found = next((p for p in (path / "model.npz", path / "exp" / "aligner" / "model.npz", path) if p.is_file()), None)
    if found is None:
        raise InputError(f"there is no aligner at {path}; give the exp/aligner of a recipe that has run stage 3")
    model = load_aligner(found)
    if isinstance(model, AcousticModel) and model.cepstra != cepstra:
        raise InputError(
            f"{found} was trained on other features; copy its recipe's conf/mfcc.conf, and run from stage 2"
        )
    return model


def train(
    corpus: Corpus, segmented: Segmented, given: AcousticModel | None, conf: Path, threads: int
) -> dict[str, AcousticModel]:
    data, config = corpus.data, load_config(AlignConfig, "align.conf", conf)
    if not (given or corpus.short(corpus.keys)):
        raise InputError(
            f"no utterance has both text and audio, and lasts at most {LONGEST_TO_LEARN_FROM} s, to train on. Cut some"
            " recordings into sentences, or reuse an aligner: ./run.sh --aligner OTHER_RECIPE/exp/aligner"
        )
    trusted = step.sample(corpus.short([key for key in corpus.keys if key in segmented]), 60 * config.train_minutes)
    others = step.sample(corpus.short([key for key in corpus.keys if key not in segmented]), 60 * config.train_minutes)
    transcripts = (corpus.transcripts[key] for key in corpus.keys)
    phones = given.tying.phones if given else choose_phone_set(list(phone_sets(conf)), transcripts)
    speakers = {name: corpus.speaker(name) for name in data.by_speaker(trusted + others)}
    with ThreadPoolExecutor(threads) as pool:
        trainer = Trainer(phones, load_config(CepstrumConfig, "mfcc.conf", conf), speakers, config, pool.map)

        def add(key: str) -> None:
            frames = corpus.cepstra(key)
            trainer.add(data.speaker[key], frames, corpus.transcripts[key], segmented.frames(key, len(frames)))

        for _ in step.each(trusted + others, add):  # aligning will list those that fail
            pass
        return dict(trainer.steps(given))


def main() -> None:
    parser = step.arguments(__doc__, "data", "dir")
    parser.add_argument("--threads", type=int, default=1)
    parser.add_argument("--segmented", type=Path, help="folder of trusted phone times")
    parser.add_argument("--aligner", type=Path, help="a trained aligner to start from")
    args = parser.parse_args()
    data, config = DataDir(args.data), load_config(AlignConfig, "align.conf", args.conf)
    corpus, segmented = Corpus(data), Segmented(args.segmented, data)
    given = args.aligner and given_model(args.aligner, load_config(CepstrumConfig, "mfcc.conf", args.conf))
    network = choose_network(config, data.language, given, bool(segmented), sum(corpus.short(corpus.keys).values()))
    start = given if isinstance(given, AcousticModel) else None
    models = {} if network else train(corpus, segmented, start, args.conf, args.threads)
    shutil.rmtree(args.dir / "steps", ignore_errors=True)
    for name, model in models.items():
        print(f"{name}: {len(model.mixtures)} states, {model.mixtures.edges[-1]} Gaussians")
        model.save(args.dir / "steps" / f"{name.lower().replace(' ', '_')}.npz")
    aligner = network or list(models.values())[-1]
    write_table(args.dir / "phones.txt", phones_of(aligner).index)
    save_aligner(args.dir / "model.npz", aligner)


if __name__ == "__main__":
    step.run(main)
