#include "core/text/values.hpp"

#include "tests/support/catch.hpp"

namespace epd::test {

TEST_CASE("volts as people type them") {
    CHECK(parse_volts(each_of({"-1.8", "-1.8V", " -1.800 v ", "-1,8", "\u22121.8", "\u20131,8\u00A0V",
                               "-01.80000000"}))
              .value == -1800);
}

TEST_CASE("volts are exact") {
    CHECK(parse_volts("-2.125").value == -2125);
    CHECK(parse_volts("+15").value == 15000);
    CHECK(parse_volts("-.5").value == -500);
}

TEST_CASE("what is not exactly a voltage is refused and quoted") {
    const std::string typed =
        each_of({"", "V", "-", "1.", "--1", "+-1", "1.8.1", "1,800.5", "1 8", "1e3", "nan", "inf", "0x10",
                 "-1800mV", "-1800", "-1.8001", "-1.80000001", "99999999999999999999999"});
    const Error error = error_of([&] { return parse_volts(typed); });
    CHECK(error.outcome() == Outcome::invalid);
    CHECK_THAT(error.what(), contains("'" + typed + "'"));
}

TEST_CASE("temperatures round to sixteenths") {
    for (const char* typed : {"23.5", "23,5C", "23.5 °C", "+23.5℃", "23.47", "23.53"}) {
        CHECK(parse_celsius(typed).sixteenths == 376);
    }
    CHECK(parse_celsius("\u221254.875").code() == 0xC92);
    CHECK(parse_celsius("-128") == Temperature::lowest());
    CHECK(parse_celsius("127.9") == Temperature::highest());
    CHECK(parse_celsius("128") == Temperature::highest());
    for (const char* typed : {"128.1", "-129", "70F", "300K", "warm", ""}) {
        CHECK(error_of([&] { return parse_celsius(typed); }).outcome() == Outcome::invalid);
    }
}

TEST_CASE("whole numbers are decimal unless they start with 0x") {
    CHECK(parse_integer("010", 0, 20) == 10);
    CHECK(parse_integer(" 0X1f ", 0, 31) == 31);
    CHECK(parse_integer("\u22125", -5, 5) == -5);
    CHECK(parse_integer("-9223372036854775808", INT64_MIN, 0) == INT64_MIN);
    for (const char* typed :
         {"", "0x", "1F", "1.5", "1,000", "21", "-1", "18446744073709551617", "-18446744073709551615"}) {
        CHECK_THAT(error_of([&] { return parse_integer(typed, 0, 20); }).hint(), contains("0 to 20"));
    }
}

TEST_CASE("hexadecimal bytes as people type them") {
    CHECK(parse_hex(each_of({"CAFE01", "0xCAFE01", " ca fe 01 ", "CA:FE:01", "0xCA, 0XFE, 0x1,",
                             "cafe\n01"})) == Bytes{0xCA, 0xFE, 0x01});
}

TEST_CASE("hexadecimal that could mean two things is refused") {
    const char* typed =
        each_of({"", "0x", "CAF", "0xCAF", "CA FE 1", "CA,,FE", ":CA", "CG", "-12", "CA0xFE", "CAh"});
    CHECK(error_of([&] { return parse_hex(typed); }).outcome() == Outcome::invalid);
}

TEST_CASE("a quoted value stays short and printable") {
    CHECK(quote("a\x1B\n") == "'a\\x1B\\x0A'");
    CHECK(quote(std::string(59, 'a') + "温度") == "'" + std::string(59, 'a') + "...'");
}

}  // namespace epd::test
