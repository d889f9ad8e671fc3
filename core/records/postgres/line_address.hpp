#pragma once

#include <string>
#include <string_view>

namespace epd {

/// A libpq URL or list of keywords, which may hold a password.
class LineAddress {
public:
    /// Invalid input if it is malformed. The error never quotes it, as libpq's own would.
    explicit LineAddress(std::string url);

    [[nodiscard]] const std::string& secret_url() const { return url_; }
    /// A message from libpq as one printable line with no password in it.
    [[nodiscard]] static std::string censor(std::string_view message);

private:
    std::string url_;
};

}  // namespace epd
