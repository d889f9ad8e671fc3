#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/profile/fixture.hpp"

namespace epd::usb {

/// An attached adapter, as `adapters` lists it.
struct AdapterInfo {
    Adapter kind = Adapter::ftdi;
    /// "FT232H".
    std::string model;
    UsbId id;
    /// "1-4.2".
    std::string port;
    /// "pci-0000:00:14.0-usb-0:4.2"; empty if the system does not show it.
    std::string id_path;
    /// Empty if it has none or could not be opened.
    std::string serial;
    /// How many channels can serve a socket; 0 for a part that cannot, such as an FT232R.
    int channels = 0;
    /// Why it cannot be used, with the remedy; empty if it can.
    std::string problem;
};

/// Every FTDI and CH341 device on USB, and any with `also` as its ID, by port. Claims none and moves no pin.
[[nodiscard]] std::vector<AdapterInfo> list_adapters(std::optional<UsbId> also = std::nullopt,
                                                     Adapter kind_of_also = Adapter::ftdi);

}  // namespace epd::usb
