"""What is stored. Only the services write to it.

An `Upload` becomes a `Portfolio`, which owns its `StoredProject`s and its history of `Change`s. A `Submission` freezes
one for its `Run`s, which a `Worker` executes. A user may have `Token`s for the API, and an `Identity` for sign-on.
"""

from portfolios.models.change import Change
from portfolios.models.comment import Comment, Placement
from portfolios.models.identity import Identity
from portfolios.models.password_link import PasswordLink
from portfolios.models.portfolio import Portfolio
from portfolios.models.project import StoredProject
from portfolios.models.roll import Roll
from portfolios.models.run import Run, Submission
from portfolios.models.token import RememberedAnswer, Token
from portfolios.models.upload import RememberedMapping, Upload
from portfolios.models.worker import Worker

__all__ = [
    "Change",
    "Comment",
    "Identity",
    "PasswordLink",
    "Placement",
    "Portfolio",
    "RememberedAnswer",
    "RememberedMapping",
    "Roll",
    "Run",
    "StoredProject",
    "Submission",
    "Token",
    "Upload",
    "Worker",
]
