"""Reads a module's status, user ID and RAM with pyftdi: pyftdi_peer.py URL spi4|spi3."""

import sys
import time

from pyftdi.spi import SpiController

DATA_OUT, DC, RESET = 0x02, 0x10, 0x40


class Module:
    """On the shipped ft232h wiring, with VCI always on."""

    def __init__(self, url, three_wire):
        self.three_wire = three_wire
        self.spi = SpiController()
        self.spi.configure(url)
        self.port = self.spi.get_port(cs=0, freq=1e6, mode=0)
        self.gpio = self.spi.get_gpio()
        self.gpio.set_direction(DC | RESET, DC | RESET)
        for levels in 0, RESET:
            self.gpio.write(levels)
            time.sleep(0.03)

    def send(self, is_data, byte):
        """A command also selects the chip."""
        if self.three_wire:
            word = (is_data << 8 | byte) << 7
            self.port.write(word.to_bytes(2, "big"), start=not is_data, stop=False, droptail=7)
        else:
            self.gpio.write(RESET | (DC if is_data else 0))
            self.port.write([byte], start=not is_data, stop=False)

    def command(self, code, data):
        self.send(False, code)
        for byte in data:
            self.send(True, byte)
        self.port.force_select(True)

    def drive_sda(self, driven):
        """pyftdi's SPI has no shared data line, so the turn-around is done on its MPSSE layer."""
        outputs = self.spi.direction & (0xFF if driven else 0xFF ^ DATA_OUT)
        self.spi.ftdi.write_data(bytes([self.spi.ftdi.SET_BITS_LOW, RESET | DC, outputs]))

    def read(self, code, count):
        self.send(False, code)
        reply = b""
        for _ in range(count):
            if self.three_wire:
                self.drive_sda(True)
                self.port.write([0x80], start=False, stop=False, droptail=7)
            self.drive_sda(False)
            reply += self.port.read(1, start=False, stop=False)
        self.port.force_select(True)
        return reply


def main():
    module = Module(sys.argv[1], sys.argv[2] == "spi3")
    print("status", module.read(0x2F, 1).hex())
    module.command(0x38, b"peer-check")
    print("user ID", module.read(0x2E, 10).decode())
    module.command(0x24, bytes.fromhex("c0ffee42"))
    module.command(0x4E, [0])
    print("RAM", module.read(0x27, 5)[1:].hex())
    module.spi.close()


if __name__ == "__main__":
    main()
