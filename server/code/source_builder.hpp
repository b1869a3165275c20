#pragma once

#include <set>

#include "snakepit/server/code/member.hpp"
#include "snakepit/server/code/source.hpp"
#include "snakepit/server/runtime/bot_fault.hpp"

namespace snakepit {

// For one of the three limits on a bot's files.
BotFault source_over_limit(const Limits& limits, Limit limit);

// Gathers one bot's files within the limits. Throws BotFault.
class SourceBuilder {
 public:
  explicit SourceBuilder(const Limits& limits) : limits_(limits) {}

  // Takes the member under that path. Returns false if it is litter.
  bool add(const std::string& path, const Member& member);

  Source take_files();

 private:
  const Limits& limits_;
  Source files_;
  std::set<std::string> folders_;
  int count_ = 0;
  std::size_t bytes_ = 0;
};

// The bot that checked files hold, without the folders and archives around it. Throws BotFault.
Source unwrap_source(Source files, const Limits& limits);

}  // namespace snakepit
