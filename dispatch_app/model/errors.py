"""Bad input, in the planner's words."""


class InputError(Exception):
    """One or more problems in the user's input; each names its cause and its place."""

    def __init__(self, *problems: str) -> None:
        super().__init__("\n".join(problems))
        self.problems = problems
