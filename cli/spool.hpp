#pragma once

#include <cstdio>
#include <functional>
#include <memory>
#include <string>
#include <string_view>

namespace epd::cli {

/// Text that piles up over a long run. It moves to a temporary file as it grows, where there is room for one.
class Spool {
public:
    void add(std::string_view text);
    [[nodiscard]] bool empty() const { return held_.empty() && spilled_ == 0; }
    /// Hands all of it to `take`, piece by piece.
    void replay(const std::function<void(std::string_view)>& take) const;

private:
    std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_{nullptr, std::fclose};
    std::size_t spilled_ = 0;
    std::string held_;
};

}  // namespace epd::cli
