"""Stage 3 for a data directory: getting an aligner, and aligning with it speaker by speaker."""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import lru_cache
from pathlib import Path

from inritsu.align.aligner import Aligner, Alignment, Clip
from inritsu.align.aligners import load_aligner, ready_aligner
from inritsu.align.check import TranscriptCheck
from inritsu.align.phones import PhoneSet, choose_phone_set
from inritsu.corpus.recognised import read_marks
from inritsu.errors import InputError
from inritsu.kaldi import step
from inritsu.recipe.alignment import LONGEST_TO_LEARN_FROM, Corpus
from inritsu.recipe.folders import speaker_path
from inritsu.storage.files import SHARE
from inritsu.workspace.models import Models

ADAPTATION_SECONDS = 120  # of each speaker: the same sample in every job, so that --nj changes nothing


def make_aligner(
    models: Models, corpus: Corpus, start: Path | None, threads: int
) -> tuple[Aligner, dict[str, Aligner]]:
    """The aligner to use, and if it had to be trained, what it was after each step of that."""
    config, seconds = models.align_config, sum(corpus.short(corpus.keys).values())
    start = start and _model_file(start)
    given = load_aligner(start, models.language, config, models.features.cepstrum) if start else None
    if ready := ready_aligner(models.language, config, given, bool(corpus.segmented), seconds):
        return ready, {}
    if not (given or seconds):
        raise InputError(
            f"no utterance has both text and audio, and lasts at most {LONGEST_TO_LEARN_FROM} s, to train on. Cut some"
            " recordings into sentences, or reuse an aligner: ./run.sh --aligner OTHER_RECIPE/exp/aligner"
        )
    transcripts = (corpus.transcripts[key] for key in corpus.keys)
    phones = given.phones if given else choose_phone_set(list(_phone_sets(models.folders.conf)), transcripts)
    steps = _train_rendel(models, corpus, phones, start, threads)
    return list(steps.values())[-1], steps


def _model_file(path: Path) -> Path:
    for candidate in (path / "model.npz", path / "exp" / "aligner" / "model.npz", path):
        if candidate.is_file():
            return candidate
    raise InputError(f"there is no aligner at {path}; give the exp/aligner of a recipe that has run stage 3")


def _phone_sets(conf: Path | None) -> Iterator[PhoneSet]:
    folders = filter(None, (SHARE / "conf", conf))
    paths = {path.name: path for folder in folders for path in sorted(folder.glob("phones/*.txt"))}
    return map(PhoneSet.read, paths.values())


def _train_rendel(
    models: Models, corpus: Corpus, phones: PhoneSet, start: Path | None, threads: int
) -> dict[str, Aligner]:
    from inritsu.align.rendel.aligner import RendelAligner  # slow to import
    from inritsu.align.rendel.model import GmmHmm
    from inritsu.align.rendel.speaker import Speaker
    from inritsu.align.rendel.train import Trainer

    data, config, seconds = corpus.data, models.align_config, 60 * models.align_config.train_minutes
    trusted = step.sample(corpus.short([key for key in corpus.keys if key in corpus.segmented]), seconds)
    others = step.sample(corpus.short([key for key in corpus.keys if key not in corpus.segmented]), seconds)
    speakers = {name: Speaker(corpus.cmvn(name)) for name in data.by_speaker(trusted + others)}
    with ThreadPoolExecutor(threads) as pool:
        trainer = Trainer(phones, models.features.cepstrum, speakers, config, pool.map)

        def add(key: str) -> None:
            clip = corpus.clip(key)
            trainer.add(data.speaker[key], clip.cepstra, clip.transcript, clip.reference(len(clip.cepstra)))

        for _ in step.each(trusted + others, add):  # aligning will list those that fail
            pass
        trained = trainer.steps(GmmHmm.load(start) if start else None)
        return {name: RendelAligner(model, config) for name, model in trained}


class CorpusAligning:
    """Call it with keys that come speaker by speaker. It writes each speaker's adaptation into `ali`.

    `checks` gathers one for each utterance, whether or not it could be aligned.
    """

    def __init__(self, models: Models, corpus: Corpus, ali: Path) -> None:
        self.checks: dict[str, TranscriptCheck] = {}
        self._models, self._aligner, self._corpus, self._ali = models, models.aligner, corpus, ali
        self._by_speaker = corpus.data.by_speaker(corpus.keys)
        self._adapted = lru_cache(maxsize=1)(self._adapt)
        self._marks = read_marks(corpus.data)
        self._sample: dict[str, Clip] = {}

    def __call__(self, key: str) -> Alignment:
        aligner = self._adapted(self._corpus.data.speaker[key])
        clip = self._sample.get(key) or self._corpus.clip(key)
        if check := aligner.check(clip):
            mark = self._marks.get(key)
            self.checks[key] = check.as_recognised(mark.recogniser, mark.confidence) if mark else check
        return self._models.align(clip, aligner)

    def _adapt(self, speaker: str) -> Aligner:
        def prepared(key: str) -> Clip:
            self._aligner.prepare(clip := self._corpus.clip(key))
            return clip

        keys = step.sample(self._corpus.short(self._by_speaker[speaker]), ADAPTATION_SECONDS)
        self._sample = dict(step.each(keys, prepared))
        adapted = self._aligner.adapt(list(self._sample.values()), self._corpus.cmvn(speaker))
        adapted.save_adaptation(speaker_path(self._ali, speaker))
        return adapted
