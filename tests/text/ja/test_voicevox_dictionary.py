import json

from inritsu.text.ja.word_lists import KanaReading, voicevox_json


def test_a_reading_that_voicevox_refuses_is_left_out():
    readings = ["ミャァ", "アッッ", "シヮス", "キャット", "クヮシ", "ヵゲツ"]
    words = json.loads(voicevox_json({f"語{i}": KanaReading(reading, 0) for i, reading in enumerate(readings)}))
    assert [word["pronunciation"] for word in words.values()] == ["キャット", "クヮシ", "カゲツ"]
