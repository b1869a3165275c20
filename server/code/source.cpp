#include "snakepit/server/code/source.hpp"

#include <utility>

#include "snakepit/protocol/text/encoding.hpp"
#include "snakepit/server/code/code_pages.hpp"
#include "snakepit/server/code/folder.hpp"
#include "snakepit/server/code/source_builder.hpp"
#include "snakepit/server/runtime/secrets.hpp"

namespace snakepit {

Source read_source(std::string_view filename, std::string_view bytes, const Limits& limits) {
  if (std::cmp_greater(bytes.size(), limits.max_source_bytes)) {
    throw source_over_limit(limits, &Limits::max_source_bytes);
  }
  const std::string path = plain_path(utf8_or(CodePage::windows_1252, filename));
  check_member_path(path);
  Source files;
  files[path] = bytes;
  return unwrap_source(std::move(files), limits);
}

Source read_source(const std::filesystem::path& path, const Limits& limits) {
  if (std::error_code ignored; !is_directory(path, ignored)) {
    const std::optional<std::string> bytes = read_plain_file(path, limits.max_source_bytes);
    if (!bytes) throw source_over_limit(limits, &Limits::max_source_bytes);
    return read_source(path.filename().string(), *bytes, limits);
  }
  SourceBuilder builder(limits);
  visit_folder(path, [&](const Member& member) { return builder.add(member.path, member); });
  return unwrap_source(builder.take_files(), limits);
}

std::string fingerprint_of(const Source& source) {
  std::string hashes;
  for (const auto& [path, bytes] : source) hashes += sha256_hex(path) + sha256_hex(bytes);
  return sha256_hex(hashes);
}

std::string as_source_text(std::string_view bytes) {
  try {
    return utf8_or(CodePage::windows_1252, as_plain_utf8(bytes));
  } catch (const InputError&) {
    throw BotFault("has a source file that is not text, or is broken UTF-16; save it as UTF-8");
  }
}

}  // namespace snakepit
