import pytest

from inritsu.errors import InputError
from inritsu.text.lexicon import Lexicon, from_phones


def read(tmp_path, text):
    (tmp_path / "lexicon").write_text(text, encoding="utf-8")
    return Lexicon.read(tmp_path / "lexicon")


def phones(words):
    return [" ".join(phone.symbol for phone in word.phones) for word in words]


@pytest.mark.parametrize(
    "text",
    [
        "read r iy d\nread r eh d\n",
        "read 0.5 r eh d\nread 1.0 r iy d\n",
        ";;; CMUdict\nREAD  r iy d\nREAD(1)  r eh d # past\n",
        "read\t0.99\t0.1\t1.0\t1.0\tr iy d\nread\t0.4\t0.1\t1.0\t1.0\tr eh d\n",
        "; TIMIT\n;\nread~v_pres  /r iy d/\nread~v_past  /r eh d/\n",
    ],
)
def test_every_form_gives_both_pronunciations(tmp_path, text):
    transcript = read(tmp_path, text)("Read!")
    assert phones(transcript.words) == ["r iy d"]
    assert [(phones(variant.words), variant.cost > 0) for variant in transcript.variants] == [(["r eh d"], True)]


def test_punctuation_and_unknown_words(tmp_path):
    words = read(tmp_path, "mr. m\nit's i\nwell w\nknown n\n")('"Mr. Zed, it’s well-known" - ').words
    assert [(word.surface, word.ends_clause) for word in words] == [
        ("Mr.", False),
        ("Zed", True),
        ("it’s", False),
        ("well", False),
        ("known", False),
    ]
    assert phones(words) == ["m", "spn", "i", "w", "n"]


def test_errors(tmp_path):
    with pytest.raises(InputError, match=r'lexicon:2: "b" has no phones'):
        read(tmp_path, "a a\nb\n")
    with pytest.raises(InputError, match="no words"):
        from_phones(" ")
