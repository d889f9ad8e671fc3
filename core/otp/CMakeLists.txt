target_sources(epdflash_core PRIVATE
    burn.cpp compare.cpp history.cpp plan.cpp read.cpp stage.cpp user_id.cpp vpp.cpp vpp_command.cpp)
