"""One runner behind run.sh, the editor and `inritsu.label`, and reruns that cost what changed. Speech is synthetic."""

import json
import re
import shutil
import signal
import subprocess
import sys

import numpy as np
import pytest
import soundfile
from editing import Tab
from support import ROOT, read_ids, read_tsv, run, synthesized
from updating import assert_update_is_a_run_with_the_same_models, outputs, work_done

import inritsu
from inritsu import measures
from inritsu.measures.measured import Measured
from inritsu.stages.jobs import Jobs
from inritsu.stages.runner import Runner
from inritsu.storage.files import cache_folder
from inritsu.workspace.outputs import Outputs
from inritsu.workspace.paths import Workspace

SAID = [
    "駅前の本屋で雑誌を買いました。",
    "猫が庭で鳴いています。",
    "来週の会議は中止になりました。",
    "今日はとてもいい天気です。",
]


def times_written(recipe):
    kept = [*(recipe / "exp/cache").rglob("*"), *(recipe / "out").rglob("*")]
    return {path: path.stat().st_mtime_ns for path in kept if path.is_file() and path.suffix not in (".json", ".tsv")}


def test_an_update_keeps_to_min_fit_and_to_trusted_times(recipe, spoken, tmp_path):
    texts = read_ids(spoken / "list.txt")
    texts["demo_002"] = texts["demo_002"].replace("料理", "カメラ")
    (recipe / "list.txt").write_text("".join(f"{name} {text}\n" for name, text in texts.items()), "utf-8")
    script = recipe / "run.sh"
    script.write_text(script.read_text().replace(str(spoken / "list.txt"), "list.txt"))
    (recipe / "conf/align.conf").write_text("--min-fit=0.5\n--method=network\n")
    rows = [line.split() for line in (recipe / "out/mono/demo_003.lab").read_text().splitlines()]
    edges = [0, *(int(start) + 120_000 for start, _, _ in rows[1:]), int(rows[-1][1])]
    (tmp_path / "times").mkdir()
    trusted = [f"{start} {end} {row[2]}\n" for start, end, row in zip(edges, edges[1:], rows, strict=False)]
    (tmp_path / "times/demo_003.lab").write_text("".join(trusted))
    run(script, "--nj", 1, "--segmented", "times", cwd=tmp_path)
    run(script, "--nj", 1, "--stage", 6)  # which does not repeat the option

    tab = Tab(recipe)
    tab.edit("demo_003", "text", text=texts["demo_003"].replace("。", "！"))
    tab.edit("demo_004", "drop")
    tab.post("word_list", word="雑誌", reading="ざっし", listed=True)  # a word of the rejected transcript
    assert_update_is_a_run_with_the_same_models(recipe, lang="ja", segmented=tmp_path / "times")
    left_out = {row["id"]: row["stage"] for row in read_tsv(recipe / "out/failed.tsv")}
    assert left_out == {
        "demo_002": "3",
        "demo_004": "1",
    }
    assert (recipe / "out/mono/demo_003.lab").read_text() == "".join(trusted)


def test_a_lexicon_that_bash_expands_counts_everywhere(tmp_path, head, monkeypatch):
    if not shutil.which("espeak-ng"):
        pytest.skip("needs eSpeak NG, to speak English")
    monkeypatch.setenv("INRITSU_CACHE", str(cache_folder()))
    monkeypatch.setenv("HOME", str(tmp_path))
    (tmp_path / "wav").mkdir()
    for name, said in {"a": "the tomato is red", "b": "one tomato will do"}.items():
        run("espeak-ng", "-v", "en-us", "-w", tmp_path / f"wav/{name}.wav", said)
    (tmp_path / "list.txt").write_text("a The zorp is red.\nb One tomato will do.\n")
    (tmp_path / "words.txt").write_text("zorp T AH0 M EY1 T OW2\n")
    run("inritsu", "init", "r", "--audio", "wav", "--text", "list.txt", "--lang", "en", cwd=tmp_path)
    recipe, listed = tmp_path / "r", "T AH0 M EY1 T OW2"

    def label():
        return inritsu.label(tmp_path / "wav/a.wav", "The zorp is red.", recipe=recipe).prosody

    assert listed not in label()
    plain = (recipe / "run.sh").read_text()
    for spelling in ("~/words.txt", '"$HOME/words.txt"'):
        (recipe / "run.sh").write_text(re.sub("(?m)^lexicon=.*", f"lexicon={spelling}", plain))
        assert listed in label()
    run(recipe / "run.sh", "--nj", 1)
    tab = Tab(recipe)
    tab.edit("b", "text", text="One zorp will do.")
    assert listed in " ".join(tab.entry("b")["phones"])
    assert_update_is_a_run_with_the_same_models(recipe, lang="en", lexicon=tmp_path / "words.txt")


def test_an_update_of_a_take_keeps_a_recognised_clip_suspect_and_forgets_speech_that_is_now_a_clip(tmp_path):
    soundfile.write(tmp_path / "take.wav", np.concatenate([np.pad(synthesized(text), 6000) for text in SAID]), 16000)
    (tmp_path / "script.txt").write_text("\n".join(SAID[:3]), "utf-8")
    run("inritsu", "init", "r", "--audio", "take.wav", "--text", "script.txt", "--lang", "ja", "--split", cwd=tmp_path)
    recipe = tmp_path / "r"
    assert "s of speech is in no clip" in run(recipe / "run.sh", "--nj", 1).stdout
    # As if a recogniser had written the second line, and had little faith in it.
    (recipe / "data/train/recognised").write_text(f"take_0002 {json.dumps([SAID[1], 'made-up', [0.1, 0.1, -9]])}\n")
    run("steps/update.sh", cwd=recipe)

    tab = Tab(recipe)
    start, end = tab.entry("take_0002")["ends"]
    tab.edit("take_0002", "ends", start=start + 0.05, end=end)
    assert tab.entry("take_0002")["suspect"]
    (clip,) = tab.find("unmatched")
    tab.edit(clip, "text", text=SAID[3])
    assert "in no clip" not in run("steps/update.sh", cwd=recipe).stdout
    assert_update_is_a_run_with_the_same_models(recipe, lang="ja")
    assert read_tsv(recipe / "out/unmatched.tsv") == []
    assert read_tsv(recipe / "out/review.tsv")[0]["reason"].startswith("the recognised text is suspect")
    assert (tab.find("suspect"), tab.find("unmatched")) == (["take_0002"], [])
    assert list(read_ids(recipe / "data/import/text")) == ["take_0001", "take_0002", "take_0003"]


def test_a_rerun_does_only_what_changed_and_gives_what_a_fresh_run_gives(labelled, spoken, tmp_path):
    shutil.copytree(spoken / "wav", wav := tmp_path / "wav")
    (wav / "demo_016.wav").rename(tmp_path / "later.wav")
    right = (spoken / "list.txt").read_text("utf-8")
    (tmp_path / "list.txt").write_text(right.replace("料理", "カメラ"), "utf-8")
    run(
        "inritsu",
        "init",
        recipe := tmp_path / "recipe",
        "--audio",
        wav,
        "--text",
        tmp_path / "list.txt",
        "--lang",
        "ja",
    )
    run(recipe / "run.sh", "--nj", 2)
    work_done(recipe)

    before = times_written(recipe)
    told = run(recipe / "run.sh", "--nj", 2).stdout
    assert "the recordings and transcripts are the same" in told
    assert times_written(recipe) == before
    assert work_done(recipe).isdisjoint(["analyse", "cepstra", "f0", "align", "refine", "label", "export"])

    (tmp_path / "later.wav").rename(wav / "demo_016.wav")
    (tmp_path / "list.txt").write_text(right, "utf-8")
    damaged = next(path for path in (recipe / "exp/cache/cepstra").iterdir() if re.fullmatch(r"\w{32}", path.name))
    damaged.write_bytes(damaged.read_bytes()[:-8])
    (recipe / "out/mono/demo_001.lab").unlink()
    told = run(recipe / "run.sh", "--nj", 2).stdout
    for line in ("1 new: demo_016", "1 with a changed transcript: demo_002", "analyse: 2 utterances; the other 14"):
        assert line in told
    assert re.search(r"Usable: [\d.]+ of [\d.]+ minutes, in 16 .*\nDone in .*\nNext, .*inritsu review .*\n\Z", told)
    fresh, again = outputs(labelled), outputs(recipe)
    for name in ("out/report.html", "out/esd.list", "out/sbv2.list"):  # which name the recordings, wherever they lie
        assert (bool(fresh.pop(name)), bool(again.pop(name))) == (True, True)
    assert again == fresh


def test_labels_that_change_by_themselves_are_named(recipe):
    before = read_ids(recipe / "out/prosody.txt")
    (recipe / "conf/accent.conf").write_text("--audio-weight=0\n")
    told = run(recipe / "run.sh", "--nj", 1, "--stage", 5).stdout
    changed = [name for name, label in read_ids(recipe / "out/prosody.txt").items() if label != before[name]]
    assert re.search(f"changed in {len(changed)} utterances? that you did not touch: {', '.join(changed[:5])}", told)


def test_a_new_measure_appears_in_json_the_summary_and_the_filters(recipe, monkeypatch):
    monkeypatch.setattr(
        measures, "REGISTERED", [*measures.REGISTERED, lambda one, _: Measured({"letters": len(one.text)})]
    )
    monkeypatch.chdir(recipe)
    shutil.rmtree(recipe / "exp/cache/measure")  # as new code would have it
    with Runner(Workspace.open(recipe), Jobs(), train=False) as runner:
        runner.run_stage(6)
    records = [json.loads(line) for line in (recipe / "out/labels.jsonl").read_text("utf-8").splitlines()]
    letters = {record["id"]: len(record["text"]) for record in records}
    assert {record["id"]: record["measures"]["letters"] for record in records} == letters
    tab = Tab(recipe)
    assert tab.get("progress")["measures"]["letters"][1] == np.median(list(letters.values()))
    found = tab.get("find", show="all", speaker="", word="", measure="letters", least="-Infinity", most=20)["ids"]
    assert [] != sorted(found) == [name for name, count in letters.items() if count <= 20] != list(letters)


@pytest.mark.parametrize("folder", ["synth", "voices", "prosody_model/test"])
def test_a_users_copy_in_a_later_stages_folder_stays(tmp_path, folder):
    Outputs(tmp_path, "1").write_lines(f"{folder}/gone.wav", ["ours"])
    shutil.copy(tmp_path / folder / "gone.wav", tmp_path / folder / "best take.wav")
    Outputs(tmp_path, "2").remove_stale(folder, [])
    assert [path.name for path in (tmp_path / folder).iterdir()] == ["best take.wav"]


@pytest.mark.parametrize("program", ["steps/run_stages.py", "steps/import_folder.py", "utils/export_data_dir.py"])
def test_ctrl_c_while_a_program_imports_gives_one_line(tmp_path, program):
    (tmp_path / "numpy.py").write_text("import os, signal, time\nos.kill(os.getpid(), signal.SIGINT)\ntime.sleep(60)\n")
    done = subprocess.run(
        [sys.executable, ROOT / program],
        env={"PYTHONPATH": str(tmp_path)},
        capture_output=True,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    assert (done.returncode, done.stderr) == (130, "interrupted\n")
