"""What is stored. Only the services write to it."""

from portfolios.models.change import Change
from portfolios.models.portfolio import Portfolio
from portfolios.models.project import StoredProject
from portfolios.models.run import Run, Submission
from portfolios.models.upload import RememberedMapping, Upload
from portfolios.models.worker import Worker

__all__ = ["Change", "Portfolio", "RememberedMapping", "Run", "StoredProject", "Submission", "Upload", "Worker"]
