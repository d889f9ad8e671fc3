#include <algorithm>
#include <cstdlib>
#include <exception>

#include <fcntl.h>
#include <unistd.h>

#include "cli/junit_file.hpp"
#include "cli/outputs.hpp"
#include "cli/parser.hpp"
#include "cli/terminal/terminal.hpp"
#include "core/base/passwords.hpp"

namespace {

/// Were a standard stream closed, the next file opened would take its place, and messages would land in it.
void occupy_standard_streams() {
    for (int descriptor = STDIN_FILENO; descriptor <= STDERR_FILENO; ++descriptor) {
        if (::fcntl(descriptor, F_GETFD) < 0) {
            ::open("/dev/null", O_RDWR);
        }
    }
}

/// Before the command line is parsed, since a slip can put the line database's address anywhere on it.
void remember_passwords(const std::vector<std::string>& words) {
    std::ranges::for_each(words, epd::remember_passwords_in);
    if (const char* address = std::getenv("EPDFLASH_LINE_DB")) {
        epd::remember_passwords_in(address);
    }
    if (const char* password = std::getenv("PGPASSWORD")) {
        epd::remember_password(password);
    }
}

int run(const std::vector<std::string>& words) {
    using namespace epd::cli;

    remember_passwords(words);
    // Looked for before parsing, because a bad command line gets its JSON object too.
    Reply reply(std::ranges::find(words, "--json") != words.end());
    try {
        GlobalOptions globals;
        const Invocation invocation = parse_command_line(words, globals, reply);
        if (invocation.command == nullptr) {
            print(Stream::out, invocation.text);
            return epd::exit_code(with_output_failure(epd::Outcome::pass));
        }
        check_outputs(*invocation.command, globals, reply);
        invocation.command->run(globals, reply);
    } catch (const std::exception& exception) {
        const epd::Error error = epd::to_error(exception);
        if (!reply.has_written_junit) {
            report_refusal_as_junit(words, error, reply.outputs);
        }
        return reply.finish(error);
    }
    return reply.finish(std::nullopt);
}

}  // namespace

int main(int argc, char** argv) {
    occupy_standard_streams();
    try {
        return run({argv + 1, argv + argc});
    } catch (...) {
        // Not even the error could be put into words, as when memory has run out.
        return epd::exit_code(epd::Outcome::station_error);
    }
}
