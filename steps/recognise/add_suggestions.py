#!/usr/bin/env python3
"""Put DIR/suggestions into the checks in ALI."""

from inritsu.kaldi import step
from inritsu.kaldi.tables import read_table, write_table
from inritsu.recipe.checks import read_checks


def main() -> None:
    args = step.arguments(__doc__, "dir", "ali", conf=False).parse_args()
    texts = read_table(args.dir / "suggestions")
    checks = {key: check.with_wording(texts.get(key, "")).to_json() for key, check in read_checks(args.ali).items()}
    write_table(args.ali / "verdicts", checks)


if __name__ == "__main__":
    step.run(main)
