"""Sends a file of frames with pyftdi as a usual script would, a call for each: replay.py FILE.

A line is a command and its data, in hex. The wiring is the shipped ft232h one, with VCI always on.
"""

import sys
import time

from pyftdi.spi import SpiController

DC, BUSY, RESET = 0x10, 0x20, 0x40
RAISES_BUSY = 0x12, 0x20


def main():
    spi = SpiController()
    spi.configure("ftdi://ftdi:232h/1")
    port = spi.get_port(cs=0, freq=10e6, mode=0)
    gpio = spi.get_gpio()
    gpio.set_direction(DC | BUSY | RESET, DC | RESET)
    for levels in 0, RESET:
        gpio.write(levels)
        time.sleep(0.02)
    with open(sys.argv[1]) as lines:
        for command, *data in filter(None, map(bytes.fromhex, lines)):
            gpio.write(RESET)
            port.write([command])
            if data:
                gpio.write(RESET | DC)
                port.write(data)
            while command in RAISES_BUSY:
                time.sleep(0.01)
                if not gpio.read() & BUSY:
                    break
    spi.close()


if __name__ == "__main__":
    main()
