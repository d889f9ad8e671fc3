"""The rows whose figures come from the stand-in's model of time, or are counts."""

import os
import re
import shutil
from pathlib import Path

from harness import PROGRAM, ROOT, STEPS, WAVEFORMS, Bench, verdict, write_job

# SSD1680 rev 0.14, section 12.1: the fastest symmetric clock that keeps the hold time, and the read clock.
WRITE_MS_PER_BYTE = 8 / 12_500
READ_MS_PER_BYTE = 8 / 2_500
IMAGE, PLANE, SET, PICTURE = 5832, 6512, 159, 4000

VCI_MS = 10
VPP_MS = 2 * 10
# The pulse, the wait for a BUSY that may rise late, and the 2 ms for which it does so after 0x12.
RESET_MS = 10 + 10 + 2
RESET_BUSY_MS = 4

# For each step: resets, burns, bytes written and bytes read. docs/performance.md says why.
NEEDS = {
    "program-ws-otp": (3, 1, 2 * IMAGE + 3 * PLANE, 2 * IMAGE + PLANE),
    "program-vcom-otp": (3, 2, SET, 0),
    "program-user-id": (2, 1, 20, 3 * 21),
    "draw": (1, 0, PICTURE, 0),
}

SSD1680: dict[str, object] = {"module": {"chip": "ssd1680"}}


def against_floor(folder: Path, steps: list[str]) -> tuple[float, float]:
    """Returns the time taken and the floor, in ms."""
    bench = Bench(folder, "ft232h", SSD1680, "modelled")
    bench.run([PROGRAM, "--fixture", "ft232h", "run", write_job(bench.folder, steps), "--yes"])
    counters = bench.counters()
    resets, burns, written, read = (sum(column) for column in zip(*(NEEDS[step] for step in steps)))
    resets += 1
    spare_resets = bench.events().count("12") - resets

    busy = counters.busy_ns / 1e6 - spare_resets * RESET_BUSY_MS
    delays = VCI_MS + resets * RESET_MS + burns * VPP_MS
    wire = written * WRITE_MS_PER_BYTE + read * READ_MS_PER_BYTE
    floor = busy + delays + wire
    taken = counters.elapsed_ns / 1e6
    in_resets = spare_resets * (RESET_MS + RESET_BUSY_MS)
    on_wire = counters.wire_ns / 1e6 - wire
    print(f"  floor {floor:.1f} ms = BUSY {busy:.1f} + delays {delays} ({resets} resets) + bytes {wire:.1f}")
    print(f"  modelled {taken:.1f} ms = {taken / floor:.4f} x the floor, {taken - floor:.1f} ms over:")
    print(
        f"  {in_resets} ms in {spare_resets} more resets, {on_wire:.1f} ms on the wire, "
        f"{taken - floor - in_resets - on_wire:.1f} ms in round trips and between polls"
    )
    return taken, floor


def job(folder: Path) -> None:
    """Whole job with sensing and a refresh, FT232H (modelled)"""
    taken, floor = against_floor(folder, list(STEPS))
    verdict(taken <= 1.01 * floor, "at most 1.01 x the floor")


def burn(folder: Path) -> None:
    """Waveform and ID burn with verification, FT232H (modelled)"""
    taken, floor = against_floor(folder, ["program-ws-otp", "program-user-id"])
    verdict(taken <= floor + 30, "at most 30 ms over the floor")


def writes(folder: Path) -> None:
    """USB writes for one picture, BUSY polls aside (counted on the stand-in)"""
    frames = ROOT / os.environ.get("EPDFLASH_REFERENCE_DATA", "-") / "traces/waveshare_epd2in13_V4.txt"
    if not frames.exists():
        print("  skipped: EPDFLASH_REFERENCE_DATA does not name the reference data")
        return
    site = {"module": {"chip": "ssd1680", "speed": 100}, "pins": {"vci": ""}}
    bench = Bench(folder, "ft232h", dict(site), "modelled")
    wiring = re.sub(r"(?m)^vci =.*", "", (ROOT / "fixtures/ft232h.toml").read_text())
    (bench.folder / "usual.toml").write_text(wiring)
    (bench.folder / "write-only.toml").write_text("readback = false\n" + wiring)
    program = [str(PROGRAM), "--panel", "gdey0213b74", "--fixture"]
    bench.run([*program, "usual.toml", "program-ws-otp", WAVEFORMS / "ssd1680-example.toml", "--yes"])

    def count(name: str, words: list[str]) -> int:
        bench.run(words)
        counters = bench.counters()
        print(f"  {name}: {counters.bulk_out - counters.polls}")
        return counters.bulk_out - counters.polls

    theirs = count("pyftdi", ["/usr/bin/python3", str(Path(__file__).with_name("replay.py")), str(frames)])
    ours = count("epdflash", [*program, "usual.toml", "draw", "--pattern", "card"])
    blind = count("epdflash, readback = false", [*program, "write-only.toml", "draw", "--pattern", "card"])
    verdict(5 * ours <= theirs, "at most a fifth of pyftdi's")
    verdict(5 * blind <= theirs, "the same when reading nothing, as that script does")


def upload(folder: Path) -> None:
    """CH341A picture upload against flashrom reading a flash (modelled)"""
    flashrom = shutil.which("flashrom", path=os.environ["PATH"] + ":/usr/sbin")
    if not flashrom:
        print("  skipped: flashrom is not installed")
        return
    flash = Bench(folder, "ch341a", {"flash": True}, "modelled")
    probe = [flashrom, "-p", "ch341a_spi", "-c", "W25X10"]
    flash.run(probe)
    probing_ns = flash.counters().elapsed_ns
    flash.run([*probe, "-r", "dump"])
    theirs = (flash.folder / "dump").stat().st_size * 1e6 / (flash.counters().elapsed_ns - probing_ns)

    bench = Bench(folder, "ch341a", {"module": {"chip": "ssd1619a"}}, "modelled")
    bench.run(
        [PROGRAM, "--panel", "gdeh042z96", "--fixture", "ch341a", "--trace", "trace", "draw"]
        + ["--pattern", "card", "--lut", str(WAVEFORMS / "ssd1619a-example-set.txt")]
    )
    # A write is stamped as it is queued, and the next look at BUSY once everything has been sent.
    lines = (bench.folder / "trace").read_text().splitlines()
    sizes = [len(line.split(":")[1].split()) if re.search(" write +2[46] ", line) else 0 for line in lines]
    first = sizes.index(max(sizes))
    last = next(n for n in range(first, len(lines)) if " busy " in lines[n])
    ours = sum(sizes[first:last]) / (float(lines[last].split()[0]) - float(lines[first].split()[0]))
    print(f"  flashrom: {theirs:.1f} kB/s; epdflash: {ours:.1f} kB/s for {sum(sizes[first:last])} bytes")
    verdict(ours >= 0.9 * theirs, "within 10% of flashrom's rate")
