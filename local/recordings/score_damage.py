#!/usr/bin/env python3
"""Damage the clips of speakers whom the head never heard, and print the share that is found, and that of clean clips.

Limits are chosen on --part tune. --part test has other speakers, and noises, music and rooms that were set aside.
With --peer, DNSMOS judges the same clips; that needs `pip install speechmos librosa`.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np
from numpy.random import Generator

from inritsu.align.neural.encoder import store
from inritsu.align.neural.encoder.run import Encoder
from inritsu.arrays import Floats
from inritsu.kaldi import step
from inritsu.measures.audio_faults import Values, damage, usual_values
from inritsu.quality.head import shipped_head
from inritsu.signal.audio import RATE
from inritsu.signal.quality import signal_measures
from inritsu.signal.spectra import STEP
from inritsu_lab.simulation import recordings, rooms
from inritsu_lab.training.phones.corpora import ENCODER
from inritsu_lab.training.recordings import sources
from inritsu_lab.training.recordings.sources import Disturbances, samples_of

_CLIPS, _DAMAGED, _LONGEST = 10, 3, 9  # of each speaker: clean clips, those that get every damage, and seconds
_PEER_LIMIT = 3.0


def versions(rng: Generator, speech: Floats, other: Floats, sounds: Disturbances) -> Iterator[tuple[str, Floats]]:
    def under(paths: Sequence[Path], decibels: float) -> Floats:
        sound = samples_of(paths[int(rng.integers(len(paths)))])
        sound = np.trim_zeros(sound * (np.abs(sound) > 1e-4))  # many noises are padded with digital silence
        return recordings.under(rng, speech, np.resize(sound, max(len(sound), len(speech))), decibels, 0)

    yield "noise at 10 dB", under(sounds.noises, 10)
    yield "music at 12 dB", under(sounds.music, 12)
    yield "a real room", rooms.in_room(speech, samples_of(sounds.rooms[rng.integers(len(sounds.rooms))]))
    yield "a synthetic room, RT60 0.6 s", recordings.reverberant(rng, speech, 0.6)
    yield "a telephone", recordings.telephone(speech)
    yield "clipped by 20 dB", recordings.clipped(speech, 20)
    yield "1.5 s of another voice, 6 dB down", recordings.interrupted(rng, speech, other, 6, 1.5)


def peer_score(samples: Floats) -> float:
    from speechmos import dnsmos

    return dnsmos.run(0.7 * samples / np.abs(samples).max(), RATE)["ovrl_mos"]


def main() -> None:
    parser = step.arguments(__doc__, "corpora", conf=False)
    parser.add_argument("--part", choices=["tune", "test"], default="test")
    parser.add_argument("--peer", action="store_true", help="on the first clip of each speaker, since it is slow")
    args = parser.parse_args()
    rng, encoder = np.random.default_rng(0), Encoder(store.fetch(ENCODER.name, ENCODER))
    sounds = Disturbances.of(args.corpora, unheard=args.part == "test")
    everyone = sources.measured_speakers(args.corpora, args.part) | sources.timit(args.corpora, args.part)
    speakers = [paths[:_CLIPS] for paths in everyone.values() if len(paths) >= 9]

    def values_of(samples: Floats) -> Values:
        encoded = encoder(np.pad(samples, (0, -len(samples) % STEP), mode="reflect"))
        return signal_measures(samples, RATE) | shipped_head()(samples, encoded)._asdict()

    results = defaultdict(list)
    for paths, others in zip(speakers, [*speakers[1:], speakers[0]], strict=True):
        clean = [samples_of(path)[: _LONGEST * RATE] for path in paths]
        kind = "clean, Common Voice" if "common_voice" in paths[0].name else "clean, other corpora"
        clips = [(number, kind, samples) for number, samples in enumerate(clean)]
        for number in range(_DAMAGED):
            clips += [(number, *one) for one in versions(rng, clean[number], samples_of(others[number]), sounds)]
        measured = [values_of(samples) for *_, samples in clips]
        usual = usual_values(measured[: 2 * _CLIPS])  # of a speaker half of whose clips are damaged
        for (number, name, samples), values in zip(clips, measured, strict=True):
            peer = peer_score(samples) < _PEER_LIMIT if args.peer and number == 0 else np.nan
            results[name].append((bool(damage(values, {})), bool(damage(values, usual)), peer))
    results["all damage"] = [row for name, rows in results.items() if "clean" not in name for row in rows]
    print("| clips | number | flagged alone | among the speaker's | DNSMOS under 3 |\n|---|---|---|---|---|")
    for name, rows in sorted(results.items()):
        alone, among, peer = np.ma.masked_invalid(rows).mean(axis=0).filled(np.nan)
        print(f"| {name} | {len(rows)} | {alone:.0%} | {among:.0%} | {peer:.0%} |")


if __name__ == "__main__":
    step.run(main)
