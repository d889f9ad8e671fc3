"""Checks that the C++ sources keep the layout that docs/developing.md describes.

usage: layout.py [TOP]
"""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

# Lowest first. Each may include itself and those before it.
LAYERS = (
    "core/base",
    "core/system",
    "core/bus.hpp",
    "core/text",
    "core/text/parsers",
    "core/chips",
    "core/image",
    "core/waveform/formats",
    "core/waveform",
    "core/profile",
    "core/sequences",
    "core/attempt",
    "core/otp",
    "core/otp/burn",
    "core/operations",
    "core/operations/doctor",
    "core/records",
    "core/records/ledger",
    "core/records/postgres",
    "core/reports",
    "core/station/lists",
    "core/station/external",
    "core/station",
)
# What each of the top folders may include.
USES = {
    "core": {"core"},
    "transports": {"core", "transports"},
    "cli": {"core", "transports", "cli"},
    "tests": {"core", "transports", "cli", "tests"},
}
# The libraries of core. Any other header with an ending belongs to the operating system.
LIBRARY = re.compile(
    r"(fmt|nlohmann|toml\+\+)/.*|(jerror|jpeglib|libpq-fe|pcre2|png|sha2|sqlite3|stb_image_write)\.h"
    r"|pugixml\.hpp"
)
INCLUDE = re.compile(r'\s*#\s*include\s*(?:"(?P<ours>[^"]+)"|<(?P<other>[^>]+)>)')
TEST_CASE = re.compile(r"^TEST_CASE.*?^}", re.MULTILINE | re.DOTALL)
# A thread of the test's own, the line's uploader, or a station with several sockets.
USES_THREADS = re.compile(r"std::(j?thread|async)\b|\bLineSync\b|\bStation \w+\([^;]*, [2-9]\d*\);")


def layer_of(file: Path) -> str | None:
    return next((name for name in (file.as_posix(), file.parent.as_posix()) if name in LAYERS), None)


def judge_own_header(source: Path, header: Path) -> str | None:
    top = header.parts[0]
    if top not in USES or ".." in header.parts:
        return "name a header from the top of the checkout"
    if top not in USES[source.parts[0]]:
        return f"{source.parts[0]} must not include {top}"
    user, used = layer_of(source), layer_of(header)
    if user and used and LAYERS.index(used) > LAYERS.index(user):
        return f"{user} must not include {used}, which is a higher layer"
    return None


def judge_other_header(source: Path, header: str) -> str | None:
    if source.parts[0] != "core" or "." not in header or LIBRARY.fullmatch(header):
        return None
    if Path(header).parts[0] in USES:
        return "name the project's headers in quotes"
    return None if layer_of(source) == "core/system" else "only core/system may call the operating system"


def untagged_tests(text: str) -> Iterator[int]:
    for test in TEST_CASE.finditer(text):
        if USES_THREADS.search(test[0]) and not re.search(r"\[(gang|threads)]", test[0]):
            yield text.count("\n", 0, test.start()) + 1


def problems(top: Path) -> Iterator[str]:
    sources = sorted(file.relative_to(top) for folder in USES for file in (top / folder).rglob("*.[ch]pp"))
    for source in sources:
        if source.parts[0] == "core" and layer_of(source) is None:
            yield f"{source}: this is in no layer; move it, or add its folder to LAYERS"
        text = (top / source).read_text()
        for number, line in enumerate(text.splitlines(), 1):
            if found := INCLUDE.match(line):
                ours, other = found["ours"], found["other"]
                problem = judge_own_header(source, Path(ours)) if ours else judge_other_header(source, other)
                if problem:
                    yield f"{source}:{number}: {ours or other}: {problem}"
        for number in untagged_tests(text):
            yield f"{source}:{number}: tag this test [gang] or [threads], so that ThreadSanitizer runs it"


def main() -> int:
    found = list(problems(Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parent.parent))
    for problem in found:
        print(problem, file=sys.stderr)
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
