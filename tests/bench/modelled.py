"""The rows whose figures come from the stand-in's model of time, or are counts."""

import os
import re
import shutil
from pathlib import Path

from harness import BANK, PROGRAM, ROOT, STEPS, WAVEFORMS, Bench, verdict, write_job

# SSD1680 rev 0.14, section 12.1: the fastest symmetric clock that keeps the hold time, and the read clock.
WRITE_MS_PER_BYTE = 8 / 12_500
READ_MS_PER_BYTE = 8 / 2_500
IMAGE, LUT, PICTURE = 5832, 153, 4000

VCI_MS = 10
VPP_MS = 2 * 10
# The pulse, and the simulator's 0x12.
RESET_MS = 10 + 2 + 4
# The simulator's BUSY times. The example bank's set for its 23 C has 190 frames of 20 ms.
CLOCK_MS, BOOSTER_MS, LOAD_OTP_MS, LOAD_SET_MS = 1, 80 + 20, 10, 8
SENSING_MS, WAVEFORM_BURN_MS, ID_BURN_MS, FRAMES_MS = 10_000, 500, 50, 190 * 20

# The printed sequences and one read-back of each burn: delays and BUSY in ms, bytes written and bytes read.
FLOOR = {
    "power on": (VCI_MS, 0, 0),
    "sensing": (RESET_MS + 4 * CLOCK_MS + BOOSTER_MS + SENSING_MS, LUT, 2),
    "waveform burn": (VPP_MS + RESET_MS + 2 * CLOCK_MS + WAVEFORM_BURN_MS, IMAGE, 0),
    "its read-back": (RESET_MS + CLOCK_MS + LOAD_OTP_MS, 0, IMAGE),
    "ID burn": (VPP_MS + RESET_MS + 2 * CLOCK_MS + ID_BURN_MS, 20, 0),
    "the ID's read-back": (RESET_MS, 0, 10),
    "refresh": (RESET_MS + LOAD_SET_MS + CLOCK_MS + BOOSTER_MS + FRAMES_MS, 2 * PICTURE, 0),
}


def time_job(folder: Path, traits: list[str], bank: str = BANK) -> float:
    """In ms."""
    bench = Bench(folder, "ft232h", {"module": {"chip": "ssd1680", "traits": traits}}, "modelled")
    bench.run([PROGRAM, "--fixture", "ft232h", "run", write_job(bench.folder, list(STEPS), bank), "--yes"])
    counters = bench.counters()
    print(
        f"  {' '.join(traits) or 'no trait'}: {counters.elapsed_ns / 1e6:.1f} ms, with "
        f"{bench.events().count('12')} resets, BUSY for {counters.busy_ns / 1e6:.1f} ms and "
        f"{counters.wire_ns / 1e6:.1f} ms on the wire"
    )
    return counters.elapsed_ns / 1e6


def hold_to_floor(folder: Path, parts: dict[str, tuple[int, int, int]], bank: str) -> None:
    floor = 0.0
    for part, (waiting, written, read) in parts.items():
        needed = waiting + written * WRITE_MS_PER_BYTE + read * READ_MS_PER_BYTE
        print(f"  {needed:9.1f} ms  {part}")
        floor += needed
    taken = time_job(folder, [], bank)
    print(f"  {taken / floor:.4f} x the floor of {floor:.1f} ms")
    verdict(floor <= taken <= 1.02 * floor, "at most 1.02 x the floor")


def job(folder: Path) -> None:
    """Whole job with sensing and a refresh, FT232H (modelled)"""
    hold_to_floor(folder, FLOOR, BANK)


def modes(folder: Path) -> None:
    """The same job with a bank of both display modes (modelled)"""
    mode_bits = {"mode bits' burn": FLOOR["ID burn"], "their read-back": FLOOR["the ID's read-back"]}
    hold_to_floor(folder, FLOOR | mode_bits, "ssd1680-example-modes.toml")


def sets(folder: Path) -> None:
    """The same job on a chip whose waveform is verified by its sets (modelled)"""
    more = time_job(folder, ["load-hidden"]) - time_job(folder, [])
    print(f"  {more:.1f} ms more")
    verdict(more <= 1000, "at most 1 s more")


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
    verdict(3 * ours <= theirs, "at most a third of pyftdi's")
    verdict(3 * blind <= theirs, "the same when reading nothing, as that script does")


def time_planes(trace: Path) -> tuple[int, float]:
    """The bytes of a picture in a trace, and the ms that they took."""
    # A write is stamped as it is queued, and the next look at BUSY once everything has been sent.
    lines = trace.read_text().splitlines()
    sizes = [len(line.split(":")[1].split()) if re.search(" write +2[46] ", line) else 0 for line in lines]
    first = sizes.index(max(sizes))
    last = next(n for n in range(first, len(lines)) if " busy " in lines[n])
    return sum(sizes[first:last]), float(lines[last].split()[0]) - float(lines[first].split()[0])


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
    size, taken = time_planes(bench.folder / "trace")
    ours = size / taken
    print(f"  flashrom: {theirs:.1f} kB/s; epdflash: {ours:.1f} kB/s for {size} bytes")
    verdict(ours >= 0.9 * theirs, "within 10% of flashrom's rate")
