"""What recognition needs, checked before any work is done."""

from pathlib import Path

from inritsu.align.config import AlignConfig
from inritsu.asr import store
from inritsu.asr.whisper import Whisper, whisper_codes
from inritsu.errors import InputError
from inritsu.kaldi.config import find_config, load_config
from inritsu.languages import Language
from inritsu.storage.encodings import read_lines
from inritsu.text.places import is_unspaced


def require_recognisable(language: Language, source: str) -> None:
    if source == store.NONE:
        raise InputError("there is no text, and --asr is none; give a transcript, or name a recogniser")
    store.require_installed()
    if not language.has_model:
        raise InputError("speech recognition needs a language's code in --lang, such as ja; or give a transcript")
    if language.whisper_code not in whisper_codes():
        raise InputError(f'Whisper does not know the language "{language.code}"; give a transcript')


def names_prompt(conf: Path | None) -> str:
    """Return the names in conf/names.txt as a sentence, to prompt the recogniser with."""
    names = [line for _, line in read_lines(find_config("names.txt", conf)) if not line.startswith("#")]
    comma, stop = ("、", "。") if any(map(is_unspaced, "".join(names))) else (", ", ".")
    return comma.join(names) + stop if names else ""


def prepare_recogniser(language: Language, source: str, conf: Path | None) -> None:
    """Fetch the models and try them before any job starts, so that a fault is told once."""
    from inritsu.align.aligners import fetch_for, require_shipped_aligner  # slow to import

    require_recognisable(language, source)
    fetch_for(language, config := load_config(AlignConfig, "align.conf", conf))
    require_shipped_aligner(language, config)
    Whisper(store.fetch(source), source, language.whisper_code, gpu=False, prompt=names_prompt(conf))
