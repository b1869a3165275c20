if(SNAKEPIT_TESTS STREQUAL AUTO)
  set(how QUIET)
else()
  set(how REQUIRED)
endif()
find_package(GTest ${how})
find_package(rapidcheck ${how})
if(NOT TARGET GTest::gmock OR NOT rapidcheck_FOUND)
  message(STATUS "Not building the tests: they need GoogleTest, GoogleMock and RapidCheck")
  return()
endif()
find_package(LibArchive REQUIRED)
find_package(ZLIB REQUIRED)

file(GLOB test_sources CONFIGURE_DEPENDS support/*.cpp protocol/*.cpp bots/*.cpp server/*.cpp)
add_executable(snakepit_tests ${test_sources} fuzz/targets.cpp fuzz/inputs_test.cpp)
target_include_directories(snakepit_tests PRIVATE .)
target_link_libraries(snakepit_tests PRIVATE snakepit::server GTest::gmock GTest::gtest_main rapidcheck
  LibArchive::LibArchive ZLIB::ZLIB)
target_compile_definitions(snakepit_tests PRIVATE SNAKEPIT_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
# Test code is slow to compile and quick to run, so it is built in one piece and not optimised.
set_target_properties(snakepit_tests PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
target_compile_options(snakepit_tests PRIVATE -O0)
snakepit_warnings(snakepit_tests)
add_test(NAME snakepit_tests COMMAND snakepit_tests --gtest_brief=1)

add_executable(snakepit_load EXCLUDE_FROM_ALL benchmarks/load/main.cpp)
target_link_libraries(snakepit_load PRIVATE fmt::fmt Threads::Threads)
snakepit_warnings(snakepit_load)

add_executable(snakepit_fuzz EXCLUDE_FROM_ALL fuzz/main.cpp fuzz/targets.cpp)
target_include_directories(snakepit_fuzz PRIVATE .)
target_link_libraries(snakepit_fuzz PRIVATE snakepit::server -fsanitize=fuzzer)
snakepit_warnings(snakepit_fuzz)

add_executable(snakepit_starter ../bots/starters/bot.cpp)
target_link_libraries(snakepit_starter PRIVATE snakepit::bots)
snakepit_warnings(snakepit_starter)

# A bot that was written against a release still builds.
add_executable(snakepit_starter_0.1.0 released/0.1.0/starters/bot.cpp)
target_link_libraries(snakepit_starter_0.1.0 PRIVATE snakepit::bots)
