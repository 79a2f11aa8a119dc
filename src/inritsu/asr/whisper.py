"""Whisper's hypotheses for one stretch of speech.

Whisper was trained on windows of 30 s, and on a CPU the silence that fills one up costs more than the speech. So only
the first seconds of that silence are encoded. The decoder gets a sample of the rest from a window that was encoded
once. Without that it does not find the end of the speech, and starts again.
"""

import ctypes
import logging
import sys
from collections.abc import Sequence
from functools import cache, cached_property
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from inritsu.arrays import Floats
from inritsu.errors import InputError
from inritsu.signal.audio import RATE

_FRAME = RATE // 50  # samples in a frame of the encoder
_WINDOW = 1500  # frames
_SILENCE = 300  # frames of silence that are encoded after the speech
_STRIDE = 12  # the step between the sampled frames that stand for the rest of the window
_CUBLAS = "cublas64_12.dll" if sys.platform == "win32" else "libcublas.so.12"
_PEAK = 0.5
_BEAM = 10
_LONGEST_PROMPT = 220  # tokens
_TOKENS_PER_SECOND = 16  # more than speech has in any script, so that only a loop is cut short


class Hypothesis(NamedTuple):
    text: str
    log_probability: float


@cache
def has_gpu() -> bool:
    """Tell whether there is an NVIDIA GPU, and also cuBLAS, which does not come with the GPU's driver."""
    import ctranslate2

    if not ctranslate2.get_cuda_device_count():
        return False
    try:
        ctypes.CDLL(_CUBLAS, winmode=0)
    except OSError:
        logging.getLogger("inritsu").warning(f"note: the GPU needs {_CUBLAS}, of CUDA 12, so the CPU does the work")
        return False
    return True


def whisper_codes() -> Sequence[str]:
    from faster_whisper.tokenizer import _LANGUAGE_CODES

    return _LANGUAGE_CODES


class Whisper:
    def __init__(self, folder: Path, name: str, language: str, gpu: bool, threads: int = 1, prompt: str = "") -> None:
        """Load the model in `folder`, which is from `store.fetch`, for `language`, which is Whisper's own code.

        With 0 `threads`, the runtime chooses their number. Whisper takes `prompt` for what was said just before, and so
        expects the prompt's words.
        """
        from faster_whisper.tokenizer import Tokenizer

        model = (_on_gpu(folder) if gpu else None) or _on_cpu(folder, name, threads)
        self._model: Any = model
        has_token = model.hf_tokenizer.token_to_id(f"<|{language}|>") is not None
        if language not in model.supported_languages or not has_token:
            raise InputError(f'{name} does not know the language "{language}"; give --asr a model that does')
        self._tokenizer = Tokenizer(model.hf_tokenizer, model.model.is_multilingual, "transcribe", language)
        before = [self._tokenizer.sot_prev, *self._tokenizer.encode(f" {prompt}")] if prompt else []
        if len(before) > _LONGEST_PROMPT:
            raise InputError(f"conf/names.txt is too long for the prompt of {name}; keep only the misrecognised names")
        self._start = [*before, *self._tokenizer.sot_sequence, self._tokenizer.no_timestamps]

    def __call__(self, samples: Floats, whole: bool = False) -> list[Hypothesis]:
        """Recognise up to 30 s, and return the hypotheses with the likeliest first.

        With `whole`, and always on a GPU, all the silence that fills the window is encoded.
        """
        is_whole = whole or self._model.model.device != "cpu"
        frames = _WINDOW if is_whole else min(len(samples) // _FRAME + _SILENCE, _WINDOW)
        encoded = _encode(self._model, samples, frames)
        if frames < _WINDOW:
            encoded = np.concatenate([encoded, self._stand_in[frames::_STRIDE]])
        return self._decode(encoded, 10 + _TOKENS_PER_SECOND * len(samples) // RATE)

    @cached_property
    def _stand_in(self) -> Floats:
        """Encode a whole window that starts with two seconds of a syllable-like buzz, to take silent frames from."""
        time = np.arange(2 * RATE) / RATE
        return _encode(self._model, (2 * (120 * time % 1) - 1) * np.sin(4 * np.pi * time) ** 2, _WINDOW)

    def _decode(self, encoded: Floats, tokens: int) -> list[Hypothesis]:
        import ctranslate2

        tokenizer = self._tokenizer
        (result,) = self._model.model.generate(
            ctranslate2.StorageView.from_array(encoded[None]),
            [self._start],
            beam_size=_BEAM,
            num_hypotheses=_BEAM,
            max_length=min(2 * max(tokens, len(self._start)), self._model.max_length),  # half is kept for the prompt
            suppress_tokens=[*tokenizer.non_speech_tokens, *range(tokenizer.sot, tokenizer.timestamp_begin)],
            return_scores=True,
        )
        found = (
            Hypothesis(" ".join(tokenizer.decode(ids).replace("\ufffd", "").split()), score * len(ids))
            for ids, score in zip(result.sequences_ids, result.scores, strict=True)
        )
        return sorted(found, key=lambda hypothesis: -hypothesis.log_probability)


def _encode(model: Any, samples: Floats, frames: int) -> Floats:
    """Encode the samples, padded with silence to `frames`, as (frames, channels)."""
    import ctranslate2

    scaled = np.zeros(frames * _FRAME, np.float32)
    scaled[: len(samples)] = samples * (_PEAK / max(np.abs(samples).max(), 1e-6))
    encoded = model.encode(np.ascontiguousarray(model.feature_extractor(scaled)[:, : 2 * frames]))
    on_cpu = encoded if encoded.device == "cpu" else encoded.to_device(ctranslate2.Device.cpu)
    return np.array(on_cpu.to(ctranslate2.DataType.float32))[0]


def _loaded(folder: Path, device: str, threads: int = 0) -> Any:
    """Load the model with as many mel bands as its weights take, since it may lack its preprocessor_config.json."""
    from faster_whisper import WhisperModel
    from faster_whisper.feature_extractor import FeatureExtractor

    model = WhisperModel(str(folder), device, compute_type="int8", cpu_threads=threads)
    model.feature_extractor = FeatureExtractor(feature_size=model.model.n_mels)
    return model


def _on_gpu(folder: Path) -> Any:
    """Load the model on the GPU, or return None if that fails. Missing CUDA libraries show only on encoding."""
    try:
        model = _loaded(folder, "cuda")
        _encode(model, np.zeros(RATE, np.float32), _SILENCE)
    except (RuntimeError, ValueError) as error:
        logging.getLogger("inritsu").warning(f"note: the GPU cannot be used ({error}), so the CPU does the work")
        return None
    return model


def _on_cpu(folder: Path, name: str, threads: int) -> Any:
    try:
        return _loaded(folder, "cpu", threads)
    except MemoryError:
        raise
    except Exception as error:  # the errors come from several libraries, with no narrower base
        remedy = f"copy it again, or run `inritsu fetch --afresh --asr {name}`"
        raise InputError(f"{name} is damaged or is not a Whisper model ({error}); {remedy}") from None
