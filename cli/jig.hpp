#pragma once

#include <map>
#include <memory>
#include <optional>

#include "cli/global_options.hpp"
#include "cli/reply.hpp"
#include "cli/socket_claims.hpp"
#include "core/attempt/attempt.hpp"
#include "core/profile/setup.hpp"
#include "core/records/ledger/ledger.hpp"
#include "transports/trace/trace.hpp"

// Where the engine and the transports meet.

namespace epd::cli {

/// From the global options. A missing panel or fixture is an invalid-input Error.
[[nodiscard]] Panel panel_from(const GlobalOptions& globals, InputFiles& files, Reply& reply);
[[nodiscard]] Fixture fixture_from(const GlobalOptions& globals, Reply& reply);
/// `fixture_from` does this too.
void warn_of_supply_pins(const Fixture& fixture, Reply& reply);

/// The one that `--socket` names, or all of them.
[[nodiscard]] std::vector<Socket> sockets_from(const GlobalOptions& globals, const Fixture& fixture);
/// The same, where a command works on one module.
[[nodiscard]] Socket one_socket_from(const GlobalOptions& globals, const Fixture& fixture);

/// --operator, or else the login name.
[[nodiscard]] std::string operator_from(const GlobalOptions& globals);

[[nodiscard]] RunContext context_from(const GlobalOptions& globals, const Setup& setup, std::string job_name);
[[nodiscard]] Path ledger_from(const GlobalOptions& globals);
/// Opens that ledger, and warns if it lies where it is not safe.
[[nodiscard]] Ledger ledger_to_write(const GlobalOptions& globals, Reply& reply);

/// Opens the sockets' buses, traced if `--trace` asks for it. It must outlive them.
class Jig {
public:
    /// Checks all that can be checked without touching an adapter, and switches off a bench supply that a
    /// killed process may have left on. A socket that another program has is left alone. With several
    /// sockets, each has a trace file of its own, with its name before the extension.
    Jig(const GlobalOptions& globals, const Setup& setup, const std::vector<Socket>& sockets, Reply& reply);
    Jig(const Jig&) = delete;
    Jig& operator=(const Jig&) = delete;

    /// Different sockets may be opened from different threads.
    [[nodiscard]] std::unique_ptr<Bus> open(const Socket& socket, const BusSettings& settings) const;
    [[nodiscard]] std::unique_ptr<Bus> open(const Socket& socket) const { return open(socket, setup_.bus()); }

private:
    const Setup& setup_;
    std::map<std::string, trace::Trace*> traces_;
    std::optional<SocketClaims> claims_;
};

}  // namespace epd::cli
