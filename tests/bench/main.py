"""Measures epdflash against its targets. docs/developing.md has the method and the figures."""

import argparse
import os
import sys
import tempfile
from pathlib import Path

import later_chips
import modelled
import on_board
import real_time

ROWS = {
    row.__name__: row
    for row in (
        modelled.job,
        modelled.modes,
        on_board.spidev,
        modelled.sets,
        modelled.writes,
        modelled.upload,
        later_chips.planes,
        later_chips.burn,
        later_chips.identify,
        real_time.gang,
        real_time.waiting,
        real_time.status,
        real_time.ledger,
        real_time.units,
        real_time.junit,
        real_time.bank,
    )
}


def main() -> int:
    parser = argparse.ArgumentParser(
        prog="scripts/bench",
        description=__doc__,
        epilog="rows:\n" + "\n".join(f"  {name:<9}{row.__doc__}" for name, row in ROWS.items()),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("rows", nargs="*", metavar="ROW", help="all of them by default")
    names = parser.parse_args().rows or list(ROWS)
    for name in set(names) - set(ROWS):
        parser.error(f"unknown row '{name}'; choose from {', '.join(ROWS)}")

    failed = False
    for name in names:
        print(f"{name}: {ROWS[name].__doc__}", flush=True)
        try:
            with tempfile.TemporaryDirectory(prefix="epdflash-bench-") as folder:
                ROWS[name](Path(folder))
        except (RuntimeError, OSError) as error:
            print(f"  could not be measured: {error}")
            failed = True
        if ROWS[name].__module__ == real_time.__name__:
            print(f"  load average {os.getloadavg()[0]:.1f} on {os.cpu_count()} cores", flush=True)
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
