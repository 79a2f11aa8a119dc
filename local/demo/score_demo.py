#!/usr/bin/env python3
"""Say how many of the demo's altered accents PROSODY has recovered, and write the figures into DIR."""

from inritsu.accent.labellers import predict
from inritsu.accent.scoring import score
from inritsu.formats.labels import Labels
from inritsu.formats.transcripts import read_transcripts
from inritsu.kaldi import step
from inritsu.report.results import accent_table, write_results
from inritsu.text.ja.frontend import Analyser
from inritsu.text.ja.matching import project
from inritsu.utterance import Phrase, Utterance, from_dictionary


def falls(utterance: Utterance, within: Phrase) -> list[int]:
    nuclei = (phrase.start + phrase.nucleus for phrase in utterance.phrases if phrase.nucleus)
    return [nucleus for nucleus in nuclei if within.start < nucleus < within.stop]


def marked(utterance: Utterance, phrase: Phrase) -> str:
    """Spell the morae of a phrase, with ' where the utterance has the pitch fall."""
    places, morae = falls(utterance, phrase), enumerate(utterance.morae[phrase.start : phrase.stop], phrase.start + 1)
    return "".join(mora.text + "'" * (place in places) for place, mora in morae)


def main() -> None:
    args = step.arguments(__doc__, "sentences", "spoken", "prosody", "dir").parse_args()
    analyse, spoken, labels = Analyser.load(args.conf), Labels(args.spoken), Labels(args.prosody)
    transcripts = {line.name: analyse(line.text) for line in read_transcripts(args.sentences)}
    dictionary = {name: from_dictionary(transcript.words) for name, transcript in transcripts.items()}
    predicted = {name: predict(transcript) for name, transcript in transcripts.items()}
    outcomes = []  # for each altered phrase: whether it was recovered, and whether the change is a plain one
    examples = []
    for name, truth in spoken.items():
        for phrase, expected in zip(truth.phrases, dictionary[name].phrases, strict=True):
            if phrase.nucleus != expected.nucleus:
                heard = name in labels and falls(project(labels[name], truth), phrase) == falls(truth, phrase)
                changed = sum(a != b for a, b in zip(phrase.tones, expected.tones, strict=True))
                outcomes.append((heard, changed > 1 and phrase.stop not in {*truth.pauses, len(truth.morae)}))
                if all(outcomes[-1]):
                    written, listed = dictionary[name], marked(dictionary[name], phrase)
                    words = written.words[written.word_of[phrase.start] : written.word_of[phrase.stop - 1] + 1]
                    found_there = marked(written.with_phrases(project(labels[name], truth).phrases), phrase)
                    examples.append([name, "".join(word.surface for word in words), listed, found_there])
    altered, recovered = len(outcomes), sum(heard for heard, _ in outcomes)
    plain = [heard for heard, is_plain in outcomes if is_plain]
    found = {"Open JTalk, from text": dictionary, "inritsu, from text": predicted, "inritsu, from audio": labels}
    rows = {name: score(spoken, utterances) for name, utterances in found.items()}
    lines = [
        f"The speech is synthetic: {len(spoken)} sentences spoken by the HTS voice Mei.",
        f"Recovered {recovered} of the {altered} accents that were made unlike the dictionary's, with no labels.",
        f"That includes {sum(plain)} of the {len(plain)} that change several morae and have no pause just after them.",
        "",
        "Some of them, with ' where the pitch falls:",
        *(
            f"  {name}  {words}: {listed} in the dictionary, heard as {heard}"
            for name, words, listed, heard in examples[:3]
        ),
        "",
        *accent_table(rows),
        "",
        "The voice was given Open JTalk's phrases, so the first row is wrong only where an accent was altered.",
    ]
    write_results(args.dir, {"synthetic": True, "altered": altered, "recovered": recovered, "rows": rows}, lines)


if __name__ == "__main__":
    step.run(main)
