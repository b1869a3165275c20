#include "snakepit/server/code/source_builder.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include <fmt/format.h>

#include "snakepit/protocol/text/text.hpp"
#include "snakepit/server/code/archive.hpp"

namespace snakepit {
namespace {

// An archive can hold itself.
constexpr int most_nested_archives = 3;

bool is_document(std::string_view path) {
  static constexpr auto extensions = std::to_array<std::string_view>(
      {".doc", ".docx", ".jpeg", ".jpg", ".odt", ".pages", ".pdf", ".png", ".pptx", ".rtf"});
  return std::ranges::count(extensions, extension_of(path)) > 0;
}

// The archive that is all there is, apart from a report or a note.
const std::string* lone_archive(const Source& files) {
  const std::string* found = nullptr;
  for (const auto& [path, bytes] : files) {
    if (is_document(path)) continue;
    const std::string extension = extension_of(path);
    const bool packed = is_archive(path, bytes);
    if (!packed && (extension == ".md" || extension == ".txt")) continue;
    if (!packed || found != nullptr) return nullptr;
    found = &bytes;
  }
  return found;
}

Source without_wrapping_folders(Source files) {
  // The paths are sorted, so all have what the first and the last have in common.
  const std::string& first = files.begin()->first;
  const std::string shared(first.begin(), std::ranges::mismatch(first, files.rbegin()->first).in1);
  const std::size_t length = shared.rfind('/') + 1;
  Source inner;
  for (auto& [path, bytes] : files) inner[path.substr(length)] = std::move(bytes);
  return inner;
}

}  // namespace

BotFault source_over_limit(const Limits& limits, Limit limit) {
  const char* problem = "has too many bytes";
  if (limit == &Limits::max_unpacked_bytes) problem = "has too many bytes when unpacked";
  if (limit == &Limits::max_source_files) problem = "has too many files";
  return BotFault(limit_passed(limits, limit, problem).what());
}

bool SourceBuilder::add(const std::string& path, const Member& member) {
  if (is_litter(path)) return false;
  if (path.empty() && member.is_folder) return true;
  check_member_path(path);
  if (!member.flaw.empty()) throw BotFault(fmt::format("has {}: {}", member.flaw, in_quotes(path)));
  if (member.is_folder) {
    folders_.insert(path);
    return true;
  }
  if (++count_ > limits_.max_source_files) {
    throw source_over_limit(limits_, &Limits::max_source_files);
  }
  std::optional<std::string> bytes = member.read(limits_.max_unpacked_bytes - bytes_);
  if (!bytes) throw source_over_limit(limits_, &Limits::max_unpacked_bytes);
  bytes_ += bytes->size();
  files_[path] = std::move(*bytes);
  return true;
}

Source SourceBuilder::take_files() {
  for (const auto& [path, bytes] : files_) {
    const auto inside = files_.lower_bound(path + '/');
    if (folders_.contains(path) ||
        (inside != files_.end() && inside->first.starts_with(path + '/'))) {
      throw BotFault("has a path that is both a file and a folder: " + in_quotes(path));
    }
  }
  return std::move(files_);
}

Source unwrap_source(Source files, const Limits& limits) {
  for (int opened = 0; const std::string* packed = lone_archive(files); ++opened) {
    if (opened == most_nested_archives) throw BotFault("has too many archives inside each other");
    if (std::cmp_greater(packed->size(), limits.max_source_bytes)) {
      throw source_over_limit(limits, &Limits::max_source_bytes);
    }
    SourceBuilder builder(limits);
    visit_archive(*packed, limits,
                  [&](const Member& member) { return builder.add(member.path, member); });
    files = builder.take_files();
  }
  if (files.empty()) throw BotFault("has no files");
  files = without_wrapping_folders(std::move(files));
  if (std::ranges::all_of(files, is_document, &Source::value_type::first)) {
    throw BotFault("has no source code, only a document: " + in_quotes(files.begin()->first));
  }
  return files;
}

}  // namespace snakepit
