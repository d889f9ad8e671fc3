#include "core/records/postgres/line_reservations.hpp"

#include "core/records/postgres/line_database.hpp"

namespace epd {
namespace {

struct StandingReservation {
    LineReservation reservation;
    std::string station;
    /// Its attempt is in this ledger, which a copy with the same name may not have.
    bool is_ours = false;
    bool has_ended = false;
};

/// There are about as many as the line has sockets at work.
std::vector<StandingReservation> standing_reservations(Database& line, LedgerFile& file) {
    std::vector<StandingReservation> all;
    line.each(
        "SELECT simulated, user_id, label, attempt_row, attempt, station FROM reservations", {},
        [&](Row& row) {
            all.push_back({{row.flag(), row.text(), row.text(), row.integer(), row.text()}, row.text()});
        });
    file.read([&](Database& ledger) {
        const std::string abandoned = file.abandoned(ledger);
        for (StandingReservation& one : all) {
            const auto ended = ledger.integer(
                "SELECT finished IS NOT NULL OR id IN (SELECT value FROM json_each($3)) FROM attempts "
                "WHERE id = $1 AND uid = $2",
                {one.reservation.row, one.reservation.attempt, abandoned});
            one.is_ours = ended.has_value();
            one.has_ended = ended == 1;
        }
    });
    return all;
}

/// A ledger settles the conflicts between its own attempts.
LineAnswer answer_to(const LineReservation& asked, const std::vector<StandingReservation>& standing) {
    LineAnswer answer{LineAnswer::Kind::granted};
    for (const StandingReservation& other : standing) {
        if (other.is_ours || other.reservation.simulated != asked.simulated) {
            continue;
        }
        if (!asked.label.empty() && other.reservation.label == asked.label) {
            return {LineAnswer::Kind::label_taken, other.station};
        }
        if (other.reservation.user_id == asked.user_id) {
            answer = {LineAnswer::Kind::id_taken, other.station};
        }
    }
    return answer;
}

}  // namespace

ReservationRound take_reservations(LineSession& session, const std::vector<LineReservation>& asked) {
    ReservationRound round;
    session.transact([&](Database& line) {
        if (!asked.empty()) {
            lock_line(line);
        }
        const std::vector<StandingReservation> standing = standing_reservations(line, session.ledger());
        for (const StandingReservation& one : standing) {
            if (one.has_ended) {
                round.ended.push_back(one.reservation.attempt);
            }
        }
        for (const LineReservation& one : asked) {
            if (round.answers.emplace_back(answer_to(one, standing)).kind == LineAnswer::Kind::granted) {
                line.run("INSERT INTO reservations VALUES ($1, $2, $3, $4, $5, $6, $7)",
                         {one.simulated, one.user_id, one.label, one.row, one.attempt, session.ledger_uid(),
                          session.station()});
            }
        }
    });
    return round;
}

void give_up_reservations(LineSession& session, const std::vector<std::string>& attempts) {
    if (attempts.empty()) {
        return;
    }
    session.transact([&](Database& line) {
        for (const std::string& attempt : attempts) {
            line.run("DELETE FROM reservations WHERE attempt = $1", {attempt});
        }
    });
}

}  // namespace epd
