target_sources(epdflash_engine PRIVATE
    csv.cpp describe.cpp distribution.cpp histogram.cpp html.cpp html_parts.cpp junit.cpp report.cpp
    selection.cpp summary.cpp trend.cpp trend_chart.cpp)

pkg_check_modules(pugixml REQUIRED IMPORTED_TARGET GLOBAL pugixml)
target_link_libraries(epdflash_engine PRIVATE PkgConfig::pugixml)
