"""Why a cell cannot be read, and how a doubtful one was."""

from dispatch_app.wording.sentences import Sentence, remark

SENTENCES = {
    "not_a_number": Sentence("It is not a number."),
    "other_unit": Sentence("It is not a number of {unit}."),
    "date_for_number": Sentence("It is a date or a time, not a number. Check the cell's format."),
    "two_numbers": Sentence("It could be {numbers:or}. Write it so that it cannot be mistaken."),
    "not_whole": Sentence("It must be a whole number."),
    "too_large": Sentence("It must be at most {most:n}."),
    "too_small": Sentence("It must be at least {least:n}."),
    "not_above_zero": Sentence("It must be more than 0."),
    "negative": Sentence("It cannot be negative."),
    "no_choice": Sentence("It must be {choices:or}."),
    "date_for_id": Sentence("It is a date or a time. Format the cell as text and type it again."),
    "error": Sentence("It is an error value."),
    "cut_short": Sentence("It is a long number that a spreadsheet has cut short. Export it as text."),
    "not_a_time": Sentence("It is not a time such as 8:30."),
    "date_for_time": Sentence("It is a date, not a time."),
    "other_day": Sentence("It is not on the day being planned, {day:date}."),
    "several_times": Sentence("This number could mean several times. Write it like 8:30."),
    "not_a_span": Sentence("It is not a span of time such as 8:00-12:00."),
    "date_for_span": Sentence("It is a date. A spreadsheet makes one of 8-12, so write 8:00-12:00."),
    "not_opening_hours": Sentence("It does not give opening hours, such as Mo-Fr 9:00-12:00, 14:00-17:00."),
    "not_a_date": Sentence("It is not a date such as 2025-03-31."),
    "day_or_month": Sentence("It could have the day or the month first. Write it like 2025-03-31."),
    "not_weekdays": Sentence("It does not name weekdays, such as Mon-Fri or Mon, Thu."),
    "two_weekdays": Sentence("It could be Saturday or Sunday. Write the day in full."),
    "no_holidays": Sentence("It is no country whose holidays are known. Write a code such as CZ or DE-BY."),
    "no_region": Sentence("That country has no such region. It has these codes: {codes:commas}."),
    "not_a_point": Sentence("It is not a latitude and a longitude, such as 50.0386, 15.7792."),
    "two_spans": Sentence(
        "{span:title} is given, and so is {first:title} or {last:title}. Keep one of them."
    ),
    "afternoon": remark("{name:title} {value:quoted} was read as {windows:windows}."),
    "half_a_position": Sentence("{given:title} is given, but {lacking:title} is not."),
    "zero_position": Sentence("The coordinates are 0, 0. Correct them or empty both cells."),
    "swapped": Sentence(
        "This place lies far from the rest, at latitude {latitude:n6} and longitude {longitude:n6}. "
        "The two look swapped."
    ),
    "depot_swapped": Sentence(
        "The depot lies far from the rest, at latitude {latitude:n6} and longitude {longitude:n6}. "
        "The two look swapped, either here or in every order."
    ),
    "other_mark": Sentence("It has another decimal mark than this column has had so far."),
    "not_a_date_or_yes": Sentence("It is neither a date nor yes or no."),
}
