#include "snakepit/server/code/folder.hpp"

#include <algorithm>
#include <array>
#include <vector>

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>

#include "snakepit/protocol/text/text.hpp"
#include "snakepit/server/code/code_pages.hpp"
#include "snakepit/server/runtime/bot_fault.hpp"
#include "snakepit/server/runtime/host_error.hpp"

namespace snakepit {
namespace {

[[noreturn]] void fail_to_read(const std::filesystem::path& path, int error) {
  const std::string name = in_quotes(path.string());
  if (is_shortage(error) || error == EIO) throw host_error("read " + name, error);
  throw BotFault(
      fmt::format("cannot be read: {}: {}", name, std::generic_category().message(error)));
}

// Sorted, so that the same folder always gets the same message.
std::vector<std::filesystem::path> paths_in(const std::filesystem::path& folder) {
  try {
    std::vector<std::filesystem::path> paths(std::filesystem::directory_iterator(folder), {});
    std::ranges::sort(paths);
    return paths;
  } catch (const std::filesystem::filesystem_error& error) {
    fail_to_read(folder, error.code().value());
  }
}

std::string flaw_on_disk(const struct stat& status) {
  if (S_ISLNK(status.st_mode)) return "a link";
  if (S_ISREG(status.st_mode)) return status.st_nlink > 1 ? "a hard link" : "";
  return S_ISDIR(status.st_mode) ? "" : "a device, pipe or socket";
}

void visit_below(const std::filesystem::path& folder, const std::string& prefix,
                 const MemberVisitor& visit) {
  for (const std::filesystem::path& path : paths_in(folder)) {
    struct stat status {};
    if (lstat(path.c_str(), &status) != 0) fail_to_read(path, errno);
    const Member member{
        .path = plain_path(prefix + utf8_or(CodePage::windows_1252, path.filename().string())),
        .is_folder = S_ISDIR(status.st_mode),
        .flaw = flaw_on_disk(status),
        .read = [&](std::size_t most) { return read_plain_file(path, most, O_NOFOLLOW); }};
    if (visit(member) && member.is_folder) visit_below(path, member.path + '/', visit);
  }
}

}  // namespace

void visit_folder(const std::filesystem::path& folder, const MemberVisitor& visit) {
  visit_below(folder, "", visit);
}

Descriptor open_plain_file(const std::filesystem::path& path, int more_flags) {
  Descriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK | O_NOCTTY | more_flags));
  struct stat status {};
  if (!file || fstat(file.get(), &status) != 0) fail_to_read(path, errno);
  if (!S_ISREG(status.st_mode)) throw BotFault("is a device or a pipe, not a file");
  return file;
}

std::optional<std::string> read_plain_file(const std::filesystem::path& path, std::size_t most,
                                           int more_flags) {
  const Descriptor file = open_plain_file(path, more_flags);
  std::string bytes;
  for (std::array<char, 65536> block{};;) {
    const ssize_t count = read(file.get(), block.data(), block.size());
    if (count < 0) fail_to_read(path, errno);
    if (count == 0) return bytes;
    if (bytes.size() + count > most) return std::nullopt;
    bytes.append(block.data(), count);
  }
}

}  // namespace snakepit
