"""The defaults that can leave an order unplanned, and how to lift each."""

from dispatch_app.wording.sentences import Sentence

SENTENCES = {
    "hours": Sentence(
        "The EU's breaks and hours for drivers are in its way. They hold wherever a vehicle states none. If "
        "they do not apply to you, set Drivers' hours to none, or give the vehicle its own."
    ),
    "one_trip": Sentence(
        "A vehicle whose day has no end makes only one trip. To send it out again, give its End or its "
        "Max trips."
    ),
    "reload": Sentence(
        "Reloading takes 30 minutes wherever a vehicle states no time. If it is quicker, give its Reload min."
    ),
    "service": Sentence(
        "A stop takes 10 minutes wherever an order states no time. If it is quicker, set Usual service min."
    ),
    "adr_points": Sentence(
        "A vehicle carries at most 1,000 ADR points unless it states otherwise. If it is equipped for more, "
        "set its Max ADR points to none."
    ),
    "longest_wait": Sentence(
        "It may not wait for a later day, because an order waits at most {count} working day. To allow more, "
        "set Longest wait days.",
        "It may not wait for a later day, because an order waits at most {count} working days. To allow "
        "more, set Longest wait days.",
    ),
}
