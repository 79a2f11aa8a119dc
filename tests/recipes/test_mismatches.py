"""Transcripts that are not those of their recordings, on synthetic speech."""

import json

from support import read_ids, read_tsv, run


def recipe_with(texts, spoken, folder):
    names = list(read_ids(spoken / "list.txt"))
    (folder / "list.txt").write_text("".join(f"{a} {b}\n" for a, b in zip(names, texts, strict=False)), "utf-8")
    run("inritsu", "init", folder / "r", "--audio", spoken / "wav", "--text", folder / "list.txt", "--lang", "ja")
    return folder / "r"


def test_a_script_that_lacks_a_line_stops_the_run_and_says_where(spoken, tmp_path):
    texts = list(read_ids(spoken / "list.txt").values())
    recipe = recipe_with(texts[:3] + texts[4:], spoken, tmp_path)
    error = run(recipe / "run.sh", "--nj", 2, ok=False).stderr
    assert "12 of the 15 transcripts do not fit" in error
    assert error.count(f"shifted from {tmp_path}/list.txt:4 (demo_004) on") == 1
    reasons = {row["id"]: row["reason"] for row in read_tsv(recipe / "out/failed.tsv") if row["stage"] == "3"}
    assert list(reasons) == [f"demo_{i:03}" for i in range(4, 16)]
    assert "that of the recording demo_005" in reasons["demo_004"]


def test_a_wrong_word_is_suspect_and_can_be_left_out(spoken, labelled, tmp_path):
    texts = list(read_ids(spoken / "list.txt").values())[:5]
    recipe = recipe_with([texts[0], texts[1].replace("料理", "カメラ"), texts[3], texts[2], texts[4]], spoken, tmp_path)
    assert "1 of the 3 transcripts is suspect" in run(recipe / "run.sh", "--nj", 1).stdout
    worst = read_tsv(recipe / "out/review.tsv")[0]
    assert (worst["id"], "カメラ" in worst["reason"], "was heard as" in worst["reason"]) == ("demo_002", True, True)

    def fits(folder):
        records = map(json.loads, (folder / "out/labels.jsonl").read_text("utf-8").splitlines())
        return {record["id"]: record["fit"] for record in records}

    assert fits(recipe)["demo_002"] < 0.5 < fits(recipe)["demo_001"] == fits(labelled)["demo_001"]
    (recipe / "conf/align.conf").write_text("--min-fit=0.5\n")
    run(recipe / "run.sh", "--stage", 3, "--stop-stage", 4, "--nj", 1, "--max-left-out", 100)
    assert list(read_ids(recipe / "out/words.ctm")) == ["demo_001", "demo_005"]
