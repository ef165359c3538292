"""Writes three problems in VROOM's form, with the same 10,000 jobs and different fleets of 1,000 vehicles."""

import argparse
import json
import shlex
from itertools import combinations
from pathlib import Path
from random import Random

JOBS = 10_000
VEHICLES = 1_000
# Each vehicle has its own half of the skills, and each job needs one skill.
SKILLS = 14
HOUR = 3600
CENTRE = [6.0, 50.0]


def place(random: Random) -> list[float]:
    """A longitude and a latitude in a square of about 50 km."""
    return [
        round(CENTRE[0] + random.uniform(-0.35, 0.35), 5),
        round(CENTRE[1] + random.uniform(-0.22, 0.22), 5),
    ]


def job(number: int, random: Random) -> dict[str, object]:
    opens = random.randrange(8, 14) * HOUR
    return {
        "id": number,
        "location": place(random),
        "delivery": [random.randint(1, 15)],
        "service": 600,
        "time_windows": [[opens, opens + 4 * HOUR]],
    }


def vehicle(number: int, home: list[float]) -> dict[str, object]:
    return {"id": number, "start": home, "end": home, "capacity": [100], "time_window": [7 * HOUR, 18 * HOUR]}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--seed", type=int, default=1)
    args = parser.parse_args()
    random = Random(args.seed)
    jobs = [job(number, random) for number in range(1, JOBS + 1)]
    identical = [vehicle(number, CENTRE) for number in range(1, VEHICLES + 1)]
    skill_sets = random.sample(list(combinations(range(SKILLS), SKILLS // 2)), VEHICLES)
    problems = {
        "identical": (jobs, identical),
        "own-homes": (jobs, [vehicle(number, place(random)) for number in range(1, VEHICLES + 1)]),
        "own-skills": (
            [each | {"skills": [random.randrange(SKILLS)]} for each in jobs],
            [each | {"skills": skills} for each, skills in zip(identical, skill_sets, strict=True)],
        ),
    }
    args.folder.mkdir(parents=True, exist_ok=True)
    commands = ""
    for name, (its_jobs, vehicles) in problems.items():
        file = args.folder / f"{name}.json"
        file.write_text(json.dumps({"jobs": its_jobs, "vehicles": vehicles}))
        commands += f"gls-host solve {shlex.quote(str(file))} --speed 40 --iterations 0 --threads 1\n"
    (args.folder / "commands.txt").write_text(commands)


if __name__ == "__main__":
    main()
