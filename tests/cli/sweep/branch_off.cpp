// A forked child spends most of a trial in page faults. This one runs in the parent's own memory, with its
// own descriptors, signals and locks, and the parent then puts the memory back from a copy.

#include "tests/cli/sweep/branch_off.hpp"

#include <array>
#include <bit>
#include <charconv>
#include <csignal>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <memory>
#include <span>
#include <string_view>

#include <dlfcn.h>
#include <fcntl.h>
#include <malloc.h>
#include <sched.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <ucontext.h>
#include <unistd.h>

namespace epd::sweep {
namespace {

constexpr std::size_t kib = 1024;

using Memory = std::span<char>;

/// All that must outlast the putting back. It is mapped as shared, which keeps it out of the copy.
struct Vault {
    ucontext_t program;
    ucontext_t parent;
    std::optional<int> exit_code;
    std::array<Memory, 256> regions;
    std::array<char, 64 * kib> maps;
    alignas(16) std::array<char, 64 * kib> parent_stack;
    alignas(16) std::array<char, 64 * kib> child_stack;
    std::array<char, 64 * kib * kib> copy;
};

void insist(bool holds, const char* what) {
    if (!holds) {
        std::fprintf(stderr, "cannot branch off: %s\n", what);
        std::abort();
    }
}

Vault& vault() {
    static void* const memory =
        ::mmap(nullptr, sizeof(Vault), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    insist(memory != MAP_FAILED, "no memory for the copy");
    return *static_cast<Vault*>(memory);
}

int exit_code_of(pid_t child) {
    int status = 0;
    insist(child > 0 && ::waitpid(child, &status, 0) == child, "no child");
    return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

std::string_view read_maps() {
    const Memory buffer = vault().maps;
    const int file = ::open("/proc/self/maps", O_RDONLY);
    std::size_t size = 0;
    for (ssize_t count = 0; (count = ::read(file, &buffer[size], buffer.size() - size)) > 0;) {
        size += static_cast<std::size_t>(count);
    }
    ::close(file);
    insist(size > 0 && size < buffer.size(), "/proc/self/maps cannot be read");
    return {buffer.data(), size};
}

char* address_at(std::string_view text) {
    std::uintptr_t address = 0;
    std::from_chars(text.begin(), text.end(), address, 16);
    return std::bit_cast<char*>(address);
}

/// The private memory that can be written, less the heap's unused end.
std::span<const Memory> find_regions() {
    // The free block at the end keeps its size in its first bytes.
    constexpr std::size_t block_header = 4 * sizeof(std::size_t);
    char* const heap_used = static_cast<char*>(::sbrk(0)) - ::mallinfo2().keepcost + block_header;
    std::size_t count = 0;
    for (std::string_view rest = read_maps(); !rest.empty();) {
        const std::string_view line = rest.substr(0, rest.find('\n'));
        rest.remove_prefix(line.size() + 1);
        if (line.substr(line.find(' ')).starts_with(" rw-p")) {
            char* const start = address_at(line);
            char* const end = address_at(line.substr(line.find('-') + 1));
            vault().regions.at(count++) = {start, start < heap_used && heap_used < end ? heap_used : end};
        }
    }
    return std::span(vault().regions).first(count);
}

int be_child(void* /*argument*/) {
    return ::setcontext(&vault().program);
}

/// Runs on a stack of its own, since the child carries on with the program's.
void be_parent() {
    Vault& kept = vault();
    const std::span<const Memory> regions = find_regions();
    const void* const heap_end = ::sbrk(0);
    Memory copy = kept.copy;
    for (const Memory region : regions) {
        insist(region.size() <= copy.size(), "the program has too much memory");
        std::memcpy(copy.data(), region.data(), region.size());
        copy = copy.subspan(region.size());
    }
    kept.exit_code.reset();
    kept.exit_code = exit_code_of(::clone(be_child, std::to_address(kept.child_stack.end()),
                                          CLONE_VM | CLONE_VFORK | SIGCHLD, nullptr));
    insist(::sbrk(0) == heap_end, "the heap has moved");
    copy = kept.copy;
    for (const Memory region : regions) {
        std::memcpy(region.data(), copy.data(), region.size());
        copy = copy.subspan(region.size());
    }
}

}  // namespace

std::optional<int> branch_off() {
    // AddressSanitizer has terabytes of memory.
    static const bool sanitized = ::dlsym(RTLD_DEFAULT, "__asan_init") != nullptr;
    if (sanitized) {
        const pid_t child = ::fork();
        return child == 0 ? std::nullopt : std::optional{exit_code_of(child)};
    }
    Vault& kept = vault();
    ::getcontext(&kept.parent);
    kept.parent.uc_stack = {.ss_sp = kept.parent_stack.data(), .ss_size = kept.parent_stack.size()};
    kept.parent.uc_link = &kept.program;
    ::makecontext(&kept.parent, be_parent, 0);
    ::swapcontext(&kept.program, &kept.parent);
    return kept.exit_code;
}

}  // namespace epd::sweep
