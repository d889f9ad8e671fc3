// The branch point ahead of each call to the stand-in for spidev and GPIO.

#include <sys/mman.h>

#include "tests/cli/sweep/branching.hpp"
#include "tests/spidev/board.hpp"

// A branch may share the trunk's address space, where it must leave the ledger's index mapped.
int munmap(void* /*address*/, std::size_t /*size*/) noexcept {
    return 0;
}

namespace epd::board {

void before_call(Board& board, const Call& call) {
    using sweep::Transfer;
    const Transfer::Kind kind = call.kind == Call::Kind::message     ? Transfer::Kind::out
                                : call.kind == Call::Kind::get_lines ? Transfer::Kind::poll
                                                                     : Transfer::Kind::control;
    sweep::branch_point({
        .describe =
            [&] {
                return Transfer{kind, call.digest, std::filesystem::file_size(board.log.files().events),
                                call.bits_out, call.bits_in};
            },
        .inject = [&](const bench::Injection& injection) { board.schedule = standin::Schedule({injection}); },
        .finish = [&board] { board.finish(); },
    });
}

}  // namespace epd::board
