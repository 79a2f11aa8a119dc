#!/usr/bin/env python3
"""Score a recipe's PINYIN, each recording alone, the text alone and pypinyin, on the held-out labels in CORPORA."""

from collections.abc import Iterable

import rjieba
from pypinyin import Style, lazy_pinyin

import inritsu
from inritsu.formats.baker import BakerLabel, read_labels
from inritsu.kaldi import step
from inritsu.sequences import matching_pairs
from inritsu_lab.mandarin import aishell3, baker

UNSURE = 0.8  # a syllable with less confidence counts as doubtful


def by_pypinyin(text: str) -> BakerLabel:
    """Return pypinyin's reading in its sandhi mode, with #1 after each of jieba's words and #3 at punctuation."""
    words = rjieba.cut(text)
    syllables = lazy_pinyin(words, Style.TONE3, errors="ignore", neutral_tone_with_five=True, tone_sandhi=True)
    return BakerLabel("".join(f"{word}#1" if word.isalnum() else f"#3{word}" for word in words), syllables)


def parsed(lines: str) -> BakerLabel:
    text, syllables = (line.partition("\t")[2] for line in lines.splitlines())
    return BakerLabel(text, syllables.split())


def show(title: str, reference: baker.Labels, hypothesis: baker.Labels) -> None:
    syllables, *breaks = baker.scores(reference, hypothesis).values()
    has_breaks = any("#" in label.text for label in reference.values())
    print(f"  {title:16}{syllables:8.1%}", *(f"{measure:6.3f}" for measure in breaks if has_breaks))


def show_text_alone(title: str, reference: baker.Labels) -> None:
    syllables = sum(len(label.syllables) for label in reference.values())
    print(f"{title}: {len(reference):,} sentences, {syllables:,} syllables. Syllables right; F of #1, #2 and #3")
    texts = {name: baker.transcript(label) for name, label in reference.items()}
    show("pypinyin", reference, {name: by_pypinyin(text) for name, text in texts.items()})
    predicted = step.each(texts, lambda name: parsed(inritsu.predict(texts[name], lang="zh").pinyin))
    show("text alone", reference, dict(predicted))


def show_confidence(labelled: Iterable[tuple[BakerLabel, inritsu.Labelling]]) -> None:
    unsure, wrong = [], []
    for reference, labelling in labelled:
        morae = labelling.to_dict()["morae"]
        right = {i for _, i in matching_pairs(reference.syllables, [mora["text"] for mora in morae])}
        unsure += [mora["confidence"] < UNSURE for mora in morae]
        wrong += [mora["confidence"] < UNSURE for i, mora in enumerate(morae) if i not in right]
    print(f"  {sum(unsure)} syllables are under {UNSURE:.0%} sure, with {sum(wrong)} of the {len(wrong)} wrong ones")


def main() -> None:
    args = step.arguments(__doc__, "corpora", "pinyin").parse_args()
    folder = args.corpora / "baker"
    _, reference = baker.recorded(folder)
    show_text_alone("Baker, recorded", reference)
    alone = {
        name: inritsu.label(folder / "audio" / f"{name}.flac", baker.transcript(label), lang="zh")
        for name, label in reference.items()
    }
    show("one file alone", reference, {name: parsed(labelling.pinyin) for name, labelling in alone.items()})
    show("a corpus", reference, read_labels(args.pinyin))
    show_confidence((reference[name], labelling) for name, labelling in alone.items())
    show_text_alone("Baker, unrecorded", baker.unrecorded(folder)[1])
    sentences = aishell3.read_sentences(args.corpora / "aishell3" / "spoken.tsv")
    held_out = {one.id: BakerLabel(one.text, one.syllables) for one in sentences if aishell3.is_held_out(one.speaker)}
    show_text_alone("AISHELL-3", held_out)


if __name__ == "__main__":
    step.run(main)
