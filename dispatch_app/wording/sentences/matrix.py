"""What is wrong with a matrix of km or minutes, or worth knowing about it."""

from dispatch_app.wording.sentences import Sentence, remark

SENTENCES = {
    "too_many_rows": Sentence("It has more than {most:n0} rows, which is too many."),
    "too_many_places": Sentence("The matrix has too many places: {places:n0}. Dispatch reads {most:n0}."),
    "more_faults": Sentence("{count:n0} more cell cannot be read.", "{count:n0} more cells cannot be read."),
    "no_label": Sentence("The label of the place is missing."),
    "label": Sentence("The label"),
    "leg": Sentence("The leg"),
    "label_twice": Sentence("The label {label:quoted} appears twice."),
    "one_sided": Sentence("A row or a column is missing for {labels:some}."),
    "stray": Sentence("{value:quoted} stands in a column that has no label."),
    "too_many_fields": Sentence("This row has more fields than the header."),
    "leg_twice": Sentence("The leg from {origin} to {target} is listed before with another value."),
    "mirrored": remark("Each leg is given one way only, so the way back is taken as equal."),
    "leg_between": Sentence("{one} – {other}"),
}
