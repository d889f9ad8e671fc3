#pragma once

#include <map>
#include <string>
#include <vector>

#include "core/base/bytes.hpp"
#include "core/chips/opcodes.hpp"

namespace epd::formats {

struct ShortArray {
    std::string name;
    /// Empty if they are not plain numbers.
    Bytes bytes;
    /// One number, and no array.
    bool is_number = false;
};

/// The bytes that a file spells out, whatever they are for.
struct Reading {
    Bytes bytes;
    /// What was skipped, filled in or chosen on the way.
    std::vector<std::string> notes;
    std::vector<std::string> warnings;
    /// The registers that the file gives with these bytes.
    std::map<Op, Bytes> registers;
    /// What else the file has that may be registers, though nothing ties it to these bytes.
    std::vector<ShortArray> beside;
    /// The chip that the file names, in lower case; usually empty.
    std::string chip;
    /// The file is part of a driver, which may set the registers in ways that no reader follows.
    bool is_source_code = false;
};

}  // namespace epd::formats
