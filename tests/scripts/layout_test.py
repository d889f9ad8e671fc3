"""scripts/layout.py must fail on each thing that it is there to prevent."""

import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

SCRIPT = Path(__file__).parents[2] / "scripts/layout.py"


def check(files):
    with tempfile.TemporaryDirectory() as top:
        for name, text in files.items():
            Path(top, name).parent.mkdir(parents=True, exist_ok=True)
            Path(top, name).write_text(text)
        return subprocess.run([sys.executable, SCRIPT, top], capture_output=True, text=True)


class Layout(unittest.TestCase):
    def test_a_sound_tree_passes(self):
        result = check({
            "core/otp/a.cpp": '#include "core/bus.hpp"\n#include <vector>\n#include <fmt/core.h>',
            "core/system/a.cpp": "#include <unistd.h>",
            "tests/a.cpp": 'TEST_CASE("a") {\n}\nTEST_CASE("b", "[threads]") {\n    std::jthread b;\n}',
        })
        self.assertEqual((result.returncode, result.stderr), (0, ""))

    def test_each_breach_fails(self):
        for files, complaint in [
            ({"core/otp/a.hpp": '#include "core/station/job.hpp"'}, "a.hpp:1: core/station/job.hpp"),
            ({"core/records/a.cpp": '#include "core/records/ledger/a.hpp"'}, "higher layer"),
            ({"core/base/a.cpp": '#include "core/bus.hpp"'}, "higher layer"),
            ({"core/otp/a.cpp": '#include "../station/job.hpp"'}, "from the top"),
            ({"core/otp/a.cpp": "#include <core/station/job.hpp>"}, "in quotes"),
            ({"core/otp/a.cpp": '#include "transports/usb/pins.hpp"'}, "must not include transports"),
            ({"transports/usb/a.cpp": '#include "cli/reply.hpp"'}, "must not include cli"),
            ({"core/text/a.cpp": "#include <sys/stat.h>"}, "only core/system"),
            ({"core/loose.hpp": ""}, "no layer"),
            ({"tests/a.cpp": '\nTEST_CASE("a") {\n    std::jthread a;\n}'}, "a.cpp:2: tag this test"),
            ({"tests/a.cpp": 'TEST_CASE("a") {\n    Station a(Kind::usb, 2);\n}'}, "tag this test"),
        ]:
            with self.subTest(complaint):
                result = check(files)
                self.assertEqual(result.returncode, 1)
                self.assertIn(complaint, result.stderr)


if __name__ == "__main__":
    unittest.main()
