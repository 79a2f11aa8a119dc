"""Choosing the aligner of a recipe, and training Rendel's if that is the one."""

from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from inritsu.align.aligner import Aligner
from inritsu.align.config import LONGEST_TO_LEARN_FROM
from inritsu.align.phones import PhoneSet, choose_phone_set
from inritsu.errors import InputError
from inritsu.kaldi.step import each, sample
from inritsu.storage.files import SHARE
from inritsu.workspace.models import Models
from inritsu.workspace.paths import Workspace
from inritsu.workspace.records import Records
from inritsu.workspace.tiers import TRANSCRIPT
from inritsu.workspace.utterances import clip_of, cmvn_of


def given_model(models: Models) -> Path | None:
    """Return the file of the aligner that --aligner names, which may be given by its folder or its recipe."""
    if (path := models.path("aligner")) is None:
        return None
    for candidate in (path / "model.npz", Workspace(path).aligner_model, path):
        if candidate.is_file():
            return candidate
    raise InputError(f"there is no aligner at {path}; give the exp/aligner of a recipe that has run stage 3")


def make_aligner(
    models: Models, records: Records, keys: Sequence[str], threads: int
) -> tuple[Aligner, dict[str, Aligner]]:
    """Return the aligner to use, and if it had to be trained, what it was after each step of the training."""
    from inritsu.align.aligners import load_aligner, ready_aligner  # numba is slow to import

    config, start, durations = models.align_config, given_model(models), learnable(records, keys)
    given = load_aligner(start, models.language, config, models.features.cepstrum) if start else None
    if ready := ready_aligner(models.language, config, given, bool(models.segmented), sum(durations.values())):
        return ready, {}
    if not (given or durations):
        raise InputError(
            f"no utterance has both text and audio, and lasts at most {LONGEST_TO_LEARN_FROM} s, to train on. Cut some"
            " recordings into sentences, or reuse an aligner: ./run.sh --aligner OTHER_RECIPE/exp/aligner"
        )
    transcripts = (records[key][TRANSCRIPT] for key in keys)
    phones = given.phones if given else choose_phone_set(list(_phone_sets(models.conf)), transcripts)
    seconds = 60 * config.train_minutes
    trusted = sample({key: length for key, length in durations.items() if key in models.segmented}, seconds)
    others = sample({key: length for key, length in durations.items() if key not in models.segmented}, seconds)
    steps = _train_rendel(models, records, trusted + others, phones, threads)
    return list(steps.values())[-1], steps


def learnable(records: Records, keys: Sequence[str]) -> dict[str, float]:
    """Return the durations of those of the records that are short enough to learn from."""
    return {key: seconds for key, seconds in records.durations(keys).items() if seconds <= LONGEST_TO_LEARN_FROM}


def _phone_sets(conf: Path | None) -> Iterator[PhoneSet]:
    folders = filter(None, (SHARE / "conf", conf))
    paths = {path.name: path for folder in folders for path in sorted(folder.glob("phones/*.txt"))}
    return map(PhoneSet.read, paths.values())


def _train_rendel(
    models: Models, records: Records, keys: Sequence[str], phones: PhoneSet, threads: int
) -> dict[str, Aligner]:
    from inritsu.align.rendel.aligner import RendelAligner  # slow to import
    from inritsu.align.rendel.model import GmmHmm
    from inritsu.align.rendel.speaker import Speaker
    from inritsu.align.rendel.train import Trainer

    config, start = models.align_config, given_model(models)
    speakers = {name: Speaker(cmvn_of(records[own[0]], models)) for name, own in records.data.by_speaker(keys).items()}
    with ThreadPoolExecutor(threads) as pool:
        trainer = Trainer(phones, models.features.cepstrum, speakers, config, pool.map)

        def add(key: str) -> None:
            clip = clip_of(record := records[key], models)
            trainer.add(record.speaker, clip.cepstra, clip.transcript, clip.reference(len(clip.cepstra)))

        for _ in each(keys, add):  # aligning will list those that fail
            pass
        trained = trainer.steps(GmmHmm.load(start) if start else None)
        return {name: RendelAligner(model, config) for name, model in trained}
