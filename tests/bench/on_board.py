"""The row of a Raspberry Pi, on the stand-in for spidev and GPIO."""

from pathlib import Path

from harness import PROGRAM, ROOT, TEST_BUILD, Bench, verdict, write_job
from modelled import FLOOR, READ_MS_PER_BYTE, WRITE_MS_PER_BYTE

BOARDS = {"Pi 4, 3-wire reads": "", "Pi 5, reads on MISO": "pi5 miso"}
# The floor's reset pulse, in place of the HAT's shorter one.
HAT = (ROOT / "fixtures/rpi-hat.toml").read_text().replace("reset_ms = 2", "reset_ms = 10")
SITE: dict[str, object] = {"module": {"chip": "ssd1680"}, "pins": {"vpp": "GPIO23"}}


def spidev(folder: Path) -> None:
    """Whole job with sensing and a refresh, spidev (modelled)"""
    floor = sum(ms + out * WRITE_MS_PER_BYTE + back * READ_MS_PER_BYTE for ms, out, back in FLOOR.values())
    ratios = []
    for name, words in BOARDS.items():
        # The board takes the site of the bench's first adapter, which nothing opens.
        bench = Bench(folder, "ft232h", SITE, "modelled")
        bench.environment["LD_PRELOAD"] += f":{TEST_BUILD / 'spidev/libboard_standin.so'}"
        bench.environment |= {"EPDFLASH_BOARD_BENCH": str(bench.folder), "EPDFLASH_BOARD": words}
        (bench.folder / "jig.toml").write_text(HAT + 'vpp = "GPIO23"\n')
        bench.run([PROGRAM, "--fixture", "jig.toml", "run", write_job(bench.folder), "--yes"])
        counters = bench.counters()
        taken = counters.elapsed_ns / 1e6
        ratios.append(taken / floor)
        print(
            f"  {name}: {taken:.1f} ms, {ratios[-1]:.4f} x the floor of {floor:.1f} ms, "
            f"in {counters.bulk_out} SPI messages and {counters.control} GPIO calls"
        )
    verdict(all(1 <= ratio <= 1.02 for ratio in ratios), "at most 1.02 x the floor")
