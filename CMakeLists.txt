cmake_minimum_required(VERSION 3.25)
project(snakepit VERSION 0.1.0 LANGUAGES C CXX)

option(SNAKEPIT_WERROR "Treat compiler warnings as errors" OFF)
set(SNAKEPIT_TESTS AUTO CACHE STRING "Build the tests: ON, OFF, or AUTO if their libraries are there")

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

set(Boost_USE_STATIC_LIBS ON)
find_package(Boost 1.81 REQUIRED COMPONENTS url)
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
  target_include_directories(snakepit_${layer} PUBLIC $<BUILD_INTERFACE:${include_root}>)
  target_compile_features(snakepit_${layer} PUBLIC cxx_std_20)
  snakepit_warnings(snakepit_${layer})
endfunction()

add_subdirectory(protocol)
add_subdirectory(bots)
add_subdirectory(web-client)
add_subdirectory(server)

if(SNAKEPIT_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
