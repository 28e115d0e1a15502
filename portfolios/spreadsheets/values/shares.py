"""Funding shares as people write them: `Grant 60%; Bond`."""

import re
from collections.abc import Iterable

from optimizer import Share
from optimizer.messages import Template
from portfolios.spreadsheets.errors import CellError
from portfolios.spreadsheets.values.lists import join_list, split_list

_NO_SHARES = Template("cell.no_shares", "expected funds between semicolons, each before its share: Grant 60%; Bond")

_SHARE = re.compile(r"(?P<fund>.*?)[\s:=]*(?P<percent>-?\d+(?:[.,]\d+)?)\s*%", re.DOTALL)


def parse_shares(text: str) -> tuple[Share, ...]:
    """`Project` judges whether they can pay."""
    matches = ((item, _SHARE.fullmatch(item)) for item in split_list(text))
    return tuple(
        Share(match["fund"], float(match["percent"].replace(",", "."))) if match else Share(item)
        for item, match in matches
    )


def checked_shares(text: str) -> tuple[Share, ...]:
    """In a file, where `50/50` or `60% Grant` must not pass for the name of a fund."""
    for item in split_list(text):
        if not (match["fund"] if (match := _SHARE.fullmatch(item)) else _is_plain_name(item)):
            raise CellError(_NO_SHARES())
    return parse_shares(text)


def _is_plain_name(fund: str) -> bool:
    return "%" not in fund and any(map(str.isalpha, fund))


def shares_text(shares: Iterable[Share]) -> str:
    """What `parse_shares` reads back. 100% goes without saying, unless the name alone could be taken for a share."""
    return join_list(
        fund if percent == 100 and _is_plain_name(fund) else f"{fund} {percent:.10g}%" for fund, percent in shares
    )
