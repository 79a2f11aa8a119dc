"""Labels of what was really said, for people who build speech synthesis voices.

The names here are the Python interface (docs/one_recording.md). The modules are internal.
"""

from inritsu.api import Accents, Labelling, label, predict
from inritsu.errors import InputError
from inritsu.interrupts import guard_imports as _guard_imports

__all__ = ["Accents", "InputError", "Labelling", "label", "predict"]

_guard_imports()
