"""Trusted phone times: Praat TextGrids, HTK and HTS .lab files, and TIMIT's .phn."""

import re
from collections.abc import Iterator
from pathlib import Path

from inritsu.errors import InputError
from inritsu.formats.hts import TICKS
from inritsu.formats.textgrid import read_tiers
from inritsu.storage.encodings import read_lines
from inritsu.utterance import SILENCE, Phone

EXTENSIONS = (".textgrid", ".lab", ".phn")  # in order of preference
_TIMIT_RATE = 16000
_SLACK = 0.5  # seconds by which the labels may end before or after the recording


def read_segmentation(path: Path, duration: float, rate: int = _TIMIT_RATE) -> list[Phone]:
    """Read the phones of a recording with this duration and sampling rate. A blank label is silence."""
    if path.suffix.lower() == ".textgrid":
        tiers = read_tiers(path)
        names = [name for name in tiers if re.search("(?i)phon|音素|fonema|segment", name)] or list(tiers)[-1:]
        phones = [Phone(text.strip() or SILENCE, start, end) for name in names[:1] for start, end, text in tiers[name]]
    else:
        phones = list(_read_lines(path))
        in_seconds = any(phone.end % 1 for phone in phones) and phones[-1].end < duration + _SLACK  # as Julius writes
        unit = rate if path.suffix.lower() == ".phn" else 1 if in_seconds else TICKS
        phones = [Phone(phone.symbol, phone.start / unit, phone.end / unit) for phone in phones]
    if not phones:
        raise InputError(f"{path} has no phones; correct or remove it")
    for before, phone in zip([Phone(""), *phones], phones, strict=False):
        if not before.end - 0.001 <= phone.start <= phone.end:
            raise InputError(f'{path}: "{phone.symbol}" at {phone.start:.3f} s is out of order; correct its times')
    if not duration / 2 - _SLACK <= phones[-1].end <= duration + _SLACK:
        raise InputError(
            f"{path} ends at {phones[-1].end:.2f} s, but its recording at {duration:.2f} s; check its units"
        )
    return phones


def _read_lines(path: Path) -> Iterator[Phone]:
    for place, line in read_lines(path, composed=False):
        try:
            start, end, label = line.split()[:3]
            context = re.match(r"[^^]+\^[^-]+-([^+]+)\+|[^-]+-([^+]+)\+", label)  # a full context, or a triphone
            yield Phone(context[1] or context[2] if context else label, float(start), float(end))
        except ValueError:
            raise InputError(f'{place}: cannot read "{line[:40]}"; write a start, an end and a phone') from None
