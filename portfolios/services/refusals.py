"""Why a service would not do something. The message is for the user, and nothing has been stored."""


class RefusalError(Exception):
    pass


class ConflictError(RefusalError):
    """Somebody else saved first."""


class FrozenError(RefusalError):
    """The portfolio is approved or in the bin."""
