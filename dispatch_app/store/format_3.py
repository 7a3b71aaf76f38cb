"""From format 2 to format 3. It works on the stored JSON, so later changes to the model cannot alter it.

Format 1 stored broken rules and doubts about pins as English clauses, and format 2 left them so. This step
makes whole sentences of them. It also mends the plain English warnings that would be shown twice, since they
do not equal the facts that say the same. Layouts lose all but the planner's answers. Saved days state
the rules that they were planned with, and master data takes the new defaults.
"""

import json
import sqlite3
from contextlib import suppress
from typing import Any

from dispatch_app.store import earlier_defaults, parts
from dispatch_app.store.errors import Damaged

_ESTIMATE_NOTE = "Distances and times are estimates from straight lines, not from real roads."


def migrate(db: sqlite3.Connection) -> None:
    for (day_id,) in db.execute("SELECT id FROM days").fetchall():
        # One damaged record must not lock the planner out of all the others. It is refused when it is read.
        with suppress(Damaged, ValueError, LookupError, TypeError, AttributeError):
            _migrate_day(db, day_id)
    with suppress(Damaged, ValueError, LookupError, TypeError, AttributeError):
        _migrate_layouts(db)
    with suppress(Damaged, ValueError, LookupError, TypeError, AttributeError):
        _migrate_defaults(db)


def _migrate_defaults(db: sqlite3.Connection) -> None:
    """Master data takes the new defaults, and a firm that has used Dispatch is to be asked about them."""
    rows = db.execute(
        "SELECT name, body FROM records WHERE name IN ('firm vehicles', 'firm settings')"
    ).fetchall()
    if rows or db.execute("SELECT 1 FROM days").fetchone():
        db.execute("INSERT INTO records VALUES ('upgraded', ?)", (parts.pack(_json(True)),))
    for name, packed in rows:
        record = earlier_defaults.with_new_defaults(json.loads(parts.unpack(packed)))
        db.execute("UPDATE records SET body = ? WHERE name = ?", (parts.pack(_json(record)), name))


def _migrate_layouts(db: sqlite3.Connection) -> None:
    for (packed,) in db.execute("SELECT body FROM records WHERE name = 'layouts'").fetchall():
        layouts = {
            key: {name: value for name, value in layout.items() if name not in ("offered", "seen")}
            for key, layout in json.loads(parts.unpack(packed)).items()
        }
        db.execute("UPDATE records SET body = ? WHERE name = 'layouts'", (parts.pack(_json(layouts)),))


def _migrate_day(db: sqlite3.Connection, day_id: int) -> None:
    (packed,) = db.execute("SELECT body FROM days WHERE id = ?", (day_id,)).fetchone()
    old_body = parts.unpack(packed)
    saved = json.loads(old_body)
    if plan := saved["plan"]:
        for item in (*plan["circuits"], *plan["carrier"]):
            item["violations"] = [_sentence(violation) for violation in item.get("violations", ())]
        # These are made anew from the list of unplanned orders whenever they are shown.
        endings = tuple(f" stayed unplanned. {item['reason']}" for item in plan["unplanned"])
        kept = (each for each in plan["warnings"] if not (isinstance(each, str) and each.endswith(endings)))
        plan["warnings"] = [*map(_warning, kept)]
    saved["day"] = _migrate_part(db, f"day {day_id}", saved["day"])
    if (body := _json(saved)) != old_body:
        values = (parts.pack(body), parts.digest(body), day_id)
        db.execute("UPDATE days SET body = ?, revision = ? WHERE id = ?", values)


def _migrate_part(db: sqlite3.Connection, owner: str, old_digest: str) -> str:
    """Returns the digest of the part that holds the day afterwards."""
    old_content = parts.content(db, old_digest)
    day = earlier_defaults.as_planned(json.loads(old_content))
    day["warnings"] = [*map(_warning, day["warnings"])]
    if fetched := day["fetched"]:
        fetched["warnings"] = [*map(_warning, fetched["warnings"])]
        for pin in fetched["pins"]:
            if pin["doubt"] and isinstance(pin["doubt"], str):
                # A doubt that came by way of the address cache has its full stop already.
                pin["doubt"] = _sentence(pin["doubt"].removesuffix("."))
    if (content := _json(day)) == old_content:
        return old_digest
    used = db.execute("SELECT digest FROM uses WHERE owner = ? AND digest != ?", (owner, old_digest))
    matrices = [parts.Part(name, lambda: b"") for (name,) in used]  # Stored already, so never asked for.
    parts.keep(db, owner, [parts.Part(parts.digest(content), lambda: content), *matrices])
    return parts.digest(content)


def _sentence(stored: Any) -> Any:
    """Turns a clause into a sentence. A fact, which is stored as an object, stays as it is."""
    return f"{stored[0].upper()}{stored[1:]}." if isinstance(stored, str) else stored


def _warning(stored: Any) -> Any:
    """Turns the note on estimates into its fact, which reports know and give a place of its own."""
    return {"kind": "day.estimated", "values": {}, "text": stored} if stored == _ESTIMATE_NOTE else stored


def _json(data: Any) -> bytes:
    return json.dumps(data, separators=(",", ":")).encode("ascii")
