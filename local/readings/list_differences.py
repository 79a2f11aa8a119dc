#!/usr/bin/env python3
"""List every place in plain sentences where our rules make Open JTalk read otherwise than it would by itself.

CORPORA has jsut/jsut-label, rohan and common_voice. Each line has a sentence's id, Open JTalk's reading of the place,
ours, and the sentence. A rule that misfires on ordinary text shows here.
"""

import csv
import re
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from inritsu.errors import InputError
from inritsu.kaldi import step
from inritsu.sequences import aligned
from inritsu.text.ja import kana, openjtalk
from inritsu.text.ja.frontend import Analyser, TextConfig
from inritsu.text.ja.spacing import closed_up


def sentences(corpora: Path) -> dict[str, str]:
    """Return an id for each distinct sentence of the corpora."""
    jsut = (corpora / "jsut/jsut-label/text_kana/basic5000.yaml").read_text("utf-8")
    found = {text: name for name, text in re.findall(r"(?m)^(\w+):\n +text_level0: (.+)", jsut)}
    rohan = (corpora / "rohan/rohan4600_memo.txt").read_text("utf-8").strip().split("\n\n")
    found |= {block.splitlines()[0]: f"ROHAN4600_{number:04}" for number, block in enumerate(rohan, 1)}
    with (corpora / "common_voice/validated.tsv").open(encoding="utf-8") as file:
        rows = csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE)
        found |= {row["sentence"]: Path(row["path"]).stem for row in rows}
    return found


def differences(analyse: Analyser, text: str) -> Iterator[tuple[str, str]]:
    draft = analyse.draft(closed_up(text))
    if draft.text == text and all(letter.reading is None and not letter.held for letter in draft.letters):
        return
    theirs, _ = openjtalk.from_entries(text, openjtalk.best(text), second_guess=True)
    try:
        ours = analyse(text).words
    except InputError:
        ours = ()
    before, after = ([mora.text for word in words for mora in word.morae] for words in (theirs, ours))
    for operation, i, j, k, m in aligned(kana.sounds(theirs), kana.sounds(ours)):
        if operation != "equal":
            yield "".join(before[max(i - 1, 0) : j + 1]), "".join(after[max(k - 1, 0) : m + 1])


def main() -> None:
    args = step.arguments(__doc__, "corpora", conf=False).parse_args()
    analyse = replace(Analyser.load(), config=TextConfig(analyses=1, max_reading_cost=0))
    found, count = sentences(args.corpora), 0
    for text, name in found.items():
        for theirs, ours in differences(analyse, text):
            print(name, theirs, ours, text, sep="\t")
            count += 1
    print(f"{count} places in {len(found)} sentences")


if __name__ == "__main__":
    step.run(main)
