"""Several whole sentences as one fact, for a reason that has more than one thing to say."""

from dispatch_app.wording import Text
from dispatch_app.wording.facts import Fact

_PARAGRAPH = "reason.paragraph"


def paragraph(*parts: Text | None) -> Fact:
    """Each sentence once; the first is the main one. A single sentence stays itself."""
    sentences = tuple(dict.fromkeys(sentence for part in parts if part for sentence in sentences_of(part)))
    if len(sentences) == 1 and isinstance(sentences[0], Fact):
        return sentences[0]
    return Fact(_PARAGRAPH, sentences=sentences)


def sentences_of(words: Text) -> tuple[Text, ...]:
    if isinstance(words, Fact) and words.kind == _PARAGRAPH:
        return tuple(words.values["sentences"])
    return (words,)
