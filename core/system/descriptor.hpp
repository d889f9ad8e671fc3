#pragma once

#include <chrono>
#include <filesystem>

namespace epd {

/// An open file descriptor. Child processes do not inherit it.
class Descriptor {
public:
    Descriptor() = default;
    /// Takes one over.
    explicit Descriptor(int number) : number_(number) {}
    /// `flags` are those of open(2). If that fails, `errno` says why.
    Descriptor(const std::filesystem::path& path, int flags);
    Descriptor(Descriptor&& other) noexcept;
    Descriptor& operator=(Descriptor&& other) noexcept;
    ~Descriptor();

    [[nodiscard]] bool is_open() const { return number_ >= 0; }
    [[nodiscard]] int get() const { return number_; }

private:
    int number_ = -1;
};

enum class Readiness { to_read, to_read_or_write };

/// False only if the whole of `timeout` passed; a signal also ends the wait.
bool await_descriptor(int number, Readiness wanted, std::chrono::milliseconds timeout);

}  // namespace epd
