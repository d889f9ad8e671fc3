"""The modelled rows of the largest chip, and of `identify`."""

from pathlib import Path

from harness import PROGRAM, WAVEFORMS, Bench, verdict
from modelled import (
    CLOCK_MS,
    LOAD_OTP_MS,
    READ_MS_PER_BYTE,
    RESET_MS,
    VCI_MS,
    VPP_MS,
    WAVEFORM_BURN_MS,
    WRITE_MS_PER_BYTE,
    time_planes,
)

ON_SSD1677 = [str(PROGRAM), "--panel", "ssd1677", "--fixture", "ft232h"]
IMAGE = 3910
# The simulator's.
FILL_MS, CRC_MS = 5, 5


def planes(folder: Path) -> None:
    """Two planes of 960x680 on an FT232H, against their time on the wire at its 10 MHz (modelled)"""
    bench = Bench(folder, "ft232h", {"module": {"chip": "ssd1677"}}, "modelled")
    lut = WAVEFORMS / "ssd1677-example-set.txt"
    bench.run([*ON_SSD1677, "--trace", "trace", "draw", "--pattern", "card", "--lut", lut])
    size, taken = time_planes(bench.folder / "trace")
    wire = size * 8 / 10_000
    print(f"  {size} bytes in {taken:.1f} ms: {taken / wire:.4f} x {wire:.1f} ms")
    verdict(size == 2 * 120 * 680 and taken <= 1.05 * wire, "at most 1.05 x the time on the wire")


def burn(folder: Path) -> None:
    """A waveform burn on SSD1677, FT232H (modelled)"""
    # Without a marker over the image, an ignored 0x31 would go unseen.
    reading = CLOCK_MS + IMAGE * WRITE_MS_PER_BYTE + LOAD_OTP_MS + IMAGE * READ_MS_PER_BYTE
    printed = VCI_MS + VPP_MS + RESET_MS + 2 * CLOCK_MS + WAVEFORM_BURN_MS + IMAGE * WRITE_MS_PER_BYTE
    bare = printed + RESET_MS + reading
    blank_check = RESET_MS + reading
    staging = FILL_MS + IMAGE * READ_MS_PER_BYTE
    crc = 2 * CLOCK_MS + 2 * FILL_MS + LOAD_OTP_MS + CRC_MS
    floor = bare + blank_check + staging + crc
    bench = Bench(folder, "ft232h", {"module": {"chip": "ssd1677"}}, "modelled")
    bench.run([*ON_SSD1677, "program-ws-otp", WAVEFORMS / "ssd1677-example.toml", "--yes"])
    taken = bench.counters().elapsed_ns / 1e6
    print(f"  {taken:.1f} ms: {taken / floor:.4f} x the floor of a checked burn, {floor:.1f} ms")
    print(f"  {taken / bare:.4f} x the printed sequence and one read-back alone, {bare:.1f} ms")
    verdict(taken <= 1.05 * floor, "at most 1.05 x the floor of a checked burn")


def identify(folder: Path) -> None:
    """`identify` on each chip that answers over SPI, FT232H (modelled)"""
    times: dict[str, float] = {}
    for chip in "1680", "1675a", "1619a", "1681", "1683", "1680a", "1675b", "1677":
        bench = Bench(folder, "ft232h", {"module": {"chip": f"ssd{chip}"}}, "modelled")
        bench.run([PROGRAM, "--fixture", "ft232h", "identify"])
        times[chip] = bench.counters().elapsed_ns / 1e6
    print("  " + ", ".join(f"SSD{chip.upper()} {ms:.0f} ms" for chip, ms in times.items()))
    verdict(max(times.values()) < 500, "under 0.5 s")
