"""The voice's scores, pooled over sentences and averaged over speakers, with bootstrap intervals."""

from collections.abc import Mapping, Sequence

import numpy as np

from inritsu.arrays import Floats
from inritsu.intervals import Figure, resampled
from inritsu.report.results import table

# For each measure: its title, whether it is a root mean square, and its format.
MEASURES = {
    "f0": ("F0 RMS error, cents", True, ".0f"),
    "f0_gv": ("  with global variance", True, ".0f"),
    "flat_f0": ("  of a flat contour at the speaker's mean", True, ".0f"),
    "mcd": ("Mel-cepstral distortion, dB", False, ".2f"),
    "mcd_gv": ("  with global variance", False, ".2f"),
    "voicing": ("Voicing errors, % of frames", False, ".1f"),
    "duration": ("Phone duration RMS error, ms", True, ".1f"),
}

Scores = Mapping[str, Sequence[float]]  # one sentence's sum and count for each measure


def signed(figure: Figure, spec: str = ".1f") -> str:
    return f"{figure.value:+{spec}} ({figure.low:+{spec}} to {figure.high:+{spec}})"


def pooled(speakers: Sequence[Sequence[Scores]]) -> dict[str, Floats]:
    """Return each measure's resampled values for `figure`, from the scores of each speaker's sentences."""
    values = {}
    for name, (_, is_rms, _) in MEASURES.items():
        sums = np.array([resampled(np.array([one[name] for one in own]), i) for i, own in enumerate(speakers)])
        means = sums[..., 0] / np.maximum(sums[..., 1], 1)
        values[name] = (np.sqrt(means) if is_rms else means).mean(axis=0)
    return values | {"below_flat": 100 * (1 - values["f0"] / np.maximum(values["flat_f0"], 1e-9))}


def voice_table(voices: Mapping[str, Mapping[str, Figure]]) -> list[str]:
    rows = [[title, *(f"{v[name]:{spec}}" for v in voices.values())] for name, (title, _, spec) in MEASURES.items()]
    rows.insert(3, ["  % below that", *(signed(voice["below_flat"]) for voice in voices.values())])
    return table(["(95% interval)", *voices], rows)
