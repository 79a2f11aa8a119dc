"""The quality of the audio, and the damage that a voice trained on it would copy.

A clip is judged by itself and against its speaker's other clips, so that one bad clip among good ones stands out, but
a corpus from a home microphone is not condemned whole. How loud it is does not count.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from inritsu.findings import Finding
from inritsu.measures.measured import Measured
from inritsu.record import Record
from inritsu.signal.quality import CLIPPED, noise_finding
from inritsu.workspace.models import Models
from inritsu.workspace.tiers import DAMAGE, SIGNAL

NAMES = ("loudness", "snr", "music", "reverberation", "bandwidth", "clipping", "other_voice")
_FEWEST_CLIPS = 5  # from which a speaker's usual quality is known
_GOOD = 0.7  # the quantile of a speaker's clips that counts as usual, so that most of them may be damaged

Values = Mapping[str, float | None]


class Limit(NamedTuple):
    """The values beyond which a measure is damage."""

    mild: float  # anything better is never damage
    alone: float  # for a clip whose speaker is not known
    severe: float  # anything worse is always damage
    margin: float  # between the two, by how much a clip must be worse than is usual for its speaker

    @property
    def better(self) -> int:
        """1 if higher values are better, and -1 if lower ones are."""
        return 1 if self.mild > self.severe else -1

    def is_broken(self, value: float, usual: float | None) -> bool:
        """Whether the value is damage.

        >>> snr = Limit(mild=25, alone=20, severe=15, margin=10)
        >>> snr.is_broken(22, usual=45), snr.is_broken(22, usual=None), snr.is_broken(17, usual=20)
        (True, False, False)
        """
        lowest, highest = sorted((self.mild, self.severe))
        limit = self.alone if usual is None else min(max(usual - self.better * self.margin, lowest), highest)
        return bool(self.better * (value - limit) < 0)


LIMITS = {
    "snr": Limit(mild=25, alone=23, severe=16, margin=10),
    "music": Limit(mild=0.4, alone=0.5, severe=0.7, margin=0.35),
    "reverberation": Limit(mild=0.025, alone=0.03, severe=0.12, margin=0.025),
    "bandwidth": Limit(mild=5500, alone=5200, severe=4500, margin=2000),
    "clipping": Limit(mild=CLIPPED, alone=CLIPPED, severe=0.02, margin=CLIPPED),
    "other_voice": Limit(mild=0.45, alone=0.5, severe=0.6, margin=0.45),
}


def measure(record: Record, models: Models) -> Measured:
    values, profile = values_of(record), models.speaker_profiles.get(record.speaker)
    findings = damage(values, profile.usual if profile else {})
    return Measured({name: values.get(name) for name in NAMES}, findings, doubt=1.0 if findings else 0.0)


def values_of(record: Record) -> Values:
    return {**(record.get(SIGNAL) or {}), **(record.get(DAMAGE) or {})}


def usual_values(clips: Sequence[Values]) -> dict[str, float]:
    """Return what each measure is in a speaker's better clips, if there are enough clips to tell."""
    usual = {}
    for name, limit in LIMITS.items():
        if len(values := [value for clip in clips if (value := clip.get(name)) is not None]) >= _FEWEST_CLIPS:
            usual[name] = round(float(np.quantile(values, _GOOD if limit.better > 0 else 1 - _GOOD)), 4)
    return usual


def damage(values: Values, usual: Mapping[str, float]) -> list[Finding]:
    known = {name: value for name, value in values.items() if value is not None}
    broken = [name for name in LIMITS if name in known and LIMITS[name].is_broken(known[name], usual.get(name))]
    return [_finding(name, known) for name in broken]


def _finding(name: str, values: Mapping[str, float]) -> Finding:
    if name == "snr":
        return noise_finding(values[name])
    if name == "bandwidth":
        return Finding("narrow_band", values={"hz": values[name]})
    if name == "other_voice":
        return Finding(name, values["other_voice_start"], values["other_voice_end"])
    return Finding(name, values={} if name == "music" else {"share": values[name]})
