"""Why the editor refuses something, as data that the page puts into the user's language."""

from collections.abc import Iterator
from contextlib import contextmanager

from inritsu.errors import InputError


class RefusalError(InputError):
    """`template` is an English sentence with {0}, {1}... for the values. review/assets/japanese.js translates it."""

    def __init__(self, template: str, *values: object) -> None:
        super().__init__(template.format(*values))
        self.template, self.values = template, values


class ConflictError(RefusalError):
    """The utterance is no longer as the tab saw it."""

    def __init__(self) -> None:
        super().__init__("this utterance has been changed elsewhere; look at it again")


@contextmanager
def refusing(template: str, *values: object) -> Iterator[None]:
    """Turn an error from deeper in the program into a refusal. Its English message becomes the last value."""
    try:
        yield
    except RefusalError:
        raise
    except InputError as error:
        raise RefusalError(template, *values, str(error)) from None
