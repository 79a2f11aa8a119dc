"""`--split` on synthetic speech, with scripts that name speakers or lack stops, and a speaker on each channel."""

import textwrap

import numpy as np
import soundfile
from support import read_ids, read_tsv, run


def test_wrapped_captions_a_play_and_speakers_who_overlap(spoken, tmp_path):
    texts = list(read_ids(spoken / "list.txt").items())[:4]
    speech = [np.trim_zeros(soundfile.read(spoken / f"wav/{name}.wav")[0].round(3)) for name, _ in texts]
    lines = [text for _, text in texts]
    bare = [line.rstrip("。？").replace("、", "") for line in lines]
    (wav := tmp_path / "wav").mkdir()
    take = np.concatenate([np.pad(one, 4000) for one in speech])
    for name, script in {
        "wrapped": "\n".join(textwrap.wrap("".join(bare), 14)),
        "play": f"第一幕\n猫：{lines[0]}\n魔王：{lines[1]}\n（暗転）\n猫：{lines[2]}\n魔王：{lines[3]}",
    }.items():
        soundfile.write(wav / f"{name}.wav", take, 16000)
        (wav / f"{name}.txt").write_text(script, "utf-8")
    left, right = np.pad(speech[0], (8000, 100_000))[:100_000], np.pad(speech[1], (16000, 100_000))[:100_000]
    soundfile.write(wav / "talk.wav", np.column_stack([left + 0.03 * right, right + 0.03 * left]), 16000)
    (wav / "talk.txt").write_text("\n".join(lines[:2]), "utf-8")

    recipe = tmp_path / "r"
    run("inritsu", "init", recipe, "--audio", wav, "--text", wav, "--lang", "ja", "--split")
    (recipe / "conf/channels.conf").write_text("--channels=speakers\n")
    assert "2 titles, headings or directions" in run(recipe / "run.sh", "--nj", 1, "--stop-stage", 0).stdout
    assert read_tsv(recipe / "out/failed.tsv") == []
    said, speakers = read_ids(recipe / "data/train/text"), read_ids(recipe / "data/train/utt2spk")

    def clips(recording):
        return [(speakers[key], said[key]) for key in sorted(said, key=lambda key: key[-4:]) if recording in key]

    assert clips("wrapped") == [("wav", line) for line in bare]
    assert clips("play") == list(zip(["猫", "魔王"] * 2, lines, strict=True))
    assert clips("talk") == [("wav_ch1", lines[0]), ("wav_ch2", lines[1])]
    assert soundfile.info(recipe / "out/clips/talk_0002.wav").channels == 1
