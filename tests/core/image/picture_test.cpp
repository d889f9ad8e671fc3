#include <algorithm>
#include <map>
#include <set>

#include "core/image/inks.hpp"
#include "core/image/patterns.hpp"
#include "core/image/turn.hpp"
#include "tests/core/image/pictures.hpp"
#include "tests/support/catch.hpp"

namespace epd::test {
namespace {

constexpr std::string_view corner = "P1 3 2 110 100";

Raster plain(Rgba colour, int side) {
    Raster raster(side, side);
    std::fill_n(raster.row(0), side * side, colour);
    return raster;
}

/// In percent.
int dithered_share(Rgba colour, Colours colours, char ink) {
    return static_cast<int>(
        (std::ranges::count(sketch(to_dithered_inks(plain(colour, 100), colours)), ink) + 50) / 100);
}

}  // namespace

TEST_CASE("pictures rotate clockwise and are then mirrored") {
    CHECK(drawn(corner, {3, 2}) == "##./#..");
    CHECK(drawn(corner, {2, 3}, {.rotate_degrees = 90}) == "##/.#/..");
    CHECK(drawn(corner, {3, 2}, {.rotate_degrees = 180}) == "..#/.##");
    CHECK(drawn(corner, {2, 3}, {.rotate_degrees = 270}) == "../#./##");
    CHECK(drawn(corner, {3, 2}, {.mirror = true}) == ".##/..#");
    CHECK(drawn(corner, {2, 3}, {.rotate_degrees = 90, .mirror = true}) == "##/#./..");
    CHECK_THAT(error_of([] {
                   return drawn(corner, {3, 2}, {.rotate_degrees = 45});
               }).hint(),
               contains("90, 180"));
}

TEST_CASE("two turns combine into one") {
    const Turn first{each_of({0, 1, 2, 3}), each_of({false, true})};
    const Turn second{each_of({0, 1, 2, 3}), each_of({false, true})};
    const Picture card = make_pattern(Pattern::card, {24, 30});
    CHECK(first.then(second).applied_to(card) == second.applied_to(first.applied_to(card)));
}

TEST_CASE("fitting keeps the proportions and centres on white") {
    CHECK(drawn("P1 2 1 10", {4, 4}, {.fit = true}) == "..../##../##../....");
    CHECK(drawn("P1 2 1 10", {4, 4}, {.rotate_degrees = 90, .fit = true}) == ".##./.##./..../....");
    CHECK(drawn("P1 4 4 1100 1000 0001 0111", {4, 2}, {.fit = true}) == ".#../..#.");
    CHECK(drawn("P1 9 1 111111111", {2, 3}, {.fit = true}) == "../##/..");
}

TEST_CASE("a picture of the wrong size says both sizes and the option that would fit it") {
    const auto refusal = [](Canvas canvas, int degrees) {
        return error_of([&] { return drawn(corner, canvas, {.rotate_degrees = degrees}); });
    };
    CHECK(refusal({2, 3}, 0).outcome() == Outcome::invalid);
    CHECK_THAT(refusal({2, 3}, 0).what(), contains("图 1.dat: the picture is 3x2, and the panel is 2x3"));
    CHECK_THAT(refusal({2, 3}, 0).hint(), contains("--rotate 90") && !contains("--fit"));
    CHECK_THAT(refusal({3, 2}, 90).what(), contains("2x3 after --rotate 90"));
    CHECK_THAT(refusal({3, 2}, 90).hint(), contains("leave out --rotate"));
    CHECK_THAT(refusal({6, 5}, 0).hint(), contains("--fit") && !contains("--rotate"));
    CHECK_THAT(refusal({5, 6}, 0).hint(), contains("--fit") && contains("--rotate 90"));
}

TEST_CASE("warm colours take the third ink and the rest go by brightness") {
    const auto [colour, two_inks, three_inks] = each_row<Rgba, std::string, std::string>({
        {{255, 0, 0}, "#", "r"},
        {{200, 30, 40}, "#", "r"},
        {{255, 128, 0}, ".", "r"},
        {{255, 255, 0}, ".", "r"},
        {{255, 192, 203}, ".", "."},
        {{224, 172, 105}, ".", "."},
        {{60, 0, 0}, "#", "#"},
        {{0, 255, 0}, ".", "."},
        {{0, 0, 255}, "#", "#"},
        {{127, 127, 127}, "#", "#"},
        {{128, 128, 128}, ".", "."},
    });
    CHECK(sketch(to_nearest_inks(plain(colour, 1), Colours::black_white)) == two_inks);
    CHECK(sketch(to_nearest_inks(plain(colour, 1), Colours::with_red)) == three_inks);
    CHECK(sketch(to_nearest_inks(plain(colour, 1), Colours::with_yellow)) == three_inks);
}

TEST_CASE("dithering keeps the share of each ink") {
    CHECK(dithered_share({64, 64, 64}, Colours::black_white, '.') == 25);
    CHECK(dithered_share({191, 191, 191}, Colours::with_red, '.') == 75);
    CHECK(dithered_share({128, 128, 128}, Colours::with_red, 'r') == 0);
    CHECK(dithered_share({255, 128, 128}, Colours::with_red, 'r') == 50);
    CHECK(dithered_share({255, 128, 128}, Colours::with_red, '#') == 0);
    CHECK(dithered_share({128, 128, 0}, Colours::with_yellow, '#') == 50);
    CHECK(dithered_share({255, 255, 0}, Colours::with_red, 'r') == 100);
    CHECK(dithered_share({255, 0, 0}, Colours::with_yellow, 'r') == 100);
    CHECK(drawn("P1 4 4 1010 0101 1010 0101", {2, 2}, {.fit = true, .dither = true}) == ".#/#.");
}

TEST_CASE("dithering leaves a picture of pure inks alone") {
    CHECK(drawn(sample("colour-rgb.png"), {11, 3, Colours::with_red}, {.dither = true}) ==
          "##........./#.......r../..........#");
}

TEST_CASE("the plain patterns") {
    CHECK(sketch(make_pattern(Pattern::white, {2, 2})) == "../..");
    CHECK(sketch(make_pattern(Pattern::black, {2, 2})) == "##/##");
    CHECK(sketch(make_pattern(Pattern::red, {2, 2, Colours::with_yellow})) == "rr/rr");
    CHECK(error_of([] { return make_pattern(Pattern::red, {2, 2}); }).outcome() == Outcome::unsupported);
    CHECK(sketch(make_pattern(Pattern::bars, {12, 1})) == "##..##..##..");
    CHECK(sketch(make_pattern(Pattern::bars, {6, 1, Colours::with_red})) == "#.r#.r");
    CHECK(sketch(make_pattern(Pattern::bars, {1, 6}, {.rotate_degrees = 90})) == "#/./#/./#/.");
    CHECK(sketch(make_pattern(Pattern::checker, {18, 1})) == "########........##");
    CHECK(make_pattern(Pattern::checker, {16, 16}).at(7, 8) == Ink::white);
    CHECK(make_pattern(Pattern::checker, {16, 16}).at(8, 8) == Ink::black);
}

TEST_CASE("the card marks all four edges and shows every turn") {
    const Canvas canvas = each_of({Canvas{122, 250}, Canvas{200, 200}, Canvas{400, 300, Colours::with_red}});
    const Picture card = make_pattern(Pattern::card, canvas);
    const std::string rows = sketch(card);
    const std::string columns = sketch(Turn{1}.applied_to(card));
    const std::string full_row(static_cast<unsigned>(canvas.width), '#');
    const std::string full_column(static_cast<unsigned>(canvas.height), '#');
    CHECK((rows.starts_with(full_row) && rows.ends_with(full_row)));
    CHECK((columns.starts_with(full_column) && columns.ends_with(full_column)));
    CHECK((rows.find('r') != std::string::npos) == (canvas.colours == Colours::with_red));

    std::set<std::string> looks;
    for (int turn = 0; turn < 8; ++turn) {
        looks.insert(sketch(make_pattern(Pattern::card, canvas, {turn % 4 * 90, turn >= 4})));
    }
    CHECK(looks.size() == 8);
    CHECK(sketch(make_pattern(Pattern::card, {1, 1})) == "#");
}

TEST_CASE("dithering in four greys mixes the two nearest and keeps the brightness") {
    const Raster raster = plain({106, 106, 106, 255}, 32);
    CHECK(to_nearest_inks(raster, Colours::with_greys) == Picture(32, 32, Ink::dark));
    const Picture dithered = to_dithered_inks(raster, Colours::with_greys);
    std::map<Ink, int> counts;
    for (int i = 0; i < 32 * 32; ++i) {
        ++counts[dithered.at(i % 32, i / 32)];
    }
    CHECK(counts.size() == 2);
    // 106 is a quarter of the way from 85 to 170.
    CHECK(counts[Ink::light] == Approx(256).margin(20));
}

}  // namespace epd::test
