target_sources(epdflash_engine PRIVATE
    database.cpp ids.cpp record_json.cpp verdicts.cpp
    ledger/attempt_rows.cpp ledger/burns.cpp ledger/entries.cpp ledger/file.cpp ledger/known_ids.cpp
    ledger/ledger.cpp ledger/reservations.cpp ledger/serial_marks.cpp ledger/serials.cpp ledger/ledger_lock_file.cpp
    ledger/sqlite.cpp ledger/unit_history.cpp
    postgres/libpq.cpp postgres/line_address.cpp postgres/line_database.cpp postgres/line_exchanges.cpp
    postgres/line_reservations.cpp postgres/line_session.cpp postgres/line_sync.cpp postgres/line_timeout.cpp
    postgres/postgres.cpp)

pkg_check_modules(sqlite REQUIRED IMPORTED_TARGET GLOBAL sqlite3>=3.35)
pkg_check_modules(libpq REQUIRED libpq) # only its header: libpq.cpp loads it
target_include_directories(epdflash_engine SYSTEM PRIVATE ${libpq_INCLUDE_DIRS})
target_link_libraries(epdflash_engine PUBLIC nlohmann_json::nlohmann_json PRIVATE PkgConfig::sqlite)
