#!/usr/bin/env python3
"""Copy each TextGrid in OUT whose accents were corrected in Praat into the folder of trusted labels."""

import itertools
import shutil

from inritsu.bookkeeping.outputs import Outputs
from inritsu.errors import InputError
from inritsu.formats import espnet
from inritsu.formats.labels import Labels
from inritsu.formats.textgrid import read_accents
from inritsu.kaldi import step
from inritsu.recipe.speech import CORRECTIONS
from inritsu.storage.files import replacing


def main() -> None:
    args = step.arguments(__doc__, "out", conf=False).parse_args()
    if not (args.out / "prosody.txt").exists():
        return
    out, written, adopted = Outputs(args.out, "adopt"), Labels(args.out / "prosody.txt"), 0
    for path in out.edited("textgrid"):
        try:
            if path.stem not in written or espnet.to_tokens(read_accents(path)) == espnet.to_tokens(written[path.stem]):
                continue
        except InputError as error:
            print(f"note: {error}. Until then it is not used")
            continue
        folders = (CORRECTIONS / f"praat{number}" for number in itertools.count(1))
        with replacing(next(f / path.name for f in folders if not (f / path.name).exists())) as copy:
            shutil.copy2(path, copy)
        out.release(path)
        adopted += 1
    if adopted:
        print(
            f"note: {adopted} corrected TextGrids in {args.out / 'textgrid'} are now trusted labels, in {CORRECTIONS}/"
        )


if __name__ == "__main__":
    step.run(main)
