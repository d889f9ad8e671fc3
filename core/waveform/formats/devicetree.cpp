#include "core/waveform/formats/devicetree.hpp"

#include <algorithm>
#include <array>

#include <fmt/format.h>

#include "core/base/ascii.hpp"
#include "core/text/files.hpp"
#include "core/text/parsers/literals.hpp"
#include "core/text/values.hpp"

namespace epd::formats {
namespace {

constexpr std::array<std::pair<std::string_view, Op>, 5> register_properties{{
    {"gdv", Op::gate_voltage},
    {"sdv", Op::source_voltage},
    {"vcom", Op::write_vcom},
    {"dummy-line", Op::dummy_lines},
    {"gate-line-width", Op::line_width},
}};

bool is_lut_property(std::string_view name) {
    return name == "lut" || name.starts_with("lut-");
}

struct Property {
    int line = 0;
    Tokens value;
};

struct TreeNode {
    std::string name;
    std::optional<std::size_t> parent;
    std::map<std::string, Property, std::less<>> properties;
    bool has_lut = false;
};

class Devicetree {
public:
    explicit Devicetree(const TextFile& file)
        : file_(file), tokens_(preprocess(file, tokenize(file, Language::c))) {
        std::vector<std::size_t> open{0};
        std::size_t start = 0;
        for (std::size_t at = 0; at + 1 < tokens_.size(); ++at) {
            const Tokens statement = Tokens(tokens_).subspan(start, at - start);
            if (tokens_[at].is("{")) {
                open.push_back(add_node(statement, open, tokens_[at].line));
            } else if (tokens_[at].is("}") && open.size() > 1) {
                open.pop_back();
            } else if (tokens_[at].is(";")) {
                add_property(statement, nodes_[open.back()]);
            } else {
                continue;
            }
            start = at + 1;
        }
        if (open.size() > 1 || std::ranges::any_of(Tokens(tokens_).subspan(start),
                                                   [](const Token& token) { return token.is("="); })) {
            throw file.error(tokens_.back().line, "the file ends inside a node or a property",
                             "it is cut short; copy all of it");
        }
    }

    [[nodiscard]] std::vector<NamedReading> luts() const {
        constexpr std::size_t most = 100;
        std::vector<NamedReading> found;
        for (const TreeNode& node : nodes_) {
            for (const auto& [name, property] : node.properties) {
                if (!is_lut_property(name)) {
                    continue;
                }
                if (found.size() == most) {
                    throw file_.error(property.line, fmt::format("the file has more than {} LUTs", most),
                                      "copy the node into a file of its own");
                }
                found.push_back({name == "lut" && !node.name.empty() ? node.name : name, property.line,
                                 reading_of(node, property)});
            }
        }
        return found;
    }

private:
    /// A name may have dashes and an address, and a label may stand before it.
    static std::string name_in(Tokens tokens) {
        std::string name;
        for (const Token& token : tokens) {
            const bool starts_afresh = token.is(":") || token.is("&") || token.kind == Token::Kind::directive;
            starts_afresh ? name.clear() : static_cast<void>(name.append(token.text));
        }
        return name;
    }

    std::size_t add_node(Tokens statement, const std::vector<std::size_t>& open, int line) {
        if (open.size() > max_nesting) {
            throw file_.error(line, fmt::format("nodes are nested more than {} deep", max_nesting),
                              "copy the node into a file of its own");
        }
        nodes_.push_back({.name = name_in(statement), .parent = open.back()});
        return nodes_.size() - 1;
    }

    void add_property(Tokens statement, TreeNode& node) const {
        const auto equals = std::ranges::find(statement, "=", &Token::text);
        if (equals == statement.end()) {
            return;
        }
        const std::string name = name_in({statement.begin(), equals});
        const bool is_register =
            std::ranges::count(register_properties, name, &std::pair<std::string_view, Op>::first) > 0;
        if (!is_register && !is_lut_property(name) && name != "compatible") {
            return;
        }
        if (!node.properties.try_emplace(name, Property{equals->line, {equals + 1, statement.end()}})
                 .second) {
            throw file_.error(equals->line, quote(name) + " is given twice in this node",
                              "keep the one that applies");
        }
        node.has_lut = node.has_lut || is_lut_property(name);
    }

    /// `[3c a3]` is hex, and `<0x44>` is a number as in C.
    [[nodiscard]] Bytes bytes_of(const Property& property) const {
        Bytes bytes;
        std::string_view closer;
        Tokens value = property.value;
        if (value.size() > 4 && value[1].is("bits") && value[3].is("8")) {
            value = value.subspan(4);
        }
        for (const Token& token : value) {
            const auto pairs = closer == "]" ? hex_pairs(token.text) : std::nullopt;
            constexpr std::uint32_t no_byte = 0x100;
            const std::uint32_t number =
                closer == ">" ? integer_of(token, Language::c).value_or(no_byte) : no_byte;
            if (closer.empty() && (token.is("[") || token.is("<") || token.is(","))) {
                closer = token.is(",") ? "" : token.is("[") ? "]" : ">";
            } else if (token.is(closer)) {
                closer = "";
            } else if (pairs && token.kind != Token::Kind::directive) {
                append(bytes, *pairs);
            } else if (number < no_byte) {
                bytes.push_back(low_byte(number));
            } else {
                throw file_.error(
                    token.line, quote(token.text) + " is not a byte",
                    "write pairs of hex digits in [ ], or numbers up to 255 in < >, and end with ;");
            }
            if (bytes.size() > max_values) {
                throw file_.too_long(token.line);
            }
        }
        if (!closer.empty()) {
            throw file_.error(property.line, fmt::format("the value has no closing {}", closer), "add it");
        }
        return bytes;
    }

    [[nodiscard]] const Property* inherited(const TreeNode& from, std::string_view name) const {
        for (const TreeNode* node = &from; node != nullptr;
             node = node->parent ? &nodes_[*node->parent] : nullptr) {
            if (const auto found = node->properties.find(name); found != node->properties.end()) {
                return &found->second;
            }
        }
        return nullptr;
    }

    [[nodiscard]] Reading reading_of(const TreeNode& node, const Property& lut) const {
        Reading reading{.bytes = bytes_of(lut)};
        for (const auto& entry : register_properties) {
            const std::string_view name = entry.first;
            if (const Property* given = inherited(node, name)) {
                reading.registers[entry.second] = bytes_of(*given);
                continue;
            }
            // Another LUT's registers are its own.
            const auto stray = std::ranges::find_if(nodes_, [&](const TreeNode& other) {
                return !other.has_lut && other.properties.contains(name);
            });
            if (stray != nodes_.end()) {
                reading.beside.push_back({fmt::format("{} of node {}", name, stray->name), {}});
            }
        }
        const Property* compatible = inherited(node, "compatible");
        for (const Token& token : compatible != nullptr ? compatible->value : Tokens{}) {
            constexpr std::string_view maker = "\"solomon,";
            if (token.text.starts_with(maker) && token.text.find("xx") == std::string_view::npos) {
                reading.chip =
                    to_lower(token.text.substr(maker.size(), token.text.size() - maker.size() - 1));
            }
        }
        return reading;
    }

    const TextFile& file_;
    std::vector<Token> tokens_;
    /// The first holds what stands outside any node.
    std::vector<TreeNode> nodes_{1};
};

}  // namespace

bool looks_like_devicetree(const TextFile& file) {
    const std::string ending = to_lower(Path(file.name).extension().string());
    if (ending == ".dts" || ending == ".dtsi" || ending == ".overlay") {
        return true;
    }
    // Otherwise by `lut = [90 66`, which in any other language would lack a comma.
    for (std::size_t at = 0; (at = file.text.find("lut", at)) != std::string::npos; ++at) {
        const auto words = words_of(std::string_view(file.text).substr(at, 120), " \t\n[");
        if (words.size() > 3 && is_lut_property(words[0]) && words[1] == "=" && hex_pairs(words[2]) &&
            hex_pairs(words[3])) {
            return true;
        }
    }
    return false;
}

std::vector<NamedReading> read_devicetree(const TextFile& file) {
    return Devicetree(file).luts();
}

Reading choose_node(const TextFile& file, const std::vector<NamedReading>& luts, std::string_view name) {
    if (luts.empty()) {
        throw file.error(0, "no node has a lut property",
                         "this panel takes its waveform from its own OTP; ask its maker for the file");
    }
    std::vector<std::string> labels;
    std::vector<const NamedReading*> matches;
    for (const NamedReading& lut : luts) {
        const std::string with_line = fmt::format("{}:{}", lut.name, lut.line);
        labels.push_back(std::ranges::count(luts, lut.name, &NamedReading::name) == 1 ? lut.name : with_line);
        if (name.empty() || name == lut.name || name == with_line || (name == "lut" && luts.size() == 1)) {
            matches.push_back(&lut);
        }
    }
    if (matches.empty()) {
        throw file.error(0, "there is no array " + quote(name),
                         fmt::format("the file has {}", fmt::join(labels, ", ")));
    }
    if (matches.size() > 1) {
        throw file.error(0, fmt::format("there are several arrays: {}", fmt::join(labels, ", ")),
                         "choose one with --array NAME, or with array = \"NAME\" in a bank");
    }
    return matches.front()->reading;
}

}  // namespace epd::formats
