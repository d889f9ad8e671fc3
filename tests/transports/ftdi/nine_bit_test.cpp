#include <sstream>

#include <rapidcheck.h>
#include <rapidcheck/detail/TestListenerAdapter.h>

#include "tests/support/catch.hpp"
#include "transports/usb/bits.hpp"

namespace epd::usb {
namespace {

std::vector<unsigned> unpack(const Bits& bits) {
    std::vector<unsigned> words(bits.count / 9);
    for (std::size_t bit = 0; bit < bits.count; ++bit) {
        unsigned& word = words.at(bit / 9);
        word = word * 2 + ((unsigned{bits.bytes.at(bit / 8)} >> (7 - bit % 8)) & 1U);
    }
    return words;
}

TEST_CASE("any frame survives 9-bit packing with no padding counted") {
    const auto round_trip = [](std::uint8_t command, const Bytes& data) {
        std::vector<unsigned> words{command};
        for (const std::uint8_t byte : data) {
            words.push_back(0x100U + byte);
        }
        const Bits bits = pack_nine_bit(command, data);
        return bits.count == words.size() * 9 && bits.bytes.size() == (bits.count + 7) / 8 &&
               unpack(bits) == words;
    };
    rc::detail::TestParams parameters;
    parameters.seed = 1680;
    parameters.maxSuccess = 500;
    rc::detail::TestListenerAdapter silent;
    const std::unordered_map<std::string, rc::detail::Reproduce> no_replays;
    const auto result =
        rc::detail::checkTestable(round_trip, rc::detail::TestMetadata{}, parameters, silent, no_replays);

    std::ostringstream account;
    rc::detail::printResultMessage(result, account);
    INFO(account.str());
    CHECK(result.is<rc::detail::SuccessResult>());
}

}  // namespace
}  // namespace epd::usb
