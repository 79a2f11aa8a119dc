"""Training and using whichever labeller the settings name."""

from collections.abc import Sequence
from functools import cache
from pathlib import Path

from inritsu.accent.config import AccentConfig
from inritsu.accent.contour import Speech
from inritsu.accent.joint import text_model
from inritsu.accent.joint.labeller import JointLabeller
from inritsu.accent.joint.text_adaptation import adapted_scores
from inritsu.accent.lattice import Lattice
from inritsu.accent.rises import with_rises
from inritsu.accent.tachibana.labeller import TachibanaLabeller
from inritsu.arrays import Floats
from inritsu.errors import InputError
from inritsu.kaldi.config import load_config
from inritsu.utterance import Transcript, Utterance, clause_starts, from_dictionary

Labeller = JointLabeller | TachibanaLabeller
_FEWEST_LABELS, _FEWEST_JUNCTIONS = 10, 30


def train(
    speech: Sequence[tuple[Speech, Utterance | None]], config: AccentConfig, pooled: Labeller | None = None
) -> Labeller:
    """`pooled` is a labeller of all speakers, for one speaker's to start from."""
    if config.method == "joint":
        return JointLabeller.train(speech, config, pooled if isinstance(pooled, JointLabeller) else None)
    labelled = [(one, label) for one, label in speech if label]
    if len(labelled) >= _FEWEST_LABELS:
        return TachibanaLabeller.train(labelled, config)
    if pooled:
        return pooled
    if sum(len(one.utterance.words) - len(one.utterance.pauses) for one, _ in speech) < _FEWEST_JUNCTIONS:
        raise InputError(
            "there is too little speech for --method=tachibana; add some, or set joint in conf/accent.conf"
        )
    # The paper needs labels. Short of them, the dictionary's phrasing is the best that it can learn from.
    return TachibanaLabeller.train([(one, label or one.utterance) for one, label in speech], config)


def untrained(config: AccentConfig) -> Labeller:
    if config.method != "joint":
        raise InputError(
            f"--method={config.method} in conf/accent.conf learns from a corpus; run stage 5 of the recipe"
        )
    return JointLabeller.untrained(config)


@cache
def shipped() -> JointLabeller:
    """The labeller that needs no corpus: the shipped text and acoustic models."""
    return JointLabeller.untrained(load_config(AccentConfig, "accent.conf"))


def load(path: Path, config: AccentConfig) -> Labeller:
    return JointLabeller.load(path) if config.method == "joint" else TachibanaLabeller.load(path, config)


def label(labeller: Labeller, speech: Speech) -> Utterance:
    return with_rises(labeller.label(speech), speech)


def scored(labeller: Labeller, speech: Speech) -> tuple[Lattice, Floats]:
    """Every phrase that it could have, with a score. Tachibana's labeller has none, so the shipped one stands in."""
    return (labeller if isinstance(labeller, JointLabeller) else shipped()).scored(speech)


def predict(
    transcript: Transcript, model: text_model.TextModel | None = None, speaker: Labeller | None = None
) -> Utterance:
    """Phrases from the text alone, with pauses at its commas, and the text model as `speaker` adapted it."""
    words = transcript.likeliest()
    lattice = Lattice.of(from_dictionary(words, clause_starts(words)))
    text_adaptation = speaker.text_adaptation if isinstance(speaker, JointLabeller) else None
    scores = adapted_scores(lattice, (model or text_model.shipped()).scores(lattice), text_adaptation)
    return with_rises(lattice.labelling(scores))
