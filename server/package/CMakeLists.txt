# What `cmake --install` adds to the libraries, and the Debian package of both.
install(TARGETS snakepit COMPONENT server)
install(FILES snakepit.service DESTINATION lib/systemd/system COMPONENT server)
install(FILES nats.conf DESTINATION ${CMAKE_INSTALL_DATADIR}/snakepit COMPONENT server)
install(FILES ${PROJECT_SOURCE_DIR}/LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR} RENAME copyright
  COMPONENT server)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs/ DESTINATION ${CMAKE_INSTALL_DOCDIR} COMPONENT manual)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/bots/starters DESTINATION ${CMAKE_INSTALL_DATADIR}/snakepit
  COMPONENT manual FILES_MATCHING PATTERN bot.* PATTERN Bot.java PATTERN cup.toml
  PATTERN CMakeLists.txt REGEX "starters/(build|node_modules|__pycache__)$" EXCLUDE)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The Snakepit contributors")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "An arena for Snake bots")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
  "A server that referees matches and tournaments, with a web client and a C++ library for bots.")
set(CPACK_PACKAGE_DIRECTORY ${PROJECT_BINARY_DIR})
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION games)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "ca-certificates, passwd")
# The libraries for bots link only against the Boost that they were built with.
set(boost_url libboost-url${Boost_VERSION_MAJOR}.${Boost_VERSION_MINOR}-dev)
set(for_library "${boost_url}, libfmt-dev, libssl-dev, nlohmann-json3-dev")
# Not Recommends, which apt would install on a server that never takes code.
set(languages "default-jdk-headless, g++, gcc, nodejs, python3, python3-numpy")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "${languages}, ${for_library}, nats-server, python3-websockets")
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA
  ${CMAKE_CURRENT_SOURCE_DIR}/postinst ${CMAKE_CURRENT_SOURCE_DIR}/prerm)
include(CPack)
