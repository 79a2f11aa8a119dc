"""What is usual for a speaker of a corpus, against which each of their clips is judged."""

import json
from collections.abc import Mapping
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from inritsu.arrays import Floats
from inritsu.errors import InputError
from inritsu.kaldi.tables import Table
from inritsu.speakers.embedding import unit
from inritsu.speakers.grouping import Clips, group, reliability
from inritsu.storage.files import file_state

_VERSION = 1
_FEWEST_CLIPS = 4  # from which a voice is known
_ONE_SPEAKER = 0.85  # less likeness than --speakers asks for, since these clips have been given one name
_SHORTEST = 1.0  # seconds of speech in a clip that can be judged
_STRANGE = 0.62  # of the similarity that the speaker's clips usually have to their voice


class SpeakerProfile(NamedTuple):
    usual: Mapping[str, float]  # the measures of the speaker's better recordings
    voices: int = 1  # how many speakers the clips seem to be of
    voice: tuple[float, ...] = ()  # the embedding of the one who says most; empty if there are too few clips
    least_similarity: float = 0.0  # that a clip of theirs has to it

    @staticmethod
    def of(usual: Mapping[str, float], clips: Clips) -> "SpeakerProfile":
        if len(clips.seconds) < _FEWEST_CLIPS:
            return SpeakerProfile(usual)
        groups = group(clips, one_speaker=_ONE_SPEAKER)
        own = clips.only(groups == np.bincount(groups, clips.seconds).argmax())
        typical = own.only(own.embeddings @ own.centre >= np.quantile(own.embeddings @ own.centre, 0.2))
        voice = unit(typical.centre).astype(float).round(3)
        least = _STRANGE * np.median(own.embeddings @ voice / own.reliability)
        voices = max(int(np.sum(np.bincount(groups) > 1)), 1)  # a single stray clip has a finding of its own
        return SpeakerProfile(usual, voices, tuple(voice.tolist()), round(float(least), 3))

    def is_stranger(self, embedding: Floats, seconds: float) -> bool:
        if not self.voice or seconds < _SHORTEST:
            return False
        return bool(embedding @ np.array(self.voice) < self.least_similarity * reliability(np.array(seconds)))

    def to_json(self) -> str:
        return json.dumps({"version": _VERSION, **self._asdict()})

    @staticmethod
    def from_json(line: str) -> "SpeakerProfile":
        fields = json.loads(line)
        if fields.pop("version") > _VERSION:
            raise InputError("the speakers' profiles were written by a newer inritsu; upgrade to read them")
        return SpeakerProfile(**fields | {"voice": tuple(fields["voice"])})


def read_profiles(path: Path) -> dict[str, SpeakerProfile]:
    """Read the table of profiles by speaker, if there is one. It is parsed again only once it has changed."""
    return _read(path.absolute(), state) if (state := file_state(path)) else {}


@lru_cache(maxsize=4)
def _read(path: Path, _state: object) -> dict[str, SpeakerProfile]:
    return Table(path, SpeakerProfile.from_json).load()
