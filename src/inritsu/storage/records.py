"""Dataclasses and named tuples as the flat, named arrays of a model file, and back again.

A record's annotations say how it is stored, so a model needs no code of its own for that:

| a field that holds      | is stored as                                   |
|-------------------------|------------------------------------------------|
| an array                | `field`                                        |
| a number or a string    | `field`, an array of no dimensions             |
| a list of those         | `field`, an array of one dimension             |
| another record          | `field.part` for each of its parts             |
| a list or tuple of them | `field.0.part`, `field.1.part` and so on       |
| a dict, by strings      | `field.key`, or `field.key.part` for records   |
| None                    | nothing                                        |

Field names are therefore part of the file format. To rename a field, keep its old name in a `StoredAs`. To add one,
give it a default, which files from before then take.

>>> class Gaussian(NamedTuple):
...     mean: NDArray[np.float64]
...     count: int
>>> class Pair(NamedTuple):
...     left: Gaussian
...     right: Annotated[Gaussian, StoredAs("r")]
>>> arrays = to_arrays(Pair(Gaussian(np.zeros(2), 3), Gaussian(np.ones(2), 4)))
>>> list(arrays)
['left.mean', 'left.count', 'r.mean', 'r.count']
>>> from_arrays(Pair, arrays).right
Gaussian(mean=array([1., 1.]), count=4)
"""

import dataclasses
import inspect
from itertools import count, takewhile
from types import NoneType, UnionType
from typing import Annotated, Any, NamedTuple, TypeVar, Union, get_args, get_origin, get_type_hints

import numpy as np
from numpy.typing import NDArray

Arrays = dict[str, NDArray[Any]]
T = TypeVar("T")

_SCALARS = (bool, int, float, str)


class StoredAs(NamedTuple):
    """An annotation that gives a field's name in the file.

    With "", the field's parts are stored as its owner's own. A name such as "leaf{}" numbers the items of a list.
    """

    name: str


class _Field(NamedTuple):
    name: str
    stored_as: str
    kind: Any
    has_default: bool


def to_arrays(record: Any) -> Arrays:
    """Flatten a dataclass or a named tuple, and everything in it, into named arrays."""
    return _flatten(record, "")


def from_arrays(kind: type[T], arrays: Arrays, **choices: type) -> T:
    """Rebuild a record from the arrays of `to_arrays`.

    If a field of `kind` may hold one of several classes, `choices` gives the class that was stored.

    Arrays that belong to no field are ignored.
    """
    return _build_record(kind, arrays, "", choices)


def _flatten(value: Any, name: str) -> Arrays:
    if value is None:
        return {}
    if _is_record(type(value)):
        parts = {_join(name, field.stored_as): getattr(value, field.name) for field in _fields(type(value))}
    elif isinstance(value, dict):
        parts = {_join(name, key): item for key, item in value.items()}
    elif isinstance(value, list | tuple) and not any(isinstance(item, _SCALARS) for item in value):
        parts = {_numbered(name, number): item for number, item in enumerate(value)}
    else:
        return {name: np.asarray(value)}
    arrays: Arrays = {}
    for part_name, part in parts.items():
        arrays |= _flatten(part, part_name)
    return arrays


def _build_record(kind: Any, arrays: Arrays, name: str, choices: dict[str, type]) -> Any:
    values = {}
    for field in _fields(kind):
        stored_as = _join(name, field.stored_as)
        if not field.has_default or _holds(arrays, stored_as.format(0)):
            values[field.name] = _build(choices.get(field.name, field.kind), arrays, stored_as)
    return kind(**values)


def _build(kind: Any, arrays: Arrays, name: str) -> Any:
    origin, arguments = get_origin(kind), get_args(kind)
    if origin in (Union, UnionType):
        classes = [argument for argument in arguments if argument is not NoneType]
        if len(classes) > 1:
            raise TypeError(f"from_arrays must be told which class {name} is")
        return _build(classes[0], arrays, name) if _holds(arrays, name) else None
    if _is_record(kind):
        return _build_record(kind, arrays, name, {})
    if origin is dict:
        prefix = f"{name}." if name else ""
        keys = dict.fromkeys(key.removeprefix(prefix).split(".")[0] for key in arrays if key.startswith(prefix))
        return {key: _build(arguments[1], arrays, _join(name, key)) for key in keys}
    if origin in (list, tuple):
        if arguments[0] in _SCALARS:
            return origin(arrays[name].tolist() if name in arrays else ())
        names = takewhile(lambda item: _holds(arrays, item), (_numbered(name, number) for number in count()))
        return origin(_build(arguments[0], arrays, item) for item in names)
    return kind(arrays[name]) if kind in _SCALARS else arrays[name]


def _is_record(kind: Any) -> bool:
    return dataclasses.is_dataclass(kind) or hasattr(kind, "_fields")


def _fields(kind: Any) -> list[_Field]:
    hints = get_type_hints(kind, include_extras=True)
    fields = []
    for name, parameter in inspect.signature(kind).parameters.items():
        hint, stored_as = hints[name], name
        if get_origin(hint) is Annotated:
            hint, (stored_as,) = get_args(hint)
        fields.append(_Field(name, stored_as, hint, parameter.default is not inspect.Parameter.empty))
    return fields


def _join(owner: str, part: str) -> str:
    return f"{owner}.{part}" if owner and part else owner or part


def _numbered(name: str, number: int) -> str:
    return name.format(number) if "{}" in name else _join(name, str(number))


def _holds(arrays: Arrays, name: str) -> bool:
    """Return whether there is an array with this name, or with a name under it such as `name.part`."""
    return name in arrays or any(key.startswith(f"{name}.") for key in arrays)
