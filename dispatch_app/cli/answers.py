"""The flags that answer the reader's questions, for every command that reads a day."""

import argparse
import datetime as dt
from functools import partial
from pathlib import Path

from dispatch_app.wording import tr

DECIMAL_MARKS = {"point": ".", "comma": ","}


def add_answer_arguments(parser: argparse.ArgumentParser, date_help: str = "") -> None:
    """Adds the flags for the date, a mapping, and the answers that go before it."""
    parser.add_argument(
        "--date", type=iso_date, metavar="YYYY-MM-DD", help=date_help or tr("the day to plan")
    )
    parser.add_argument(
        "--mapping", type=Path, metavar="M.json", help=tr("read by this mapping, with no guess")
    )
    answers = {
        "--sheet": ("SHEET=TABLE", tr("what a sheet or a file holds: a table's name, or unused")),
        "--column": ("HEADER=MEANING", tr("what a header means: a column's name, or unused")),
        "--value": ("COLUMN:VALUE=MEANING", tr("what a value means, as in Status:packed=open")),
        "--answer": ("TOPIC=ANSWER", tr("answers another question, as its message says")),
    }
    for flag, (form, purpose) in answers.items():
        parser.add_argument(
            flag, type=partial(_pair, form), action="append", default=[], metavar=form, help=purpose
        )
    parser.add_argument(
        "--decimal-mark", choices=DECIMAL_MARKS, help=tr("settles a doubtful number such as 1,234")
    )


def iso_date(word: str) -> dt.date:
    """Returns the date in a flag's value."""
    try:
        return dt.date.fromisoformat(word)
    except ValueError:
        raise argparse.ArgumentTypeError(
            tr("{word:quoted} is not a date such as 2025-03-31", word=word)
        ) from None


def _pair(form: str, word: str) -> tuple[str, str]:
    subject, _, answer = (part.strip() for part in word.rpartition("="))
    if not subject or not answer or (":" in form and ":" not in subject):
        raise argparse.ArgumentTypeError(tr("{word:quoted} is not of the form {form}", word=word, form=form))
    return subject, answer
