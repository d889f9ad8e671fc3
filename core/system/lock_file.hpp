#pragma once

#include <cstdint>
#include <optional>

#include "core/system/descriptor.hpp"
#include "core/system/filesystem.hpp"

namespace epd {

/// A file whose bytes can be locked one by one, and which holds one number. The kernel drops a lock however
/// its process ends. Every failure is a std::system_error.
class LockFile {
public:
    /// With `create` false, a missing file is one with no locks and no number.
    LockFile(const Path& path, bool create);

    enum class Sharing { shared, alone };

    /// Until `release`, or until this object is destroyed. False if another's lock is in the way.
    [[nodiscard]] bool try_hold(std::int64_t byte, Sharing sharing) const;
    void release(std::int64_t byte) const noexcept;
    /// By any other LockFile, in this process or another.
    [[nodiscard]] bool is_held(std::int64_t byte) const;

    [[nodiscard]] std::optional<std::int64_t> number() const;
    void set_number(std::int64_t number) const;

private:
    Descriptor file_;
};

}  // namespace epd
