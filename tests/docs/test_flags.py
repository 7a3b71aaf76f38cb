"""The commands accept the flags that the docs describe."""

import re
from pathlib import Path

import pytest

from dispatch_app.cli import COMMANDS, main
from dispatch_app.cli.book import ACTIONS

DOCS = Path(__file__).parents[2] / "docs"
PAGES = [*sorted(DOCS.glob("planners/*.md")), DOCS / "developers/circuit-engine.md"]
FLAG = re.compile(r"(?<![\w#-])--[a-z][a-z-]*")


@pytest.fixture
def accepted(capsys):
    """The flags in the help of each command. Those of the window stand under the empty name."""
    flags = {}
    for command in ("", *COMMANDS, *(f"book {action}" for action in ACTIONS)):
        with pytest.raises(SystemExit):
            main([*command.split(), "--help"])
        flags.setdefault(command.partition(" ")[0], set()).update(FLAG.findall(capsys.readouterr().out))
    return flags


def test_every_documented_flag_is_accepted(accepted):
    for page in PAGES:
        words = re.sub(r"`python [^`]*`", "", page.read_text(encoding="utf-8"))
        assert set(FLAG.findall(words)) <= set().union(*accepted.values()), page.name
        for command, arguments in re.findall(rf"\bdispatch ({'|'.join(COMMANDS)}) ([^`\n]*)", words):
            assert set(FLAG.findall(arguments)) <= accepted[command], f"{page.name}: {command}"
