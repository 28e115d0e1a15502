"""From a type hint to its strict JSON schema, and to the conversions both ways."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, is_dataclass
from functools import cache
from inspect import Parameter, signature
from types import NoneType, UnionType
from typing import Any, Literal, Union, get_args, get_origin, get_type_hints

from pydantic import Field, create_model

from optimizer.model import Calendar
from portfolios.api.schemas.values import Input, Money, Month, Number, Text, Whole, cents_of, money, month_of

_Conversion = Callable[[Any, Calendar], Any]
_SCALARS = {str: Text, int: Whole, float: Number, bool: bool}


def _same(value: Any, calendar: Calendar) -> Any:
    return value


@dataclass(frozen=True)
class Codec:
    schema: Any
    write: _Conversion = _same
    read: _Conversion = _same

    def optional(self) -> "Codec":
        return self._around(self.schema | None, lambda inner: lambda v, c: None if v is None else inner(v, c))

    def listed(self) -> "Codec":
        schema = list[self.schema]  # type: ignore[name-defined]
        return Codec(
            schema,
            lambda values, calendar: [self.write(value, calendar) for value in values],
            lambda values, calendar: tuple(self.read(value, calendar) for value in values),
        )

    def by_name(self) -> "Codec":
        schema = dict[Text, self.schema]  # type: ignore[name-defined]
        return self._around(schema, lambda inner: lambda values, c: {k: inner(v, c) for k, v in values.items()})

    def _around(self, schema: Any, wrap: Callable[[_Conversion], _Conversion]) -> "Codec":
        return Codec(schema, wrap(self.write), wrap(self.read))


MONEY = Codec(Money, lambda cents, _: money(cents), lambda amount, _: cents_of(amount))
MONTH = Codec(Month, lambda month, calendar: calendar.iso_month(month), month_of)


class Record:
    """The fields of a dataclass or a named tuple. `special` has those whose hint does not say enough."""

    def __init__(self, owner: type, special: Mapping[str, Codec] | None = None, without: Sequence[str] = ()) -> None:
        hints, self._parameters = get_type_hints(owner), signature(owner).parameters
        names = [name for name in self._parameters if name not in without]
        self.codecs = {name: (special or {}).get(name) or codec_of(hints[name]) for name in names}

    def schema(
        self, title: str, notes: Mapping[str, str] | None = None, required: Sequence[str] | None = None, **first: Any
    ) -> Any:
        """What is `required` is by default what has no default. The rest may be left out."""
        if required is None:
            required = [name for name, each in self._parameters.items() if each.default is Parameter.empty]

        def field(name: str) -> Any:
            note = (notes or {}).get(name)
            # A factory, since a default would appear in the description. `Input.given` leaves it out.
            return Field(description=note) if name in required else Field(default_factory=NoneType, description=note)

        fields: dict[str, Any] = {name: (codec.schema, field(name)) for name, codec in self.codecs.items()}
        return create_model(title, __base__=Input, **first, **fields)

    def write(self, instance: object, calendar: Calendar) -> dict[str, Any]:
        return {name: codec.write(getattr(instance, name), calendar) for name, codec in self.codecs.items()}

    def read(self, given: Mapping[str, Any], calendar: Calendar) -> dict[str, Any]:
        return {name: self.codecs[name].read(value, calendar) for name, value in given.items()}


@cache
def codec_of(hint: Any) -> Codec:
    origin, arguments = get_origin(hint), get_args(hint)
    if hint in _SCALARS or origin is Literal:
        return Codec(_SCALARS.get(hint, hint))
    if origin in (Union, UnionType) and arguments[1:] == (NoneType,):
        return codec_of(arguments[0]).optional()
    if origin in (tuple, Sequence):
        return codec_of(arguments[0]).listed()
    if origin is Mapping:
        return codec_of(arguments[1]).by_name()
    if isinstance(hint, type) and (is_dataclass(hint) or issubclass(hint, tuple)):
        record = Record(hint)
        return Codec(record.schema(hint.__name__), record.write, lambda given, c: hint(**record.read(given, c)))
    raise TypeError(f"The API cannot express {hint}.")
