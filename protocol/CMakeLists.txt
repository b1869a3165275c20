snakepit_layer(protocol game messages replay text)
target_link_libraries(snakepit_protocol PUBLIC fmt::fmt nlohmann_json::nlohmann_json
  PRIVATE Boost::headers)
target_sources(snakepit_protocol PRIVATE boost_json.cpp)
# -O3 takes a tenth off the time in which a bot answers.
set_source_files_properties(boost_json.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON
                            COMPILE_OPTIONS $<$<CONFIG:Release>:-O3>)
