find_package(CLI11 REQUIRED)
find_package(spdlog REQUIRED)

snakepit_layer(server runtime match players arena bench web)
target_link_libraries(snakepit_server
  PUBLIC snakepit::bots spdlog::spdlog
  PRIVATE snakepit_web_client Boost::url OpenSSL::SSL Threads::Threads)

add_executable(snakepit)
snakepit_add_folders(snakepit cli)
target_link_libraries(snakepit PRIVATE snakepit::server CLI11::CLI11)
target_compile_definitions(snakepit PRIVATE SNAKEPIT_VERSION="${PROJECT_VERSION}")
snakepit_warnings(snakepit)
