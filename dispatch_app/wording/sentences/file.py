"""Why a file of orders, vehicles or prices cannot be read."""

from dispatch_app.wording.sentences import Sentence

SENTENCES = {
    "unreadable": Sentence("{file} cannot be read. {why}"),
    "unreadable_paste": Sentence("The pasted rows cannot be read. {why}"),
    "missing": Sentence("There is no file {file}."),
    "held": Sentence("{file} cannot be opened: another program holds it, or it is protected."),
    "failed": Sentence("{file} cannot be read: {error}."),
    "damaged": Sentence(
        "{file} is damaged or incomplete. Open it in your spreadsheet program and save it again."
    ),
    "folder": Sentence("It is a folder, not a file."),
    "empty": Sentence("The file is empty."),
    "misnamed": Sentence("It is damaged, or is not a workbook at all. If it holds text, rename it to .csv."),
    "archive": Sentence("It is a ZIP archive, not a workbook."),
    "too_large": Sentence("It takes more than {megabytes:n0} MB, the most that Dispatch reads."),
    "too_large_unpacked": Sentence(
        "Unpacked, it takes more than {megabytes:n0} MB, the most that Dispatch reads."
    ),
    "large_part": Sentence(
        "One of its parts takes more than {megabytes:n0} MB, the most that Dispatch reads."
    ),
    "many_sheets": Sentence("It has more than {most} sheets, the most that Dispatch reads."),
    "many_rows": Sentence("It has more than {most:n0} rows, counting the empty ones."),
    "long_line": Sentence("Line {line} has more than {most:n0} characters, the most that Dispatch reads."),
    "wide_row": Sentence(
        "Sheet {sheet:quoted} has a row of {cells:n0} cells. The largest matrix that Dispatch reads has "
        "{most:n0} places."
    ),
    "many_cells": Sentence(
        "At sheet {sheet:quoted} it holds more cells than Dispatch reads. The limits are {orders:n0} orders, "
        "square matrices of {places:n0} places, and {cells:n0} cells in lists."
    ),
    "long_ods": Sentence(
        "Sheet {sheet:quoted} has more than {most:n0} rows, the most that Dispatch reads from an .ods file. "
        "Save it as .xlsx."
    ),
    "other_encoding": Sentence("It is not text in the encoding {encoding}. Save it as CSV UTF-8."),
    "control_character": Sentence(
        "Line {line} holds a control character, so it is damaged or is not a text file."
    ),
    "damaged_line": Sentence("It is UTF-8 text, but line {line} is damaged or in another encoding."),
    "open_quote": Sentence("Line {line} has a quotation mark that is never closed, or is far too long."),
    "unknown_kind": Sentence(
        "It is neither a workbook nor a text file. Dispatch reads .xlsx, .xls, .ods and .csv."
    ),
    "xml": Sentence(
        "It is XML or a web page, which Dispatch does not read. Export a list of orders as .xlsx or .csv "
        "instead, or open the file in your spreadsheet program and save it as .xlsx."
    ),
    "pdf": Sentence(
        "It is a PDF, which Dispatch does not read. Export a list of orders as .xlsx or .csv instead."
    ),
    "password": Sentence("It is protected by a password. Save a copy without one."),
    "damaged_xls": Sentence("It is damaged, or is not a workbook. Open it and save it as .xlsx."),
    "other_workbook": Sentence("Dispatch does not read this kind of file. Save it as .xlsx."),
    "other_document": Sentence("It is an Office document, but not a workbook."),
    "uncalculated": Sentence(
        "It is a formula with no stored value. Open the file in your spreadsheet program and save it again."
    ),
    "no_date": Sentence("It is formatted as a date but is none."),
}
