"""Why the store, or a backup of it, cannot be used."""

from dispatch_app.wording.sentences import Sentence

SENTENCES = {
    "english": Sentence("{english}"),
    "missing": Sentence("Cannot use {file}: the file is not there."),
    "busy": Sentence("Cannot use {file}: another program, or another copy of Dispatch, is keeping it busy."),
    "disk_full": Sentence("Cannot use {file}: the disk is full."),
    "read_only": Sentence("Cannot use {file}: the file or its folder is read-only."),
    "cannot_open": Sentence("Cannot use {file}: it cannot be opened."),
    "failed": Sentence("Cannot use {file}. The system says: {cause}"),
    "replaced": Sentence("{file} has been replaced since Dispatch started. Start Dispatch again."),
    "damaged": Sentence("{file} is damaged. {sign} The file has been left as it is."),
    "broken_structure": Sentence("It cannot be read as a database."),
    "bad_checksum": Sentence("A record fails its checksum."),
    "bad_record": Sentence("A record cannot be read."),
    "missing_part": Sentence("A part of a record is missing."),
    "empty": Sentence("It is empty."),
    "foreign": Sentence("{file} belongs to another program. It has been left as it is."),
    "newer": Sentence(
        "{file} was saved by a newer release of Dispatch. Update Dispatch to open it. "
        "The file has been left as it is."
    ),
    "not_migrated": Sentence("{file} could not be brought up to date ({cause}). It has been left as it is."),
    "own_backup": Sentence("{file} is the store itself. Choose another name for the backup."),
    "not_moved": Sentence("Cannot move {file}. The system says: {cause}"),
    "day_gone": Sentence("That day is no longer in the store."),
    "book_changed_elsewhere": Sentence("Another window, or a command, has changed the order book meanwhile."),
    "changed_elsewhere": Sentence("Another copy of Dispatch has changed the same master data meanwhile."),
}
