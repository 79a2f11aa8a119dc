import re
import shutil
import subprocess
from pathlib import Path

import pytest

from inritsu.errors import InputError
from inritsu.languages import get_language
from inritsu.text import espeak
from inritsu.text.espeak import EspeakAnalyser
from inritsu.text.ipa import shared_phones
from inritsu.utterance import from_dictionary

installed = pytest.mark.skipif(not shutil.which(espeak.PROGRAM), reason="needs eSpeak NG")


def said(code: str, text: str, lexicon: Path | None = None) -> list[tuple[str, str]]:
    words = from_dictionary(EspeakAnalyser.load(code, lexicon)(text).words).as_written().words
    return [(word.surface, "".join(phone.symbol for phone in word.phones)) for word in words]


@installed
@pytest.mark.parametrize(
    ("code", "text"),
    [
        ("fr", "Les amis ont vu 21 hommes, il y a un an."),
        ("de", "Durch das Team kostete es 1998 nur 12 €!"),
        ("en-us", "I was in the house of a man"),
        ("ru", "Он в доме, и я с ним."),
        ("vi", "Tôi là người Việt"),
        ("hi", "मैं घर जा रहा हूँ।"),
    ],
)
def test_the_users_words_have_the_ipa_of_the_whole_sentence(code: str, text: str) -> None:
    whole = subprocess.run([espeak.PROGRAM, "-q", "--ipa", "-v", code, text], capture_output=True, encoding="utf-8")
    words = said(code, text)
    assert "".join(ipa for _, ipa in words) == re.sub(r"\s|\(\w+\)", "", whole.stdout)
    assert [written for written, _ in words] == re.sub("[,.!।]", "", text).split()


@installed
def test_liaison_stays_with_its_word_and_words_said_as_one_are_parted() -> None:
    assert said("fr", "les amis")[0][1].endswith("z")
    assert said("en-us", "in the house")[:2] == [("in", "ɪn"), ("the", "ðə")]


@installed
def test_a_long_text_keeps_every_word() -> None:
    assert [written for written, _ in said("de", "Das Haus ist groß " * 80)] == ["Das", "Haus", "ist", "groß"] * 80


@installed
def test_text_is_neither_an_option_nor_phonemes() -> None:
    assert said("de", "--version") == said("de", "version")
    assert said("de", "[[Schule]]") == said("de", "\x01[\u200d[Schule") == said("de", "Schule")


@installed
def test_a_lexicon_overrules(tmp_path: Path) -> None:
    (path := tmp_path / "lexicon.txt").write_text("Haus h ˈuː s\n", encoding="utf-8")
    assert said("de", "ein Haus.", path)[1] == ("Haus", "hˈuːs")


@installed
def test_languages_have_names_and_a_wrong_code_gets_a_hint() -> None:
    assert (get_language("de").name, get_language("fr").name) == ("German", "French (France)")
    for code in ("german", "de-DE"):
        with pytest.raises(InputError, match=r"not a language code.*Did you mean de, German"):
            get_language(code).require_installed()
    with pytest.raises(InputError, match="not a language code"):
        get_language("--help").require_installed()


def test_without_the_program_the_error_says_how_to_get_it(monkeypatch: pytest.MonkeyPatch, tmp_path: Path) -> None:
    monkeypatch.setenv("PATH", str(tmp_path))
    espeak._voices.cache_clear()
    with pytest.raises(InputError, match="apt install espeak-ng"):
        get_language("de").require_installed()


@installed
def test_the_third_tone_is_no_vowel_and_cantonese_c_is_an_affricate() -> None:
    def sounds(code: str, text: str) -> list[str]:
        phones = (phone.symbol for word in EspeakAnalyser.load(code)(text).words for phone in word.phones)
        return [sound for phone in phones for sound in shared_phones(phone)]

    assert sounds("vi", "má") == ["m", "a"]
    assert sounds("yue", "請") == ["tsʰ", "i", "ŋ"]
    assert "ə" in sounds("en-gb", "bird")


def test_the_codes_of_chinese_lead_to_the_right_language() -> None:
    assert get_language("cmn").name == "Mandarin"
    assert (get_language("zh-yue").esd_code, get_language("zh_HK").code) == ("YUE", "yue")


@installed
def test_a_footnote_is_passed_over() -> None:
    assert [word.surface for word in EspeakAnalyser.load("de")("Er kam.[1] Gut²").words] == ["Er", "kam", "Gut"]
