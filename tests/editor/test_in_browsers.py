"""The editor's main paths, with a real server and real keys. The speech is synthetic."""

import shutil

import pytest
from browser import IDLE, Browser, Firefox
from editing import Tab, served, update
from support import read_ids


@pytest.fixture(scope="module")
def chromium(tmp_path_factory):
    with Browser(tmp_path_factory.mktemp("chromium")) as browser:
        yield browser


@pytest.fixture
def firefox(tmp_path_factory):
    with Firefox(tmp_path_factory.mktemp("firefox")) as browser:
        yield browser


@pytest.mark.parametrize("kind", ["chromium", "firefox"])
def test_marking_undoing_and_typing_through_an_input_method(recipe, request, kind):
    browser, other = request.getfixturevalue(kind), Tab(recipe)
    other.edit("b2", "marks", marks="10200" + "3000" + other.entry("b2")["marks"][9:])  # エキマ'エノ ホ'ンヤデ
    with served(recipe) as address:
        browser.open(address)
        browser.show("b2")
        first = other.entry("b2")["marks"]
        joined, risen = "102000000" + first[9:], "102003004" + first[9:]
        browser.press(*["ArrowRight"] * 5)
        for key, marks in zip("ssqquur", (joined, first, risen, first, risen, first, risen), strict=True):
            browser.press(key)
            browser.wait(lambda marks=marks: other.entry("b2")["marks"] == marks)
        browser.wait(lambda: "▶ 1 ?" in browser.texts(".phone") and browser.texts("#message") == ["Redone: marks · b2"])

        browser.press("w")
        browser.compose("もとや")
        browser.wait("document.activeElement.value === 'もとや'")
        assert browser.run("$('dialog').open")
        assert "もとや" not in other.entry("b2")["text"]
        other.edit("b2", "text", text=f"あの{other.entry('b2')['text']}")
        browser.press("Enter")
        browser.wait("$('dialog').querySelector('.fault').textContent.includes('あの駅前')")
        browser.press("Enter")
        browser.wait("!$('dialog').open")
        assert other.entry("b2")["text"] == "あの駅前の｜本屋《もとや》で雑誌を買う。"


def test_hearing_the_summary_and_the_layout(recipe, chromium):
    browser, other = chromium, Tab(recipe)
    with served(recipe) as address:
        browser.new_tab()
        browser.resize(1280, 800)
        browser.open(address)
        browser.press(*["ArrowDown"] * 4, "h")
        browser.wait("$('dialog').open")
        name, chart = browser.run("currentEntry().id"), "document.querySelector('.current svg').getBoundingClientRect()"
        assert browser.run(f"{chart}.top > 50 && {chart}.bottom < $('dialog').getBoundingClientRect().top")
        other.edit(name, "text", text=other.entry(name)["text"] + "。")
        browser.press("Enter")
        browser.wait("!!$('dialog').querySelector('.fault')")
        entry = other.entry(name)
        rival, _ = other.get("choices", id=name, revision=entry["revision"], mora=0)["versions"][1]
        browser.press("Tab", " ")
        browser.wait(f"player.src.includes('marks={rival}')")
        browser.press("Enter")
        browser.wait(IDLE)
        assert other.entry(name)["marks"] == rival

        browser.click(".current [data-action=drop]", times=2)
        browser.wait("$('summary').textContent.includes('dropped by you')")
        assert other.find("dropped") == [name]
        browser.click("#summary section:nth-child(2) .share")
        browser.wait("$('position').textContent === '1–1 of 1' && $('checked').textContent === '1 of 1 checked'")
        browser.click("#summary .bars button")  # the shortest
        shortest = min(other.find(), key=lambda one: other.entry(one)["measures"]["duration"])
        browser.wait(f"$('measure').value === 'duration' && $('narrowed').hidden && ids.includes('{shortest}')")
        assert browser.run("ids.length") == other.get("summary")["histograms"]["duration"][0][0]

        browser.click("#summary .rename")
        browser.type("b")
        browser.press("Enter")
        browser.wait("$('speaker').hidden")
        browser.resize(360, 700)
        assert browser.run("document.documentElement.scrollWidth <= innerWidth")


def test_the_page_on_disk_keeps_every_rise(recipe, chromium):
    browser = chromium
    browser.new_tab()
    browser.open(recipe / "out/report.html")
    browser.show("a3")
    browser.press("n")
    marks = browser.run("currentEntry().marks")
    assert [int(mark) >= 4 for mark in marks].count(True) == 2
    downloaded = shutil.copy(browser.download("#download"), recipe / "labels")
    assert read_ids(recipe / downloaded)["a3"].count("?") == 2
    update(recipe)
    assert Tab(recipe).entry("a3")["marks"] == marks
    assert read_ids(recipe / "out/voicevox.txt")["a3"].count("？") == 2
