import numpy as np
import soundfile
from support import ROOT, read_ids, run


def test_rows_of_another_language_are_left_out_with_the_reason(tmp_path):
    rows = {"a": "JP|雨が降る。", "b": "EN|It rains.", "c": "ZH|下雨了。"}
    for name in rows:
        soundfile.write(tmp_path / f"{name}.wav", np.resize([0.1, -0.1], 8000), 8000)
    (tmp_path / "esd.list").write_text("".join(f"{name}.wav|s|{row}\n" for name, row in rows.items()), "utf-8")
    data = tmp_path / "data"
    run(ROOT / "steps/import_folder.py", tmp_path, tmp_path / "esd.list", data)
    (tmp_path / "utils").symlink_to(ROOT / "utils")
    run(ROOT / "steps/analyse_text.sh", "--lang", "ja", "data", cwd=tmp_path, env={"INRITSU_MAX_LEFT_OUT": "100"})
    assert [key[-1] for key in read_ids(data / "analysis")] == ["a"]
    english, chinese = read_ids(data / "failed_text").values()
    assert "marked EN, and this recipe is for Japanese" in english
    assert "--lang zh" in chinese
