#include "core/base/passwords.hpp"

#include <algorithm>
#include <cctype>
#include <charconv>
#include <mutex>
#include <set>
#include <vector>

#include "core/base/ascii.hpp"
#include "core/base/bytes.hpp"

namespace epd {
namespace {

constexpr std::string_view password_ends = " \t\r\n";

struct PasswordPlace {
    std::size_t begin;
    std::size_t end;
};

using PasswordPlaces = std::vector<PasswordPlace>;

struct KnownPasswords {
    std::mutex mutex;
    std::set<std::string> spellings;
};

KnownPasswords& known_passwords() {
    // Never destroyed, since an Error may be made while the process ends.
    static auto* const known = new KnownPasswords;
    return *known;
}

bool is_alphanumeric(char letter) {
    return std::isalnum(static_cast<unsigned char>(letter)) != 0;
}

std::string percent_decoded(std::string_view text) {
    std::string plain;
    for (std::size_t at = 0; at < text.size(); ++at) {
        unsigned code = 0;
        const char* digits = text.data() + at + 1;
        const bool is_escape = text[at] == '%' && at + 2 < text.size() &&
                               std::from_chars(digits, digits + 2, code, 16).ptr == digits + 2;
        plain += is_escape ? static_cast<char>(code) : text[at];
        at += is_escape ? 2 : 0;
    }
    return plain;
}

std::string percent_encoded(std::string_view text) {
    std::string encoded;
    for (const char letter : text) {
        const bool is_plain =
            is_alphanumeric(letter) || std::string_view("-._~").find(letter) != std::string_view::npos;
        encoded += is_plain ? std::string(1, letter) : "%" + to_hex(Bytes{low_byte(letter)});
    }
    return encoded;
}

/// A URL ends at the first of `ends`. One that was taken for a path may have lost a slash.
void find_in_urls(std::string_view text, std::string_view ends, PasswordPlaces& places) {
    constexpr std::size_t longest_url = 1024;
    constexpr auto none = std::string_view::npos;
    for (std::size_t at = 0; (at = text.find(":/", at)) != none; at += 2) {
        const std::string scheme = to_lower(text.substr(0, at).substr(at - std::min<std::size_t>(at, 24)));
        const bool is_postgres = scheme.substr(scheme.find_last_of(" :/") + 1).find("postgres") != none;
        const bool has_both_slashes = text.substr(at).starts_with("://");
        const std::size_t start = at + (has_both_slashes ? 3 : 2);
        std::string_view url = text.substr(start, longest_url);
        url = url.substr(0, url.find_first_of(ends));
        // People write a bare / or @ in a database's password, though libpq would not take it.
        url = url.substr(0, is_postgres ? none : url.find('/'));
        const std::size_t colon = url.find(':');
        const std::size_t host = url.rfind('@');
        if (colon == none || !(is_postgres || has_both_slashes)) {
            continue;
        }
        if (host != none && colon < host) {
            places.push_back({start + colon + 1, start + host});
        } else if (host == none && is_postgres && !url.starts_with('[')) {
            // What is no port is the password of a URL that was cut short.
            const std::size_t other = url.find_first_not_of("0123456789", colon + 1);
            if (other != none && std::string_view("/?,'\"):;").find(url[other]) == none) {
                places.push_back({start + colon + 1, start + url.size() - (url.ends_with('\'') ? 1 : 0)});
            }
        }
    }
}

void find_in_keywords(std::string_view text, PasswordPlaces& places) {
    constexpr auto none = std::string_view::npos;
    // Room for "sslpassword" with every letter percent-encoded.
    constexpr std::size_t longest_keyword = 40;
    for (std::size_t equals = 1; (equals = text.find('=', equals)) != none; ++equals) {
        const std::size_t key_end = text.find_last_not_of(' ', equals - 1) + 1;
        const std::string_view key =
            text.substr(0, key_end).substr(key_end - std::min(key_end, longest_keyword));
        const std::size_t begin = text.find_first_not_of(' ', equals + 1);
        if (begin == none || !to_lower(percent_decoded(key)).ends_with("password")) {
            continue;
        }
        const std::size_t before = key.find_last_of("?& ");
        const bool is_quoted = text[begin] == '\'' || text[begin] == '"';
        const std::string ends =
            is_quoted ? std::string{text[begin], '\n'}
                      : std::string(password_ends) + (before != none && key[before] != ' ' ? "&" : "");
        const std::size_t first = begin + (is_quoted ? 1 : 0);
        std::size_t end = first;
        while (end < text.size() && ends.find(text[end]) == none) {
            end += text[end] == '\\' && end + 1 < text.size() ? 2U : 1U;
        }
        places.push_back({first, end});
        equals = end - 1;
    }
}

PasswordPlaces find_known(std::string_view text) {
    // Within a word, so short a match is chance, and masking it would only give the password away.
    constexpr std::size_t shortest_within_a_word = 4;
    PasswordPlaces places;
    const std::scoped_lock lock(known_passwords().mutex);
    for (const std::string& password : known_passwords().spellings) {
        for (std::size_t at = 0; (at = text.find(password, at)) != std::string_view::npos; ++at) {
            const std::size_t end = at + password.size();
            const bool stands_alone = (at == 0 || !is_alphanumeric(text[at - 1])) &&
                                      (end == text.size() || !is_alphanumeric(text[end]));
            if (stands_alone || password.size() >= shortest_within_a_word) {
                places.push_back({at, end});
            }
        }
    }
    return places;
}

std::string masked_at(std::string_view text, PasswordPlaces places) {
    find_in_urls(text, password_ends, places);
    find_in_keywords(text, places);
    std::erase_if(places, [](const PasswordPlace& place) { return place.begin == place.end; });
    std::ranges::sort(places, {}, &PasswordPlace::begin);
    std::string masked;
    std::size_t done = 0;
    for (const auto& [begin, end] : places) {
        if (begin > done || masked.empty()) {
            masked.append(text.substr(done, begin - done)).append("***");
        }
        done = std::max(done, end);
    }
    return masked.append(text.substr(done));
}

}  // namespace

std::string mask_passwords(std::string_view text) {
    return masked_at(text, find_known(text));
}

std::string mask_password_forms(std::string_view text) {
    return masked_at(text, {});
}

void remember_password(std::string_view password) {
    if (password.empty()) {
        return;
    }
    const std::string plain = percent_decoded(password);
    const std::scoped_lock lock(known_passwords().mutex);
    known_passwords().spellings.insert({std::string(password), plain, percent_encoded(plain)});
}

void remember_passwords_in(std::string_view argument) {
    PasswordPlaces places;
    find_in_urls(argument, "", places);
    find_in_keywords(argument, places);
    for (const auto& [begin, end] : places) {
        const std::string_view written = argument.substr(begin, end - begin);
        std::string unescaped;
        for (std::size_t at = 0; at < written.size(); ++at) {
            at += written[at] == '\\' && at + 1 < written.size() ? 1U : 0U;
            unescaped += written[at];
        }
        remember_password(written);
        remember_password(unescaped);
    }
}

}  // namespace epd
