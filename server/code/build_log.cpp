#include "snakepit/server/code/build_log.hpp"

#include <algorithm>

#include "snakepit/protocol/text/text.hpp"
#include "snakepit/server/code/build_folder.hpp"

namespace snakepit {

void BuildLog::add(std::string_view line) {
  // The linker names the compiler's passing files, which mean nothing to an author.
  if (room_ <= 0 || (line.find(scratch_folder) != std::string_view::npos && line.ends_with(':')))
    return;
  std::string& kept = lines_.emplace_back(first_characters(line, 1000));
  // Newer linkers put an offset after the line number, as in bot.c:3:(.text+0x1):
  const auto offset = kept.find(":(.text");
  const auto end = kept.find("):", offset);
  if (end != std::string::npos) kept.erase(offset, end + 1 - offset);
  room_ -= std::ssize(lines_.back()) + static_cast<long>(sizeof(std::string));
  if (room_ <= 0) lines_.emplace_back("(the rest is left out)");
}

std::string BuildLog::problem(const std::string& how) const {
  const auto first_with = [&](std::initializer_list<std::string_view> signs) {
    return std::ranges::find_if(lines_, [&](const std::string& line) {
      // An indented line quotes the source.
      return !line.starts_with(' ') && std::ranges::any_of(signs, [&](std::string_view sign) {
        return line.find(sign) != std::string::npos;
      });
    });
  };
  const std::string failed = "did not build: ";
  if (how.find("(--") != std::string::npos) return failed + "it " + how;
  if (first_with({"out of memory", "memory exhausted", "OutOfMemoryError"}) != lines_.end()) {
    return failed + "it ran out of memory (--build-memory-mb)";
  }
  if (first_with({"File size limit exceeded"}) != lines_.end()) {
    return failed + "it wrote too large a file (--build-disk-mb)";
  }
  auto error = first_with({"error", "Error", "undefined reference", "multiple definition"});
  if (error == lines_.end()) error = first_with({" "});
  return failed + (error == lines_.end() ? "its build " + how
                                         : printable(first_characters(trim(*error), 300)));
}

}  // namespace snakepit
