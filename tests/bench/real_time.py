"""The rows that are measured on this machine's own clock."""

import os
import re
from pathlib import Path
from statistics import mean, median

from harness import PROGRAM, ROOT, TEST_BUILD, WAVEFORMS, Bench, Cost, measure, verdict, write_job

SSD1680: dict[str, object] = {"module": {"chip": "ssd1680"}}


def gang(folder: Path) -> None:
    """32 sockets at once, whole job, on stand-in FT232H adapters that take their modelled time"""
    costs: list[Cost] = []
    for count in 1, 32:
        bench = Bench(folder, "ft232h", SSD1680, "paced", count)
        sockets = "".join(f'[[socket]]\nname = "S{n}"\nport = "1-{n}"\n' for n in range(1, count + 1))
        (bench.folder / "jig.toml").write_text((ROOT / "fixtures/ft232h.toml").read_text() + sockets)
        costs.append(bench.run([PROGRAM, "--fixture", "jig.toml", "run", write_job(bench.folder), "--yes"]))
        print(f"  {count}: {costs[-1].wall_s:.2f} s, {costs[-1].cpu_s:.2f} s of CPU, stand-in included")
    ratio = costs[1].wall_s / costs[0].wall_s
    print(f"  {ratio:.3f} x one socket")
    verdict(ratio <= 1.1, "at most 1.1 x one socket")


def waiting(folder: Path) -> None:
    """CPU while waiting on BUSY: 16 s of sensing less 1 s of it, the stand-in's own work included"""
    bench = Bench(folder, "ft232h", SSD1680, "paced")
    sense = [str(PROGRAM), "--panel", "ssd1680", "--fixture", "ft232h", "vcom-sense", "--lut"]
    lut = WAVEFORMS / "ssd1680-example-set.txt"
    short, long = (bench.run([*sense, lut, "--seconds", seconds]) for seconds in ("1", "16"))
    percent = 100 * (long.cpu_s - short.cpu_s) / 15
    print(f"  {percent:.2f}% of a core")
    verdict(percent < 2, "under 2% of a core")


def status(folder: Path) -> None:
    """`status` on the simulator, whole process, 50 runs"""
    words = [str(PROGRAM), "--panel", "ssd1680", "--fixture", "sim", "status"]
    costs = [measure(words, folder) for _ in range(50)]
    wall_ms = [1000 * cost.wall_s for cost in costs]
    cpu_ms = median(1000 * cost.cpu_s for cost in costs)
    peak_mb = max(cost.peak_mb for cost in costs)
    print(f"  median {median(wall_ms):.1f} ms, best {min(wall_ms):.1f} ms")
    print(f"  CPU {cpu_ms:.1f} ms, peak {peak_mb:.1f} MB")
    verdict(median(wall_ms) < 20 and peak_mb < 30, "under 20 ms and 30 MB")


def ledger(folder: Path) -> None:
    """Ledgers of 100,000 and 1,000,000 attempts"""
    small, large = 100_000, 1_000_000
    medians: list[float] = []
    for attempts in small, large:
        table = measure([TEST_BUILD / "ledger_bench", f"{attempts}.sqlite", str(attempts)], folder).output
        print(re.sub("(?m)^(?=.)", "  ", table), end="")
        medians += [float(line.split()[-2]) for line in table.splitlines()[1:]]
    verdict(max(medians) < 10, "recording and look-up under 10 ms")

    def report(attempts: int) -> Cost:
        return measure([PROGRAM, "--ledger", f"{attempts}.sqlite", "report", "--html", "report.html"], folder)

    # A machine's speed wanders by more than the target's margin. So a round reads as many attempts from
    # each ledger, with the large one in the middle.
    growths: list[float] = []
    peak_mb = 0.0
    for _ in range(5):
        costs = [report(attempts) for attempts in [*[small] * 5, large, *[small] * 5]]
        whole = costs.pop(5)
        tenth_s = mean(cost.cpu_s for cost in costs)
        growths.append(whole.cpu_s / tenth_s)
        peak_mb = max(peak_mb, whole.peak_mb)
        print(f"  report --html: {tenth_s:.2f} s and {whole.cpu_s:.2f} s of CPU: {growths[-1]:.1f} x")
    print(f"  ten times the attempts take {median(growths):.1f} times the CPU; peak {peak_mb:.1f} MB")
    verdict(median(growths) <= 12 and peak_mb < 100, "report grows linearly, within 100 MB")


def units(folder: Path) -> None:
    """10,000 simulated units in one run, each given a serial"""
    long_run(folder, [])


def junit(folder: Path) -> None:
    """The same 10,000 units, written as JUnit too"""
    long_run(folder, ["--junit", "units.xml"])
    cases = (folder / "units.xml").read_text().count("<testcase ")
    verdict(cases == 10000, "the file has every unit")


def long_run(folder: Path, options: list[str]) -> None:
    samples: list[tuple[float, int]] = []

    def sample(pid: int) -> None:
        resident = re.search(r"VmRSS:\s*(\d+)", Path(f"/proc/{pid}/status").read_text())
        if resident:
            samples.append((int(resident[1]) / 1000, len(os.listdir(f"/proc/{pid}/fd"))))

    job = write_job(folder, ["program-user-id"])
    cost = measure(
        [PROGRAM, "--fixture", "sim", "--json", "run", job, "--yes", "--units", "10000", *options],
        folder,
        watch=sample,
    )
    size = len(samples) / 5
    fifths = [samples[round(n * size):round((n + 1) * size)] for n in range(5)]
    memory = [median(mb for mb, _ in fifth) for fifth in fifths]
    files = [max(count for _, count in fifth) for fifth in fifths]
    print(f"  {cost.wall_s:.1f} s, CPU {cost.cpu_s:.1f} s, peak {cost.peak_mb:.1f} MB")
    print(f"  by fifths of the run: {', '.join(f'{mb:.1f}' for mb in memory)} MB; {files} open files")
    # SQLite's page cache takes up to 2 MB as it fills.
    verdict(memory[-1] - memory[0] < 2.5 and files[-1] <= files[0] + 1, "memory and open files stay flat")


def bank(folder: Path) -> None:
    """A bank of 36 sets, each its own array in one source of 3.6 MB, against a bank of one"""
    arrays = [(f"lut_{n}", 159) for n in range(36)] + [(f"picture_{n}", 4000) for n in range(178)]
    with (folder / "big.c").open("w") as source:
        for name, size in arrays:
            values = "".join(f"0x{(7 * i + 1) % 256:02X}," for i in range(size))
            source.write(f"const uint8_t {name}[{size}] = {{{values}}};\n")
    seconds: list[float] = []
    for count in 1, 36:
        sets = "".join(
            f'[[set]]\nfile = "big.c"\narray = "lut_{n}"\nabove_c = {n}\nup_to_c = {n + 1}\n'
            for n in range(count)
        )
        (folder / "bank.toml").write_text('format = 1\nchip = "ssd1680"\n' + sets)
        words = [str(PROGRAM), "ws", "build", "bank.toml", "--output", "image.bin"]
        seconds.append(median(measure(words, folder).cpu_s for _ in range(7)))
    print(f"  {seconds[1]:.2f} s of CPU against {seconds[0]:.2f} s: {seconds[1] / seconds[0]:.2f} x")
    verdict(seconds[1] <= 1.5 * seconds[0], "at most 1.5 x one reading")
