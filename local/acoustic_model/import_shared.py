#!/usr/bin/env python3
"""Make the data directory DATA, as after stage 1, of the training speakers of one corpus in CORPORA.

Its transcripts are in the phones that languages share, and each id starts with the language.
"""

from inritsu.errors import InputError
from inritsu.kaldi import step
from inritsu.kaldi.datadir import DataDir, DataRow, Source, write_data_dir
from inritsu.kaldi.tables import write_table
from inritsu.languages import get_language
from inritsu.signal.audio import duration
from inritsu.utterance import Mora, Phone, Transcript, Word
from inritsu.workspace.loading import load
from inritsu_lab.training.phones import corpora


def in_shared_phones(spoken: corpora.Spoken) -> Transcript:
    transcript, phonology = load(spoken.language).analyse(spoken.text), get_language(spoken.language).phonology
    if not transcript.words:
        raise InputError("nothing in it can be read aloud")

    def converted(words: tuple[Word, ...]) -> tuple[Word, ...]:
        phones = (
            tuple(Phone(part) for phone in word.phones for part in phonology.parts(phone.symbol)) for word in words
        )
        return tuple(word._replace(morae=(Mora(word.surface, own),)) for word, own in zip(words, phones, strict=True))

    variants = (variant._replace(words=converted(variant.words)) for variant in transcript.variants)
    return Transcript(converted(transcript.words), tuple(variants))


def main() -> None:
    parser = step.arguments(__doc__, "corpora", "data", conf=False)
    parser.add_argument("--corpus", choices=["languages", "librispeech"], required=True)
    args = parser.parse_args()
    listed = corpora.languages(args.corpora) if args.corpus == "languages" else corpora.librispeech(args.corpora)
    clips = {f"{one.language}.{one.path.stem}": one for one in listed if one.part == "train"}

    def work(name: str) -> tuple[DataRow, Transcript]:
        one, source = clips[name], Source(str(clips[name].path))
        return DataRow(name, f"{one.language}.{one.speaker}", source, one.text, duration(source)), in_shared_phones(one)

    found = dict(step.each(clips, work, args.data / "failed_text"))
    write_data_dir(args.data, (row for row, _ in found.values()))
    write_table(args.data / "language", {"language": "lexicon"})
    write_table(args.data / "analysis", {key: found[name][1].to_json() for key, name in DataDir(args.data).id.items()})


if __name__ == "__main__":
    step.run(main)
