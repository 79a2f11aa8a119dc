"""Pronunciations and unmatched speech outside Japanese. eSpeak NG speaks."""

import shutil

import numpy as np
import pytest
import soundfile
from editing import Tab, update
from support import read_ids, run

SCRIPT = ["The zorp is red and very ripe.", "One Zorp will do for the salad.", "We grow zorps behind the house."]
UNSCRIPTED, TOMATO = "Somebody is knocking at the front door again.", "T AH0 M AA1 T OW2"


@pytest.fixture
def recipe(tmp_path, head):
    if not shutil.which("espeak-ng"):
        pytest.skip("needs eSpeak NG, to speak English")
    takes = []
    for text in [*SCRIPT[:2], UNSCRIPTED, SCRIPT[2]]:
        run("espeak-ng", "-v", "en-us", "-w", tmp_path / "take.wav", text.lower().replace("zorp", "zorb"))
        samples, rate = soundfile.read(tmp_path / "take.wav")
        takes.append(np.pad(samples, rate // 2))
    soundfile.write(tmp_path / "take.wav", np.concatenate(takes), rate)
    (tmp_path / "script.txt").write_text("\n".join(SCRIPT))
    run("inritsu", "init", "r", "--audio", "take.wav", "--text", "script.txt", "--lang", "en", "--split", cwd=tmp_path)
    run(tmp_path / "r/run.sh", "--nj", 1)
    return tmp_path / "r"


def test_a_pronunciation_is_corrected_spread_and_listed_and_phones_are_no_transcript(recipe):
    tab, (first, second, third) = Tab(recipe), ("take_0001", "take_0002", "take_0003")

    def having(phones):
        return [name for name in (first, second, third) if phones in " ".join(tab.entry(name)["phones"])]

    tab.edit(second, "confirm")
    tab.give_reading(first, "zorp", "Z OR B", status=400)
    offer = tab.give_reading(first, "zorp", TOMATO)
    assert (offer["others"], having(TOMATO), tab.entry(first)["text"]) == (1, [first], SCRIPT[0])
    tab.mend(offer, first)
    assert (having(TOMATO), tab.find("checked")) == ([first, second], [])
    tab.post("undo")
    assert (having(TOMATO), tab.find("checked")) == ([first], [second])
    for phones in (TOMATO, "Z UW1 B"):
        tab.post("word_list", word="zorp", reading=phones, listed=True)
    assert (recipe / "conf/pronunciations.txt").read_text() == "zorp Z UW1 B\n"
    tab.edit(first, "text", text=f"Oh, {SCRIPT[0]}")
    assert (having(TOMATO), having("Z UW1 B"), tab.find("checked")) == ([first], [second], [])

    (clip,) = tab.find("unmatched")
    entry = tab.entry(clip)
    assert (entry["suggestion"], entry["reason"]["en"].endswith("was heard")) == ("", True)
    tab.edit(clip, "text", text=UNSCRIPTED)
    entry = tab.entry(clip)
    assert min(entry["times"][0], 1000 * entry["duration"] - entry["times"][-1]) > 100

    update(recipe)
    assert (having(TOMATO), having("Z UW1 B")) == ([first], [second])
    assert TOMATO in " ".join(line.split()[2] for line in (recipe / f"out/mono/{first}.lab").read_text().splitlines())
    assert read_ids(recipe / "out/segments")[clip] == "take {:.2f} {:.2f}".format(*entry["ends"])
    tab.give_reading(first, "zorp", "")
    assert having("Z UW1 B") == [first, second]
