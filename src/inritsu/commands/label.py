"""`inritsu label` and `inritsu.label`: stages 1 to 5 for one recording, in memory."""

import os
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from inritsu.accent import labellers
from inritsu.accent.contour import Speech
from inritsu.align.aligners import Aligner, load_aligner
from inritsu.align.config import AlignConfig, RefineConfig
from inritsu.align.model import AcousticModel
from inritsu.align.neural.adaptation import Adaptation
from inritsu.align.neural.hearing import Hearing
from inritsu.align.neural.model import shipped
from inritsu.align.neural.search import BestPath
from inritsu.align.refine.sharpening import sharpened
from inritsu.api import Labelling
from inritsu.arrays import Floats
from inritsu.commands.learned import Learned, learned_by, one_thread
from inritsu.errors import InputError
from inritsu.formats.corpus import as_id
from inritsu.formats.toolkits import ExportConfig
from inritsu.hmm.adaptation import apply_affine
from inritsu.kaldi.datadir import DataDir, Source
from inritsu.recipe.alignment import speaker_path
from inritsu.signal import audio, pitch
from inritsu.signal.cepstra import CepstrumConfig, cepstra, cmvn_affine, cmvn_stats
from inritsu.text.ja.unread import unreadable
from inritsu.utterance import Transcript, Utterance


class _RecipeAligner(NamedTuple):
    model: Aligner
    adaptation: Adaptation | None = None


def label_recording(recording: object, text: str, recipe: str | os.PathLike[str] | None) -> Labelling:
    name, what, samples = _read(recording)
    learned = learned_by(recipe)
    with one_thread():
        transcript = learned.analyse(text)
        try:
            utterance, fit, warnings = _label(samples, transcript, learned)
        except InputError as error:
            raise InputError(f"{what}: {error}") from None
    return Labelling(utterance, learned.config(ExportConfig, "export.conf"), name, text, fit, warnings)


def _read(recording: object) -> tuple[str, str, Floats]:
    """Its id, what errors call it, and its samples."""
    if isinstance(recording, str | os.PathLike):
        path = Path(recording).absolute()
        if path.name.endswith("|"):  # which a `Source` would take for a command
            raise InputError(f"{recording} ends in |; give the name of an audio file")
        return as_id(path.stem), str(recording), audio.read_audio(Source(str(path)))
    if isinstance(recording, tuple | list) and len(recording) == 2:
        return "", "the audio", audio.from_array(*recording)
    raise InputError(f"the recording is {type(recording).__name__}; pass the path of a file, or (samples, rate)")


def _label(samples: Floats, transcript: Transcript, learned: Learned) -> tuple[Utterance, float, list[str]]:
    hearing = Hearing(shipped(), samples, learned.config(AlignConfig, "align.conf"))
    if not hearing.has_speech:
        raise InputError("no speech was heard in it; check that it is the right recording")
    best, verdict = hearing.judge(transcript)
    frames = cepstra(samples, learned.config(CepstrumConfig, "mfcc.conf"))
    aligned = _aligned(hearing, best, transcript, frames, learned)

    pitch_config = learned.config(pitch.PitchConfig, "pitch.conf")
    f0 = pitch.extract_f0(samples, pitch_config, pitch.speaker_range([samples], pitch_config))
    energy = apply_affine(cmvn_affine(cmvn_stats(frames)), frames)[:, 0]
    labelled = labellers.label(learned.labeller or labellers.shipped(), Speech(aligned, "", f0, energy))
    rounded = (phrase._replace(confidence=round(phrase.confidence or 0, 4)) for phrase in labelled.phrases)
    warnings = [verdict.describe(), unreadable(aligned.words), *verdict.audio_faults]
    return labelled.with_phrases(rounded), verdict.fit, list(filter(None, warnings))


def _aligned(hearing: Hearing, best: BestPath, transcript: Transcript, frames: Floats, learned: Learned) -> Utterance:
    """`best` is the shipped network's alignment, which stands unless the recipe has learned something else."""
    model, adaptation = _aligner(learned)
    refining = learned.config(RefineConfig, "refine.conf")
    if isinstance(model, AcousticModel):
        from inritsu.align.alone import align_alone  # slow to import, and seldom needed

        refiner = learned.recipe and learned.recipe / "exp" / "refined" / "refiner.npz"
        return align_alone(model, hearing.samples, frames, transcript, hearing.config, refining, refiner)
    if model is not hearing.model:
        hearing = Hearing(model, hearing.samples, hearing.config)
        best = hearing.align(transcript)
    best = hearing.realign(best, adaptation)
    utterance = best.network.utterance(best.path, round(len(hearing.samples) / audio.RATE, 6))
    if refining.method != "posterior":
        return utterance
    return sharpened(utterance, model.states.phones, hearing.samples, refining)


@lru_cache(maxsize=4)
def _aligner(learned: Learned) -> _RecipeAligner:
    """The adaptation is that of the recipe's speaker, if it has only one."""
    if learned.recipe is None or not (path := learned.recipe / "exp" / "aligner" / "model.npz").exists():
        return _RecipeAligner(shipped())
    model, data = load_aligner(path), learned.recipe / "data" / "train"
    speakers = DataDir(data).speakers if (data / "utt2spk").exists() else []
    if isinstance(model, AcousticModel) or len(speakers) != 1:
        return _RecipeAligner(model)
    adapted = speaker_path(learned.recipe / "exp" / "ali", speakers[0])
    return _RecipeAligner(model, Adaptation.load(adapted) if adapted.exists() else None)
