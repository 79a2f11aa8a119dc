"""All that differs between languages. To add one, write a `Language` and name it here."""

from functools import cache
from importlib import import_module

from inritsu.languages.language import Language

__all__ = ["DEFAULT", "LANGUAGES", "Language", "get_language"]

DEFAULT = "ja"
LANGUAGES = {
    "ja": "inritsu.languages.japanese.Japanese",
    "en": "inritsu.languages.english.English",
    "zh": "inritsu.languages.mandarin.Mandarin",
    "es": "inritsu.languages.spanish.Spanish",
    "phones": "inritsu.languages.generic.Phones",
    "lexicon": "inritsu.languages.generic.LexiconOnly",
}
# Other codes of the Chinese languages. eSpeak NG's own Mandarin reads some characters as English.
_ALIASES = dict.fromkeys(["cmn", "zh-cmn", "zh-cn", "zh-tw", "zh-hans", "zh-hant"], "zh")
_ALIASES |= dict.fromkeys(["zh-yue", "zh-hk"], "yue")
_ANY_OTHER = "inritsu.languages.espeak.Espeak"


@cache
def get_language(code: str) -> Language:
    code = _ALIASES.get(code.lower().replace("_", "-"), code.lower())
    module, _, name = LANGUAGES.get(code, _ANY_OTHER).rpartition(".")
    return getattr(import_module(module), name)(code)
