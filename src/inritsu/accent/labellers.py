"""Training and using whichever labeller the settings name."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path

from inritsu.accent import audible
from inritsu.accent.config import AccentConfig
from inritsu.accent.contour import Speech
from inritsu.accent.joint import speaker_adaptation, text_model
from inritsu.accent.joint.labeller import Example, JointLabeller
from inritsu.accent.joint.lexical import with_given_accents
from inritsu.accent.joint.vocabulary import ScoredLattice, Vocabulary
from inritsu.accent.lattice import Lattice
from inritsu.accent.rises import with_rises
from inritsu.accent.tachibana.labeller import TachibanaLabeller
from inritsu.arrays import Floats
from inritsu.errors import InputError
from inritsu.kaldi.config import load_config
from inritsu.utterance import Transcript, Utterance, clause_starts, from_dictionary

Labeller = JointLabeller | TachibanaLabeller
_FEWEST_LABELS, _FEWEST_JUNCTIONS = 10, 30


def train(speech: Sequence[Example], config: AccentConfig, pooled: Labeller | None = None) -> Labeller:
    """Train the labeller that `config` names. The joint one is for one speaker.

    For Tachibana's method, `pooled` is a labeller of all speakers, which serves a speaker with too few labels.
    """
    if config.method == "joint":
        return speaker_adaptation.train(speech, config)
    labelled = [(one, label) for one, label in speech if label]
    if len(labelled) >= _FEWEST_LABELS:
        return TachibanaLabeller.train(labelled, config)
    if pooled:
        return pooled
    if sum(len(one.utterance.words) - len(one.utterance.pauses) for one, _ in speech) < _FEWEST_JUNCTIONS:
        raise InputError(
            "there is too little speech for --method=tachibana; add more, or set --method=joint in conf/accent.conf"
        )
    # The paper's method needs labels. With too few, the dictionary's phrasing is the best that it can learn from.
    return TachibanaLabeller.train([(one, label or one.utterance) for one, label in speech], config)


def with_words_of(labeller: Labeller, examples: Iterable[Example]) -> Labeller:
    """Return the labeller with the speaker's own accents of the nouns in these utterances, if it can learn them."""
    if not isinstance(labeller, JointLabeller):
        return labeller
    heard = (labeller.listen(speech).held_to(label) for speech, label in examples)
    return replace(labeller, vocabulary=Vocabulary.of(heard))


def untrained(config: AccentConfig) -> Labeller:
    if config.method != "joint":
        raise InputError(
            f"--method={config.method} in conf/accent.conf learns from a corpus; run stage 5 of the recipe"
        )
    return JointLabeller.untrained(config)


@cache
def shipped() -> JointLabeller:
    """Return the labeller that needs no corpus: the shipped text and acoustic models."""
    return JointLabeller.untrained(load_config(AccentConfig, "accent.conf"))


def load(path: Path, config: AccentConfig) -> Labeller:
    return JointLabeller.load(path) if config.method == "joint" else TachibanaLabeller.load(path, config)


def label(labeller: Labeller, speech: Speech, heard: ScoredLattice | None = None) -> Utterance:
    """Label a recording. `heard` has the joint labeller's scores for it, if they are at hand."""
    if heard and isinstance(labeller, JointLabeller):
        return with_rises(labeller.decode(heard), speech)
    return with_rises(labeller.label(speech), speech)


def scored(labeller: Labeller, speech: Speech) -> tuple[Lattice, Floats]:
    """Return every candidate phrase with its score. For Tachibana's method, the shipped labeller gives the scores."""
    joint = labeller if isinstance(labeller, JointLabeller) else shipped()
    heard = joint.listen(speech)
    return heard.lattice, joint.with_words(heard)


def predict(
    transcript: Transcript, model: text_model.TextModel | None = None, speaker: Labeller | None = None
) -> Utterance:
    """Predict phrases from the text alone, pausing at commas, and using what `speaker` has learned of a voice."""
    joint = speaker if isinstance(speaker, JointLabeller) else shipped()
    words = joint.vocabulary.applied(transcript.likeliest(), joint.deviation)
    lattice = Lattice.of(from_dictionary(words, clause_starts(words)))
    scores, _ = with_given_accents(lattice, joint.with_habits(lattice, (model or text_model.shipped()).scores(lattice)))
    return with_rises(audible.labelling(lattice, scores, scores))
