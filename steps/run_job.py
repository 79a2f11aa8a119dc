#!/usr/bin/env python3
"""Do one job of the REQUEST that the runner has left for a cluster."""

from inritsu.kaldi import step
from inritsu.stages.jobs import do_requested_job
from inritsu.stages.runner import work_named


def main() -> None:
    args = step.arguments(__doc__, "request", parallel=True, conf=False).parse_args()
    do_requested_job(args.request, args.job, work_named)


if __name__ == "__main__":
    step.run(main)
