"""Talks to a module with python3-spidev, and knows nothing of the stand-in.

usage: spidev_peer.py 3-wire|miso

That library ends every call by deselecting the chip, so CS# is on GPIO22.
"""

import fcntl
import os
import struct
import sys
import time

import spidev  # type: ignore

# linux/gpio.h
GET_LINE, SET_VALUES, OUTPUT, REQUEST_SIZE = 0xC250B407, 0xC010B40F, 8, 592
LINES = (18, 17, 22, 25)
POWER, RESET, CS, DC = (1 << index for index in range(len(LINES)))


class Module:
    def __init__(self, three_wire: bool) -> None:
        request = bytearray(REQUEST_SIZE)
        struct.pack_into("4I", request, 0, *LINES)
        struct.pack_into("Q", request, 288, OUTPUT)
        struct.pack_into("I", request, 560, len(LINES))
        fcntl.ioctl(os.open("/dev/gpiochip0", os.O_RDWR), GET_LINE, request)
        self.lines = struct.unpack_from("i", request, 588)[0]
        self.spi = spidev.SpiDev(0, 0)
        self.spi.max_speed_hz = 2_000_000
        self.spi.threewire = three_wire
        for levels in POWER, POWER | CS, POWER | CS | RESET:
            self.drive(levels)
            time.sleep(0.02)

    def drive(self, levels: int) -> None:
        fcntl.ioctl(self.lines, SET_VALUES, struct.pack("2Q", levels, POWER | RESET | CS | DC))

    def command(self, code: int, data: bytes = b"", count: int = 0) -> bytes:
        self.drive(POWER | RESET)
        self.spi.writebytes([code])
        self.drive(POWER | RESET | DC)
        if data:
            self.spi.writebytes2(data)
        reply = []
        if count:
            reply = self.spi.readbytes(count) if self.spi.threewire else self.spi.xfer2([0] * count)
        self.drive(POWER | RESET | CS)
        return bytes(reply)


def main() -> None:
    module = Module(sys.argv[1] == "3-wire")
    print("status", module.command(0x2F, count=1).hex())
    module.command(0x38, b"peer-check")
    print("user ID", module.command(0x2E, count=10).decode())


if __name__ == "__main__":
    main()
