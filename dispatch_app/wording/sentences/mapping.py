"""Why a mapping cannot be used, and how a command is given the answer to a question."""

from dispatch_app.wording.sentences import Sentence

SENTENCES = {
    "unreadable": Sentence("The mapping {file} cannot be read. {why}"),
    "not_json": Sentence("Line {line} is not valid JSON."),
    "bad_entry": Sentence("This entry is missing, or is not one that Dispatch knows: {entry}"),
    "unknown_layout": Sentence(
        "The mapping has no table with these headers. Make a mapping of all the files with dispatch mapping."
    ),
    "give_flag": Sentence("Answer with {flags:or}."),
    "give_cell": Sentence("Correct this in the file, or answer with {flags:or}."),
    "unknown_header": Sentence("{flag} names {header:quoted}, which none of the files has."),
    "no_such_table": Sentence("There is no table {name:quoted}. The nearest name is {nearest:title}."),
    "no_such_field": Sentence("A column cannot mean {name:quoted}. The nearest name is {nearest:title}."),
    "foreign_meaning": Sentence("The table with the header {header:quoted} has no column {name:title}."),
}
