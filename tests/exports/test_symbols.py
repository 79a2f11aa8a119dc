"""New text and labels in each toolkit's symbols. tests/recipes/test_export_readers.py compares Piper's with its own."""

import json

import pytest
from exporting import CONFIG, labelled_as, said
from hypothesis import given
from support import label, read_ids, token_strings

import inritsu
from inritsu.commands.predict import predict_file
from inritsu.errors import InputError
from inritsu.exports.toolkits import toolkit_named
from inritsu.exports.toolkits.gpt_sovits import phonemised
from inritsu.exports.toolkits.piper_phonemes import NOTATIONS
from inritsu.exports.toolkits.toolkit import Dataset, ExportedClip
from inritsu.languages import get_language
from inritsu.utterance import Mora, Phone, Word, from_dictionary


def piper(one):
    return "".join(NOTATIONS[one.language.phone_set].phonemes(one))


def mandarin(*words, pauses=()):
    """From pairs of characters and phones."""
    made = [Word(text, (Mora(text, tuple(map(Phone, phones.split()))),)) for text, phones in words]
    return labelled_as(from_dictionary(made, pauses), "zh")


def test_japanese_accents_and_pauses():
    one = labelled_as(label("^ ky o ] o w a _ a [ m e # f u ] cl t a ?"))
    assert piper(one) == "kʲo↓owa,a↑me#ɸɯ↓ʔta?"
    assert " ".join(phonemised(one).phones) == "ky o ] o w a , a [ m e UNK f u ] cl t a ?"


@given(token_strings())
def test_no_japanese_mark_is_lost(tokens):
    one = labelled_as(label(tokens))
    assert [piper(one).count(mark) for mark in "↑↓#,"] == [tokens.count(mark) for mark in "[]#_"]
    assert len(phonemised(one).phones) == len(tokens.split()) - 1


def test_mandarin_has_the_tones_of_its_phones_and_a_character_for_each_syllable():
    one = mandarin(("你好", "n i2 h ao3"), ("哪儿", "n a3 er5"), ("也是", "ie3 sh iii4"), ("雨", "v3"), pauses=[1])
    phones, text, word2ph = phonemised(one)
    assert (" ".join(phones), text) == ("n i2 h ao3 , n a3 EE er5 y E3 sh ir4 y v3 .", "你好,哪儿也是雨.")
    assert word2ph == [2, 2, 1, 2, 2, 2, 2, 2, 1]
    assert piper(one) == "ni2hao3,na3Øer5ye3shi4yu3."


@pytest.mark.parametrize("toolkit", ["piper", "gpt-sovits"])
def test_a_word_that_a_toolkit_has_no_symbols_for_is_named(toolkit):
    with pytest.raises(InputError, match="OK is not in pinyin"):
        toolkit_named(toolkit)(get_language("zh"), CONFIG).require_symbols(mandarin(("好", "h ao3"), ("OK", "OW1 K")))


def test_a_comma_stands_where_the_speaker_paused_and_nowhere_else():
    words = said("Well, rain falls?", "en").utterance.words
    heard = labelled_as(from_dictionary(words, pauses=[2]), "en")
    assert piper(heard) == "wˈɛl ɹˈeɪn, fˈɔːlz?"
    assert " ".join(phonemised(heard).phones) == "W EH1 L R EY1 N , F AO1 L Z ?"


@pytest.mark.parametrize(
    ("lang", "text", "tokens"),
    [
        ("en", "Rain, 2 days.", "^ R EY1 N _ T UW1 # D EY1 Z $"),
        ("es", "Llueve mucho.", "^ L w e b e # m u tS o $"),
        ("phones", "sil a m e sil", "^ sil # a # m # e # sil $"),
    ],
)
def test_text_is_predicted_in_any_language(lang, text, tokens, tmp_path):
    (tmp_path / "new.txt").write_text(f"a {text}\n", "utf-8")
    assert predict_file(tmp_path / "new.txt", tmp_path / "out", None, False, lang=lang) == 0
    assert read_ids(tmp_path / "out")["a"] == inritsu.predict(text, lang=lang).prosody == tokens


def test_predict_gives_a_toolkits_symbols_and_names_what_it_cannot(tmp_path):
    (text := tmp_path / "new.txt").write_text("a Rain.\nb It says Привет.\n", "utf-8")
    for form, line in {"piper": "1 0 88 0 120 0 18 0 74 0 26 0 10 0 2", "gpt-sovits": "R EY1 N ."}.items():
        assert predict_file(text, tmp_path / "out", None, False, form, lang="en") == 1
        assert read_ids(tmp_path / "out") == {"a": line}
    with pytest.raises(InputError, match='sbv2 is not for the language "en"; give prosody or piper or gpt-sovits'):
        predict_file(text, tmp_path / "out", None, False, "sbv2", lang="en")
    with pytest.raises(InputError, match="no pronunciation is known for Привет"):
        inritsu.predict("It says Привет.", lang="en")


def test_the_users_own_phones_get_ids_of_their_own(tmp_path):
    toolkit, one = toolkit_named("piper")(get_language("phones"), CONFIG), said("ts a ts", "phones")
    clips = [ExportedClip("a", "s", "wavs/a.wav", 1.0, toolkit.labels(one))]
    dataset = Dataset(tmp_path, 22050, {"train": clips, "validation": []}, "0")
    toolkit.write(dataset, tmp_path)
    symbols = {str(i): symbol for symbol, i in json.loads((tmp_path / "phonemes.json").read_bytes()).items()}
    ids = (tmp_path / "metadata.csv").read_text().split("|")[-1].split()
    assert "".join(symbols[i] for i in ids) == "^_ts_#_a_#_ts_$"
    assert "--data.phonemes_path here/phonemes.json" in "".join(toolkit.next_steps(dataset, "here"))
