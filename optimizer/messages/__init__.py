"""What PPS has to say, and how amounts, months and lists read."""

from optimizer.messages.words import count

__all__ = [
    "count",
]
