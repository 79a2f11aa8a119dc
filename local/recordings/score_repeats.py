#!/usr/bin/env python3
"""Hide changed copies of clips among the clips of CORPORA, and print the share that is found, and the false alarms."""

import io
from collections.abc import Callable

import numpy as np
import soundfile
import soxr

from inritsu.arrays import Floats
from inritsu.corrections.fingerprint import subfingerprints
from inritsu.kaldi import step
from inritsu.measures.repeats import find_duplicates
from inritsu.signal.audio import RATE
from inritsu_lab.simulation.recordings import telephone
from inritsu_lab.training.recordings import sources

_CLIPS, _COPIED = 20, 12  # of each speaker, and every so many clips one is copied


def coded(samples: Floats, kind: str, subtype: str) -> Floats:
    """Return the samples after a lossy codec at a low bit rate."""
    soundfile.write(file := io.BytesIO(), samples / 2, RATE, subtype, format=kind, compression_level=0.9)
    return soundfile.read(io.BytesIO(file.getvalue()), dtype="float32")[0]


CHANGES: dict[str, Callable[[Floats], Floats]] = {
    "20 dB quieter, by way of 22 kHz": lambda x: soxr.resample(soxr.resample(x / 10, RATE, 22050), 22050, RATE),
    "a fifth cut from each end": lambda x: x[len(x) // 5 : -len(x) // 5],
    "MP3": lambda x: coded(x, "MP3", "MPEG_LAYER_III"),
    "Opus, and trimmed": lambda x: coded(x, "OGG", "OPUS")[1234:],
    "a telephone": telephone,
}


def main() -> None:
    args = step.arguments(__doc__, "corpora", conf=False).parse_args()
    speakers = sources.measured_speakers(args.corpora, "test") | sources.timit(args.corpora, "test")
    paths = [path for own in speakers.values() if len(own) >= 9 for path in own[:_CLIPS]]
    fingerprints = {str(path): subfingerprints(sources.samples_of(path)) for path in paths}
    print(f"{len(find_duplicates(list(fingerprints), fingerprints))} of {len(paths)} different clips are accused")
    for name, change in CHANGES.items():
        copies = {f"copy {path}": subfingerprints(change(sources.samples_of(path))) for path in paths[::_COPIED]}
        found = find_duplicates([*fingerprints, *copies], fingerprints | copies)
        print(f"{name}: {np.sum([copy == f'copy {found.get(copy)}' for copy in copies])} of {len(copies)} found")


if __name__ == "__main__":
    step.run(main)
