"""What keeps text as text in a file. Each escape stands beside its inverse."""

import re

from portfolios.spreadsheets.cells import ERROR_TEXT

_LIKE_A_FORMULA = re.compile(rf"'*(\s*[-=+@]|[\t\r]|({ERROR_TEXT.pattern})$)")
_CODE = re.compile("_x([0-9A-Fa-f]{4})_")
# An underscore is escaped whatever follows the digits: that may be a character whose own escape completes the code.
_NEEDS_CODE = re.compile("[\0-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4})")


def guarded(text: str) -> str:
    """For csv: with an apostrophe in front if a spreadsheet would run it."""
    return f"'{text}" if _LIKE_A_FORMULA.match(text) else text


def unguarded(text: str) -> str:
    return text[1:] if text.startswith("'") and _LIKE_A_FORMULA.match(text) else text


def escaped(text: str) -> str:
    """For xlsx: with a code such as `_x000D_` for what XML cannot hold (ST_Xstring in ECMA-376)."""
    return _NEEDS_CODE.sub(lambda found: f"_x{ord(found[0]):04X}_", text)


def unescaped(text: str) -> str:
    if "_x" not in text:
        return text
    units = _CODE.sub(lambda code: chr(int(code[1], 16)), text)
    return units.encode("utf-16-le", "surrogatepass").decode("utf-16-le", "ignore")  # an emoji takes two codes
