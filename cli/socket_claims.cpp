#include "cli/socket_claims.hpp"

#include <span>
#include <system_error>

#include <fmt/core.h>

#include "cli/open_bus.hpp"
#include "cli/terminal/terminal.hpp"
#include "core/otp/vpp.hpp"
#include "core/otp/vpp_command.hpp"

namespace epd::cli {
namespace {

/// Sockets whose supplies go off by the same arguments have one supply. The program's own name is left out,
/// since it depends on the path by which the fixture was found.
std::int64_t supply_lock_byte(const Fixture& fixture, const Socket& socket) {
    const std::vector<std::string> words = vpp_command_for(fixture.vpp_commands, false, socket.name);
    std::uint32_t hash = 0;
    for (const std::string& word : std::span(words).subspan(1)) {
        for (const char letter : word + '\n') {
            hash = hash * 31 + static_cast<unsigned char>(letter);
        }
    }
    return hash >> 1U;
}

}  // namespace

SocketClaims::SocketClaims(const Fixture& fixture, const Path& file, const std::vector<Socket>& sockets)
    : fixture_(fixture), sockets_(sockets) {
    if (std::error_code unreadable; fixture.vpp == VppMode::command && is_regular_file(file, unreadable)) {
        supplies_.emplace(file, false);
    }
    for (const Socket& socket : sockets) {
        claim(socket);
    }
}

void SocketClaims::claim(const Socket& socket) {
    std::shared_ptr<const void> adapter;
    std::optional<Error> trouble;
    try {
        adapter = adapters_.emplace_back(claim_adapter(fixture_, socket));
    } catch (const Error& error) {
        trouble = error;
    }
    bool is_anothers = trouble && trouble->cause() == Cause::adapter_busy;
    try {
        // An adapter that is not found may only have been misnamed, or be closed to this user.
        if (supplies_ && !adapter && supplies_->is_held(supply_lock_byte(fixture_, socket))) {
            is_anothers = true;
        } else if (supplies_ && !trouble) {
            static_cast<void>(
                supplies_->try_hold(supply_lock_byte(fixture_, socket), LockFile::Sharing::shared));
        }
    } catch (const std::system_error&) {
        // On a file system with no locks, the adapter alone decides.
        supplies_.reset();
    }
    if (is_anothers) {
        const Error supply_in_use(
            Outcome::station_error, Cause::adapter_busy,
            fmt::format("the VPP supply of socket {} is in use by another epdflash", socket.name),
            "wait for the other epdflash to end");
        refusals_.emplace(socket.name, std::make_exception_ptr(trouble.value_or(supply_in_use)));
    }
}

void SocketClaims::make_safe(Reply& reply) {
    std::string printed;
    if (fixture_.vpp == VppMode::command) {
        for (const Socket& socket : sockets_) {
            try {
                if (is_ours(socket)) {
                    run_vpp_command(fixture_.vpp_commands, false, socket.name,
                                    [&](const std::string& output) { printed += output; });
                }
            } catch (const Error& error) {
                const VppLeftOn left_on(error, error.cause());
                refusals_.emplace(socket.name, std::make_exception_ptr(left_on));
                // The command may wait for a person, or fail in another way, before it opens the socket.
                reply.warn(fmt::format("socket {}: {}; {}", socket.name, left_on.what(), left_on.hint()));
            }
        }
        SteadyClock().sleep(fixture_.vpp_settle);
    }
    adapters_.clear();
    print(Stream::err, printed);
}

void SocketClaims::require_usable(const Socket& socket) const {
    if (const auto refusal = refusals_.find(socket.name); refusal != refusals_.end()) {
        std::rethrow_exception(refusal->second);
    }
}

}  // namespace epd::cli
