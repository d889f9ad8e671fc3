target_sources(epdflash_core PRIVATE
    attempt_rows.cpp burns.cpp csv.cpp database.cpp describe.cpp distribution.cpp entries.cpp histogram.cpp
    html.cpp junit.cpp ledger.cpp ledger_file.cpp libpq.cpp line_address.cpp line_database.cpp
    line_exchanges.cpp line_link.cpp line_session.cpp postgres.cpp record_json.cpp report.cpp
    selection.cpp serials.cpp sidecar.cpp spelling.cpp sqlite.cpp summary.cpp)

pkg_check_modules(records_libraries REQUIRED IMPORTED_TARGET GLOBAL sqlite3>=3.35 pugixml)
pkg_check_modules(libpq REQUIRED libpq) # only its header: libpq.cpp loads it
target_include_directories(epdflash_core SYSTEM PRIVATE ${libpq_INCLUDE_DIRS})
target_link_libraries(epdflash_core PRIVATE PkgConfig::records_libraries nlohmann_json::nlohmann_json ${CMAKE_DL_LIBS})
