"""`python -m benchmarks [PART…]` prints a Markdown table."""

import os
import platform
import sys

from benchmarks import (
    clients,
    forms,
    house,
    instances,
    listing,
    lots,
    reading,
    stages,
    start_up,
    sweeps,
)

PARTS = {
    "sweeps": sweeps.sizes,
    "file": sweeps.receiver_file,
    "reading": reading.growth,
    "clients": clients.small_documents,
    "instances": instances.scaling,
    "listing": listing.stored_records,
    "lots": lots.lot,
    "house": house.house_sets,
    "forms": forms.largest_set,
    "start-up": start_up.commands,
    "profile": stages.profile,
}


def main(names: list[str]) -> None:
    if not set(names) <= set(PARTS):
        sys.exit(f"The parts are: {', '.join(PARTS)}. With none named, all run.")
    machine = f"{platform.system()} on {platform.machine()}, {os.cpu_count()} cores"
    print(f"{machine}, Python {platform.python_version()}\n")
    print("| Work | Result | Target | From |\n|---|---|---|---|")
    for name in names or PARTS:
        for figure in PARTS[name]():
            print(figure.row(), flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
