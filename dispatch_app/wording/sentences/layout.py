"""What the reader says about sheets, columns and rows."""

from dispatch_app.wording.sentences import Sentence, remark

SENTENCES = {
    "column": Sentence("column {letter}"),
    "headed_column": Sentence("{header:quoted}"),
    "unused_columns": remark(
        "This column is not used: {columns:some}.", "These columns are not used: {columns:some}."
    ),
    "empty_cell": Sentence("{name:title} is missing."),
    "repeated": Sentence("{name:title} {value:quoted} is already in cell {cell}."),
    "too_many_rows": Sentence("It has more than {most:n0} rows, the most that Dispatch reads."),
    "row_left_out": remark("The row {content:quoted} was left out."),
    "long_row": Sentence(
        "This row has more fields ({fields}) than the header ({width}). Put a value that holds the separator "
        "in quotes."
    ),
    "corrected": remark("{was:quoted} was corrected to {typed:quoted}."),
    "unused_sheet": remark("Sheet {sheet:quoted} is not used."),
    "second_sheet": remark("Sheet {sheet:quoted} is not used; {name:title} came from {used:quoted}."),
    "half_a_break": Sentence("{vehicle} has {given:title} but no {lacking:title}. Give both or neither."),
    "two_shifts": Sentence("A vehicle has one shift, such as 6:00-14:30."),
    "own_input": Sentence("{file} is the day's own workbook or other input; choose another name."),
    "no_column": Sentence("No column is known to hold {name:title}. Say which one does."),
    "holds": remark("It was read as {names:and}."),
    "converted": remark("{header:quoted} is in {theirs}, and was converted to {ours}."),
    # Why a row does not count
    "row_skipped": remark("The row {content:quoted} was skipped. {why}"),
    "left_out": Sentence("You have left it out."),
    "total": Sentence("It only adds up other rows."),
    "blank": Sentence("It has nothing in the columns that are used."),
    "only_a_date": Sentence("It has a date and nothing else."),
    "depot_row": Sentence("It is the depot."),
    "other_warehouse": Sentence("It leaves from another warehouse."),
    "out_of_service": Sentence("The vehicle does not go out."),
}
