find_package(CLI11 REQUIRED)
find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(Freetype REQUIRED)
find_package(GIF 5 REQUIRED)
find_path(LEMON_INCLUDE_DIR lemon/matching.h REQUIRED)
find_package(LibArchive REQUIRED)
find_library(NATS_LIBRARY nats REQUIRED)
find_package(prometheus-cpp REQUIRED)
find_library(SECCOMP_LIBRARY seccomp REQUIRED)
find_package(spdlog REQUIRED)
find_package(SQLite3 3.38 REQUIRED)
find_package(SQLiteCpp REQUIRED)
find_package(tomlplusplus REQUIRED)
find_package(ZLIB REQUIRED)

snakepit_layer(server runtime statistics report match store process code players referee tournament
  bench submissions queue arena)
target_link_libraries(snakepit_server
  PUBLIC snakepit::bots Boost::headers spdlog::spdlog
  PRIVATE Boost::url Eigen3::Eigen OpenSSL::SSL Threads::Threads SQLiteCpp SQLite::SQLite3
    LibArchive::LibArchive prometheus-cpp::core tomlplusplus::tomlplusplus ZLIB::ZLIB
    ${NATS_LIBRARY} ${SECCOMP_LIBRARY})
target_include_directories(snakepit_server SYSTEM PRIVATE ${LEMON_INCLUDE_DIR})
include(code/bundled.cmake)
include(queue/release.cmake)

# Apart from the rest, so that the C++ tests and the fuzzer need neither Node nor its build time.
add_library(snakepit_web STATIC)
snakepit_add_folders(snakepit_web export api web)
target_link_libraries(snakepit_web PUBLIC snakepit::server PRIVATE snakepit_web_client Boost::url
  Freetype::Freetype GIF::GIF OpenSSL::Crypto ZLIB::ZLIB)
snakepit_warnings(snakepit_web)

add_executable(snakepit)
snakepit_add_folders(snakepit cli)
target_link_libraries(snakepit PRIVATE snakepit_web CLI11::CLI11)
target_compile_definitions(snakepit PRIVATE SNAKEPIT_VERSION="${PROJECT_VERSION}")
snakepit_warnings(snakepit)
