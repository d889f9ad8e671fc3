#pragma once

#include <cstddef>
#include <functional>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

#include "core/base/error.hpp"
#include "core/text/files.hpp"
#include "core/text/names.hpp"
#include "core/text/values.hpp"

// An option is a typed member of a struct, and that one declaration serves the command line, job steps, help,
// the man page and the completions. Its text is parsed when it is read, so that a command chooses which
// mistake to name first, and the reply by then knows the panel and the chip.

namespace epd::cli {

enum class OptionKind { named, repeated, argument, optional_argument, argument_list };

/// What happens to the file that an option names.
enum class FileUse {
    none,
    input,
    output,
    output_or_dash,  ///< "-" is standard output
    log_or_dash,     ///< the same, and appended to
    in_place,        ///< an output whose folder need not be writable
    state,           ///< kept between commands by its owner
};

/// What becomes of a value, which decides the slips that it is checked for.
enum class ValueUse { plain, burned, burned_as_text, recorded, database_address };

/// What a job step may give for an option.
enum class JobForm {
    scalar,
    string,  ///< since the number 0x1234 would arrive as 4660
    list,    ///< an array too, whose items are joined with commas
};

struct OptionSpec {
    /// The long option without its dashes, or the argument's key in a job step.
    std::string_view name;
    /// What help calls the value: "FILE", or the choices as "a|b". Empty for a flag.
    std::string_view value;
    std::string_view help;
    OptionKind kind = OptionKind::named;
    FileUse file = FileUse::none;
    ValueUse use = ValueUse::plain;
    /// The environment variable that stands in for it.
    const char* variable = nullptr;
    /// The names that a shell offers, in place of those in `value`.
    std::vector<std::string_view> (*completions)() = nullptr;
    bool is_job_key = true;

    [[nodiscard]] bool is_flag() const { return value.empty(); }
    [[nodiscard]] bool is_argument() const {
        return kind != OptionKind::named && kind != OptionKind::repeated;
    }
    [[nodiscard]] bool is_required() const {
        return kind == OptionKind::argument || kind == OptionKind::argument_list;
    }
    [[nodiscard]] bool takes_many() const {
        return kind == OptionKind::repeated || kind == OptionKind::argument_list;
    }
};

/// What was given for an option, and where.
struct GivenValue {
    std::vector<std::string> words;
    /// Names it in errors: "--min" or "job.toml:12".
    std::string place;
    /// Relative paths resolve against this.
    Path folder;
    bool is_from_environment = false;
};

class OptionSet;

/// What all types of option share. A value that was not given reads as nothing, and a bad one throws an
/// invalid-input Error that names its place.
class Option {
public:
    Option(OptionSet& set, const OptionSpec& spec, JobForm form = JobForm::scalar);
    Option(const Option&) = delete;
    Option& operator=(const Option&) = delete;

    [[nodiscard]] const OptionSpec& spec() const { return spec_; }
    [[nodiscard]] JobForm job_form() const { return form_; }

    void give(GivenValue value) { given_ = std::move(value); }

    [[nodiscard]] bool given() const { return given_.has_value(); }
    /// Given, and not merely by its environment variable.
    [[nodiscard]] bool given_explicitly() const { return given_ && !given_->is_from_environment; }
    /// Of an option that was given.
    [[nodiscard]] const std::string& place() const { return source().place; }
    /// The value as it was written.
    [[nodiscard]] std::optional<std::string> text() const;
    /// The same as a file's name.
    [[nodiscard]] std::optional<Path> path() const;

    /// What `parse` makes of the value. For one whose meaning depends on the chip or the fixture.
    template <typename Parse>
    [[nodiscard]] std::optional<std::invoke_result_t<Parse, const std::string&>> parsed(
        const Parse& parse) const {
        if (!given_) {
            return std::nullopt;
        }
        try {
            return parse(given_->words.back());
        } catch (const Error& error) {
            throw error.at(given_->place);
        }
    }

protected:
    [[nodiscard]] const GivenValue& source() const { return given_.value(); }

private:
    OptionSpec spec_;
    JobForm form_;
    std::optional<GivenValue> given_;
};

/// The base of a struct of options. It lists them in the order of their members.
class OptionSet {
public:
    OptionSet() = default;
    OptionSet(const OptionSet&) = delete;
    OptionSet& operator=(const OptionSet&) = delete;

    [[nodiscard]] const std::vector<Option*>& options() { return options_; }
    [[nodiscard]] std::vector<const Option*> options() const { return {options_.begin(), options_.end()}; }
    [[nodiscard]] std::vector<OptionSpec> specs() const;

    /// For a member of a shared group that does not apply here. It is not offered, and so never given.
    void withdraw(const Option& option);

protected:
    /// Lets a base class put its options after those of the struct that derives from it.
    void list_these_last() { next_ = 0; }

private:
    friend class Option;

    std::vector<Option*> options_;
    std::ptrdiff_t next_ = 0;
};

class FlagOption : public Option {
public:
    FlagOption(OptionSet& set, std::string_view name, std::string_view help)
        : Option(set, {name, "", help}) {}
};

class TextOption : public Option {
public:
    using Option::Option;
    [[nodiscard]] std::optional<std::string> get() const { return text(); }
};

class PathOption : public Option {
public:
    using Option::Option;
    [[nodiscard]] std::optional<Path> get() const { return path(); }
};

/// One that is repeated, or takes several arguments.
class WordsOption : public Option {
public:
    using Option::Option;
    [[nodiscard]] std::vector<std::string> get() const;
};

template <typename T>
class ValueOption : public Option {
public:
    using Parse = std::function<T(const std::string&)>;

    ValueOption(OptionSet& set, const OptionSpec& spec, Parse parse, JobForm form = JobForm::scalar)
        : Option(set, spec, form), parse_(std::move(parse)) {}

    [[nodiscard]] std::optional<T> get() const { return parsed(parse_); }

private:
    Parse parse_;
};

struct IntegerOption : ValueOption<int> {
    IntegerOption(OptionSet& set, const OptionSpec& spec, int min, int max);
};

struct VoltsOption : ValueOption<Millivolts> {
    VoltsOption(OptionSet& set, const OptionSpec& spec) : ValueOption(set, spec, parse_volts) {}
};

struct CelsiusOption : ValueOption<Temperature> {
    CelsiusOption(OptionSet& set, const OptionSpec& spec) : ValueOption(set, spec, parse_celsius) {}
};

struct HexOption : ValueOption<Bytes> {
    HexOption(OptionSet& set, const OptionSpec& spec, Parse parse = parse_hex)
        : ValueOption(set, spec, std::move(parse), JobForm::string) {}
};

/// `names` are in the enumeration's order, and must outlive the option.
template <typename Enum>
struct ChoiceOption : ValueOption<Enum> {
    ChoiceOption(OptionSet& set, const OptionSpec& spec, Names names)
        : ValueOption<Enum>(set, spec, [names](const std::string& typed) {
              return static_cast<Enum>(choose("value", typed, names));
          }) {}
};

using OptionList = std::initializer_list<const Option*>;

/// Refuses more than one of these options.
void allow_one_of(OptionList options);

}  // namespace epd::cli
