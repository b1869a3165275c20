#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace snakepit {

// The start of what a compiler prints, since its first error is the one to mend.
class BuildLog {
 public:
  void add(std::string_view line);

  const std::vector<std::string>& lines() const { return lines_; }
  // "did not build: bot.c:12:3: error: ...", for a build that ended as `how` says.
  std::string problem(const std::string& how) const;

 private:
  std::vector<std::string> lines_;
  long room_ = 32L * 1024;
};

}  // namespace snakepit
