"""The review page in Chromium, on disk and from the real server; and the server's own promises. Speech is synthetic."""

import io
import re
import shutil

import numpy as np
import pytest
import soundfile
from browser import IDLE, Browser
from editing import Tab, served
from support import read_ids, read_tsv, run

from inritsu.signal import world
from inritsu.stages import stamps
from inritsu.utterance import Utterance
from inritsu.workspace.paths import Workspace


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    with Browser(tmp_path_factory.mktemp("browser")) as browser:
        yield browser


def sbv2(recipe):
    """By id: the text, phones and tones."""
    rows = (line.split("|") for line in (recipe / "out/sbv2.list").read_text("utf-8").splitlines())
    return {wav.rpartition("/")[2].removesuffix(".wav"): tuple(fields[2:5]) for wav, *fields in rows}


def test_an_accent_a_transcript_and_a_drop_outlast_the_server_and_reach_the_export(recipe, browser):
    before, model = sbv2(recipe), (recipe / "exp/accent/model.npz").read_bytes()
    with served(recipe) as address:
        assert address.startswith("http://127.0.0.1:")
        browser.open(address)
        browser.show("demo_001")
        browser.press("ArrowRight", "n")  # ケサ'ワ
        browser.wait(IDLE)
        browser.press("h")
        browser.wait("player.src.includes('resynthesis') && player.played.length > 0")
        assert len(browser.texts(".version")) == 5
        browser.run("$('dialog').close()")
        browser.show("demo_002")
        mended = browser.run("currentEntry().text").replace("。", "よ。")
        browser.press("e")
        browser.type(mended)
        browser.press("Enter")
        browser.wait(IDLE)
        assert browser.run("currentEntry().words.at(-1)[0]") == "よ"
        browser.show("demo_003")
        browser.press("d")
        browser.wait(IDLE)
    browser.press("d")
    browser.wait("$('message').textContent.startsWith('The server has stopped, so this edit is not saved')")

    with served(recipe) as address:
        browser.new_tab("ja")
        browser.open(address)
        browser.wait("$('update').textContent === 'out/ を更新 (3)'")
        assert browser.texts("#checked") == ["16 件中 1 件を確認済み"]
        browser.press("x")
        browser.wait("/終わりました|失敗/.test($('message').textContent) && $('update').textContent === 'out/ を更新'")
        assert re.search("ました。 [0-9.]+ 分のうち [0-9.]+ 分が使えます。$", browser.texts("#message")[0])
        browser.click("#notice button")
        assert browser.run("$('notice').hidden")
    after = sbv2(recipe)
    assert after.pop("demo_001")[2].startswith("0 0 0 1 1 0 0 ")
    assert after.pop("demo_002")[0] == before["demo_002"][0].replace(".", "よ.")
    assert after == {name: row for name, row in before.items() if name > "demo_003"}
    assert [row["id"] for row in read_tsv(recipe / "out/failed.tsv")] == ["demo_003"]
    assert (recipe / "exp/accent/model.npz").read_bytes() == model
    run("utils/validate_data_dir.py", "data/train", cwd=recipe)


def test_the_page_on_disk_gives_each_download_a_name_of_its_own(recipe, browser):
    browser.new_tab()
    browser.open(recipe / "out/report.html")
    assert browser.run("ids") == [row["id"] for row in read_tsv(recipe / "out/review.tsv")]
    lines = browser.run("[...entries.values()].map((entry) => `${entry.id} ${labelLine(entry, entry.marks)}`).sort()")
    assert lines == (recipe / "out/prosody.txt").read_text().splitlines()
    browser.show("demo_001")
    browser.click('.mora[data-mora="1"]')  # ケサ'ワ
    browser.press("ArrowRight", "ArrowRight", "ArrowRight", "s")  # and a phrase of just キ
    assert browser.run("['.differs', '.wave', '.word'].every((kind) => document.querySelector(kind))")
    browser.press("p")
    browser.wait("player.played.length > 0")
    browser.wait("player.paused")
    assert browser.run("player.currentTime < currentEntry().duration - 1")
    browser.open(recipe / "out/report.html")
    downloaded, again = browser.download("#download"), browser.download("#download")
    assert "(" not in again.name  # which a browser adds only if it can see the first
    assert downloaded.read_text().startswith("demo_001 ^ k e [ s a ] w a # k i # r i ")
    shutil.copy(downloaded, recipe / "labels")
    run("steps/update.sh", cwd=recipe)
    assert read_ids(recipe / "out/prosody.txt")["demo_001"] == read_ids(downloaded)["demo_001"]
    own = browser.run("corpus.entries(['demo_001'])[0].confidence")
    assert Tab(recipe).entry("demo_001")["confidence"] == own
    assert min(own) < max(own) == 1
    browser.open(recipe / "out/report.html")
    assert browser.texts("#download") == ["Download labels (0)"]


def test_it_answers_only_its_own_page(recipe):
    client = Tab(recipe).client
    rules = client.application.url_map.iter_rules()
    for rule in rules:
        method = "POST" if "POST" in rule.methods else "GET"
        for token in ("", "?token=", "?token=kez", "?token=鍵"):
            assert client.open(rule.rule + token, method=method).status_code == 403
        address = f"{rule.rule}?token=key"
        assert client.open(address, method=method, headers={"Host": "example.test"}).status_code == 400
        assert client.open(address, method=method, headers={"Origin": "http://localhost:1"}).status_code == 403
    assert client.get("/?token=key", headers={"Host": "localhost:9000"}).status_code == 200
    for name in ("../run.sh", str(recipe / "run.sh"), "demo_001.wav"):
        assert client.get("/api/audio", query_string={"token": "key", "id": name}).status_code == 400
    assert client.post("/api/edit?token=key", json={"id": "x" * (1 << 20)}).status_code == 413
    for body in ([], {}, {"id": 1}, {"id": "demo_001", "revision": None}, {"id": "\ud800", "revision": ""}):
        assert client.post("/api/edit?token=key", json=body).status_code == 400
    assert not (recipe / "corrections").exists()


def test_two_tabs_overwrite_nothing_and_undo_goes_back_edit_by_edit(recipe):
    one, other = Tab(recipe), Tab(recipe)
    first = other.entry("demo_001")
    one.edit("demo_001", "marks", marks="12" + "0" * (len(first["marks"]) - 2))
    other.post("edit", 409, id="demo_001", revision=first["revision"], action="drop")
    second = other.entry("demo_001")
    other.edit("demo_001", "text", text=first["text"].replace("。", "ね。"))
    third = one.entry("demo_001")
    assert third["marks"].startswith(second["marks"][:5])
    one.edit("demo_001", "ends", start=0.1, end=first["duration"])
    assert one.entry("demo_001")["times"][0] == pytest.approx(third["times"][0] - 100, abs=20)
    for refused in (
        {"action": "text", "text": " "},
        {"action": "ends", "start": 2, "end": 1},
        {"action": "marks", "marks": "1"},
    ):
        one.edit("demo_001", status=400, **refused)
    for earlier in (third, second, first):
        assert Tab(recipe).edit("demo_001", "undo")["entry"]["revision"] == earlier["revision"]
    assert one.get("progress")["pending"] == 0


def test_a_reading_spreads_to_the_other_utterances_and_the_word_list(recipe):
    tab, before = Tab(recipe), (recipe / "conf/readings.txt").read_text("utf-8")
    words = {name: [word for word, _ in tab.entry(name)["words"]] for name in tab.find()}
    name, *others = (name for name in words if "まし" in words[name])
    change = {"word": words[name].index("まし"), "spelling": "まし", "reading": "まち"}
    tab.edit(name, "word", status=400, **change | {"reading": "x"})
    offer = tab.edit(name, "word", **change)["offer"]
    assert offer == {"old": "まし", "new": "｜まし《まち》", "reading": "まち", "others": len(others)}
    revisions = tab.post("mend", old=offer["old"], new=offer["new"], done=name)["revisions"]
    assert sorted(tab.find(word=offer["new"])) == sorted([name, *others])
    tab.post("undo", revisions=revisions)
    assert tab.find(word=offer["new"]) == [name]

    tab.post("word_list", word="まし", reading="ませ", listed=True)
    tab.post("word_list", word="まし", reading="まち", listed=True)
    assert (recipe / "conf/readings.txt").read_text("utf-8") == f"{before}まし まち\n"
    assert "マ チ" in tab.entry(others[0])["cells"]
    run("steps/update.sh", cwd=recipe)
    assert "マチ" in [
        word.reading for word in Utterance.from_json(read_ids(recipe / "exp/refined/utterances")[others[0]]).words
    ]
    tab.post("word_list", word="まし", reading="まち", listed=False)
    assert (recipe / "conf/readings.txt").read_text("utf-8") == before
    stale = stamps.Stamps(Workspace.open(recipe)).first_stale(5)
    assert stale == (
        1,
        "conf/readings.txt has changed since stage 1 ran",
    )


def test_a_label_is_heard_with_its_own_pitch(recipe):
    tab = Tab(recipe)
    entry = tab.entry("demo_001")
    own = {"id": "demo_001", "revision": entry["revision"]}
    (marks, likeliest), *rivals = tab.get("choices", **own, mora=0)["versions"]
    assert (marks, likeliest) == (entry["marks"], pytest.approx(entry["confidence"][0], abs=0.02))
    assert len({marks, *(rival for rival, _ in rivals)}) == 4

    def fall(first_phrase):
        """In octaves, over ケサワ, as another tracker hears it."""
        wave = tab.get("resynthesis", **own, marks=first_phrase + marks[3:], start=0, stop=3)
        f0 = world.analyse(soundfile.read(io.BytesIO(wave))[0]).f0
        start, _, end = np.array_split(np.log2(f0[f0 > 0]), 3)
        return np.median(start) - np.median(end)

    assert fall("300") > 0.25 > 0 > fall("100")
