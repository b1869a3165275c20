# Adds release.cpp to the server. Builds with one version number may play differently, so a release
# is named by its sources too. The build runs this file as a script.
if(CMAKE_SCRIPT_MODE_FILE)
  set(hashes)
  file(STRINGS ${LIST} sources ENCODING UTF-8)
  foreach(source IN LISTS sources)
    file(SHA256 ${source} hash)
    string(APPEND hashes ${hash})
  endforeach()
  string(SHA256 hash ${hashes})
  string(SUBSTRING ${hash} 0 12 hash)
  file(WRITE ${OUTPUT} "#include \"snakepit/server/queue/release.hpp\"
const char* snakepit::this_release() { return \"${VERSION}+${hash}\"; }\n")
  return()
endif()

file(GLOB release_sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/protocol/*/*.[ch]pp
  ${PROJECT_SOURCE_DIR}/bots/*/*.[ch]pp */*.[ch]pp code/runners/*.*)
list(JOIN release_sources \n lines)
set(list_file ${CMAKE_CURRENT_BINARY_DIR}/release_sources.txt)
file(CONFIGURE OUTPUT ${list_file} CONTENT "${lines}" @ONLY)
add_custom_command(OUTPUT release.cpp DEPENDS ${release_sources} ${list_file} VERBATIM
  COMMAND ${CMAKE_COMMAND} -DLIST=${list_file} -DVERSION=${PROJECT_VERSION} -DOUTPUT=release.cpp
    -P ${CMAKE_CURRENT_LIST_FILE})
target_sources(snakepit_server PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/release.cpp)
set_source_files_properties(${CMAKE_CURRENT_BINARY_DIR}/release.cpp
  PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
