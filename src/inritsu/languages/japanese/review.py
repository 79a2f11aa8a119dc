"""Japanese accents on the review page: the marks that it draws and edits, and their lines of the summary."""

from collections import Counter

from inritsu.errors import InputError
from inritsu.text.ja import kana
from inritsu.utterance import Utterance, dictionary_phrasing, phrases_from_marks

UNSURE = 0.6  # a phrase with less confidence is doubtful
_START, _NUCLEUS, _RISE = 1, 2, 4


def to_marks(utterance: Utterance) -> str:
    """Return a digit for each mora: 1 if it starts a phrase, plus 2 if it is a nucleus, plus 4 if it ends in a rise."""
    marks = [0] * len(utterance.morae)
    for phrase in utterance.phrases:
        marks[phrase.start] += _START
        marks[phrase.start + phrase.nucleus - 1] += _NUCLEUS * bool(phrase.nucleus)
        marks[phrase.stop - 1] += _RISE * phrase.question
    return "".join(map(str, marks))


def with_marks(utterance: Utterance, marks: str) -> Utterance:
    """Give the utterance the phrases that a string from `to_marks` describes."""
    if len(marks) != len(utterance.morae) or not set(marks) <= set("01234567"):
        raise InputError("the label is not for the morae that the utterance now has; look at it again")
    starts, nuclei, rises = ({i for i, m in enumerate(marks) if int(m) & flag} for flag in (_START, _NUCLEUS, _RISE))
    return utterance.with_phrases(phrases_from_marks(len(marks), starts, nuclei, utterance.pauses, rises))


def card_fields(utterance: Utterance) -> dict[str, object]:
    confidence = [1.0 if phrase.confidence is None else phrase.confidence for phrase in utterance.phrases]
    return {
        "phones": [" ".join(kana.voiced(phone.symbol) for phone in mora.phones) for mora in utterance.morae],
        "pauses": sorted(utterance.pauses),
        "marks": to_marks(utterance),
        "dictionary": to_marks(dictionary_phrasing(utterance)),
        "confidence": [1 if one == 1 else min(round(one, 2), 0.99) for one in confidence],
        "trusted": min(confidence) == 1,
        "unsure": min(confidence) < UNSURE,
    }


def tally(utterance: Utterance) -> Counter[str]:
    expected = {phrase[:3] for phrase in dictionary_phrasing(utterance).phrases}
    return Counter(
        phrases=len(utterance.phrases),
        differ=sum(phrase[:3] not in expected for phrase in utterance.phrases),
        unsure=sum((phrase.confidence or 0) < UNSURE for phrase in utterance.phrases),
        trusted=int(all(phrase.confidence == 1 for phrase in utterance.phrases)),
    )


def summary(counts: Counter[str]) -> dict[str, str]:
    return {
        "accent phrases": f"{counts['phrases']:,}",
        "unlike the dictionary": f"{counts['differ'] / counts['phrases']:.0%}",
        "under 60% sure": f"{counts['unsure'] / counts['phrases']:.0%}",
        "with your labels": f"{counts['trusted']:,}",
    }
