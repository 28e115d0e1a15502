"""An upload's preview and faults with their messages in words. Release 1.0 stored the words, which pass unchanged."""

from collections.abc import Iterable
from typing import Any

from optimizer.messages import text_from_data


def preview_in_words(preview: dict[str, Any]) -> dict[str, Any]:
    shown = preview | {"questions": _in_words(preview.get("questions", []))}
    if plan := preview.get("plan"):
        shown["plan"] = plan | {
            "budgets": str(text_from_data(plan["budgets"])),
            "warnings": _in_words(plan["warnings"]),
            "skipped": rows_in_words(plan["skipped"]),
        }
    return shown


def rows_in_words(rows: Iterable[list[Any]]) -> list[list[str]]:
    return [_in_words(row) for row in rows]


def _in_words(texts: list[Any]) -> list[str]:
    return [str(text) for text in text_from_data(texts)]
