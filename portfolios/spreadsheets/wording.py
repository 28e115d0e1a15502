"""What the messages about files share."""

from collections.abc import Iterable, Sequence

from optimizer.messages import Message, Template, Text, words
from portfolios.spreadsheets.cells import shortened

_AND = Template("file.and", "{items} and {last}")
_AND_MORE = Template("file.and_more", "{items} and {more:whole} more")
_ABOUT_ROWS = Template("file.about_rows", "{remark}: rows {rows:list}.", one="{remark}: row {rows:list}.")


def quoted(names: Iterable[str]) -> list[str]:
    """For a `list` argument."""
    return [f"“{shortened(name, 40)}”" for name in names]


def listing(items: Iterable[object], *, most: int) -> Text:
    """In place of a `list` argument, where it should name more items, or fewer."""
    shown, more = words.shortlist(map(str, items), most)
    if more:
        return _AND_MORE(items=", ".join(shown), more=more)
    return _AND(items=", ".join(shown[:-1]), last=shown[-1]) if len(shown) > 1 else "".join(shown)


def about_rows(remark: Template, numbers: Sequence[int | str]) -> Message:
    return _ABOUT_ROWS(remark=remark(), rows=numbers, count=len(numbers))
