"""Training and using whichever labeller the settings name."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path

from inritsu.accent.config import AccentConfig
from inritsu.accent.contour import Speech
from inritsu.accent.joint import speaker_adaptation, text_model
from inritsu.accent.joint.labeller import Example, JointLabeller
from inritsu.accent.joint.lexical import with_given_accents
from inritsu.accent.joint.text_adaptation import adapted_scores
from inritsu.accent.joint.vocabulary import Vocabulary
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
    """Train the labeller that `config` names. `pooled` is a labeller of all speakers, to start from."""
    if config.method == "joint":
        return speaker_adaptation.train(speech, config, pooled if isinstance(pooled, JointLabeller) else None)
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
    return replace(labeller, vocabulary=Vocabulary.of(labeller.unpooled(speech, label) for speech, label in examples))


def with_words_from(labeller: Labeller, speakers: Iterable[Labeller]) -> Labeller:
    """Return the labeller of all speakers, with every speaker's vocabulary merged into it."""
    if not isinstance(labeller, JointLabeller):
        return labeller
    vocabularies = (speaker.vocabulary for speaker in speakers if isinstance(speaker, JointLabeller))
    return replace(labeller, vocabulary=Vocabulary.merged(vocabularies))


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


def label(labeller: Labeller, speech: Speech) -> Utterance:
    return with_rises(labeller.label(speech), speech)


def scored(labeller: Labeller, speech: Speech) -> tuple[Lattice, Floats]:
    """Return every candidate phrase with its score. For Tachibana's method, the shipped labeller gives the scores."""
    return (labeller if isinstance(labeller, JointLabeller) else shipped()).scored(speech)


def predict(
    transcript: Transcript, model: text_model.TextModel | None = None, speaker: Labeller | None = None
) -> Utterance:
    """Predict phrases from the text alone, pausing at commas, and using what `speaker` has learned of a voice."""
    words, text_adaptation = transcript.likeliest(), None
    if isinstance(speaker, JointLabeller):
        words, text_adaptation = speaker.vocabulary.applied(words, speaker.deviation), speaker.text_adaptation
    lattice = Lattice.of(from_dictionary(words, clause_starts(words)))
    scores = adapted_scores(lattice, (model or text_model.shipped()).scores(lattice), text_adaptation)
    return with_rises(lattice.labelling(with_given_accents(lattice, scores)[0]))
