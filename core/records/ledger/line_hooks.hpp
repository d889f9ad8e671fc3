#pragma once

#include <memory>
#include <mutex>
#include <string>

#include "core/base/interface.hpp"
#include "core/records/ledger/serials.hpp"

namespace epd {

/// An attempt's wish that no other station takes this ID, or this label, before it has ended.
struct LineReservation {
    bool simulated = false;
    std::string user_id;
    /// May be empty.
    std::string label;
    /// The attempt's row in its ledger, and its name on the line.
    std::int64_t row = 0;
    std::string attempt;
};

struct LineAnswer {
    enum class Kind { granted, id_taken, label_taken, unanswered };

    Kind kind = Kind::unanswered;
    /// The one that has taken it.
    std::string station;
};

/// What a ledger's entries ask of the line database. Any thread may call.
class LineService : public Interface {
public:
    /// There is something new to upload. Returns at once.
    virtual void nudge() = 0;
    /// Keep serials of this range in stock from now on. Returns at once.
    virtual void stock(const SerialRange& range) = 0;
    /// Waits for one try at a lease, and throws if that brought none.
    virtual void restock(const SerialRange& range) = 0;
    /// Waits for the database, unless that is silent. Once the reservation is granted, the ledger knows of
    /// every attempt that had the ID or the label before.
    [[nodiscard]] virtual LineAnswer reserve(const LineReservation& reservation) = 0;
};

/// Where a LineSync plugs into a ledger, for as long as it lives.
class LineHooks {
public:
    void attach(const std::shared_ptr<LineService>& service) {
        const std::scoped_lock lock(mutex_);
        service_ = service;
    }
    [[nodiscard]] std::shared_ptr<LineService> service() {
        const std::scoped_lock lock(mutex_);
        return service_.lock();
    }

private:
    std::mutex mutex_;
    std::weak_ptr<LineService> service_;
};

}  // namespace epd
