"""Keep resources/locale in step with the code.

python tools/catalogues.py update [CODE]   add new messages and drop old ones; CODE starts a language
python tools/catalogues.py check           name each missing translation and wrong placeholder
"""

import ast
import importlib
import sys
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import jinja2
from babel.messages import Catalog, pofile
from jinja2 import nodes

from dispatch_app.wording import facts
from dispatch_app.wording.languages import CATALOGUES, ENGLISH, LANGUAGES
from dispatch_app.wording.text import TITLE_CONTEXT
from dispatch_app.workbook.fields import TITLES

ROOT = Path(__file__).resolve().parents[1]
# What each function's first arguments are.
CALLS = {
    "tr": ("one",),
    "trn": ("one", "many"),
    "trc": ("context", "one"),
    "mark": ("one",),
    "gettext": ("one",),
    "ngettext": ("one", "many"),
    "pgettext": ("context", "one"),
}


class Message(NamedTuple):
    one: str
    many: str | None = None
    context: str | None = None


class Call(NamedTuple):
    place: str
    function: str
    texts: list[str | None]
    """None for an argument that is not written out."""
    names: set[str] | None
    """Of its keywords; None where they are unpacked."""


def calls() -> Iterator[Call]:
    for path in sorted((ROOT / "dispatch_app").rglob("*.py")):
        yield from _python_calls(path.read_text(encoding="utf-8"), path.relative_to(ROOT).as_posix())
    for path in sorted((ROOT / "resources").rglob("*.html")):
        yield from _template_calls(path.read_text(encoding="utf-8"), path.relative_to(ROOT).as_posix())


def _python_calls(source: str, file: str) -> Iterator[Call]:
    for node in ast.walk(ast.parse(source)):
        if not isinstance(node, ast.Call) or not node.args:
            continue
        function = getattr(node.func, "id", None) or getattr(node.func, "attr", "")
        if function in CALLS or function == "Fact":
            keywords = {keyword.arg for keyword in node.keywords}
            names = None if None in keywords else set(filter(None, keywords))
            for first in _branches(node.args[0]):
                texts = [_literal(each) for each in (first, *node.args[1:])]
                yield Call(f"{file}:{node.lineno}", function, texts, names)


def _branches(node: ast.expr) -> list[ast.expr]:
    return [*_branches(node.body), *_branches(node.orelse)] if isinstance(node, ast.IfExp) else [node]


def _literal(node: ast.expr) -> str | None:
    return node.value if isinstance(node, ast.Constant) and isinstance(node.value, str) else None


def _template_calls(source: str, file: str) -> Iterator[Call]:
    for node in jinja2.Environment().parse(source).find_all(nodes.Call):
        if isinstance(node.node, nodes.Name) and node.node.name in CALLS:
            texts = [each.value if isinstance(each, nodes.Const) else None for each in node.args]
            yield Call(f"{file}:{node.lineno}", node.node.name, texts, {each.key for each in node.kwargs})


def message_of(call: Call) -> Message | None:
    roles = CALLS.get(call.function, ())
    parts = {role: words for role, words in zip(roles, call.texts, strict=False) if words is not None}
    return Message(**parts) if roles and len(parts) == len(roles) else None


def kinds() -> Iterator[str]:
    for path in sorted((ROOT / "dispatch_app/wording/sentences").glob("[!_]*.py")):
        module = importlib.import_module(f"dispatch_app.wording.sentences.{path.stem}")
        yield from (f"{path.stem}.{name}" for name in module.SENTENCES)


def messages(found: list[Call]) -> dict[Message, str]:
    """Each with the first file that has it, which tells a translator where it is shown."""
    where: dict[Message, str] = {}
    for kind in kinds():
        sentence = facts.sentence_for(kind)
        file = f"dispatch_app/wording/sentences/{kind.partition('.')[0]}.py"
        where.setdefault(Message(sentence.one, sentence.many), file)
    for name in sorted(TITLES):
        where.setdefault(Message(name, context=TITLE_CONTEXT), "dispatch_app/workbook/fields/tables.py")
    for call in found:
        if message := message_of(call):
            where.setdefault(message, call.place.partition(":")[0])
    return where


def read(code: str) -> dict[Message, tuple[str, ...]]:
    """The finished translations of a language."""
    path = CATALOGUES / f"{code}.po"
    if not path.exists():
        return {}
    with path.open("rb") as file:
        entries = [entry for entry in pofile.read_po(file) if entry.id and not entry.fuzzy]
    return {
        Message(*_forms(entry.id))._replace(context=entry.context): _forms(entry.string or "")
        for entry in entries
    }


def _forms(words: str | tuple[str, ...] | list[str]) -> tuple[str, ...]:
    return (words,) if isinstance(words, str) else tuple(words)


def write(code: str, wanted: dict[Message, str], known: dict[Message, tuple[str, ...]]) -> None:
    catalogue = Catalog(
        code, project="Dispatch", header_comment="# Kept by tools/catalogues.py.", fuzzy=False
    )
    for message, file in wanted.items():
        forms = known.get(message, ("",))
        if message.many is None:
            entry = catalogue.add(message.one, forms[0], [(file, 0)], context=message.context)
        else:
            entry = catalogue.add((message.one, message.many), forms, [(file, 0)])
        entry.flags.clear()  # The forms after the colons are ours, so gettext's own check would refuse them.
    header = {
        "Project-Id-Version": "Dispatch",
        "Language": code,
        "Plural-Forms": catalogue.plural_forms,
        "Content-Type": "text/plain; charset=utf-8",
    }
    with (CATALOGUES / f"{code}.po").open("wb") as out:
        # Babel's own header has dates, which would change the file on every run.
        lines = "".join(f'"{name}: {value}\\n"\n' for name, value in header.items())
        out.write(f'{catalogue.header_comment}\nmsgid ""\nmsgstr ""\n{lines}\n'.encode())
        pofile.write_po(out, catalogue, width=0, omit_header=True, include_lineno=False)


def translation_fault(code: str, message: Message, forms: tuple[str, ...]) -> str | None:
    if not forms or not all(forms):
        return "is missing"
    if len(forms) != (1 if message.many is None else Catalog(code).num_plurals):
        return "has the wrong number of plural forms"
    one, many = _places(message.one), _places(message.many or message.one)
    # Where there is just one, a language may say so in a word.
    least = {place for place in one & many if message.many is None or place[0] != "count"}
    most = one | many | ({("count", ""), ("count", "n0")} if message.many else set())
    try:
        if all(least <= _places(form) <= most for form in forms) and many <= _places(forms[-1]):
            return None
    except ValueError:
        return "has a stray brace"
    return "has other placeholders than the English"


def _places(words: str) -> set[tuple[str, str | None]]:
    return {(name, form) for _, name, form in facts.places_in(words) if name is not None}


def call_fault(call: Call, known_kinds: set[str]) -> str | None:
    if call.function == "Fact" and (kind := call.texts[0]):
        if kind not in known_kinds:
            return f"there is no sentence for {kind}"
        needs = facts.sentence_needs(kind)
    elif call.function in ("tr", "trn", "trc") and (message := message_of(call)):
        needs = facts.needs_of(message.one, message.many) - ({"count"} if message.many else set())
    else:
        return None
    missing = needs - call.names if call.names is not None else None
    return f"no value is given for {', '.join(sorted(missing))}" if missing else None


def faults() -> Iterator[str]:
    found, known_kinds = list(calls()), set(kinds())
    wanted = messages(found)
    yield from (f"{call.place}: {fault}" for call in found if (fault := call_fault(call, known_kinds)))
    uses = Counter((message.one, message.context) for message in wanted)
    for message, file in wanted.items():
        forms = {form for _, form in _places(message.one + (message.many or ""))}
        if unknown := forms - {"", facts.MONEY, *facts.FORMS}:
            yield f"{file}: {message.one!r} has the unknown form {unknown.pop()}"
        if uses[message.one, message.context] > 1:
            yield f"{file}: {message.one!r} stands elsewhere with another plural, or with none"
    for code in sorted(LANGUAGES.keys() - {ENGLISH}):
        known = read(code)
        for message, file in wanted.items():
            if fault := translation_fault(code, message, known.get(message, ())):
                yield f"{file}: the {code} translation of {message.one!r} {fault}"


def main(arguments: list[str]) -> int:
    if arguments[:1] == ["update"]:
        wanted = messages(list(calls()))
        for code in {*LANGUAGES, *arguments[1:]} - {ENGLISH}:
            write(code, wanted, read(code))
        return 0
    if arguments == ["check"]:
        found = list(faults())
        print(*found, f"{len(found)} faults in the catalogues", sep="\n")
        return bool(found)
    print(__doc__, file=sys.stderr)
    return 2


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
