"""Readings with accents, in ruby and in the three forms of word list."""

import json
import random
import re
import uuid

import pyopenjtalk
import pytest

from inritsu.accent import labellers
from inritsu.accent.scoring import falls
from inritsu.errors import InputError
from inritsu.text.ja.frontend import Analyser
from inritsu.text.ja.marks import KanaReading
from inritsu.text.ja.word_lists import open_jtalk_csv, read_word_list, voicevox_json

WORDS = {"星宮": KanaReading("ホシミヤ", 1), "月見里": KanaReading("ヤマナシ", 0), "C++": KanaReading("シープラ", 4)}
plain = Analyser.load()


def predicted(analyse, text):
    return falls(labellers.predict(analyse(text)))


def listing(folder, **files):
    for suffix, text in files.items():
        (folder / f"readings.{suffix}").write_text(text, encoding="utf-8")
    return Analyser.load(folder)


@pytest.mark.parametrize(
    ("text", "reading", "expected"),
    [
        ("{星宮|ホ]シミヤ}が", "ホシミヤガ", [1]),
        ("{星宮|ホ[シ]ミヤ}が", "ホシミヤガ", [2]),
        ("{星宮|ほ'しみや}駅に", "ホシミヤエキニ", [1]),
        ("｜雨《あめ’》が", "アメガ", [2]),
        ("雨《あめ0》が", "アメガ", []),
        ("雨(あ[め)が", "アメガ", []),
        ("[飴|ア]メ]が", "アメガ", [1]),
        ("[[rb:雨>あめ]]が", "アメガ", [1]),
        ("<ruby>箸<rt>はし＼</rt></ruby>で", "ハシデ", [2]),
        ("{走|は'し}る", "ハシル", [1]),
        ("{山田太郎|やまだた'ろう}が", "ヤマダタローガ", [4]),
        ("{橋|は'し}と、橋と、{橋|はし0}が", "ハシトハシトハシガ", [1, 5]),
    ],
)
def test_an_accent_in_ruby_settles_its_place(text, reading, expected):
    assert "".join(word.reading for word in plain(text).words) == reading
    assert predicted(plain, text) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [("星宮が", [1]), ("星宮さんが", [1]), ("星宮駅に", [4]), ("猫が", []), ("魂が", [2]), ("魂の", []), ("魂", [])],
)
def test_a_listed_accent_is_lexical_and_undergoes_sandhi(tmp_path, text, expected):
    assert predicted(listing(tmp_path, txt="星宮 ホ'シミヤ\n猫 ねこ 0  # flat\n魂 たま'\n"), text) == expected


def test_a_reading_survives_being_written_and_parsed():
    rng = random.Random(0)
    for _ in range(200):
        morae = ["カ", *rng.choices(["ア", "キョ", "ー", "ン", "ッ", "ティ"], k=rng.randrange(6))]
        reading = KanaReading("".join(morae), rng.choice([None, *range(len(morae) + 1)]))
        assert KanaReading.parse(str(reading)) == reading


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("txt", "雨 あ'め'", r"txt:1: .* more than one accent"),
        ("txt", "\n京 き'ょう", r"txt:2: .* whole mora"),
        ("txt", "雨 'あめ", "whole mora"),
        ("txt", "雨 あめ 3", "from 0 to 2"),
        ("txt", "雨 あ'め\n雨 あめ 0", "second reading"),
        ("csv", "雨,,,1,名詞,一般,*,*,*,*,雨,アメ,rain,1/2,*", r"csv:1: .* in katakana"),
        ("json", '{"a": ', r"json:1: not JSON"),
        ("json", "[]", "not a table"),
        ("json", '{"a": {"surface": "雨"}}', '"a" needs'),
        ("json", '{"a": {"surface": "雨", "pronunciation": "アメ", "accent_type": 9}}', "from 0 to 2"),
    ],
)
def test_a_bad_entry_is_named(tmp_path, name, text, message):
    with pytest.raises(InputError, match=message):
        listing(tmp_path, **{name: text})


def test_the_other_tools_forms_are_read_back(tmp_path):
    for name, text in (("a.csv", "\n".join(open_jtalk_csv(WORDS))), ("a.json", voicevox_json(WORDS))):
        (tmp_path / name).write_text(text, encoding="utf-8")
        assert read_word_list(tmp_path / name).items() >= WORDS.items()


def test_the_cheapest_entry_counts_and_our_own_list_overrules(tmp_path):
    def saved(surface, said, cost):
        return {"surface": surface, "cost": cost, "pronunciation": said, "accent_type": 1, "mora_count": None}

    words = {"1": saved("星宮", "ホシミヤ", 100), "2": saved("星宮", "セーグー", 9000), "3": saved("魂", "タマ", 0)}
    rows = "東西,,,1,名詞,一般,*,*,*,*,東:西,ヒガシ:ニシ,ヒガシ:ニシ’,0/3:0/2,*\n"
    found = listing(tmp_path, json=json.dumps(words), csv=rows, txt="魂 こん").word_list
    assert found == {"星宮": ("ホシミヤ", 1), "魂": ("コン", None), "東西": ("ヒガシニシ", None)}


def test_open_jtalk_compiles_our_csv_and_says_its_accents(tmp_path):
    source, compiled = tmp_path / "user.csv", tmp_path / "user.dic"
    source.write_text("\n".join(open_jtalk_csv({"鶫鵺": KanaReading("ホシミヤ", 2)})) + "\n", encoding="utf-8")
    pyopenjtalk.mecab_dict_index(str(source), str(compiled))
    jtalk = pyopenjtalk.OpenJTalk(dn_mecab=pyopenjtalk.OPEN_JTALK_DICT_DIR, userdic=str(compiled).encode())
    node = jtalk.run_frontend("鶫鵺が")[0]
    assert (node["pron"], node["acc"], node["pos_group1"]) == ("ホシミヤ", 2, "固有名詞")


def test_our_json_meets_what_voicevox_demands_of_an_import():
    """The fields are those of `UserDictWord` in its engine, and the values those that `import_user_dict` checks."""
    texts = {"surface", "inflectional_type", "inflectional_form", "stem", "yomi", "accent_associative_rule"}
    for name, word in json.loads(voicevox_json(WORDS)).items():
        assert str(uuid.UUID(name)) == name
        assert all(isinstance(word[field], str) for field in texts)
        assert re.fullmatch("[ァ-ヴー]+", word["pronunciation"])
        assert 0 <= word["priority"] <= 10
        levels = [word["part_of_speech"], *(word[f"part_of_speech_detail_{level}"] for level in (1, 2, 3))]
        assert (word["context_id"], levels) == (1348, ["名詞", "固有名詞", "一般", "*"])
