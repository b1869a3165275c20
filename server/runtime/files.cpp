#include "snakepit/server/runtime/files.hpp"

#include <array>
#include <fstream>

#include <fmt/format.h>
#include <unistd.h>

#include "snakepit/protocol/text/encoding.hpp"
#include "snakepit/protocol/text/input_error.hpp"

namespace snakepit {
namespace {

std::string file_problem(const char* verb, const std::filesystem::path& path, int error = errno) {
  return fmt::format("cannot {} {}: {}", verb, path.string(),
                     std::generic_category().message(error));
}

}  // namespace

std::string read_file(const std::filesystem::path& path, std::size_t most_bytes) {
  std::ifstream file(path, std::ios::binary);
  std::string bytes;
  for (std::array<char, 65536> block{}; file && bytes.size() <= most_bytes;) {
    file.read(block.data(), block.size());
    bytes.append(block.data(), file.gcount());
  }
  if (bytes.size() > most_bytes) {
    throw InputError("limit", fmt::format("{} has more than {} bytes", path.string(), most_bytes));
  }
  if (!file.eof()) throw InputError("bad_file", file_problem("read", path));
  return bytes;
}

std::string read_text_file(const std::filesystem::path& path, std::size_t most_bytes) {
  return as_plain_utf8(read_file(path, most_bytes));
}

void check_writable(const std::filesystem::path& path) {
  if (is_directory(path)) throw InputError("bad_file", file_problem("write", path, EISDIR));
  const std::filesystem::path place = exists(path) ? path : absolute(path).parent_path();
  if (access(place.c_str(), W_OK) != 0) throw InputError("bad_file", file_problem("write", path));
}

void write_file(const std::filesystem::path& path, std::string_view text) {
  // A device, pipe or link is written through.
  const auto status = symlink_status(path);
  const bool in_place = exists(status) && !is_regular_file(status);
  const std::string draft =
      in_place ? path.string() : fmt::format("{}.{}", path.string(), getpid());
  std::ofstream file(draft, std::ios::binary);
  file << text;
  file.close();
  if (file && (in_place || std::rename(draft.c_str(), path.c_str()) == 0)) return;
  const std::string problem = file_problem("write", path);
  if (!in_place) unlink(draft.c_str());
  throw std::runtime_error(problem);
}

std::uintmax_t disk_space_of(const std::filesystem::path& folder, std::uintmax_t most) {
  constexpr std::uintmax_t block = 4096;
  std::uintmax_t total = 0;
  std::error_code error;
  for (std::filesystem::recursive_directory_iterator entry(folder, error), end;
       !error && entry != end && total < most; entry.increment(error)) {
    std::error_code no_size;
    const std::uintmax_t size = entry->file_size(no_size);
    total += block + (no_size ? 0 : size);
    if (no_size == std::errc::permission_denied || no_size == std::errc::filename_too_long)
      return most;
  }
  return error == std::errc::permission_denied ? most : std::min(total, most);
}

}  // namespace snakepit
