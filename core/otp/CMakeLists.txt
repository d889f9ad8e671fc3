target_sources(epdflash_engine PRIVATE
    burn.cpp compare.cpp history.cpp module.cpp plan.cpp read.cpp readings.cpp scribe.cpp stage.cpp
    user_id.cpp vpp.cpp vpp_command.cpp)
