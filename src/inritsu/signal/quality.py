"""What signal processing can tell of a recording's quality: its loudness, noise, clipping and bandwidth."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from inritsu.arrays import Bools, Floats
from inritsu.findings import Finding
from inritsu.signal.audio import RATE

_NOISY = 25.0  # dB by which the speech should be above what is between it
_FEWEST_FRAMES, _HIGHEST_SNR = 15, 80.0  # of pause, and dB where that is digital silence
_STEADY, _HELD_VOWEL = 2.0, 0.1  # the range of a hum's power, and the share of the speech's above which it is a voice
_PEAK = 0.999  # the quantile of the samples that counts as their peak
CLIPPED = 0.004  # the share of the samples from which clipping is heard
_BLOCK = 0.4  # seconds: the least that ITU-R BS.1770 measures
_FRAME_SECONDS = 0.032
_WEAK, _ABSENT = 25.0, 60.0  # dB below the middle of the speech's spectrum
_NARROW, _CLIFF = 5500, 17.0  # Hz under which a channel ends, and dB that its filter takes away within an octave


def audio_faults(samples: Floats, spoken: Bools, hop: int) -> tuple[Finding, ...]:
    """Find noise and clipping that may explain a bad fit. `spoken` says of each `hop` samples if they are speech."""
    snr, clipped = snr_by_pauses(samples, spoken, hop), clipping(samples) if spoken.any() else 0.0
    faults = [noise_finding(snr)] if snr is not None and snr < _NOISY else []
    return (*faults, Finding("clipping", values={"share": clipped})) if clipped > CLIPPED else tuple(faults)


def noise_finding(snr: float) -> Finding:
    return Finding("noise" if snr >= 1 else "loud_noise", values={"decibels": snr})


def signal_measures(samples: Floats, rate: int) -> dict[str, float | None]:
    loudness = integrated_loudness(samples, rate)
    return {"loudness": loudness, "bandwidth": bandwidth(samples, rate), "clipping": clipping(samples)}


def snr_by_pauses(samples: Floats, spoken: Bools, hop: int) -> float | None:
    """Return by how many dB the speech is above its pauses, or None if there is too little of either."""
    power = samples[: len(samples) // hop * hop].reshape(-1, hop).var(axis=1) + 1e-20
    spoken = spoken[: len(power)]
    if not spoken.any() or np.count_nonzero(~spoken) < _FEWEST_FRAMES:
        return None
    return min(float(10 * np.log10(power[spoken].mean() / np.median(power[~spoken]))), _HIGHEST_SNR)


def snr_of_hum(samples: Floats, hop: int) -> float:
    """Return by how many dB the speech is above the loudest sound that is steady for a second, as speech never is."""
    power = samples[: len(samples) // hop * hop].reshape(-1, hop).var(axis=1) + 1e-20
    if len(power) < RATE // hop:
        return _HIGHEST_SNR
    seconds, speech = sliding_window_view(power, RATE // hop), power[power >= power.mean()].mean()
    lowest, highest = seconds.min(axis=1), seconds.max(axis=1)
    hum = lowest[(highest < _STEADY * lowest) & (highest < _HELD_VOWEL * speech)].max(initial=1e-20)
    return min(float(10 * np.log10(speech / hum)), _HIGHEST_SNR)


def clipping(samples: Floats) -> float:
    """Return the share of the samples that are piled up at the highest or the lowest value.

    Speech has fewer samples the larger they are, so only the excess over the next lower range counts. The ranges are
    wide, because resampling and codecs ripple the flat tops of a clipped wave.

    >>> wave = np.random.default_rng(0).laplace(size=100_000)
    >>> clipping(wave), round(clipping(wave.clip(-1, 1)), 1)
    (0.0, 0.3)
    """
    excess = 0
    for side in (samples, -samples):
        peak = np.quantile(side, _PEAK)
        highest, upper = (int(np.count_nonzero(side > share * peak)) for share in (0.8, 0.6))
        excess += max(highest - (upper - highest), 0)
    return float(excess / len(samples))


def bandwidth(samples: Floats, rate: int) -> float:
    """Return the frequency in Hz above which the recording has nothing, or only the noise of a narrow channel."""
    hz, peaks = _peak_spectrum(samples, rate)
    ceiling = np.maximum.accumulate(peaks[::-1])[::-1] - peaks[(hz > 300) & (hz < 3000)].mean()
    weak, absent = (hz[np.flatnonzero(ceiling > -decibels).max(initial=0)] for decibels in (_WEAK, _ABSENT))
    below, above = np.interp([0.65 * weak, 1.3 * weak], hz, ceiling)
    return float(round(weak if weak < _NARROW and below - above > _CLIFF else absent, -1))


def _peak_spectrum(samples: Floats, rate: int) -> tuple[Floats, Floats]:
    """Return frequencies, and the highest level in dB that each reaches, so that one fricative is enough to show."""
    width = min(2 * round(rate * _FRAME_SECONDS / 2), len(samples))
    frames, window = sliding_window_view(samples, width)[:: width * 3 // 4], np.kaiser(width, 9).astype(np.float32)
    peaks = np.zeros(width // 2 + 1)
    for block in np.array_split(frames, 1 + len(frames) // 1000):
        power = np.pad(np.abs(np.fft.rfft(block * window)) ** 2, ((0, 0), (3, 3)), mode="edge")
        smoothed = np.sum([power[:, shift : shift + len(peaks)] for shift in range(7)], axis=0)
        peaks = np.maximum(peaks, smoothed.max(axis=0))
    return np.fft.rfftfreq(width, 1 / rate), 10 * np.log10(peaks + 1e-20)


def integrated_loudness(samples: Floats, rate: int) -> float:
    """Return the loudness in LUFS of samples that are not all zero, however short or faint they are."""
    import pyloudnorm  # slow to import

    peak = float(np.abs(samples).max())  # at full scale, none of the speech is under the meter's absolute gate
    repeated = np.resize(samples / peak, max(len(samples), round(_BLOCK * rate) + 1))
    return float(pyloudnorm.Meter(rate).integrated_loudness(repeated) + 20 * np.log10(peak))
