"""The Settings sheet: the rules that belong to the whole plan. A new one is one more entry in `SETTINGS`."""

from dataclasses import dataclass

from optimizer import Problem
from optimizer.rules import DEFAULT_LIMIT
from portfolios.spreadsheets.cells import Value, fold
from portfolios.spreadsheets.schema import codecs
from portfolios.spreadsheets.schema.codecs import Codec

SHEET_NAME = "Settings"
HEADER = ("Setting", "Value", "Meaning")


@dataclass(frozen=True)
class Setting:
    field: str
    """Its attribute on `Problem`."""
    name: str
    help: str
    codec: Codec
    by_name: bool = False
    """Whether the attribute is a mapping, with a row such as `Resource: Crane` for each of its keys."""

    def rows(self, problem: Problem) -> list[list[Value]]:
        value = getattr(problem, self.field)
        named = {f"{self.name}: {key}": each for key, each in value.items()} if self.by_name else {self.name: value}
        return [[name, self.codec.write(each, problem.calendar), self.help] for name, each in named.items()]


SETTINGS = (
    Setting("carry_over", "Carry-over", "yes moves unspent budget to the next year.", codecs.YES_NO),
    Setting(
        "benefit_years", "Benefit years", "Years after the horizon for which finished work still counts.", codecs.COUNT
    ),
    Setting("freeze_before", "Freeze before", "Work that starts before this month stays as it is.", codecs.FREEZE),
    Setting(
        "resource_limits", "Resource", f"Projects that it can take at once; {DEFAULT_LIMIT} unless listed here.",
        codecs.COUNT, by_name=True,
    ),
)  # fmt: skip
_BY_NAME = {(fold(setting.name), setting.by_name): setting for setting in SETTINGS}


def setting_called(name: str) -> tuple[Setting | None, str]:
    """The setting that a row gives, and the key after its colon."""
    prefix, _, key = (part.strip() for part in name.partition(":"))
    return _BY_NAME.get((fold(prefix), bool(key))), key


def setting_rows(problem: Problem) -> list[list[Value]]:
    return [[*HEADER], *(row for setting in SETTINGS for row in setting.rows(problem))]
