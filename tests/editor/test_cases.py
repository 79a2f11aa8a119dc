"""What the user meant stands, and the filters and counts are true. The speech is synthetic."""

import fcntl
import json
import re
import shutil

import pytest
from editing import Tab, update
from support import read_ids, read_tsv, run

import inritsu
from inritsu.corrections.store import Store
from inritsu.formats.labels import Labels, parse_label
from inritsu.workspace.paths import Workspace


def use_own_list(recipe, *changes):
    """Give the recipe a copy of its list of transcripts, with these replacements, and return the copy."""
    script = recipe / "run.sh"
    source = re.search(r"(?m)^text=(\S+)", script.read_text())[1]
    own = recipe / "list.txt"
    text = (recipe / source).read_text("utf-8")
    for old, new in changes:
        text = text.replace(old, new)
    own.write_text(text, "utf-8")
    script.write_text(script.read_text().replace(source, "list.txt"))


@pytest.mark.parametrize("first", ["marks", "confirm", "label file"])
def test_an_accent_never_holds_an_old_reading_in_place(recipe, first):
    tab = Tab(recipe)
    before = tab.entry("a1")
    assert tab.said("a1").startswith("ヤニ")
    last = "100" if before["marks"].endswith("120") else "120"  # アソブ
    tab.edit("a1", "marks", marks=before["marks"][:-3] + last)
    assert tab.entry("a1")["confidence"] == [*before["confidence"][:-1], 1]
    if first == "confirm":
        tab.edit("a1", "confirm")
    elif first == "label file":
        label = "^ヤ]ニ#カ]エッテ#ネ]コト#" + ("アソ]ブ$" if last == "120" else "アソブ$")
        (recipe / "labels/mine.txt").write_text(f"a1 {label}\n", "utf-8")
        update(recipe)
    tab.give_reading("a1", "家", "いえ")
    tab.post("word_list", word="家", reading="いえ", listed=True)
    shown = tab.entry("a1")
    update(recipe)
    for entry in (shown, tab.entry("a1")):
        assert entry["cells"].startswith("イ エ ニ")
        assert (entry["marks"][-3:], entry["confidence"][-1]) == (last, 1)
        assert entry["confidence"][0] < 1
    assert Labels(recipe / "out/katakana.txt")["a1"].words[0].reading.startswith("イエニ")
    assert "a1" in tab.find("unchecked")


def test_a_reading_holds_for_whole_words_only_and_can_be_replaced(recipe):
    tab = Tab(recipe)
    for refused in ("ー", "ーあ", "い'え'", "x"):
        tab.give_reading("a1", "家", refused, status=400)
    offer = tab.give_reading("a1", "家", "いえ'")
    assert offer["others"] == 2
    selection = tab.post("others", old=offer["old"], new=offer["new"], done="a1")["selection"]
    assert sorted(tab.get("find", show="all", selection=selection)["ids"]) == ["a2", "b1"]
    tab.mend(offer, "a1")
    assert tab.entry("a2")["text"] == "彼は策略家で、田中家の｜家《いえ'》を継いだ。"
    tab.post("word_list", word="家", reading="いえ'", listed=True)
    said = parse_label(inritsu.predict("策略家と田中家の家", recipe=recipe).prosody)
    assert said.words[0].reading == "サクリャクカトタナカケノイエ"

    assert tab.give_reading("a1", "家", "うち")["others"] == 2
    tab.post("word_list", word="家", reading="うち", listed=True)
    tab.edit("b2", "confirm")
    for reading, status in (("ほんや", "kept"), ("もとや", "")):
        tab.post("word_list", word="本屋", reading=reading, listed=True)
        assert tab.entry("b2")["status"] == status
    assert "モトヤ" in tab.said("b2")
    assert re.findall("(?m)^家.*", (recipe / "conf/readings.txt").read_text("utf-8")) == ["家 うち"]
    assert tab.said("a1").startswith("ウチニ")  # whatever the audio says
    assert tab.give_reading("a2", "家", "か") is None  # the first is a part of 策略家


def test_a_mend_of_many_is_one_step_and_the_counts_follow_it_at_once(recipe):
    tab = Tab(recipe)
    tab.edit("b1", "confirm")
    before = tab.get("progress")["counts"]
    number = [word for word, _ in tab.entry("a1")["words"]].index("猫")
    offer = tab.edit("a1", "word", word=number, spelling="コンピューター", reading="")["offer"]
    tab.mend(offer, "a1")
    for one in (tab, Tab(recipe)):
        assert {"a1", "b1"} <= {*one.find("suspect"), *one.find("left_out")}
        assert (one.find("checked"), one.get("progress")["counts"]["suspect"]) == ([], len(one.find("suspect")))
    assert tab.get("progress", speaker="b")["counts"]["all"] == 2
    assert tab.get("progress", word="雑誌")["counts"]["unchecked"] == 1
    assert [tab.post("undo")["ids"], tab.post("undo")["ids"]] == [["b1"], ["a1"]]
    assert tab.get("progress")["counts"] == before
    assert Tab(recipe).post("redo")["ids"] == ["a1"]

    for dropped in (True, True, False):
        tab.edit("b1", "drop", dropped=dropped)
    assert tab.entry("b1")["status"] == "kept"
    tab.post("redo", 400)


def test_changes_in_the_editor_and_at_the_source_both_count_or_the_conflict_is_shown(recipe):
    tab = Tab(recipe)
    tab.edit("a2", "text", text="彼が策略家で、田中家の家を継いだ。")
    tab.edit("b2", "text", text="駅前の花屋で雑誌を買う。")
    use_own_list(recipe, ("田中", "中田"), ("本屋", "パン屋"))
    told = run(recipe / "run.sh", "--nj", 1).stderr
    assert "the source counts: b2" in told
    assert read_ids(recipe / "data/train/text")["a2"] == "彼が策略家で、中田家の家を継いだ。"
    assert "花屋" in {row["id"]: row["reason"] for row in read_tsv(recipe / "out/review.tsv")}["b2"]
    assert tab.find("conflict") == ["b2"]
    tab.edit("b2", "text", text=tab.entry("b2")["suggestion"])
    assert (tab.entry("b2")["text"], tab.find("conflict")) == ("駅前の花屋で雑誌を買う。", [])
    tab.post("undo")
    assert tab.find("conflict") == ["b2"]
    tab.edit("b2", "confirm")
    assert (tab.entry("b2")["text"], tab.find("conflict")) == ("駅前のパン屋で雑誌を買う。", [])


def test_speakers_are_renamed_merged_and_reassigned_for_good(recipe, houses):
    def speakers():
        lines = (recipe / "out/labels.jsonl").read_text("utf-8").splitlines()
        return {record["id"]: record["speaker"] for record in map(json.loads, lines)}

    tab = Tab(recipe)
    tab.post("speaker", 400, old="a", new="..")
    tab.post("speaker", old="a", new="b")
    assert tab.get("progress")["speakers"] == ["b"]
    tab.post("undo")
    tab.post("speaker", old="a", new="星 花子")
    tab.edit("a2", "speaker", speaker="b")
    tab.edit("a3", "confirm")
    assert [name for name, *_ in tab.get("summary")["speakers"]] == ["b", "星_花子"]
    shutil.copytree(houses.parent / "wav", recipe / "wav")
    (recipe / "run.sh").write_text((recipe / "run.sh").read_text().replace(str(houses.parent / "wav"), "wav"))
    (recipe / "wav/a/a4.wav").write_bytes((recipe / "wav/b/b1.wav").read_bytes()[:-200])
    use_own_list(recipe, ("wav/b/b1", "wav/a/a4.wav|a|JP|家の庭で猫が鳴く。\nwav/b/b1"))
    run(recipe / "run.sh", "--nj", 1)
    assert speakers() == {"a1": "星_花子", "a2": "b", "a3": "星_花子", "a4": "星_花子", "b1": "b", "b2": "b"}
    run("utils/validate_data_dir.py", "data/train", cwd=recipe)
    assert (tab.find("checked"), tab.get("progress")["pending"]) == (["a3"], 0)
    tab.post("undo")
    tab.post("undo")
    assert tab.entry("a2")["speaker"] == "星_花子"


def test_another_editor_follows_an_update_that_is_running(recipe):
    review = Workspace(recipe).review
    (review / "update.log").write_text("stage 3\n")
    with (review / "update.lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        tab = Tab(recipe)
        tab.post("update", 400, train=False)
        assert tab.get("progress")["update"] == {"state": "running", "log": "stage 3"}
        (review / "update.exit").write_text("0\n")
    assert tab.get("progress")["update"]["state"] == "done"
    assert Store(Workspace(recipe)).edits() == []
