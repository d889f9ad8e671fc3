"""Runs programs, on the stand-in libusb or not, and says what they cost."""

import json
import os
import struct
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Callable, NamedTuple, Optional, Sequence, Union

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = ROOT / "build/epdflash"
TEST_BUILD = ROOT / ".build/test/tests"
WAVEFORMS = ROOT / "profiles/waveforms"

Words = Sequence[Union[str, Path]]


class Counters(NamedTuple):
    """bench::Counters of tests/usb/capture.hpp."""

    control: int
    bulk_out: int
    bulk_in: int
    polls: int
    bytes_out: int
    bytes_in: int
    wire_ns: int
    busy_ns: int
    elapsed_ns: int


@dataclass
class Cost:
    wall_s: float
    cpu_s: float
    peak_mb: float
    output: str


def measure(
    words: Words,
    folder: Path,
    environment: Optional[dict[str, str]] = None,
    watch: Optional[Callable[[int], None]] = None,
) -> Cost:
    """The program must succeed. `watch` is given its process ID five times a second."""
    own = {name: value for name, value in os.environ.items() if not name.startswith("EPDFLASH_")}
    with tempfile.TemporaryFile("w+") as output:
        start = time.perf_counter()
        process = subprocess.Popen(
            words,
            cwd=folder,
            env=own | {"XDG_STATE_HOME": str(folder)} | (environment or {}),
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=output,
        )
        while True:
            pid, status, usage = os.wait4(process.pid, os.WNOHANG if watch else 0)
            if pid or not watch:
                break
            watch(process.pid)
            time.sleep(0.2)
        wall_s = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        # Only the end, which keeps this process small: a child's peak memory starts from its parent's.
        output.seek(max(0, output.tell() - 4000))
        text = output.buffer.read().decode(errors="replace")
    if process.returncode != 0:
        raise RuntimeError(f"{words[0]} exited with {process.returncode}:\n{text}")
    return Cost(wall_s, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1000, text)


class Bench:
    """Adapters of one model on ports 1-1, 1-2 and so on, in a new folder under `parent`."""

    def __init__(self, parent: Path, model: str, site: dict[str, object], clock: str, count: int = 1) -> None:
        self.folder = Path(tempfile.mkdtemp(dir=parent))
        devices = [{"model": model, "port": f"1-{n + 1}", "site": site} for n in range(count)]
        (self.folder / "bench.json").write_text(json.dumps({"time": clock, "devices": devices}))
        self.environment = {
            "EPDFLASH_USB_BENCH": str(self.folder),
            "LD_LIBRARY_PATH": str(TEST_BUILD / "usb/lib"),
        }
        if clock == "modelled":
            self.environment["LD_PRELOAD"] = str(TEST_BUILD / "usb/libusb_modelled_clock.so")

    def run(self, words: Words) -> Cost:
        """Starts from an adapter that has just been plugged in. The module's OTP stays."""
        for name in "capture", "events", "violations":
            (self.folder / "1-1/A" / name).unlink(missing_ok=True)
        cost = measure(words, self.folder, self.environment)
        broken = [file.read_text() for file in self.folder.glob("*/A/violations")]
        # The programs that it is compared with are not held to the datasheet.
        if broken and Path(words[0]) == PROGRAM:
            raise RuntimeError(f"epdflash broke a rule: {broken[0]}")
        return cost

    def counters(self) -> Counters:
        """Of the first adapter, as are the events."""
        return Counters(*struct.unpack_from("9q", (self.folder / "1-1/A/capture").read_bytes()))

    def events(self) -> list[str]:
        return [line.split(" ", 1)[1] for line in (self.folder / "1-1/A/events").read_text().splitlines()]


BANK = "ssd1680-example.toml"
STEPS = {
    "program-ws-otp": f"file = {json.dumps(str(WAVEFORMS / BANK))}\n"
    + 'vcom = "sensed"\nmin = -2.5\nmax = -1.0',
    "program-user-id": 'text = "L7{serial:06}"',
    "draw": 'pattern = "card"',
}


def write_job(folder: Path, steps: Sequence[str] = tuple(STEPS), bank: str = BANK) -> Path:
    """By default the whole job, with ten seconds of sensing."""
    job = folder / "job.toml"
    tables = "".join(f'[[step]]\ndo = "{step}"\n{STEPS[step]}\n' for step in steps).replace(BANK, bank)
    job.write_text(f'format = 1\nname = "bench"\npanel = "gdey0213b74"\n{tables}')
    return job


def verdict(met: bool, target: str) -> None:
    print(f"  target: {target}: {'met' if met else 'MISSED'}")
