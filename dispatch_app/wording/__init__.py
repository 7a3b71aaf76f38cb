"""All words for users, in their language. docs/developers/wording.md has the rules.

The core states a `Fact`, and whoever shows it calls `say`. The window and the reports word their own
labels with `tr`.
"""

from dispatch_app.wording.facts import Fact, Text, is_remark, kind_of, say, tr, trc, trn
from dispatch_app.wording.languages import LANGUAGES, language, mark, set_language, speaking

__all__ = [
    "LANGUAGES",
    "Fact",
    "Text",
    "is_remark",
    "kind_of",
    "language",
    "mark",
    "say",
    "set_language",
    "speaking",
    "tr",
    "trc",
    "trn",
]
