"""What is raised when the input cannot be planned."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Fault:
    """One thing wrong with the input, with the field and the projects to look at."""

    message: str
    field: str = ""
    projects: tuple[str, ...] = ()


class ProblemError(ValueError):
    """The input is not a well-formed problem. `faults` lists everything found."""

    def __init__(self, *faults: Fault) -> None:
        super().__init__(*faults)
        self.faults = faults

    def __str__(self) -> str:
        return "\n".join(fault.message for fault in self.faults)
