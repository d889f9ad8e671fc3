#pragma once

namespace epd {

/// A shared library, loaded while the program runs and never unloaded. A failure is a std::runtime_error with
/// the loader's message.
class Library {
public:
    explicit Library(const char* file_name);

    [[nodiscard]] void* symbol(const char* name) const;

private:
    void* handle_;
};

}  // namespace epd
