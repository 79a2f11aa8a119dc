#!/usr/bin/env python3
"""Tell apart by voice the utterances of DATA, imported from AUDIO, that no folder and no script gives a speaker."""

from collections import Counter

from inritsu.corpus.voices import Request, listen, placeholder_speaker, reassign, speakers_by_voice
from inritsu.kaldi import step
from inritsu.kaldi.datadir import DataDir
from inritsu.storage.files import counted
from inritsu.threads import one_blas_thread
from inritsu.workspace.paths import Workspace

_SHOWN = 8  # speakers


def main() -> None:
    parser = step.arguments(__doc__, "audio", "data", conf=False)
    parser.add_argument("--speakers", default="auto", metavar="auto|N")
    parser.add_argument("--voice", default="", metavar="FILES", help="samples of voices to name, one on each line")
    args = parser.parse_args()
    request, data, placeholder = (
        Request.parse(args.speakers, args.voice),
        DataDir(args.data),
        placeholder_speaker(args.audio),
    )
    if placeholder not in data.speakers:
        print("note: the folders or the script name every speaker, so --speakers and --voice change nothing")
        return
    with one_blas_thread():
        heard = listen({key: data.source(key) for key in data.in_id_order(data.id)}, Workspace().cache / "voices")
        speakers = speakers_by_voice(heard, data.speaker, placeholder, request)
    clips = Counter(speakers.values())
    reassign(args.data, speakers)
    shown = [f"{name} ({counted(count, 'clip')})" for name, count in clips.most_common(_SHOWN)]
    print(f"  by voice, {counted(len(clips), 'speaker')}: {', '.join(shown)}{', …' if len(clips) > _SHOWN else ''}")
    for name in sorted(request.samples.keys() - clips.keys()):
        print(f"warning: no speaker sounds like {request.samples[name]}; try a sample from these recordings")


if __name__ == "__main__":
    step.run(main)
