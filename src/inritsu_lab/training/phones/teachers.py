"""The outputs to learn, and the clips that recipes have aligned to learn them from."""

from collections.abc import Callable, Iterator
from pathlib import Path

from inritsu.align.neural.states import PhoneStates
from inritsu.align.phones import PhoneSet
from inritsu.kaldi.archive import read_scp
from inritsu.kaldi.datadir import DataDir
from inritsu.kaldi.tables import Table
from inritsu.signal.audio import read_audio
from inritsu.storage.files import SHARE
from inritsu.utterance import FILLER, Utterance
from inritsu.workspace.paths import Workspace
from inritsu.workspace.records import Records
from inritsu.workspace.tiers import MISFIT
from inritsu_lab.training.phones.clips import AlignedClip, training_labels

_STAND_INS = {"ja": {"A": "a", "E": "e", "O": "o", "kw": "k", "gw": "g", "ty": "t", "dy": "d", "fy": "hy", "v": "b"}}
_LONG = {"ja": ["a", "i", "u", "e", "o", "N", "s", "sh"]}


def states_of(inventory: str) -> PhoneStates:
    """Return the network's outputs for `inventory`, which names a file in conf/phones."""
    phones = PhoneSet.read(SHARE / "conf" / "phones" / f"{inventory}.txt")
    return PhoneStates(phones, _STAND_INS.get(inventory, {}), _LONG.get(inventory, []))


def aligned_clips(
    recipe: Path, states: PhoneStates, may_learn: Callable[[str], bool], kept: float, lag: float
) -> Iterator[AlignedClip]:
    """Yield the best-fitting share `kept` of the utterances of the speakers that `may_learn` accepts."""
    data = DataDir(recipe / "data" / "train")
    utterances = Table(recipe / "exp" / "refined" / "utterances", Utterance.from_json)
    measures, f0 = Records(Workspace(recipe)).table(MISFIT), read_scp(data.path / "f0.scp")
    keys = sorted(
        (key for key in utterances if key in f0 and may_learn(data.speaker[key])), key=lambda k: measures[k].local
    )
    for key in sorted(keys[: round(kept * len(keys))]):
        phones = utterances[key].timed_phones()
        if all(phone.symbol != FILLER for phone in phones):
            labels = training_labels(states, phones, lag)
            yield AlignedClip.of(data.speaker[key], read_audio(data.source(key)), f0[key], labels)
