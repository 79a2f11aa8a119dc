"""The joint labeller without each of its parts in turn, to measure what they are worth."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import replace

from inritsu.accent.contour import Speech
from inritsu.accent.joint.labeller import JointLabeller
from inritsu.accent.joint.vocabulary import Vocabulary
from inritsu.accent.labellers import Labeller
from inritsu.utterance import Utterance


def ablated_labels(
    labeller_of: Callable[[str], Labeller], speech: Mapping[str, Speech]
) -> dict[str, dict[str, Utterance]]:
    """Return labels by ablation and then by key. `labeller_of` gives a speaker's labeller, which is not retrained."""
    labels: dict[str, dict[str, Utterance]] = defaultdict(dict)
    for key, one in speech.items():
        labeller = labeller_of(one.speaker)
        for name, ablated in _ablations(labeller).items() if isinstance(labeller, JointLabeller) else ():
            labels[name][key] = ablated.label(one)
    return labels


def _ablations(labeller: JointLabeller) -> dict[str, JointLabeller]:
    """Return the ablated labellers. All lack the pooled words, which would bring back any other part's evidence."""
    wordless = replace(labeller, vocabulary=Vocabulary())
    return {"without pooled words": wordless, "and without the speaker's own model": replace(wordless, voice=None)}
