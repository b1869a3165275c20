snakepit_layer(protocol game messages replay text)
target_link_libraries(snakepit_protocol PUBLIC fmt::fmt nlohmann_json::nlohmann_json
  PRIVATE Boost::headers)
