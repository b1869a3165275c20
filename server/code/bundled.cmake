# Writes bundled.cpp, and adds it to the server.
set(runners ${CMAKE_CURRENT_LIST_DIR}/runners)
file(READ ${runners}/run.py python_runner)
file(READ ${runners}/run.cjs javascript_runner)
file(READ ${runners}/crash.c crash_handler)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS
  ${runners}/run.py ${runners}/run.cjs ${runners}/crash.c)

file(RELATIVE_PATH include_folder ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
file(RELATIVE_PATH library_folder ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})

set(linked_libraries)
foreach(library Boost::url fmt::fmt OpenSSL::SSL OpenSSL::Crypto)
  get_target_property(location ${library} LOCATION)
  list(APPEND linked_libraries ${location})
endforeach()
list(JOIN linked_libraries : linked_libraries)

configure_file(${CMAKE_CURRENT_LIST_DIR}/bundled.cpp.in bundled.cpp @ONLY)
target_sources(snakepit_server PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/bundled.cpp)
