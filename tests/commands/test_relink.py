import os
import shutil

from support import BIN, ROOT, run

from inritsu.commands.create import create_recipe
from inritsu.commands.relink import relink


def test_a_recipe_whose_installation_moved_says_how_to_mend_it(tmp_path):
    create_recipe(recipe := tmp_path / "my voice", {"audio": tmp_path / "it's gone", "text": ROOT, "lang": "es"})
    (recipe / "local/mine.sh").write_text("mine")
    path_sh = (recipe / "path.sh").read_text() + "export MINE=1\n"
    (recipe / "path.sh").write_text(path_sh.replace(str(BIN), "'/old place/bin'"))
    for name in ("steps", "utils"):
        (recipe / name).unlink()
        (recipe / name).symlink_to(f"/old place/{name}")
    command = run(recipe / "run.sh", ok=False).stderr.splitlines()[-1]
    said = run("bash", "-c", command).stdout
    assert ("it's gone is not here; correct the line audio=" in said, "text=" in said) == (True, False)
    assert "nothing to do" in run(recipe / "run.sh", "--stage", 8, env={"PATH": os.defpath}).stdout
    assert (recipe / "path.sh").read_text() == path_sh
    assert list((recipe / "local").iterdir()) == [recipe / "local/mine.sh"]
    assert not (ROOT / "local/mine.sh").exists()
    assert [note for note in relink(recipe) if "audio=" not in note] == []


def test_an_old_recipe_whose_links_were_copied_as_folders_loses_nothing(tmp_path):
    recipe = shutil.copytree(ROOT / "tests/stored/0.1.0", tmp_path / "recipe")
    for name in ("steps/start.sh", "utils/common.sh", "local/import_folder.py", "local/mine.sh"):
        (recipe / name).parent.mkdir(exist_ok=True)
        (recipe / name).write_text("as it was")
    list(relink(recipe))
    for name in ("steps/start.sh", "utils/common.sh", "local/import_folder.py"):
        assert (recipe / name).resolve() == ROOT / name
        assert (recipe / ".backup/1" / name).read_text() == "as it was"
    assert (recipe / "local/mine.sh").read_text() == "as it was"


def test_a_folder_that_is_no_recipe_is_left_alone(tmp_path):
    assert "is not a recipe" in run("inritsu", "relink", tmp_path, ok=False).stderr
    assert list(tmp_path.iterdir()) == []
