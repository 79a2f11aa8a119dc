#!/usr/bin/env python3
"""Speak SENTENCES with the Mei voice into CORPUS/wav, giving some phrases an accent unlike the dictionary's.

What was really synthesized goes into CORPUS/spoken.txt, for scoring only.
"""

import random

from inritsu.formats import espnet, hts
from inritsu.formats.transcripts import read_transcripts
from inritsu.kaldi import step
from inritsu.signal.audio import resample, write_audio
from inritsu.storage.files import write_lines
from inritsu.text.ja import kana, openjtalk
from inritsu.text.ja.frontend import Analyser
from inritsu.utterance import Mora, Phrase, Utterance, from_dictionary

ALTERED_SHARE = 0.6  # the share of sentences that get one altered phrase


def can_carry_nucleus(mora: Mora) -> bool:
    """Return whether a mora can be an audible nucleus: not the second half of a long syllable, and not devoiced."""
    return len(mora.phones) > 1 and mora.phones[-1].symbol in kana.VOWELS


def alternatives(utterance: Utterance, phrase: Phrase) -> list[Phrase]:
    morae = utterance.morae[phrase.start : phrase.stop]
    types = [0, *(i for i, mora in enumerate(morae[:-1], 1) if can_carry_nucleus(mora))]
    return [phrase._replace(nucleus=nucleus) for nucleus in types if nucleus != phrase.nucleus]


def altered(utterance: Utterance, rng: random.Random) -> Utterance:
    choices = [other for p in utterance.phrases if 3 <= p.length <= 6 for other in alternatives(utterance, p)]
    if not choices or rng.random() > ALTERED_SHARE:
        return utterance
    other = rng.choice(choices)
    return utterance.with_phrases(other if phrase.start == other.start else phrase for phrase in utterance.phrases)


def main() -> None:
    args = step.arguments(__doc__, "sentences", "corpus", parallel=True).parse_args()
    analyse, texts = Analyser.load(args.conf), {line.name: line.text for line in read_transcripts(args.sentences)}
    spoken = []
    for name in args.job.share(texts):
        utterance = altered(from_dictionary(analyse(texts[name]).words), random.Random(name))
        samples, rate = openjtalk.speak(hts.full_contexts(utterance, openjtalk.grammar_codes))
        write_audio(args.corpus / "wav" / f"{name}.wav", resample(samples, rate))
        spoken.append(espnet.to_line(name, utterance))
    write_lines(args.job.output(args.corpus / "spoken.txt"), spoken)


if __name__ == "__main__":
    step.run(main)
