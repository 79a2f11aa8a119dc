import re
from fnmatch import fnmatchcase

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import ROOT, run
from voices import QUESTIONS

from inritsu.errors import InputError
from inritsu.formats import hts
from inritsu.formats.kana_labels import from_kana
from inritsu.formats.questions import Question, answer, read_questions

PATTERNS = st.lists(st.text("ab-*?", min_size=1, max_size=6), min_size=1, max_size=3).map(tuple)
# Open JTalk's layout, with the name that the default questions give each field.
LAYOUT = (
    "{LL}^{L}-{C}+{R}={RR}/A:{C-Accent_Distance}+{C-Mora_In_Phrase}+{C-Mora_To_Phrase_End}/B:{L-POS}-{}_{}"
    "/C:{C-POS}_{C-Conjugation}+{C-Form}/D:{R-POS}+{}_{}"
    "/E:{L-Phrase_Morae}_{L-Accent_Type}!{L-Phrase_Rises}_{}-{L-Phrase_Adjoins}"
    "/F:{C-Phrase_Morae}_{C-Accent_Type}#{C-Phrase_Rises}_{}@{C-Phrase_In_Group}_{C-Phrase_To_Group_End}"
    "|{C-Phrase_Mora_In_Group}_{C-Phrase_Mora_To_Group_End}"
    "/G:{R-Phrase_Morae}_{R-Accent_Type}%{R-Phrase_Rises}_{}_{R-Phrase_Adjoins}/H:{L-Group_Phrases}_{L-Group_Morae}"
    "/I:{C-Group_Phrases}-{C-Group_Morae}@{C-Group_In_Utterance}+{C-Group_To_Utterance_End}"
    "&{C-Group_Phrase_In_Utterance}-{C-Group_Phrase_To_Utterance_End}"
    "|{C-Group_Mora_In_Utterance}+{C-Group_Mora_To_Utterance_End}"
    "/J:{R-Group_Phrases}_{R-Group_Morae}/K:{Utterance_Groups}+{}-{Utterance_Morae}"
)


@settings(max_examples=200)
@given(st.lists(PATTERNS, max_size=4), st.lists(st.text("ab-", max_size=6), max_size=5))
def test_answers_are_those_of_the_shells_patterns(patterns, labels):
    wanted = [[any(fnmatchcase(label, pattern) for pattern in own) for own in patterns] for label in labels]
    assert answer([Question("q", own) for own in patterns], labels).tolist() == wanted


@given(st.lists(PATTERNS, min_size=1, max_size=4))
def test_a_written_file_reads_back(tmp_path_factory, patterns):
    path = tmp_path_factory.getbasetemp() / "written.hed"
    questions = [Question(f"C-n<={i}", own) for i, own in enumerate(patterns)]
    path.write_text("\n".join(question.to_line() for question in questions))
    assert read_questions(path) == questions


def test_hts_engines_own_spelling_is_read(tmp_path):
    (tmp_path / "q.hed").write_text('// a comment\nQS C-a { "*-a+*", "*-A+*" }\r\n')
    assert read_questions(tmp_path / "q.hed") == [Question("C-a", ("*-a+*", "*-A+*"))]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('QS "a" {*a*}\nCQS "b" {(\\d+)}', r"q.hed:2: cannot read"),
        ('QS "a" {*a*,}', r"q.hed:1: cannot read"),
        ('QS "a b" {*a*}', r"q.hed:1: cannot read"),
        ('QS "a" {*a*}\nQS "a" {*b*}', r"q.hed:2: there is already"),
        ("// nothing", "has no questions"),
    ],
)
def test_mistakes_are_named_by_line(tmp_path, text, message):
    (tmp_path / "q.hed").write_text(text)
    with pytest.raises(InputError, match=message):
        read_questions(tmp_path / "q.hed")


@pytest.mark.parametrize("flat_as_zero", [False, True])
def test_each_default_question_asks_what_its_name_says(flat_as_zero):
    texts = [
        "ア'キャ/ソッシ？、マミムメモナニヌネノカキ'クケコ/アイウエオアイウエオアイ、ン/ア'イ/ウエ'オ/カキク",
        "ミズ",
    ]
    labels = [x for text in texts for x in hts.full_contexts(from_kana(text), lambda _: ("02", "3", "1"), flat_as_zero)]
    names, literals = re.findall(r"\{(.*?)\}", LAYOUT), re.split(r"\{.*?\}", LAYOUT)
    layout = re.compile(r"(-?[a-zA-Z0-9]+)".join(map(re.escape, literals)))
    for label, answers in zip(labels, answer(QUESTIONS, labels), strict=True):
        fields = dict(zip(names, layout.fullmatch(label).groups(), strict=True))
        for question, yes in zip(QUESTIONS, answers, strict=True):
            name, relation, value = re.fullmatch(r"(.*?)(?:(==|<=)(.*))?", question.name).groups()
            if relation == "<=":
                wanted = fields[name] != "xx" and int(fields[name]) <= int(value)
            elif relation:
                wanted = fields[name] == value
            else:
                phones = [re.search("[a-zA-Z]+", pattern)[0] for pattern in question.patterns]
                wanted = fields[name.partition("-")[0]] in phones
            assert yes == wanted, (question.name, label)


def test_the_default_questions_are_what_their_script_writes(tmp_path):
    run(ROOT / "local/make_questions.py", ROOT / "conf/phones/ja.txt", tmp_path / "ja.hed")
    assert (tmp_path / "ja.hed").read_text() == (ROOT / "conf/questions/ja.hed").read_text()
