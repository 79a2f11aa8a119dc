#!/usr/bin/env python3
"""Write the labels in DIR as ESPnet's tokens, into OUT/prosody.txt."""

from inritsu.kaldi import step
from inritsu.stages.runs import run_part
from inritsu.workspace.paths import Workspace


def main() -> None:
    parser = step.arguments(__doc__, "data", "ali", "dir", "out")
    parser.add_argument("--labels", help="not used: DIR/trusted has them. Pasted stages of earlier releases give it")
    args = parser.parse_args()
    run_part(
        "write_prosody",
        Workspace.for_step(conf=args.conf, data=args.data, refined=args.ali, accent=args.dir, out=args.out),
    )


if __name__ == "__main__":
    step.run(main)
