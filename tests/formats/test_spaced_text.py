import textwrap
from pathlib import Path

import pytest

from inritsu.formats import ljspeech
from inritsu.formats.script import read_script, split_sentences
from inritsu.formats.transcripts import read_transcripts
from inritsu.languages import get_language
from inritsu.utterance import from_dictionary

SENTENCES = [
    "Mr. Jones and J. K. Lee paid $2.50 for No. 7 on Jan. 3, which was far more than either of them had meant to.",
    '"Why?" she asked.',
    "The road, i.e. the old one, ran on for 5 km.",
    "Nobody in the village could remember a winter in which it had been open for more than a week.",
    "So did I.",
    "It was 1998.",
]


def script(tmp_path: Path, text: str, name: str = "script.txt") -> list[tuple[str, str]]:
    (tmp_path / name).write_text(text, encoding="utf-8")
    return [(sentence.id, sentence.text) for sentence in read_script(tmp_path / name)]


@pytest.mark.parametrize(
    "sentences",
    [
        SENTENCES,
        ["La Sra. Gil vive en EE. UU. desde 1990.", "¿Por qué?", "¡No lo sé!"],
        ["Am 3. Mai kam z.B. Nr. 5 an.", "„Gut.“", "Er ging."],
        ["« Quoi ? »", "Il part."],
        ["Τι λες;", "Τίποτα."],
        ["मैं घर जा रहा हूँ।", "तुम कहाँ हो?"],
        ["كيف حالك؟", "أنا بخير."],
        ["მე მოვდივარ.", "შენ სად ხარ?"],
        ["no capitals here.", "none at all."],
    ],
)
def test_sentence_ends(sentences: list[str]) -> None:
    assert split_sentences(" ".join(sentences)) == sentences


def test_chinese_sentence_ends() -> None:
    assert split_sentences("他说：“走吧。”我有3.5元！好吗？") == ["他说：“走吧。”", "我有3.5元！", "好吗？"]


@pytest.mark.parametrize("width", [40, 70, 1000])
def test_wrapped_paragraphs_are_joined_with_spaces(tmp_path: Path, width: int) -> None:
    assert script(tmp_path, textwrap.fill(" ".join(SENTENCES), width)) == [("", text) for text in SENTENCES]


def test_a_first_word_is_no_id(tmp_path: Path) -> None:
    for lines in (SENTENCES, ["Good morning to you", "Rain is falling", "Nobody came", "Well, then we left"]):
        assert script(tmp_path, "\n".join(lines)) == [("", text) for text in lines]


@pytest.mark.parametrize("layout", ["a{} {}", "a{}|{}", "a{}: {}", "a{}\t{}", '( a{} "{}" )'])
def test_lines_with_ids(tmp_path: Path, layout: str) -> None:
    lines = [layout.format(i, text) for i, text in enumerate(SENTENCES)]
    assert script(tmp_path, "\n".join(lines)) == [(f"a{i}", text) for i, text in enumerate(SENTENCES)]


def test_a_sentence_may_span_cues(tmp_path: Path) -> None:
    cues = ["We went to see Dr.", "Lee at home. It", "rained."]
    text = "".join(f"{i}\n00:00:0{i},000 --> 00:00:0{i},900\n{cue}\n\n" for i, cue in enumerate(cues, 1))
    assert script(tmp_path, text, "a.srt") == [("", "We went to see Dr. Lee at home."), ("", "It rained.")]


@pytest.mark.parametrize(
    ("code", "text", "aloud"),
    [
        ("en", "Dr. Lee's ill-timed 2nd try (in 1905).", "doctor Lee's ill-timed second try (in nineteen oh five)."),
        ("es", "¿El Dr. Gil pagó 21 €?", "¿El doctor Gil pagó veintiún euros?"),
        ("zh", "我有25個。", "我有二十五個。"),
    ],
)
def test_metadata_has_the_text_as_written_and_as_said(tmp_path: Path, code: str, text: str, aloud: str) -> None:
    language = get_language(code)
    utterance = from_dictionary(language.front_end(None, None)(text).words)
    assert ljspeech.read_aloud(text, utterance, language.phonology.separator) == aloud
    (tmp_path / "metadata.csv").write_text(ljspeech.to_line("a1", None, text, aloud), encoding="utf-8")
    assert read_transcripts(tmp_path / "metadata.csv")[0].text == aloud


def test_metadata_has_no_bar_or_opening_quote_in_a_cell() -> None:
    assert ljspeech.to_line("a1", "ann", "", '"Yes | no," he said. "Go') == "a1|ann|“Yes no,” he said. “Go"
