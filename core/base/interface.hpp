#pragma once

namespace epd {

/// Base of the abstract classes: destroyed through a pointer, never copied.
class Interface {
public:
    Interface() = default;
    Interface(const Interface&) = delete;
    Interface& operator=(const Interface&) = delete;
    virtual ~Interface() = default;
};

}  // namespace epd
