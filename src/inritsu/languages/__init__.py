"""All that differs between languages. To add one, write a `Language` and name it here."""

from functools import cache
from importlib import import_module

from inritsu.errors import InputError
from inritsu.languages.language import Language

__all__ = ["DEFAULT", "LANGUAGES", "Language", "get_language"]

DEFAULT = "ja"
LANGUAGES = {
    "ja": "inritsu.languages.japanese.Japanese",
    "es": "inritsu.languages.spanish.Spanish",
    "phones": "inritsu.languages.generic.Phones",
    "lexicon": "inritsu.languages.generic.LexiconOnly",
}


@cache
def get_language(code: str) -> Language:
    if code not in LANGUAGES:
        raise InputError(f'there is no language "{code}"; choose from {", ".join(LANGUAGES)}')
    module, _, name = LANGUAGES[code].rpartition(".")
    return getattr(import_module(module), name)(code)
