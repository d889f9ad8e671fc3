# What `cmake --install` and the Debian package hold.
include(GNUInstallDirs)

# The program writes its own man page and completions, from the same definitions that it parses with.
foreach(item "man;epdflash.1;${CMAKE_INSTALL_MANDIR}/man1"
             "bash;epdflash;${CMAKE_INSTALL_DATADIR}/bash-completion/completions"
             "zsh;_epdflash;${CMAKE_INSTALL_DATADIR}/zsh/vendor-completions")
    list(POP_FRONT item kind name destination)
    set(output ${CMAKE_CURRENT_BINARY_DIR}/${name})
    add_custom_command(OUTPUT ${output} COMMAND epdflash generate ${kind} --output ${output} DEPENDS epdflash)
    add_custom_target(epdflash_${kind} ALL DEPENDS ${output})
    install(FILES ${output} DESTINATION ${destination})
endforeach()

install(TARGETS epdflash)
install(FILES packaging/60-epdflash.rules DESTINATION lib/udev/rules.d)
install(DIRECTORY ../profiles ../fixtures DESTINATION ${CMAKE_INSTALL_DATADIR}/epdflash)
install(PROGRAMS ../fixtures/jobs/line/meter ../fixtures/jobs/line/print-label
        DESTINATION ${CMAKE_INSTALL_DATADIR}/epdflash/fixtures/jobs/line)
install(DIRECTORY ../docs DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(FILES ../README.md DESTINATION ${CMAKE_INSTALL_DOCDIR})

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The epdflash maintainers")
set(CPACK_PACKAGE_DESCRIPTION "Burns and verifies the OTP of SSD1680 and related e-paper controllers,
and drives them, over FTDI and CH341A USB adapters or the SPI of a Raspberry Pi.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION electronics)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS libpq5) # loaded at run time, so not found among the linked libraries
include(CPack)
