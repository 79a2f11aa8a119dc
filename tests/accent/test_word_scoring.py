import json
import random
import sys

import pytest
from support import label, run

from inritsu.errors import InputError
from inritsu.formats import espnet
from inritsu.text.ja.kana import katakana, to_morae
from inritsu.utterance import Utterance, Word, phrases_from_marks
from inritsu_lab.evaluation.word_scoring import score_words
from inritsu_lab.word_accents import read_words

HEADER = "id\tspeaker\tword\treading\taccent\n"


def test_figures_counted_by_hand(tmp_path):
    rows = ["a\tm\t雨\tあめ\t1", "b\tm\t花\tはな\t2", "c\tm\t今日\tきょう\t1", "d\tm\t木\tき\t1", "e\tm\t先\tさき\t0,1"]
    (tmp_path / "words.tsv").write_text(HEADER + "\n".join(rows), encoding="utf-8")
    words = {name: word for name, word in read_words(tmp_path / "words.tsv").items() if word.nucleus is not None}
    heard = {"a": label("^ a ] m e $"), "b": label("^ h a [ n a $")}
    from_text = {"a": label("^ a [ m e $"), "b": label("^ h a [ n a $"), "c": label("^ ky o ] o $")}
    figures = {name: round(figure.value) for name, figure in score_words(words, heard, from_text).items()}
    assert (list(words), figures) == (list("abc"), {"right": 67, "text_right": 67, "recovered": 100, "broken": 50})


@pytest.mark.parametrize(("text", "message"), [("a\tb\n", "must start with"), (HEADER + "a\tm\n", "2 columns")])
def test_a_faulty_table_is_explained(tmp_path, text, message):
    (tmp_path / "words.tsv").write_text(text)
    with pytest.raises(InputError, match=message):
        read_words(tmp_path / "words.tsv")


def test_the_reference_scorer_agrees(corpora, tmp_path):
    scorer, table = corpora.parent / "tools" / "score_words.py", corpora / "words" / "words.tsv"
    if not (scorer.is_file() and table.is_file()):
        pytest.skip("needs words/ in INRITSU_CORPORA, and tools/score_words.py beside it")
    rng = random.Random(0)
    words = {name: word for name, word in read_words(table).items() if word.speaker == "male"}

    def guess(word):
        morae = to_morae(katakana(word.reading) + "ア" * (rng.random() < 0.05))
        nucleus = word.accent if word.accent is not None and rng.random() < 0.6 else rng.randrange(len(morae))
        starts = [rng.randrange(len(morae))] * (rng.random() < 0.2)
        return Utterance((Word("", morae),), phrases_from_marks(len(morae), starts, [nucleus - 1], []))

    guesses = [{name: guess(word) for name, word in words.items() if rng.random() < 0.97} for _ in range(2)]
    paths = [tmp_path / "heard.txt", tmp_path / "text.txt"]
    for path, labels in zip(paths, guesses, strict=True):
        path.write_text("\n".join(espnet.to_line(*item) for item in labels.items()))
    scored = {name: word for name, word in words.items() if word.nucleus is not None}
    ours = {name: figure.value for name, figure in score_words(scored, *guesses).items()}
    theirs = json.loads(run(sys.executable, scorer, table, *paths).stdout)
    assert theirs == pytest.approx(ours | {"words": len(scored)}, abs=0.051)
