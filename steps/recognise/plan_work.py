#!/usr/bin/env python3
"""List in DIR/wanted what of AUDIO has no text and is not yet in RECOGNISED, and fetch the models if there is any."""

import json
from collections import Counter
from pathlib import Path

from inritsu.asr import store
from inritsu.asr.whisper import has_gpu
from inritsu.corpus.kaldi_corpus import is_data_dir
from inritsu.corpus.recognised import Recognised
from inritsu.corpus.recognition.coverage import still_wanted, unlisted, unscripted_regions
from inritsu.corpus.recognition.plan import WHOLE
from inritsu.corpus.recognition.requirements import prepare_recogniser
from inritsu.errors import InputError
from inritsu.formats.corpus import find_recordings, find_transcripts
from inritsu.kaldi import step
from inritsu.kaldi.tables import write_table
from inritsu.languages import get_language


def main() -> None:
    parser = step.arguments(__doc__, "audio", "recognised", "dir")
    parser.add_argument("--lang", required=True)
    parser.add_argument("--asr", default="")
    parser.add_argument("--text", type=Path)
    parser.add_argument("--split", type=Path, metavar="DIR", help="where the script was searched for")
    args = parser.parse_args()
    is_kaldi = args.text and is_data_dir(args.audio, args.text)  # which says itself what its utterances are
    recordings = [] if is_kaldi else find_recordings(args.audio)
    done, source = Recognised(args.recognised), store.chosen(args.asr)
    if repeated := [name for name, count in Counter(one.id for one in recordings).items() if count > 1]:
        if args.split:
            raise InputError(f'two files under {args.audio} have the id "{repeated[0]}"; rename or remove one of them')
        recordings = [one for one in recordings if one.id not in repeated]  # the import lists them
    if args.split:
        regions = unscripted_regions(recordings, args.split)
    else:
        lines = find_transcripts(args.text, recordings) if args.text and recordings else []
        regions = {one.id: [WHOLE] for one in unlisted(recordings, lines, args.audio)}
    wanted = {
        one.id: json.dumps(left)
        for one in recordings
        if (left := still_wanted(one, regions.get(one.id, []), done, bool(args.split), bool(args.text)))
    }
    if args.asr and (earlier := {record.recogniser for record in done.records} - {source}):
        print(f"note: {args.recognised}/ has text from {min(earlier)}, which is kept; move it away to start afresh")
    write_table(args.dir / "wanted", wanted)
    write_table(
        args.dir / "recordings", {one.id: path for one in recordings if (path := one.source.location).isprintable()}
    )
    write_table(args.dir / "recogniser", {"name": source})
    if wanted:
        prepare_recogniser(get_language(args.lang), source, args.conf)
        (args.dir / "gpu").unlink(missing_ok=True)
        if has_gpu():  # then one job is to do it all
            (args.dir / "gpu").touch()


if __name__ == "__main__":
    step.run(main)
