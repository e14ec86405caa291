"""How a writer tells what it had to do."""

from collections.abc import Callable

Report = Callable[[str], None]
