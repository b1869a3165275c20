snakepit_layer(bots search planners net client)
target_link_libraries(snakepit_bots PUBLIC snakepit::protocol
  PRIVATE Boost::url OpenSSL::SSL Threads::Threads)
# Counting bits is most of marathon's work. Every x86-64 processor since 2008 has the instruction.
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  target_compile_options(snakepit_bots PRIVATE -mpopcnt)
endif()
