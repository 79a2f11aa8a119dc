"""Whisper's hypotheses. It always encodes 30 s, so several stretches of speech share each window."""

import logging
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from inritsu.arrays import Floats
from inritsu.errors import InputError
from inritsu.signal.audio import RATE

_WINDOW = 30 * RATE
_FRAME = RATE // 50  # samples in a frame of the encoder
_GAP, _FILLED = 0.3, 28.5  # seconds: of silence after each stretch, and of a window that may be used
_OPEN = 3  # windows that a stretch may be added to
_PEAK = 0.5
_BEAM = 5
_FEWEST_FRAMES = 150  # with as many as there are mel bands, the runtime would take them for a spectrogram
_TOKENS_PER_SECOND = 16  # more than speech has in any script, so that only a loop is cut short


class Hypothesis(NamedTuple):
    text: str
    log_probability: float


class Recognised(NamedTuple):
    """Each list has the likeliest first."""

    whole: list[Hypothesis]  # of all the stretches, as one text
    each: list[list[Hypothesis]]  # of each stretch by itself. These run on past its end, mostly by starting again


def pack(seconds: Sequence[float]) -> list[list[int]]:
    """Which stretches of these lengths go into each window.

    >>> pack([20, 15, 5, 10, 9])
    [[0, 2], [1, 3], [4]]
    """
    windows: list[list[int]] = []
    for number, length in enumerate(seconds):
        roomy = (one for one in windows[-_OPEN:] if sum(seconds[i] + _GAP for i in one) + length <= _FILLED)
        if window := next(roomy, None):
            window.append(number)
        else:
            windows.append([number])
    return windows


def has_gpu() -> bool:
    import ctranslate2

    return ctranslate2.get_cuda_device_count() > 0


def whisper_codes() -> Sequence[str]:
    from faster_whisper.tokenizer import _LANGUAGE_CODES

    return _LANGUAGE_CODES


class Whisper:
    def __init__(self, folder: Path, name: str, language: str, gpu: bool, threads: int = 1) -> None:
        """`folder` is from `store.fetch`, and `language` is Whisper's own code. 0 threads is the runtime's choice."""
        from faster_whisper.tokenizer import Tokenizer

        model = (_on_gpu(folder) if gpu else None) or _on_cpu(folder, name, threads)
        self._model: Any = model
        has_token = model.hf_tokenizer.token_to_id(f"<|{language}|>") is not None
        if language not in model.supported_languages or not has_token:
            raise InputError(f'{name} does not know the language "{language}"; give --asr a model that does')
        self._tokenizer = Tokenizer(model.hf_tokenizer, model.model.is_multilingual, "transcribe", language)

    def __call__(self, stretches: Sequence[Floats]) -> Recognised:
        """They must fit into one window, as `pack` sees to."""
        window, frames, at = np.zeros(_WINDOW, np.float32), [], 0
        for samples in stretches:
            window[at : at + len(samples)] = samples * (_PEAK / max(np.abs(samples).max(), 1e-6))
            frames.append(slice(at // _FRAME, (at + len(samples) + round(_GAP * RATE / 2)) // _FRAME))
            at += len(samples) + round(_GAP * RATE)
        encoded = _encode(self._model, window)
        (whole,) = self._decode(encoded, 1, 10 + _TOKENS_PER_SECOND * at // RATE)
        if len(stretches) == 1:
            return Recognised(whole, [[]])
        longest = max(map(len, stretches)) / sum(map(len, stretches))
        tokens = 4 + round(1.2 * longest * len(self._tokenizer.encode(whole[0].text)))
        return Recognised(whole, self._decode(_apart(encoded, frames), len(stretches), tokens))

    def _decode(self, encoded: Any, batch: int, tokens: int) -> list[list[Hypothesis]]:
        tokenizer = self._tokenizer
        results = self._model.model.generate(
            encoded,
            [[*tokenizer.sot_sequence, tokenizer.no_timestamps]] * batch,
            beam_size=_BEAM,
            num_hypotheses=_BEAM,
            max_length=min(2 * tokens, self._model.max_length),  # the runtime keeps half for a prompt
            suppress_tokens=[*tokenizer.non_speech_tokens, *range(tokenizer.sot, tokenizer.timestamp_begin)],
            return_scores=True,
        )
        return [
            [
                Hypothesis(" ".join(tokenizer.decode(ids).replace("\ufffd", "").split()), score * len(ids))
                for ids, score in zip(result.sequences_ids, result.scores, strict=True)
            ]
            for result in results
        ]


def _encode(model: Any, window: Floats) -> Any:
    extractor = model.feature_extractor
    return model.encode(extractor(window)[:, : extractor.nb_max_frames])


def _apart(encoded: Any, frames: Sequence[slice]) -> Any:
    """A batch with the frames of each stretch, filled up with those of the silence that ends the window."""
    import ctranslate2

    on_cpu = encoded if encoded.device == "cpu" else encoded.to_device(ctranslate2.Device.cpu)
    whole = np.array(on_cpu)[0]
    silence = whole[round(_FILLED * RATE) // _FRAME :]
    length = max(max(own.stop - own.start for own in frames) + len(silence), _FEWEST_FRAMES)
    batch = [
        np.concatenate([whole[own], np.resize(silence, (length - len(whole[own]), whole.shape[1]))]) for own in frames
    ]
    return ctranslate2.StorageView.from_array(np.stack(batch))


def _on_gpu(folder: Path) -> Any:
    """None if it does not work there, as when CUDA's libraries are missing, which shows only at the first window."""
    from faster_whisper import WhisperModel

    try:
        model = WhisperModel(str(folder), "cuda", compute_type="int8")
        _encode(model, np.zeros(_WINDOW, np.float32))
    except (RuntimeError, ValueError) as error:
        logging.getLogger("inritsu").warning(f"note: the GPU cannot be used ({error}), so the CPU does the work")
        return None
    return model


def _on_cpu(folder: Path, name: str, threads: int) -> Any:
    from faster_whisper import WhisperModel

    try:
        return WhisperModel(str(folder), "cpu", compute_type="int8", cpu_threads=threads)
    except MemoryError:
        raise
    except Exception as error:  # they come from several libraries, with no narrower base
        remedy = f"copy it again, or run `inritsu fetch --afresh --asr {name}`"
        raise InputError(f"{name} is damaged or is not a Whisper model ({error}); {remedy}") from None
