# Builds bot.cpp anywhere: against an installed Snakepit, or with -DSNAKEPIT_GIT=<url> from source.
cmake_minimum_required(VERSION 3.25)
project(bot LANGUAGES CXX)

if(SNAKEPIT_GIT)
  include(FetchContent)
  FetchContent_Declare(snakepit GIT_REPOSITORY ${SNAKEPIT_GIT} GIT_TAG main)
  FetchContent_MakeAvailable(snakepit)
else()
  find_package(snakepit REQUIRED)
endif()

add_executable(bot bot.cpp)
target_link_libraries(bot PRIVATE snakepit::bots)
