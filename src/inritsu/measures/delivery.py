"""The median F0 in Hz, and the seconds of silence at each end."""

import numpy as np

from inritsu.measures.measured import Measured
from inritsu.record import Record
from inritsu.utterance import FRAME_SHIFT
from inritsu.workspace.models import Models
from inritsu.workspace.tiers import F0, REFINED


def measure(record: Record, models: Models) -> Measured:
    utterance = record[REFINED]
    start, end = utterance.morae[0].start, utterance.morae[-1].end
    f0 = record[F0][round(start / FRAME_SHIFT) : round(end / FRAME_SHIFT)] if F0 in record else np.zeros(0)
    median = round(float(np.median(f0[f0 > 0])), 1) if (f0 > 0).any() else None
    return Measured({"median_f0": median, "leading_silence": start, "trailing_silence": utterance.duration - end})
