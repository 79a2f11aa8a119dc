"""What Style-Bert-VITS2 and nnmnkwii require of the exports, over thousands of sentences."""

import re
from dataclasses import replace

import pyopenjtalk
import pytest
from support import ROOT, read_ids
from voices import QUESTIONS

from inritsu.formats import hts, sbv2
from inritsu.formats.questions import answer
from inritsu.text.ja.frontend import Analyser, TextConfig
from inritsu.text.ja.openjtalk import grammar_codes
from inritsu.utterance import from_dictionary

HED = ROOT / "conf/questions/ja.hed"
analyse = replace(Analyser.load(), config=TextConfig(analyses=1, max_reading_cost=0))


@pytest.fixture(scope="module")
def utterances(corpora):
    """All of jsut-label's sentences that have a numeral, and every other one of the rest."""
    listed = (corpora / "jsut/jsut-label/text_kana/basic5000.yaml").read_text("utf-8")
    texts = re.findall("text_level0: (.+)", listed)
    chosen = [
        text for i, text in enumerate(texts) if i % 2 == 0 or re.search(r"[\d〇一二三四五六七八九十百千万]", text)
    ]
    assert len(chosen) > 2000
    return {text: from_dictionary(analyse(text).words) for text in chosen}


def test_open_jtalk_leaves_each_text_of_the_list_as_long_as_word2ph(utterances):
    for text, utterance in utterances.items():
        written, _, _, word2ph = sbv2.fields(text, utterance)
        again = "".join(node["string"] for node in pyopenjtalk.run_frontend(written, use_vanilla=True))
        assert len(word2ph.split()) == len(again) + 2, text


def test_the_questions_have_no_comment_and_no_question_mark():
    assert all(re.fullmatch(r'QS "\S+" \{[^? ]+\}', line) for line in HED.read_text().splitlines())


def check_with_nnmnkwii(utterances):
    """It is slow, so it is asked about only those labels that have a new value in some field."""
    questions, _ = pytest.importorskip("nnmnkwii.io.hts").load_question_set(str(HED))
    matching = pytest.importorskip("nnmnkwii.frontend.merlin").pattern_matching_binary
    labels = (label for utterance in utterances for label in hts.full_contexts(utterance, grammar_codes, False))
    firsts = {field: label for label in labels for field in enumerate(re.findall(r"(?:(?<=:)-)?[a-zA-Z\d]+", label))}
    chosen = sorted(set(firsts.values()))
    for label, ours in zip(chosen, answer(QUESTIONS, chosen), strict=True):
        assert matching(questions, label)[0].astype(bool).tolist() == ours.tolist(), label


def test_nnmnkwii_answers_as_hts_does():
    texts = list(read_ids(ROOT / "egs/demo/sentences.txt").values())[:10]
    check_with_nnmnkwii(from_dictionary(analyse(text).words) for text in texts)


def test_nnmnkwii_answers_as_hts_does_on_a_corpus(utterances):
    check_with_nnmnkwii(utterances.values())
