import numpy as np
import pytest
import soundfile
from support import read_tsv, run

from inritsu.commands.create import create_recipe
from inritsu.errors import InputError
from inritsu.stages.failures import require_most
from inritsu.storage.files import write_lines


def test_the_commonest_cause_is_named_whatever_files_it_mentions():
    reasons = ["it is damaged", "it is damaged", *(f'/my corpus/{n}.wav lasts {n}.5 s for "{n} x"' for n in range(3))]
    require_most(5, reasons, 50)
    with pytest.raises(InputError, match=r"5 of 9 utterances failed.*cause \(3\): /my corpus/0.wav lasts"):
        require_most(4, reasons, 50)


def recipe_of(folder, recordings, listed):
    """The recordings are noise, silence or no audio at all."""
    (folder / "wav").mkdir()
    for i, kind in enumerate(recordings):
        soundfile.write(
            path := folder / f"wav/{i}.wav", np.random.default_rng(i).random(4000) * (kind == "noise"), 8000
        )
        if kind == "broken":
            path.write_text("RIFF")
    write_lines(folder / "list.txt", (f"{i} a b" for i in listed))
    settings = {"audio": folder / "wav", "text": folder / "list.txt", "lang": "phones", "raw_rate": "0"}
    create_recipe(folder / "recipe", settings)
    return folder / "recipe"


def test_a_step_that_loses_most_utterances_stops_the_run(tmp_path):
    recipe = recipe_of(tmp_path, ["noise", "silence", "silence"], range(3))
    said = run(recipe / "run.sh", "--nj", 1, ok=False).stderr
    assert ("2 of 3 utterances failed" in said, "is silent" in said) == (True, True)
    assert [row["stage"] for row in read_tsv(recipe / "out/failed.tsv")] == ["2", "2"]


def test_so_does_the_import_unless_that_is_allowed(tmp_path):
    recipe = recipe_of(tmp_path, ["noise", "broken", "broken"], range(3))
    assert "2 of 3 utterances failed" in run(recipe / "run.sh", "--stop-stage", 0, ok=False).stderr
    run(recipe / "run.sh", "--stop-stage", 0, "--max-left-out", 100)


def test_a_list_and_a_folder_need_not_cover_each_other(tmp_path):
    recipe = recipe_of(tmp_path, ["noise"] * 4, [0, 7, 8, 9])
    assert "Left out 6" in run(recipe / "run.sh", "--stop-stage", 0).stdout
