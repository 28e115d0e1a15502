"""What PPS has to say.

A `Template` is declared beside the code that needs it. Calling it gives a `Message`, a code with its arguments,
which can be stored. `str` puts that into a sentence, in which `words` writes the amounts, months and lists.
"""

from optimizer.messages import words
from optimizer.messages.message import Message, Template, Text, text_from_data, text_to_data
from optimizer.messages.words import Amount, YearMonth

__all__ = ["Amount", "Message", "Template", "Text", "YearMonth", "text_from_data", "text_to_data", "words"]
