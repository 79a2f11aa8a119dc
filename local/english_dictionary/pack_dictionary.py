#!/usr/bin/env python3
"""From CMUdict's cmudict.dict, write the shipped dictionary and graphones into OUT.

With --score, write nothing, but learn from nineteen words in twenty and guess 1,000 of the rest.
"""

import gzip
import re
import zlib
from pathlib import Path

from inritsu.kaldi import step
from inritsu.storage.files import replacing
from inritsu.storage.models import save_model
from inritsu.text.en.g2p import KIND, VERSION, JointSequenceModel
from inritsu.text.lexicon import Lexicon
from inritsu_lab.training.graphones import Entry, spell_in_graphones

Dictionary = dict[str, list[tuple[str, ...]]]


def entries(dictionary: Dictionary) -> list[Entry]:
    return [(word, way) for word, ways in dictionary.items() if re.fullmatch("[a-z']+", word) for way in ways]


def score(dictionary: Dictionary) -> None:
    left_out = {word for word, _ in entries(dictionary) if zlib.crc32(word.encode()) % 20 == 0}
    model = JointSequenceModel(*spell_in_graphones([one for one in entries(dictionary) if one[0] not in left_out]))
    words = sorted(left_out, key=lambda word: zlib.crc32(word.encode()))[:1000]

    def plain(phones: tuple[str, ...]) -> str:
        return re.sub(r"\d", "", " ".join(phones))

    guesses = {word: [phones for phones, _ in model.guess(word)] for word in words}
    stressed = sum(guesses[word][0] in dictionary[word] for word in words)
    print(f"right, with stress: {stressed / len(words):.1%}")
    for count in (1, 3):
        offered = {word: list(dict.fromkeys(map(plain, ways)))[:count] for word, ways in guesses.items()}
        right = sum(any(plain(way) in offered[word] for way in dictionary[word]) for word in words)
        print(f"right but for stress, among the first {count}: {right / len(words):.1%}")


def pack(dictionary: Dictionary, out: Path) -> None:
    lines = sorted(f"{word}\t{','.join(map(' '.join, ways))}\n" for word, ways in dictionary.items())
    with replacing(out / "cmudict.txt.gz") as temporary:
        temporary.write_bytes(gzip.compress("".join(lines).encode(), mtime=0))
    graphones, corpus = spell_in_graphones(entries(dictionary))
    save_model(out / "graphones.npz", KIND, VERSION, {"graphones": graphones}, {"corpus": corpus})


def main() -> None:
    parser = step.arguments(__doc__, "cmudict", "out", conf=False)
    parser.add_argument("--score", action="store_true")
    args = parser.parse_args()
    dictionary = {word: list(ways) for word, ways in Lexicon.read(args.cmudict).pronunciations.items()}
    if args.score:
        score(dictionary)
    else:
        pack(dictionary, args.out)


if __name__ == "__main__":
    step.run(main)
