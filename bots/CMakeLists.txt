snakepit_layer(bots search planners client)
target_link_libraries(snakepit_bots PUBLIC snakepit::protocol
  PRIVATE Boost::url OpenSSL::SSL Threads::Threads)
