#!/usr/bin/env python3
"""The trusted label of each utterance that has one, from --labels and the recipe's corrections, into DIR/trusted."""

from pathlib import Path

from inritsu.corrections.resolution import resolve
from inritsu.corrections.trusted import TABLE
from inritsu.kaldi import step
from inritsu.kaldi.datadir import DataDir
from inritsu.kaldi.tables import write_table
from inritsu.workspace.models import Models


def main() -> None:
    parser = step.arguments(__doc__, "data", "dir")
    parser.add_argument("--labels", type=Path)
    parser.add_argument("--quiet", action="store_true", help="leave it to stage 5 to say what has become of them")
    args = parser.parse_args()
    data = DataDir(args.data)
    models = Models.for_step(data, args.conf)
    if not models.language.has_accents:
        (args.dir / TABLE).unlink(missing_ok=True)
        return
    found = resolve(Path(), data, args.labels, models.analyse)
    write_table(args.dir / TABLE, {key: trusted.to_json() for key, trusted in found.trusted.items()})
    for note in found.adopted if args.quiet else [*found.adopted, *found.notes]:
        print(f"note: {note}")


if __name__ == "__main__":
    step.run(main)
