#include "core/station/gang.hpp"

#include <thread>

#include <fmt/core.h>

#include "core/station/socket_worker.hpp"

namespace epd {

std::optional<Error> run_job(const Gang& gang, const Job& job, const RunOrder& order) {
    Dispatcher dispatcher(gang.sockets.size(), order.units);
    {
        // Made before the threads start, since std::regex fills a cache of the locale without a lock.
        std::vector<std::unique_ptr<SocketWorker>> workers;
        for (std::size_t i = 0; i < gang.sockets.size(); ++i) {
            workers.push_back(std::make_unique<SocketWorker>(gang, job, order, dispatcher, i));
        }
        std::vector<std::jthread> threads;
        threads.reserve(workers.size());
        for (const auto& worker : workers) {
            threads.emplace_back([&worker] { worker->work(); });
        }
    }
    if (auto reason = dispatcher.stop_reason()) {
        return reason;
    }
    const std::size_t wanted = order.units.value_or(order.scan ? 1 : gang.sockets.size());
    if (dispatcher.started() < wanted || (order.scan && !order.units && gang.interruption.requested())) {
        return Error(Outcome::aborted, "interrupted",
                     fmt::format("the run ended after {} unit{}", dispatcher.started(),
                                 dispatcher.started() == 1 ? "" : "s"),
                     "run it again for the rest");
    }
    return std::nullopt;
}

}  // namespace epd
