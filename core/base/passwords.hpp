#pragma once

#include <string>
#include <string_view>

// Keeps passwords out of all that is shown or recorded. Every Error and warning passes through here, and so
// does whatever another program prints.

namespace epd {

/// With *** for the password of any URL or `password=` keyword, and for each one that has been remembered.
[[nodiscard]] std::string mask_passwords(std::string_view text);
/// Only those in a URL or a keyword. For a name, which must not change because it resembles a password.
[[nodiscard]] std::string mask_password_forms(std::string_view text);

/// From now on it is masked by itself too, whether percent-encoded or not. Thread-safe.
void remember_password(std::string_view password);
/// The same for those in one whole argument, which may be a URL or a list of keywords.
void remember_passwords_in(std::string_view argument);

}  // namespace epd
