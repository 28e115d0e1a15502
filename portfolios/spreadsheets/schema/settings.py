"""The Settings sheet: the rules that belong to the whole plan. A new one is one more entry in `SETTINGS`."""

from dataclasses import dataclass, fields

from optimizer import Problem
from optimizer.model import SCORES
from optimizer.rules import DEFAULT_LIMIT
from portfolios.spreadsheets.cells import Value, fold
from portfolios.spreadsheets.schema import codecs
from portfolios.spreadsheets.schema.codecs import Codec

SHEET_NAME = "Settings"
HEADER = ("Setting", "Value", "Meaning")
_DEFAULTS = {each.name: each.default for each in fields(Problem)}


@dataclass(frozen=True)
class Setting:
    field: str
    """Its attribute on `Problem`."""
    name: str
    help: str
    codec: Codec
    by_name: bool = False
    """Whether the attribute is a mapping, with a row such as `Resource: Crane` for each of its keys."""
    always: bool = False
    """Whether it has a row even where it holds its default."""

    def is_written(self, problem: Problem) -> bool:
        # Criteria and ranks would otherwise be read back as priorities.
        needs_saying = self.field == "score" and bool(problem.criteria or problem.from_ranks)
        return self.always or self.by_name or needs_saying or getattr(problem, self.field) != _DEFAULTS[self.field]

    def rows(self, problem: Problem) -> list[list[Value]]:
        value = getattr(problem, self.field)
        named = {f"{self.name}: {key}": each for key, each in value.items()} if self.by_name else {self.name: value}
        return [[name, self.codec.write(each, problem.calendar), self.help] for name, each in named.items()]


SETTINGS = (
    Setting("carry_over", "Carry-over", "yes moves unspent budget to the next year.", codecs.YES_NO, always=True),
    Setting(
        "benefit_years", "Benefit years", "Years after the horizon for which finished work still counts.", codecs.COUNT,
        always=True,
    ),
    Setting(
        "freeze_before", "Freeze before", "Work that starts before this month stays as it is.", codecs.FREEZE,
        always=True,
    ),
    Setting("score", "Score", f"What the scores mean: {', '.join(SCORES)}.", codecs.WORD),
    Setting("discount", "Discount", "Percent a year by which later value counts for less.", codecs.RATE),
    Setting("inflation", "Inflation", "Percent a year. Costs are in the first year's prices.", codecs.RATE),
    Setting("from_ranks", "From ranks", "yes says that the scores are a ranking turned round.", codecs.YES_NO),
    Setting("no_spill", "No spill", "yes lets nothing end after the horizon or its requested finish.", codecs.YES_NO),
    Setting("step", "Step", "Starts move by whole steps of 1, 3 or 12 months.", codecs.COUNT),
    Setting("max_advance", "Max advance", "Months by which work may start before its requested start.", codecs.COUNT),
    Setting("max_delay", "Max delay", "Months by which work may start after its requested start.", codecs.COUNT),
    Setting("max_active", "Max active", "Projects that may be under way in any one month.", codecs.COUNT),
    Setting("year_starts", "Year starts", "The month, from 1 to 12, in which a year begins.", codecs.MONTH_OF_YEAR),
    Setting("currency", "Currency", "The sign or code that amounts are shown with.", codecs.TEXT),
    Setting("units", "Units", "What an amount of 1 stands for, such as 1000.", codecs.COUNT),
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
    written = (setting for setting in SETTINGS if setting.is_written(problem))
    return [[*HEADER], *(row for setting in written for row in setting.rows(problem))]
