#include <array>

#include "cli/commands/all.hpp"
#include "cli/manual/manual.hpp"
#include "core/system/output_file.hpp"

namespace epd::cli {
namespace {

void run_generate(const Arguments& arguments, Reply& reply) {
    constexpr std::array<std::string_view, 3> kinds{"man", "bash", "zsh"};
    constexpr std::array writers{man_page, bash_completion, zsh_completion};
    const std::string text = writers.at(*arguments.choice<std::size_t>("kind", kinds))();
    if (const auto output = arguments.path("output")) {
        write_file(*output, text);
    } else {
        reply.add({"text", text});
        reply.say(std::string_view(text).substr(0, text.size() - 1));
    }
}

}  // namespace

Command generate_command() {
    return {.name = "generate",
            .summary = "Write the man page, or the completions for a shell",
            .examples = {"generate bash --output epdflash.bash"},
            .options = {{"kind", "man|bash|zsh", "what to write: man, bash or zsh", Option::Kind::argument},
                        {"output", "FILE", "write it there, in place of standard output"}},
            .run = run_generate};
}

}  // namespace epd::cli
