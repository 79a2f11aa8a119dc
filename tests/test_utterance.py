import pytest
from hypothesis import given
from support import label, token_strings

from inritsu.errors import InputError
from inritsu.utterance import Phrase, Transcript, Utterance, Variant


@pytest.mark.parametrize(("length", "nucleus", "tones"), [(3, 0, "LHH"), (3, 1, "HLL"), (4, 2, "LHLL"), (1, 0, "H")])
def test_tones(length, nucleus, tones):
    assert "".join("LH"[high] for high in Phrase(0, length, nucleus).tones) == tones


@given(token_strings())
def test_json_round_trip_and_segments_cover_the_recording(tokens):
    utterance = label(tokens)
    assert Utterance.from_json(utterance.to_json()) == utterance
    phones = utterance.timed_phones()
    assert [p.start for p in phones] == [0, *(p.end for p in phones[:-1])]
    assert phones[-1].end == utterance.duration
    assert sum(p.symbol == "pau" for p in phones) == tokens.count("_")


def test_retimed_moves_silences_too():
    moved = label("^ a _ k i $").retimed([0, 1, 2, 3, 4, 5, 6])
    assert [(p.symbol, p.start) for p in moved.timed_phones()][:5] == [
        ("sil", 0),
        ("a", 1),
        ("pau", 2),
        ("k", 3),
        ("i", 4),
    ]


def test_transcript_takes_variants_and_survives_json():
    a, b, c = label("^ a # i # u $").words
    transcript = Transcript((a, b), (Variant(0, 1, (c, c), -1.0), Variant(1, 2, (c,), 1.0)), pauses=(1,))
    assert transcript.likeliest() == (c, c, b)
    assert Transcript.from_json(transcript.to_json()) == transcript


def test_a_newer_format_is_refused():
    with pytest.raises(InputError, match="newer inritsu"):
        Utterance.from_json('{"version": 99}')
