"""What is raised when the input cannot be planned."""

from dataclasses import dataclass

from optimizer.messages import Text


@dataclass(frozen=True, slots=True)
class Fault:
    """One thing wrong with the input, with the field and the projects to look at."""

    statement: Text
    """A whole sentence."""
    field: str = ""
    projects: tuple[str, ...] = ()
    cause: Text = ""
    """The same as a clause, for a place that already names the project. Blank where the sentence has to be used."""
    budget: str = ""
    """The budget row to look at, if it is about one."""

    @property
    def message(self) -> str:
        return str(self.statement)


class ProblemError(ValueError):
    """The input is not a well-formed problem. `faults` lists everything found."""

    def __init__(self, *faults: Fault) -> None:
        super().__init__(*faults)
        self.faults = faults

    def __str__(self) -> str:
        return "\n".join(fault.message for fault in self.faults)
