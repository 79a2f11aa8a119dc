"""Books as they are laid out for the page, scripts that are far too long, and ids that would break a column."""

import numpy as np
import pytest
import soundfile

from inritsu.commands.preview import preview
from inritsu.corpus import long_corpus
from inritsu.errors import InputError
from inritsu.formats.corpus import find_recordings
from inritsu.formats.ljspeech import read_aloud
from inritsu.formats.script import read_script
from inritsu.languages import get_language
from inritsu.utterance import from_dictionary

BOOK = """The Project Gutenberg eBook of The Lake

This ebook is for the use of anyone anywhere. You may copy it.

*** START OF THE PROJECT GUTENBERG EBOOK THE LAKE ***

Produced by A. Volunteer and the Online Distributed
Proofreading Team.

THE LAKE

CHAPTER I.

[Illustration: A boat on
the ice.]

The lake was _quite
still_ and frozen,[1] and many peo-
ple came. A well-
known man [Pg 42]fell in, and Tom &amp; Ann

[Pg 43]

pulled him out.

[Footnote 1: It froze in
1890.]

*** END OF THE PROJECT GUTENBERG EBOOK THE LAKE ***

Updated editions will replace the previous one.
"""


def sentences(tmp_path, text):
    (path := tmp_path / "book.txt").write_text(text, encoding="utf-8")
    return [(sentence.text, sentence.optional) for sentence in read_script(path)]


def test_a_gutenberg_file_gives_only_what_a_reader_says(tmp_path):
    assert sentences(tmp_path, BOOK) == [
        ("THE LAKE", True),
        ("CHAPTER I.", True),
        ("A boat on the ice.", True),
        ("The lake was quite still and frozen, and many people came.", False),
        ("A well-known man fell in, and Tom & Ann pulled him out.", False),
        ("It froze in 1890.", True),
    ]


def test_an_excerpt_loses_its_marks_and_hyphens_too(tmp_path):
    text = "Llegó al río.[1] Quería can-\ntar con la gen-\nte del _pueblo_.\n\n[1] Era el Ebro.\n"
    assert sentences(tmp_path, text) == [
        ("Llegó al río.", False),
        ("Quería cantar con la gente del pueblo.", False),
        ("Era el Ebro.", True),
    ]


def test_lines_that_are_only_numbered_are_no_footnotes(tmp_path):
    assert sentences(tmp_path, "[1] It rains.\n[2] Use snake_case.\n") == [
        ("It rains.", False),
        ("Use snake_case.", False),
    ]


def test_the_exported_text_of_a_listed_clip_has_no_marks():
    text = "It was _very_ cold,[1] and 2 peo- ple &amp; I left.²"
    utterance = from_dictionary(get_language("en").front_end(None, None)(text).words)
    assert read_aloud(text, utterance, " ") == "It was very cold, and two people and I left."


def record(path, seconds=3):
    path.parent.mkdir(exist_ok=True)
    soundfile.write(path, np.sin(np.arange(8000 * seconds)), 8000)


def test_a_script_far_too_long_for_its_audio_is_refused_unread(tmp_path, monkeypatch):
    record(tmp_path / "take.wav")
    (tmp_path / "script.txt").write_text("It rains.\n" * 100_000)
    monkeypatch.setattr(long_corpus, "read_script", None)
    with pytest.raises(InputError, match="has 100,000 lines, and the limit for 3 s of audio is 20,100"):
        long_corpus.find_passes(find_recordings(tmp_path), tmp_path / "script.txt")
    with pytest.raises(InputError, match="has 100,000 lines, and the limit for 1 recording is 51,000"):
        preview(tmp_path, tmp_path / "script.txt")


def test_only_a_name_that_would_break_a_column_gets_another_id(tmp_path):
    for name in ("a|b", '"c', "d,e'f\"#"):
        record(tmp_path / "wav" / f"{name}.wav")
    (tmp_path / "list.txt").write_text("a|b.wav\tOne.\n")
    assert [one.id for one in find_recordings(tmp_path / "wav")] == ["_c", "a_b", "d,e'f\"#"]
    said = preview(tmp_path / "wav", tmp_path / "list.txt")
    assert "a|b.wav is a_b" in said
    assert "transcript  One." in said
