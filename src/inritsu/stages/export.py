"""Stage 6: writing each record with every writer that suits its language, and joining their lines into lists."""

from collections import defaultdict
from collections.abc import Sequence
from contextlib import ExitStack
from functools import cached_property
from pathlib import Path

from inritsu.corrections.trusted import TRUSTED
from inritsu.exports.writers import WRITERS, Export, Writer, writers_for
from inritsu.formats.text_only import plain_text, to_srt
from inritsu.formats.toolkits import ExportConfig
from inritsu.kaldi.datadir import parse_segment
from inritsu.kaldi.tables import read_optional_table
from inritsu.record import Record
from inritsu.stages.digests import Digests
from inritsu.stages.measure import OfFinished
from inritsu.stages.work import Step, Task, Work
from inritsu.storage.files import as_id
from inritsu.workspace.outputs import Outputs
from inritsu.workspace.tiers import ACOUSTIC_MODEL, CHECK, EXPORTED, FAILED_EXPORT, FINDINGS, MEASURES, REFINED, SAMPLES


class _Writing(Work):
    place = "out"

    @property
    def _config(self) -> ExportConfig:
        return self.models.config(ExportConfig, "export.conf")

    @cached_property
    def _writers(self) -> dict[str, Writer]:
        return writers_for(self.models.language, self._config)

    @cached_property
    def _out(self) -> Outputs:
        return Outputs(self.workspace.out, f"{self.name}.{self.job}")


class ExportRecord(OfFinished, _Writing, Step):
    """Writes a record's own files into out/, and gives the record its line of each list."""

    name = "export"
    reads = (SAMPLES, CHECK, ACOUSTIC_MODEL, TRUSTED, MEASURES, FINDINGS)
    gives, failed = (EXPORTED,), FAILED_EXPORT
    records_per_job = 100

    def wants(self, record: Record) -> bool:
        return MEASURES in record

    def inputs(self, digests: Digests) -> object:
        return self.models.language.code, self._config, len(self.records.data.speakers) > 1, Path.cwd()

    def inputs_of(self, record: Record, digests: Digests) -> object:
        return record.id, record.speaker, record.text, record.audio

    def products(self, record: Record) -> Sequence[Path]:
        folders = ((name, writer.suffix) for name, writer in self._writers.items() if writer.suffix)
        return [self.workspace.out / name / f"{record.id}{suffix}" for name, suffix in folders]

    def __call__(self, record: Record) -> Record:
        export = Export(record, self.models.language, self._config, len(self.records.data.speakers) > 1)
        lines = {}
        for name, writer in self._writers.items():
            content = writer.render(export)
            if not writer.suffix:
                lines[name] = str(content)
                continue
            with self._out.replacing(f"{name}/{record.id}{writer.suffix}") as path:
                path.write_bytes(content if isinstance(content, bytes) else f"{content}\n".encode())
        return record.with_tier(EXPORTED, lines)


class WriteLists(_Writing, Task):
    """Writes the lists of out/ in the order of the ids, and removes the files of records that are gone."""

    name, needs = "write_lists", (EXPORTED,)

    def inputs(self, group: str, keys: Sequence[str], digests: Digests) -> object:
        return digests.corpus(keys, EXPORTED)

    def products(self, group: str) -> Sequence[Path]:
        return [self.workspace.out / name for name, writer in self._writers.items() if not writer.suffix]

    def __call__(self, group: str, keys: Sequence[str]) -> None:
        names = {self.records.bare[key].id for key in keys}
        for folder in (name for name, writer in WRITERS.items() if writer.suffix):
            self._out.remove_stale(folder, names)
        with ExitStack() as stack:
            paths = {path.name: stack.enter_context(self._out.replacing(path.name)) for path in self.products(group)}
            files = {name: stack.enter_context(path.open("w", encoding="utf-8")) for name, path in paths.items()}
            for record in self.records.in_id_order(keys):
                for name, line in record[EXPORTED].items():
                    print(line, file=files[name])


class WriteSubtitles(_Writing, Task):
    """Writes the sentences of each long recording that the corpus was cut from, at their times, into out/subtitles."""

    name, needs = "write_subtitles", (REFINED,)

    def __call__(self, group: str, keys: Sequence[str]) -> None:
        has_segments, cuts = self.records.data.segments is not None, read_optional_table(self.workspace.cuts)
        cues = defaultdict(list)
        for record in self.records.in_id_order(keys if has_segments or cuts else ()):
            if has_segments:  # a Kaldi data directory's own cuts
                recording, start = as_id(Path(record.audio.location).stem), record.audio.start
            elif record.id in cuts:
                recording, start, _ = parse_segment(cuts[record.id])
            else:
                continue
            morae = record[REFINED].morae
            cues[recording].append(
                (start + morae[0].start, start + morae[-1].end, plain_text(record.text, record[REFINED]))
            )
        for recording, own in cues.items():
            self._out.write_lines(f"subtitles/{recording}.srt", to_srt(sorted(own)))
        self._out.remove_stale("subtitles", cues)
