"""Random edits, undos, word lists, restarts and updates, against a model of what the user said. Speech is synthetic."""

import json
import os
import random
from copy import deepcopy

import pytest
from editing import Tab, update

from inritsu.formats.labels import Labels
from inritsu.languages import get_language
from inritsu.languages.marking import to_text

READINGS = {"家": ["いえ", "うち"], "猫": ["ねこ", "にゃこ"]}
NAMES = ["a1", "a2", "b1"]


class User:
    """Remembers what it last said of each field, with a plain stack of such memories for Undo and Redo."""

    def __init__(self, recipe, seed):
        self.recipe, self.tab, self.random = recipe, Tab(recipe), random.Random(seed)
        self.said = {"listed": {}} | {name: {"dropped": False, "readings": {}, "ending": ""} for name in NAMES}
        self.undone, self.done = [], []

    def step(self):
        actions = [self.mark, self.mark, self.read, self.read, self.list, self.confirm, self.drop, self.reword]
        action = self.random.choice([*actions, self.undo, self.undo, self.redo, self.restart])
        before = deepcopy(self.said)
        files = len(list(self.recipe.glob("corrections/*.jsonl")))
        action(self.random.choice(NAMES))
        if action in actions and len(list(self.recipe.glob("corrections/*.jsonl"))) > files:
            self.done.append(before)
            self.undone.clear()

    def mark(self, name):
        """Make the last three morae, which no other action changes, a phrase with a random accent."""
        if marks := (entry := self.tab.entry(name)).get("marks"):
            self.said[name]["last"] = last = self.random.choice(["100", "300", "120"])
            self.tab.edit(name, "give", given=entry.get("given", "-" * len(marks))[:-3] + last)

    def read(self, name):
        words = [word for word, _ in self.tab.entry(name).get("words", [])]
        if present := [word for word in READINGS if word in words]:
            word = self.random.choice(present)
            self.said[name]["readings"][word] = reading = self.random.choice(READINGS[word])
            number = len(words) - 1 - words[::-1].index(word)
            self.tab.edit(name, "word", word=number, spelling=word, reading=reading)

    def list(self, _):
        word = self.random.choice(list(READINGS))
        self.said["listed"][word] = reading = self.random.choice([*READINGS[word], ""])
        self.tab.post("word_list", word=word, reading=reading, listed=bool(reading))

    def confirm(self, name):
        if marks := self.tab.entry(name).get("marks"):
            self.tab.edit(name, "confirm")
            self.said[name] |= {"last": marks[-3:], "dropped": False}

    def drop(self, name):
        self.said[name]["dropped"] ^= True
        self.tab.edit(name, "drop")

    def reword(self, name):
        self.said[name]["ending"] = ending = self.random.choice("。！")
        self.tab.edit(name, "text", text=self.tab.entry(name)["text"][:-1] + ending)

    def undo(self, _):
        self._travel("undo", self.done, self.undone)

    def redo(self, _):
        self._travel("redo", self.undone, self.done)

    def _travel(self, direction, source, target):
        self.tab.post(direction, 200 if source else 400)
        if source:
            target.append(self.said)
            self.said = source.pop()

    def restart(self, _):
        self.tab = Tab(self.recipe)

    def check_page(self):
        """The user's last word on each field stands, and the filters and their counts are those of the cards."""
        counts, entries = self.tab.get("progress")["counts"], [self.tab.entry(name) for name in self.tab.find()]
        for show, count in counts.items():
            assert self.tab.find(show) == [entry["id"] for entry in entries if show in entry["shows"]]
            assert count == len(self.tab.find(show))
        for entry in (entry for entry in entries if entry["id"] in NAMES):
            said = self.said[entry["id"]]
            assert (entry["status"] == "dropped") == said["dropped"]
            assert entry["text"].endswith(said["ending"] or "。")
            if said["dropped"]:
                continue
            cells, read = iter(entry["cells"].split()), {}
            for word, length in entry["words"]:
                read[word] = "".join(next(cells) for _ in range(length))
            for word, reading in (self.said["listed"] | said["readings"]).items():
                if reading and word in read:
                    assert read[word] == "".join(chr(ord(letter) + 0x60) for letter in reading)
            assert entry["marks"].endswith(said.get("last", ""))
        return entries

    def check_update(self):
        """An update exports what the page showed, and changes nothing on the page."""
        shown = {entry["id"]: entry for entry in self.check_page() if entry["status"] != "dropped"}
        update(self.recipe)
        lines = (self.recipe / "out/labels.jsonl").read_text("utf-8").splitlines()
        assert {one["id"]: one["text"] for one in map(json.loads, lines)} == {k: v["text"] for k, v in shown.items()}
        for name, label in Labels(self.recipe / "out/katakana.txt").items():
            assert " ".join(mora.text for mora in label.morae) == shown[name]["cells"]
            assert to_text(get_language("ja").marking.read(label)) == shown[name]["marks"]
        for entry in (entry for entry in self.check_page() if entry["id"] in shown):
            before = shown[entry["id"]]
            assert entry["shows"] == before["shows"]
            for name in ("loudness", "bandwidth", "snr", "music"):
                assert entry["measures"][name] == pytest.approx(before["measures"][name], rel=0.02, abs=0.02)
        assert self.tab.get("progress")["pending"] == 0


@pytest.mark.parametrize("seed", range(int(os.environ.get("INRITSU_TEST_SEEDS", 1))))
def test_the_page_its_counts_and_the_exports_agree_with_the_users_last_word(recipe, seed):
    user = User(recipe, seed)
    for _ in range(2):
        for _ in range(12):
            user.step()
            user.check_page()
        user.check_update()
