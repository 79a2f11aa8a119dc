"""A written form that no offer fits is named, and the transcript and the language are not blamed."""

from inritsu.align.check import Substitution, TranscriptCheck
from inritsu.findings import warnings
from inritsu.languages import get_language
from inritsu.measures.spoken_language import other_language
from inritsu.utterance import Mora, Phone

ENGLISH = get_language("en")


def checked(*places):
    """Return a check that doubts these places of a sentence in which each spoken word lasts a second."""
    words = ENGLISH.front_end(None, None)("We now need $12 for six new eggs").words
    timed = [word._replace(morae=(Mora("", (Phone("AA1", i, i + 1),)),)) for i, word in enumerate(words)]
    substitutions = tuple(Substitution("words", "expected", "HH", start, end) for start, end in places)
    return TranscriptCheck(0.1, "HH", substitutions, misfit=2.0, languages={"de": 0.99}).with_forms_named(timed)


def test_the_span_and_the_word_list_are_named():
    check = TranscriptCheck.from_json(checked((2, 4), (4.5, 5)).to_json())
    (finding,) = check.findings()
    assert (finding.kind, finding.start, finding.end, finding.values["words"]) == ("unfit_form", 3, 5, "$12")
    assert "word list" in warnings([finding])[0]
    assert not other_language([check], ENGLISH)


def test_a_misfit_beyond_the_span_still_makes_the_transcript_suspect():
    for places in [(0, 9)], [(3, 5), (7, 8)]:
        check = checked(*places)
        assert check.findings()[0].kind == "suspect_transcript"
        assert other_language([check], ENGLISH)
