"""The front end of each language."""

from collections.abc import Callable
from pathlib import Path

from inritsu.errors import InputError
from inritsu.text.lexicon import Lexicon, from_phones
from inritsu.utterance import Transcript


def load_front_end(language: str, conf: Path | None, lexicon: Path | None = None) -> Callable[[str], Transcript]:
    """Each is imported only if it is wanted: some take a while."""
    if language == "ja":
        from inritsu.text.ja.frontend import Analyser

        return Analyser.load(conf)
    if language == "es":
        from inritsu.text.es.frontend import SpanishAnalyser

        return SpanishAnalyser.load(conf)
    if language == "phones":
        return from_phones
    if language == "lexicon" and lexicon:
        return Lexicon.read(lexicon)
    raise InputError(
        f'cannot analyse "{language}"; in run.sh set lang to ja, es or phones, or to lexicon with a lexicon'
    )
