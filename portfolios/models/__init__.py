"""What is stored. Only the services write to it."""

from portfolios.models.change import Change
from portfolios.models.portfolio import Portfolio
from portfolios.models.project import StoredProject
from portfolios.models.run import Run, Submission

__all__ = ["Change", "Portfolio", "Run", "StoredProject", "Submission"]
