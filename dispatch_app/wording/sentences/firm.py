"""About master data, as it is typed, pasted or taken from a file."""

from dispatch_app.wording.sentences import Sentence, remark

SENTENCES = {
    "nothing_to_paste": Sentence("There is nothing to paste. Select cells in Excel and copy them first."),
    "too_wide_to_paste": Sentence(
        "Nothing was pasted: you copied {count} column, and there is room for only {room}.",
        "Nothing was pasted: you copied {count} columns, and there is room for only {room}.",
    ),
    "no_room_to_paste": Sentence("Nothing was pasted: some of it would land where nothing can be changed."),
    "not_settings": Sentence("Copy two columns: the names of the settings, and their values."),
    "nothing_to_take": Sentence(
        "There are no vehicles, customers, products, prices, distances or new settings to take."
    ),
    "estimate_not_taken": Sentence(
        "The sheet {sheet:title} is not taken, as it holds estimates from straight lines."
    ),
    "unpaired_not_taken": Sentence(
        "The sheet {sheet:title} is not taken, as it is of no use without the sheet {lacking:title}."
    ),
    "moved": Sentence("The address of {customer} changes from {old:quoted} to {new:quoted}."),
    "further_place": remark("{customer} gains another place: {place}."),
    "unusable_row": Sentence("This row cannot be used. Complete it or remove it."),
    "unknown_customer": Sentence("{customer:quoted} is not among the customers."),
    "unknown_depot": Sentence("The distances have no place {depot:quoted}; their first is {first:quoted}."),
    "depot_swapped": Sentence("The depot’s latitude and longitude seem to have changed places."),
    "same_place": Sentence(
        "{customer:quoted} is already in row {row}. Another row for a customer needs another address."
    ),
    "same_product": Sentence("{item:quoted} is already in row {row}."),
    "as_typed": Sentence("{doubt} It is taken as you typed it ({answer})."),
    "no_exchange_rate": Sentence(
        "This day has no exchange rate for {code}. Add it to the settings in Master data, and reload the day."
    ),
    "no_vehicle_yet": Sentence("No vehicle is listed yet."),
    "not_in_distances": Sentence("The stored distances do not have {place:quoted}."),
    "nowhere": Sentence("Without an address or coordinates, nothing says where this customer is."),
}
