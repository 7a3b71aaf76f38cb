"""Failures that are told to the user."""

from dispatch_app.wording.facts import Fact, say


class UserError(Exception):
    """Its problems are facts. As a string it is English; `said` is in the present language."""

    def __init__(self, *problems: Fact) -> None:
        super().__init__("\n".join(map(str, problems)))
        self.problems = problems

    @property
    def said(self) -> str:
        return "\n".join(map(say, self.problems))
