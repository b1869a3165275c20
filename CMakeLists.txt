cmake_minimum_required(VERSION 3.25)
project(snakepit VERSION 0.1.0 LANGUAGES C CXX)

option(SNAKEPIT_SERVER "Build the server, which needs Node, and not just the libraries for bots"
  ${PROJECT_IS_TOP_LEVEL})
option(SNAKEPIT_WERROR "Treat compiler warnings as errors" OFF)
set(SNAKEPIT_TESTS AUTO CACHE STRING "Build the tests: ON, OFF, or AUTO if their libraries are there")

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

include(GNUInstallDirs)
set(Boost_USE_STATIC_LIBS ON)
find_package(Boost 1.81 CONFIG REQUIRED COMPONENTS url)
find_package(fmt REQUIRED)
find_package(nlohmann_json 3.11 REQUIRED)
find_package(OpenSSL REQUIRED)
find_package(Threads REQUIRED)

function(snakepit_warnings target)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wshadow
    -Wno-missing-field-initializers $<$<BOOL:${SNAKEPIT_WERROR}>:-Werror>)
endfunction()

# Library headers take most of the build time, so each folder is compiled in one piece. Planners
# are not: they are edited most, and include no library. CMAKE_UNITY_BUILD joins whole targets.
function(snakepit_add_folders target)
  foreach(folder IN LISTS ARGN)
    file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
    target_sources(${target} PRIVATE ${sources})
    if(NOT folder STREQUAL planners)
      set_source_files_properties(${sources} PROPERTIES UNITY_GROUP ${folder})
    endif()
  endforeach()
  if(NOT CMAKE_UNITY_BUILD)
    set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  endif()
endfunction()

# Makes the current folder the library snakepit::<layer>. Its include path holds that folder alone,
# so an include of a layer that it does not link fails to compile.
function(snakepit_layer layer)
  set(include_root ${PROJECT_BINARY_DIR}/include/${layer})
  file(MAKE_DIRECTORY ${include_root}/snakepit)
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR} ${include_root}/snakepit/${layer} SYMBOLIC)
  add_library(snakepit_${layer} STATIC)
  snakepit_add_folders(snakepit_${layer} ${ARGN})
  add_library(snakepit::${layer} ALIAS snakepit_${layer})
  target_include_directories(snakepit_${layer} PUBLIC $<BUILD_INTERFACE:${include_root}>
    $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
  target_compile_features(snakepit_${layer} PUBLIC cxx_std_20)
  snakepit_warnings(snakepit_${layer})
endfunction()

add_subdirectory(protocol)
add_subdirectory(bots)

if(PROJECT_IS_TOP_LEVEL)
  include(CMakePackageConfigHelpers)
  foreach(layer protocol bots)
    set_target_properties(snakepit_${layer} PROPERTIES EXPORT_NAME ${layer})
    install(TARGETS snakepit_${layer} EXPORT snakepit-targets COMPONENT library)
    install(DIRECTORY ${layer} DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/snakepit COMPONENT library
      FILES_MATCHING PATTERN *.hpp PATTERN schema EXCLUDE PATTERN starters EXCLUDE)
  endforeach()
  set(config_folder ${CMAKE_INSTALL_LIBDIR}/cmake/snakepit)
  write_basic_package_version_file(snakepit-config-version.cmake COMPATIBILITY AnyNewerVersion)
  install(FILES bots/snakepit-config.cmake ${PROJECT_BINARY_DIR}/snakepit-config-version.cmake
    DESTINATION ${config_folder} COMPONENT library)
  install(EXPORT snakepit-targets NAMESPACE snakepit:: DESTINATION ${config_folder} COMPONENT library)
endif()

if(NOT SNAKEPIT_SERVER)
  return()
endif()
add_subdirectory(web-client)
add_subdirectory(server)
add_subdirectory(server/package)

if(SNAKEPIT_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
