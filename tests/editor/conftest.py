import shutil

import pytest
import soundfile
from support import run, synthesized

# By id, the transcript, and what the synthetic voice says if that differs.
SENTENCES = {
    "a1": ("家に帰って猫と遊ぶ。", "やに帰って猫と遊ぶ。"),
    "a2": ("彼は策略家で、田中家の家を継いだ。", ""),
    "a3": ("大丈夫？ 行かないの？", ""),
    "b1": ("家の庭で猫が鳴く。", ""),
    "b2": ("駅前の本屋で雑誌を買う。", ""),
}


@pytest.fixture(scope="session")
def houses(tmp_path_factory):
    """A small recipe of the speakers a and b. Tests take the copy `recipe`."""
    folder = tmp_path_factory.mktemp("houses")
    for name, (text, said) in SENTENCES.items():
        (folder / "wav" / name[0]).mkdir(parents=True, exist_ok=True)
        soundfile.write(folder / "wav" / name[0] / f"{name}.wav", synthesized(said or text), 16000)
    lines = (f"wav/{name[0]}/{name}.wav|{name[0]}|JP|{text}\n" for name, (text, _) in SENTENCES.items())
    (folder / "list.txt").write_text("".join(lines), "utf-8")
    run("inritsu", "init", folder / "recipe", "--audio", folder / "wav", "--text", folder / "list.txt", "--lang", "ja")
    run(folder / "recipe/run.sh", "--nj", 1)
    return folder / "recipe"


@pytest.fixture
def recipe(houses, tmp_path):
    return shutil.copytree(houses, tmp_path / "recipe", symlinks=True)
