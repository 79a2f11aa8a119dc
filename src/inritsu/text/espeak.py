"""The only module that touches eSpeak NG. It is GPL, so it is run as a program that the user installs."""

import re
import subprocess

from inritsu.text.ipa import shared_phones
from inritsu.utterance import Mora, Phone, Transcript, Word


def clauses(text: str, voice: str) -> list[list[list[str]]]:
    """The phones of each word of each clause, in the IPA."""
    command = ["espeak-ng", "-q", "--ipa", "--sep=_", "-b", "1", "-v", voice, "--stdin"]
    said = subprocess.run(command, input=text, capture_output=True, encoding="utf-8", check=True).stdout
    lines = re.sub(r"\([a-z-]+\)", "", said).splitlines()  # it marks a switch of language
    words = ([[p for p in word.split("_") if shared_phones(p)] for word in line.split()] for line in lines)
    return [clause for line in words if (clause := list(filter(None, line)))]


def analyse(text: str, voice: str) -> Transcript:
    words = []
    for clause in clauses(text, voice):
        words += [Word("".join(phones), (Mora("".join(phones), tuple(map(Phone, phones))),)) for phones in clause]
        words[-1] = words[-1]._replace(punctuation=",")
    return Transcript(tuple(words))
