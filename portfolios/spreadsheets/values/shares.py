"""Funding shares as people write them: `Grant 60%; Bond`."""

import re
from collections.abc import Iterable

from optimizer import Share
from portfolios.spreadsheets.values.lists import join_list, split_list

_SHARE = re.compile(r"(?P<fund>.*?)[\s:=]*(?P<percent>-?\d+(?:[.,]\d+)?)\s*%", re.DOTALL)


def parse_shares(text: str) -> tuple[Share, ...]:
    """`Project` judges whether they can pay."""
    matches = ((item, _SHARE.fullmatch(item)) for item in split_list(text))
    return tuple(
        Share(match["fund"], float(match["percent"].replace(",", "."))) if match else Share(item)
        for item, match in matches
    )


def shares_text(shares: Iterable[Share]) -> str:
    """What `parse_shares` reads back. 100% goes without saying, unless the fund's own name ends like a share."""
    return join_list(
        fund if percent == 100 and not _SHARE.fullmatch(fund) else f"{fund} {percent:.10g}%" for fund, percent in shares
    )
