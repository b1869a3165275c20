#pragma once

#include <string_view>

// What CMake puts into the binary, through bundled.cpp.in.
namespace snakepit::bundled {

// The files in runners/.
extern const std::string_view python_runner;
extern const std::string_view javascript_runner;
extern const std::string_view crash_handler;

// Of an installation, from the folder of its binary.
extern const std::string_view include_folder;
extern const std::string_view library_folder;

// The files that snakepit::bots links with, set apart by colons.
extern const std::string_view linked_libraries;
extern const std::string_view boost_package;

}  // namespace snakepit::bundled
