"""Running the prepared encoder on a recording of any length."""

from functools import cache

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from inritsu.align.neural.features import STEP
from inritsu.arrays import Floats
from inritsu.onnx_session import open_session
from inritsu.signal.audio import RATE

WINDOW, OVERLAP = 600, 100  # frames of 20 ms in a window of attention, and frames shared with the next window
_BANDS, _WIDTH = 80, 400  # Whisper's: mel bands, and samples in a frame
_LOUD, _LEVEL = 0.97, 0.1  # this quantile of the frames' amplitude is brought to this level
_RANGE = 8.0  # decades of power below a window's peak


class Encoder:
    def __init__(self, onnx: bytes) -> None:
        self._session = open_session(onnx)

    def __call__(self, samples: Floats) -> Floats:
        """Encode samples that fill whole frames of 20 ms, as (frames, channels). Windows are cross-faded."""
        mel = whisper_mel(samples)
        frames, result = len(mel) // 2, None
        for start in range(0, max(frames - OVERLAP, 1), WINDOW - OVERLAP):
            features = self._window(mel[2 * start : 2 * (start + WINDOW)])
            if result is None:
                result = np.empty((frames, features.shape[1]), np.float32)
            else:
                fade = np.linspace(-0.5, 1.5, OVERLAP, dtype=np.float32).clip(0, 1)[:, None]
                features[:OVERLAP] = fade * features[:OVERLAP] + (1 - fade) * result[start : start + OVERLAP]
            result[start : start + len(features)] = features
        assert result is not None
        return result

    def _window(self, mel: Floats) -> Floats:
        scaled = (np.maximum(mel, mel.max() - _RANGE) + 4) / 4
        return self._session.run(None, {"mel": np.ascontiguousarray(scaled.T)[None]})[0][0]


def whisper_mel(samples: Floats) -> Floats:
    """Return Whisper's log10 mel power (frames of 10 ms, bands), after normalising the recording's level.

    Each even frame is centred on a frame of 20 ms.
    """
    from scipy import fft  # slow to import

    level = np.quantile(samples.reshape(-1, 2 * STEP).std(axis=1), _LOUD)
    padded = np.pad(samples * np.float32(_LEVEL / max(level, 1e-6)), (_WIDTH // 2 - STEP, _WIDTH), mode="reflect")
    frames = sliding_window_view(padded.astype(np.float32), _WIDTH)[::STEP][: len(samples) // STEP]
    window = np.hanning(_WIDTH + 1)[:-1].astype(np.float32)
    spectra = (fft.rfft(frames[start : start + 2 * WINDOW] * window) for start in range(0, len(frames), 2 * WINDOW))
    power = np.concatenate([(spectrum.real**2 + spectrum.imag**2) @ _mel_filters() for spectrum in spectra])
    return np.log10(np.maximum(power, 1e-10))


@cache
def _mel_filters() -> Floats:
    """Return Slaney's mel filters: linear up to 1 kHz and logarithmic above, each of unit area."""
    per_mel = np.log(6.4) / 27
    mels = np.linspace(0, 15 + np.log(RATE / 2 / 1000) / per_mel, _BANDS + 2)
    edges = np.where(mels < 15, mels * 200 / 3, 1000 * np.exp(per_mel * (mels - 15)))
    hz = np.fft.rfftfreq(_WIDTH, 1 / RATE)
    triangles = [np.interp(hz, corners, [0, 2 / np.ptp(corners), 0]) for corners in sliding_window_view(edges, 3)]
    return np.array(triangles, np.float32).T
