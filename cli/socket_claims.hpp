#pragma once

#include <exception>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "cli/reply.hpp"
#include "core/profile/fixture.hpp"
#include "core/system/lock_file.hpp"

namespace epd::cli {

/// Which of a command's sockets it may touch, found out before it touches any.
class SocketClaims {
public:
    /// `file` is the fixture's. A lock on it shows others which bench supplies this process uses.
    SocketClaims(const Fixture& fixture, const Path& file, const std::vector<Socket>& sockets);

    /// False if another program has its adapter, or another epdflash its supply.
    [[nodiscard]] bool is_ours(const Socket& socket) const { return !refusals_.contains(socket.name); }

    /// Switches off each of our bench supplies, which a killed process may have left on, and then lets the
    /// adapters go so that they can be opened. `reply` warns of those that did not go off.
    void make_safe(Reply& reply);

    /// Throws for a socket that is not ours, and a VppLeftOn for one whose supply did not go off.
    void require_usable(const Socket& socket) const;

private:
    void claim(const Socket& socket);

    const Fixture& fixture_;
    std::vector<Socket> sockets_;
    std::optional<LockFile> supplies_;
    std::vector<std::shared_ptr<const void>> adapters_;
    std::map<std::string, std::exception_ptr> refusals_;
};

}  // namespace epd::cli
