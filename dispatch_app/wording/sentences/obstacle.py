"""What keeps a consignment off the vehicles. A `violation` is a sentence of rule.py."""

from dispatch_app.wording.sentences import Sentence

SENTENCES = {
    # Off every vehicle, whatever the plan
    "unplaced": Sentence("No road is known to lead to it. {doubt}"),
    "not_in_sheet": Sentence("{customer} is not in the sheet {sheet:title}."),
    "no_road_from": Sentence("The sheets {km:title} and {min:title} have no road from {customer}."),
    "no_road_to": Sentence("The sheets {km:title} and {min:title} have no road to {customer}."),
    "carrier_only": Sentence("Its Delivery is carrier."),
    "no_vehicles": Sentence("The day has no vehicles."),
    "pin_absent": Sentence("It is pinned to {vehicle}, which is not among today's vehicles."),
    "pin_lacks_features": Sentence("It needs {needs:and}, which its pinned vehicle {vehicle} lacks."),
    "features_nowhere": Sentence("It needs {needs:and}, which no vehicle has."),
    "features_apart": Sentence("It needs {needs:and}, which no vehicle has together."),
    "too_big": Sentence("{load:amount} is more than any vehicle carries ({capacity:amount})."),
    "too_big_for_pin": Sentence(
        "{load:amount} is more than its pinned vehicle {vehicle} carries ({capacity:amount})."
    ),
    "too_big_for_features": Sentence(
        "{load:amount} is more than any vehicle with {needs:and} carries ({capacity:amount})."
    ),
    "too_big_together": Sentence("{load:load} together are more than any suitable vehicle carries."),
    "too_big_to_collect": Sentence(
        "What there is to collect ({load:load}) is more than any suitable vehicle carries."
    ),
    "too_many_points": Sentence(
        "{points:n2} ADR points are more than any vehicle with room for it may carry ({most:n2})."
    ),
    "even_in_pieces": Sentence("{too_big} Even one of its {pieces} pieces is too much."),
    "even_alone": Sentence("Even a trip of its own would break a rule: {violation}"),
    "even_alone_when_ready": Sentence(
        "Its goods are ready at {ready:clock}, and even a trip of its own would then break a rule: "
        "{violation}"
    ),
    # Off the circuits of this plan
    "no_circuit": Sentence("There is no other circuit."),
    "no_unlocked_circuit": Sentence("There is no unlocked circuit."),
    "no_suited_circuit": Sentence("There is no other circuit whose vehicle may carry it."),
    "no_suited_unlocked_circuit": Sentence("There is no unlocked circuit whose vehicle may carry it."),
    "full": Sentence("The circuits are full: {vehicle} has {free:amount} free for {load:amount}."),
    "full_of_points": Sentence(
        "The circuits are full: {vehicle} may take {free:n2} more ADR points, and it has {points:n2}."
    ),
    "room_for_some": Sentence("The vehicles have room and time for only {placed} of its {pieces} pieces."),
    "room_for_none": Sentence("No vehicle has the room and the time for even one of its pieces."),
    "fits_no_circuit": Sentence("On any circuit it would break a rule. At best: {violation}"),
    "fits_no_circuit_with_room": Sentence(
        "On any circuit with room it would break a rule. At best: {violation}"
    ),
    "holds_circuit_together": Sentence("The rest of its circuit needs the road through it."),
    # Off a trip of its own in this plan
    "none_free": Sentence("No suitable vehicle is free; one would cost {cost:money}."),
    "none_free_km": Sentence("No suitable vehicle is free; one would drive {km:n} km."),
    "no_more_trips": Sentence("One more trip would break a rule. At best: {violation}"),
}
