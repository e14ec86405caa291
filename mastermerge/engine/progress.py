"""How long work tells of its progress."""


class Progress:
    """Tells nobody. The command line draws a bar, and the benchmark takes the time of each step."""

    def begin(self, step: str, total: int | None) -> None:
        """The step before, if any, has ended."""

    def advance(self, amount: int) -> None:
        pass
