"""Writes nine delivery days on real roads as VRPLIB files. The cost is the driving time in seconds."""

import argparse
import json
import math
from http.client import HTTPConnection
from pathlib import Path
from random import Random

import numpy as np
import osmium
import vrplib
from numpy.typing import NDArray

# A longitude and a latitude.
Place = tuple[float, float]

# The stops of each day, and the routes that its load needs.
DAYS = [(200, 12), (230, 15), (260, 13), (290, 18), (320, 16), (350, 21), (380, 18), (410, 24), (450, 22)]
VEHICLES = 30
HOUR = 3600
# The hours between which all windows lie, and by which the vans are back. They may leave at hour 0.
OPENS, CLOSES, ENDS = 1, 11, 12
# By default OSRM answers for at most so many sources and so many destinations.
BLOCK = 100
METRES_PER_DEGREE = 111_195


def homes(extract: Path) -> list[Place]:
    """The addresses, and the points along residential roads."""
    places = set()
    for item in osmium.FileProcessor(extract).with_locations():
        if isinstance(item, osmium.osm.Node) and "addr:housenumber" in item.tags:
            places.add((item.lon, item.lat))
        elif isinstance(item, osmium.osm.Way) and item.tags.get("highway") == "residential":
            places.update((node.lon, node.lat) for node in item.nodes if node.location.valid())
    return sorted(places)


def driving_times(port: int, sources: list[Place], destinations: list[Place]) -> NDArray[np.int64]:
    places = ";".join(f"{lon},{lat}" for lon, lat in sources + destinations)
    indices = [str(index) for index in range(len(sources) + len(destinations))]
    query = f"sources={';'.join(indices[: len(sources)])}&destinations={';'.join(indices[len(sources) :])}"
    server = HTTPConnection("127.0.0.1", port, timeout=60)
    try:
        server.request("GET", f"/table/v1/driving/{places}?{query}")
        reply = json.load(server.getresponse())
    except OSError as error:
        raise SystemExit(f"error: OSRM does not answer on port {port}: {error}") from error
    if reply["code"] != "Ok":
        raise SystemExit(f"error: OSRM refuses: {reply.get('message', reply['code'])}")
    if any(None in row for row in reply["durations"]):
        raise SystemExit("error: OSRM finds no road between two stops: try another --seed")
    return np.array(np.rint(reply["durations"]), dtype=np.int64)


def window(random: Random) -> list[int]:
    """It is two to five hours long, and opens on a half hour."""
    hours = random.choice([2, 2, 3, 3, 4, 5])
    opens = random.randrange(OPENS * HOUR, (CLOSES - hours) * HOUR + 1, HOUR // 2)
    return [opens, opens + hours * HOUR]


def write_day(file: Path, places: list[Place], routes: int, port: int, random: Random) -> None:
    """The first place is the depot."""
    blocks = [places[start : start + BLOCK] for start in range(0, len(places), BLOCK)]
    times = np.block([[driving_times(port, sources, targets) for targets in blocks] for sources in blocks])
    demands = [math.ceil(random.gammavariate(3, 2.5)) for _ in places[1:]]
    degrees = np.array(places)
    metres = (degrees - degrees.min(axis=0)) * [math.cos(math.radians(places[0][1])), 1] * METRES_PER_DEGREE
    vrplib.write_instance(
        file,
        {
            "NAME": file.stem,
            "COMMENT": "Map data from OpenStreetMap contributors, under the Open Database Licence",
            "TYPE": "VRPTW",
            "DIMENSION": len(places),
            "VEHICLES": VEHICLES,
            # Half a van's load is left to spare.
            "CAPACITY": math.ceil(sum(demands) / (routes - 0.5)),
            "EDGE_WEIGHT_TYPE": "EXPLICIT",
            "EDGE_WEIGHT_FORMAT": "FULL_MATRIX",
            "EDGE_WEIGHT_SECTION": times,
            "NODE_COORD_SECTION": metres.astype(int),
            "DEMAND_SECTION": [0, *demands],
            # Five minutes to park and ring, and more for a larger order.
            "SERVICE_TIME_SECTION": [0, *(300 + 45 * demand for demand in demands)],
            "TIME_WINDOW_SECTION": [[0, ENDS * HOUR], *(window(random) for _ in demands)],
            "DEPOT_SECTION": [1, -1],
        },
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("extract", type=Path, help="the .osm.pbf file that OSRM serves")
    parser.add_argument("folder", type=Path)
    parser.add_argument("--port", type=int, required=True, help="where OSRM listens on 127.0.0.1")
    parser.add_argument("--seed", type=int, default=1)
    args = parser.parse_args()
    places, random = homes(args.extract), Random(args.seed)
    args.folder.mkdir(parents=True, exist_ok=True)
    for stops, routes in DAYS:
        file = args.folder / f"road-n{stops + 1}-k{routes}.vrp"
        write_day(file, random.sample(places, stops + 1), routes, args.port, random)


if __name__ == "__main__":
    main()
