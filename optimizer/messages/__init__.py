"""What PPS has to say.

A `Template` is declared beside the code that needs it. Calling it gives a `Message`, a code with its arguments,
which can be stored. `str` puts that into a sentence, in which `words` writes the amounts, months and lists. Both
follow the language in force.
"""

from optimizer.messages import words
from optimizer.messages.in_force import ENGLISH, Language, gettext, in_language, language, pgettext
from optimizer.messages.message import Message, Template, Text, text_from_data, text_to_data
from optimizer.messages.words import Amount, YearMonth

__all__ = [
    "ENGLISH",
    "Amount",
    "Language",
    "Message",
    "Template",
    "Text",
    "YearMonth",
    "gettext",
    "in_language",
    "language",
    "pgettext",
    "text_from_data",
    "text_to_data",
    "words",
]
