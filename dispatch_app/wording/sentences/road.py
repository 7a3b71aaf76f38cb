"""What a route planner is busy with, and why it gave no answer."""

from dispatch_app.wording.sentences import Sentence

SENTENCES = {
    # Names
    "offline": Sentence("Offline map"),
    "estimate": Sentence("Estimate"),
    "sheet": Sentence("{sheet:title}"),
    "server": Sentence("{service} at {host}"),
    "mapy_credit": Sentence("Routes: Mapy.com © Seznam.cz a.s. and others"),
    "osm_credit": Sentence("© OpenStreetMap contributors"),
    "postcodes_credit": Sentence("Postcodes: Countries States Cities Database (ODbL)"),
    # Progress
    "looking_up": Sentence("Looking up addresses: {number:n0} of {total:n0}"),
    "finding_roads": Sentence("Finding the nearest roads"),
    "fetching_shortest": Sentence("Working out the shortest roads"),
    "fetching_fastest": Sentence("Working out the fastest roads"),
    "following": Sentence("Following the roads"),
    "reading_map": Sentence("Reading the map"),
    "read_so_far": Sentence("Reading the map: {items:n0} addresses and streets"),
    "building": Sentence("Building the road network"),
    # Objectives
    "only_fastest": Sentence("{service} gives only the fastest roads"),
    "needs_sheets": Sentence(
        "needs the sheet {sheets:and}, or addresses", "needs the sheets {sheets:and}, or addresses"
    ),
    "objective_refused": Sentence(
        "The objective {objective} cannot be used: {service} gives only the fastest roads."
    ),
    "only_cars": Sentence(
        "{service} knows only cars: it cannot avoid low bridges, weight limits or roads closed to dangerous "
        "goods. The weight only limits the speed."
    ),
    # Trials
    "map_ready": Sentence("The offline map is ready."),
    "map_contents": Sentence("House numbers in the file: {houses:n0}. Roads: {roads:n0}."),
    "answers": Sentence("{service} answers."),
    "works": Sentence("{service} works: a trial trip across Pardubice is {km:n} km."),
    "trial_failed": Sentence("{service} answers, but found no road for the trial trip. Try again later."),
    # Keys
    "no_key": Sentence(
        "Mapy.com needs an API key, which is free at developer.mapy.com. "
        "Enter it in the route planner's settings, or set {variable}."
    ),
    "odd_key": Sentence("The Mapy.com key has a space or a special letter in it. Copy it again."),
    "unknown_key": Sentence("Mapy.com does not know this key. Copy it again from developer.mapy.com."),
    "forbidden_key": Sentence(
        "Mapy.com does not allow this key: it is wrong, or restricted to other services or to a "
        "web site. Check it at developer.mapy.com."
    ),
    # Servers
    "no_url": Sentence("{service} needs the server's address, such as http://localhost:8002."),
    "secret_in_url": Sentence("Give the address of {service} with no password, key or other part after a ?."),
    "needs_https": Sentence(
        "The address of {service} must begin with https://, or others could read the key."
    ),
    "refused": Sentence("{server} refused the request (HTTP {status}). Check the server's address."),
    "refused_because": Sentence("{server} refused the request (HTTP {status}): {cause}."),
    "quota_spent": Sentence(
        "{server} takes no more requests: the quota is spent. Try later, or check your account."
    ),
    "server_fault": Sentence("{server} has a fault of its own (HTTP {status}). Try again later."),
    "not_secure": Sentence("No secure connection to {server}: check its certificate and address."),
    "no_connection": Sentence("No connection to {server}. Check the network and the address."),
    "timed_out": Sentence("{server} did not answer in time. Try again later."),
    "garbled": Sentence(
        "The reply from {server} was cut off or is not a route planner's. Check the network."
    ),
    "not_understood": Sentence("The reply from {server} was not understood. Check the server's address."),
    "no_tables": Sentence("The route planner takes no table, however small."),
    "cache_in_use": Sentence(
        "The answers are not forgotten: another copy of Dispatch is using them. Close it and try again."
    ),
    "not_forgotten": Sentence("The answers in {file} could not be forgotten: {cause}."),
    # The offline map
    "needs_file": Sentence("The offline map needs an OpenStreetMap file (.osm.pbf) of your region."),
    "needs_file_again": Sentence(
        "The offline map has to be built again, but its file {file} is gone. "
        "Put it back, or get the map again in the route planner's settings."
    ),
    "no_file": Sentence("The OpenStreetMap file {file} does not exist."),
    "file_changed": Sentence("The map file has changed or is gone: open the route planner's settings."),
    "out_of_range": Sentence("{field} is {typed:quoted}. Give a number from {least:n} to {most:n}."),
    "no_roads": Sentence("{file} has no roads in it."),
    "no_map": Sentence(
        "No map could be made from {file}: {cause}. "
        "Check that it is a whole .osm.pbf file, and that the disk has room."
    ),
    "straight_lines": Sentence("Maps show straight lines instead of roads. {problems:sentences}"),
}
