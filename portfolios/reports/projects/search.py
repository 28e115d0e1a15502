"""Searching that ignores case and accents, the same on every database."""

import unicodedata
from collections.abc import Callable


def folded(text: str) -> str:
    if not text.isascii():
        text = "".join(letter for letter in unicodedata.normalize("NFKD", text) if not unicodedata.combining(letter))
    return text.casefold()


def matcher(query: str) -> Callable[..., bool]:
    """Whether every word of `query` is somewhere in the texts."""
    wanted = folded(query).split()

    def matches(*texts: str) -> bool:
        together = folded(" ".join(texts))
        return all(word in together for word in wanted)

    return matches
