# find_package(snakepit) gives snakepit::protocol, the engine, and snakepit::bots, which adds the
# planners and the client.
include(CMakeFindDependencyMacro)
find_dependency(Boost 1.81 CONFIG COMPONENTS url)
find_dependency(fmt)
find_dependency(nlohmann_json 3.11)
find_dependency(OpenSSL)
find_dependency(Threads)
include(${CMAKE_CURRENT_LIST_DIR}/snakepit-targets.cmake)
