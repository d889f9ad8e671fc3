// The calls of the C library through which a program reaches the board. Any other file goes to the real
// kernel.

#include <atomic>
#include <cerrno>
#include <cstdarg>
#include <cstdio>
#include <cstdlib>
#include <mutex>
#include <string_view>

#include <dlfcn.h>
#include <fcntl.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "tests/spidev/drivers.hpp"

namespace epd::board {
namespace {

constexpr std::string_view bufsiz_file = "/sys/module/spidev/parameters/bufsiz";
constexpr std::string_view chip_prefix = "/dev/gpiochip";

struct Kernel {
    Spec spec{std::getenv(spec_variable) != nullptr ? std::getenv(spec_variable) : ""};
    Board board{std::getenv(folder_variable), spec};
    SpiDriver spi{board};
    std::map<int, int> chips;
    std::map<int, LineRequest> requests;
};

enum class Node : std::uint8_t { none, spi, chip, lines };

/// By descriptor. Read with no lock, since a signal handler may write to a pipe.
std::array<std::atomic<Node>, 4096> nodes;
std::mutex kernel_mutex;
/// Never destroyed, since a program may close its files from its own exit handlers.
Kernel* the_kernel = nullptr;

Kernel& kernel() {
    if (the_kernel == nullptr) {
        the_kernel = new Kernel;
        // Registered after the simulator's tables were made, so that it runs before they are destroyed.
        std::atexit([] { the_kernel->board.finish(); });
    }
    return *the_kernel;
}

Node node_of(int file) {
    return file >= 0 && file < std::ssize(nodes) ? nodes.at(static_cast<std::size_t>(file)).load()
                                                 : Node::none;
}

int new_node(Node node) {
    const int file = ::memfd_create("board", MFD_CLOEXEC);
    nodes.at(static_cast<std::size_t>(file)) = node;
    return file;
}

int with_errno(int result) {
    if (result >= 0) {
        return result;
    }
    errno = -result;
    return -1;
}

bool is_ours(std::string_view path) {
    return (path.starts_with("/dev/spidev") || path.starts_with(chip_prefix) || path == bufsiz_file) &&
           std::getenv(folder_variable) != nullptr;
}

int open_ours(std::string_view path) {
    const std::lock_guard lock(kernel_mutex);
    const Spec& spec = kernel().spec;
    if (path == bufsiz_file) {
        if (!spec.shows_bufsiz || !spec.spi_enabled) {
            return -ENOENT;
        }
        const int file = new_node(Node::none);
        const std::string text = std::to_string(spec.bufsiz) + "\n";
        return ::pwrite(file, text.data(), text.size(), 0) < 0 ? -errno : file;
    }
    if (!path.starts_with(chip_prefix)) {
        const bool there = spec.spi_enabled && path == "/dev/spidev0.0";
        return !there ? -ENOENT : spec.spi_denied ? -EACCES : new_node(Node::spi);
    }
    const int chip = std::stoi(std::string(path.substr(chip_prefix.size())));
    // The numbers can have gaps.
    if (chip > spec.chip + 1 || chip == 2) {
        return -ENOENT;
    }
    if (spec.gpio_denied) {
        return -EACCES;
    }
    const int file = new_node(Node::chip);
    kernel().chips[file] = chip;
    return file;
}

int open_any(const char* path, int flags, std::va_list rest) {
    if (is_ours(path)) {
        return with_errno(open_ours(path));
    }
    const bool creates = (flags & O_CREAT) != 0 || (flags & O_TMPFILE) == O_TMPFILE;
    return static_cast<int>(
        ::syscall(SYS_openat, AT_FDCWD, path, flags | O_LARGEFILE, creates ? va_arg(rest, int) : 0));
}

std::FILE* open_stream(const char* name, const char* path, const char* mode) {
    if (!is_ours(path)) {
        return reinterpret_cast<std::FILE* (*)(const char*, const char*)>(::dlsym(RTLD_NEXT, name))(path,
                                                                                                    mode);
    }
    const int file = with_errno(open_ours(path));
    return file < 0 ? nullptr : ::fdopen(file, mode);
}

ssize_t plain_transfer(const void* out, void* in, std::size_t size) {
    const std::lock_guard lock(kernel_mutex);
    const spi_ioc_transfer transfer{.tx_buf = reinterpret_cast<std::uintptr_t>(out),
                                    .rx_buf = reinterpret_cast<std::uintptr_t>(in),
                                    .len = static_cast<std::uint32_t>(size)};
    return with_errno(kernel().spi.message({&transfer, 1}));
}

}  // namespace

// Each is exported under the C library's name, which that library's headers may define otherwise.
int hook_open(const char* path, int flags, ...) __asm__("open");
int hook_open64(const char* path, int flags, ...) __asm__("open64");
std::FILE* hook_fopen(const char* path, const char* mode) __asm__("fopen");
std::FILE* hook_fopen64(const char* path, const char* mode) __asm__("fopen64");
int hook_close(int file) __asm__("close");
int hook_ioctl(int file, unsigned long request, ...) __asm__("ioctl");
ssize_t hook_read(int file, void* buffer, std::size_t size) __asm__("read");
ssize_t hook_fortified_read(int file, void* buffer, std::size_t size, std::size_t room) __asm__("__read_chk");
ssize_t hook_write(int file, const void* buffer, std::size_t size) __asm__("write");

int hook_open(const char* path, int flags, ...) {
    std::va_list rest;
    va_start(rest, flags);
    const int file = open_any(path, flags, rest);
    va_end(rest);
    return file;
}

int hook_open64(const char* path, int flags, ...) {
    std::va_list rest;
    va_start(rest, flags);
    const int file = open_any(path, flags, rest);
    va_end(rest);
    return file;
}

std::FILE* hook_fopen(const char* path, const char* mode) {
    return open_stream("fopen", path, mode);
}

std::FILE* hook_fopen64(const char* path, const char* mode) {
    return open_stream("fopen64", path, mode);
}

int hook_close(int file) {
    if (const Node node = node_of(file); node != Node::none) {
        const std::lock_guard lock(kernel_mutex);
        nodes.at(static_cast<std::size_t>(file)) = Node::none;
        if (node == Node::lines) {
            kernel().board.release(kernel().requests.at(file).lines);
        }
    }
    return static_cast<int>(::syscall(SYS_close, file));
}

int hook_ioctl(int file, unsigned long request, ...) {
    std::va_list rest;
    va_start(rest, request);
    void* const argument = va_arg(rest, void*);
    va_end(rest);
    const Node node = node_of(file);
    if (node == Node::none) {
        return static_cast<int>(::syscall(SYS_ioctl, file, request, argument));
    }
    const std::lock_guard lock(kernel_mutex);
    // The kernel takes only the low 32 bits, and a caller may have widened a negative int.
    request = static_cast<std::uint32_t>(request);
    Kernel& state = kernel();
    if (node == Node::spi) {
        return with_errno(state.spi.ioctl(request, argument));
    }
    if (node == Node::lines) {
        return with_errno(lines_ioctl(state.board, state.requests.at(file), request, argument));
    }
    return with_errno(
        chip_ioctl(state.board, state.chips.at(file), request, argument, [&](LineRequest granted) {
            const int made = new_node(Node::lines);
            state.requests[made] = std::move(granted);
            return made;
        }));
}

ssize_t hook_read(int file, void* buffer, std::size_t size) {
    return node_of(file) == Node::spi ? plain_transfer(nullptr, buffer, size)
                                      : ::syscall(SYS_read, file, buffer, size);
}

ssize_t hook_fortified_read(int file, void* buffer, std::size_t size, std::size_t room) {
    if (size > room) {
        std::abort();
    }
    return hook_read(file, buffer, size);
}

ssize_t hook_write(int file, const void* buffer, std::size_t size) {
    return node_of(file) == Node::spi ? plain_transfer(buffer, nullptr, size)
                                      : ::syscall(SYS_write, file, buffer, size);
}

}  // namespace epd::board
