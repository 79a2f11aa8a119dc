#!/usr/bin/env python3
"""Look for each sentence of its script in each of DIR/recordings, into DIR/found.

Each search is kept, so that another run searches only the recordings whose audio, script or settings have changed.
"""

import shutil
from collections.abc import Mapping
from functools import cached_property, lru_cache
from pathlib import Path

from inritsu.align.aligners import require_shipped_aligner
from inritsu.align.long.channels import ChannelConfig, merge_channels
from inritsu.align.long.scan import scan
from inritsu.align.long.search import SoughtLine, find_lines
from inritsu.align.neural.model import AcousticModel
from inritsu.corpus.clips import Found
from inritsu.corpus.long_corpus import ScriptPass
from inritsu.errors import InputError
from inritsu.kaldi import step
from inritsu.kaldi.datadir import Source
from inritsu.kaldi.tables import Table, read_table, write_table
from inritsu.signal.audio import RATE, mono_blocks
from inritsu.signal.stream import open_stream
from inritsu.stages import installed
from inritsu.stages.align import aligning_inputs
from inritsu.stages.stamps import TEXT_SETTINGS
from inritsu.storage.files import digest
from inritsu.workspace.cache import FileDigests, Results
from inritsu.workspace.models import Models
from inritsu.workspace.paths import Workspace


class Searcher:
    """Searches recordings for their scripts. The models are loaded only when the first search needs them."""

    def __init__(self, models: Models, passes: Mapping[str, ScriptPass], digests: FileDigests) -> None:
        self._models, self._passes, self._digests = models, passes, digests
        self._channels = models.config(ChannelConfig, "channels.conf").channels
        self._script = lru_cache(maxsize=1)(self._analysed)  # recordings that share a script mostly follow each other

    @cached_property
    def _settings(self) -> object:
        """All that a search depends on, besides its recording and its script."""
        models = self._models
        assert models.conf
        programs = (Path(path) for path in map(shutil.which, models.language.programs) if path)
        files = [*(models.conf / name for name in TEXT_SETTINGS), models.path("lexicon"), *programs]
        return installed.digest_up_to(3), aligning_inputs(models), self._channels, list(map(self._digests, files))

    def inputs(self, recording: str, key: str) -> object:
        script_pass = self._passes[key]
        lines = [(sentence.text, sentence.hint) for sentence in script_pass.sentences]
        return self._settings, lines, self._digests(Path(script_pass.recordings[recording]))

    @cached_property
    def model(self) -> AcousticModel:
        models = self._models.ready_for_text()
        return require_shipped_aligner(models.language, models.align_config).model

    def _analysed(self, key: str) -> tuple[dict[int, SoughtLine], list[tuple[int, str]]]:
        wanted, unreadable = {}, []
        for line, sentence in enumerate(self._passes[key].sentences):
            try:
                wanted[line] = SoughtLine(self._models.analyse(sentence.text), sentence.hint)
            except InputError as error:
                unreadable.append((line, str(error)))
        return wanted, unreadable

    def search(self, recording: str, key: str) -> str:
        wanted, unreadable = self._script(key)
        with open_stream(Source(self._passes[key].recordings[recording])) as stream:
            apart = self._channels == "speakers" and stream.channels > 1
            findings, levels = [], []
            for one in map(stream.channel, range(stream.channels)) if apart else [stream]:
                heard = scan(self.model, mono_blocks(one), int(stream.seconds * RATE))
                findings.append(find_lines(self.model, heard, wanted, self._models.align_config))
                levels.append(heard.decibels)
        found = merge_channels(findings, levels) if apart else findings[0]
        return Found(*found, unreadable, mixed=stream.channels > 1 and not apart).to_json()


def main() -> None:
    parser = step.arguments(__doc__, "dir", parallel=True)
    parser.add_argument("--lang", required=True)
    parser.add_argument("--lexicon", type=Path)
    args = parser.parse_args()
    pass_of, passes = read_table(args.dir / "recordings"), Table(args.dir / "readings", ScriptPass.from_json)
    results = Results(Workspace().cache / "searches")
    digests = FileDigests(results.folder / f"files.{args.job.number}.json")
    searcher = Searcher(Models.for_import(args.lang, args.lexicon, args.conf), passes, digests)
    inputs = {recording: searcher.inputs(recording, pass_of[recording]) for recording in args.job.share(pass_of)}
    digests.save()
    if any(results.get(digest(own)) is None for own in inputs.values()):
        _ = searcher.model  # loaded here, so that a fault in it is not blamed on a recording

    def work(recording: str) -> str:
        return results.once(inputs[recording], lambda: searcher.search(recording, pass_of[recording]))

    found = step.each(inputs, work, args.job.output(args.dir / "failed"), isolate=True)
    write_table(args.job.output(args.dir / "found"), dict(found))


if __name__ == "__main__":
    step.run(main)
