import json
from typing import Any

from django.db import models

_ENCODER = json.JSONEncoder(separators=(",", ":"))


class JSONText(models.JSONField):
    """JSON kept as text. PostgreSQL's own type would reorder keys, and refuse a NUL inside a string."""

    def db_type(self, connection: Any) -> str:
        return "text"

    def get_db_prep_value(self, value: Any, connection: Any, prepared: bool = False) -> str:
        return json_text(value)


def json_text(value: Any) -> str:
    return "[]" if value == () else "{}" if value == {} else _ENCODER.encode(value)


def storable(text: str) -> str:
    """PostgreSQL refuses NUL characters in text."""
    return text.replace("\x00", "\ufffd")
