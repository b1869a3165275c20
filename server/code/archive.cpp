#include "snakepit/server/code/archive.hpp"

#include <array>
#include <memory>
#include <utility>

#include <archive.h>
#include <archive_entry.h>
#include <fmt/format.h>
#include <zlib.h>

#include "snakepit/protocol/text/text.hpp"
#include "snakepit/server/code/code_pages.hpp"
#include "snakepit/server/code/folder.hpp"
#include "snakepit/server/code/source_builder.hpp"
#include "snakepit/server/code/utf8_locale.hpp"
#include "snakepit/server/runtime/bot_fault.hpp"

namespace snakepit {
namespace {

constexpr std::size_t tar_block = 512;
constexpr const char* cut_short = "is an archive that is cut short or damaged; make it again";

bool is_zip(std::string_view bytes) {
  return bytes.starts_with("PK\3\4") || bytes.starts_with("PK\5\6") || bytes.starts_with("PK\7\b");
}

bool is_gzip(std::string_view bytes) {
  return bytes.starts_with("\x1F\x8B");
}

bool is_tar(std::string_view bytes) {
  if (bytes.size() < tar_block) return false;
  const std::string_view mark = bytes.substr(257, 8);
  return mark.starts_with({"ustar\0", 6}) || mark.starts_with({"ustar  \0", 8});
}

// The name of a kind of archive that is not read, or nothing.
std::string_view foreign_kind(std::string_view bytes) {
  if (bytes.starts_with("Rar!\x1A")) return "rar";
  if (bytes.starts_with("7z\xBC\xAF")) return "7z";
  if (bytes.starts_with("\3757zXZ")) return "xz";
  if (bytes.starts_with("BZh")) return "bzip2";
  return {};
}

[[noreturn]] void refuse_archive(std::string_view bytes) {
  if (bytes.starts_with("PK\5\6")) throw BotFault("has no files");
  if (is_zip(bytes)) throw BotFault(cut_short);
  const std::string_view kind = foreign_kind(bytes);
  if (kind.empty()) throw BotFault("is not a zip archive; pack the files as a .zip");
  throw BotFault(fmt::format("is packed with {}; pack the files as a .zip instead", kind));
}

// libarchive's own filters stay off: they may run outside programs, unpack layer upon layer, and
// cannot be bounded while a member is skipped.
std::string gunzip_bounded(std::string_view bytes, const Limits& limits) {
  z_stream stream{};
  if (inflateInit2(&stream, 16 + MAX_WBITS) != Z_OK) throw host_error("unpack", ENOMEM);
  const std::unique_ptr<z_stream, int (*)(z_stream*)> ender(&stream, inflateEnd);
  stream.next_in = reinterpret_cast<Bytef*>(const_cast<char*>(bytes.data()));
  stream.avail_in = bytes.size();
  std::string unpacked;
  std::array<char, 65536> block{};
  for (int status = Z_OK; status != Z_STREAM_END;) {
    stream.next_out = reinterpret_cast<Bytef*>(block.data());
    stream.avail_out = block.size();
    status = inflate(&stream, Z_NO_FLUSH);
    if (status != Z_OK && status != Z_STREAM_END) throw BotFault(cut_short);
    if (std::cmp_greater(stream.total_out, limits.max_unpacked_bytes)) {
      throw source_over_limit(limits, &Limits::max_unpacked_bytes);
    }
    unpacked.append(block.data(), block.size() - stream.avail_out);
  }
  return unpacked;
}

std::string flaw_in_archive(archive_entry* entry) {
  const auto type = archive_entry_filetype(entry);
  if (archive_entry_hardlink(entry) != nullptr) return "a hard link";
  if (type == AE_IFLNK) return "a link";
  if (type != AE_IFREG && type != AE_IFDIR) return "a device, pipe or socket";
  if (archive_entry_is_encrypted(entry) != 0) return "a file that is encrypted with a password";
  return {};
}

class ArchiveReader {
 public:
  ArchiveReader() {
    if (!handle_) throw host_error("read an archive", ENOMEM);
  }

  archive* get() const { return handle_.get(); }

  void visit_all(const MemberVisitor& visit) {
    for (la_int64_t reached = 0;; reached = archive_filter_bytes(get(), 0)) {
      archive_entry* entry = nullptr;
      const int status = archive_read_next_header(get(), &entry);
      if (status == ARCHIVE_EOF) return;
      if (status == ARCHIVE_FATAL || status == ARCHIVE_RETRY) throw BotFault(cut_short);
      // Members that share their bytes could keep us busy for hours while giving nothing.
      if (archive_filter_bytes(get(), 0) <= reached) {
        throw BotFault("is an archive whose files overlap");
      }
      visit(member_of(entry, status));
    }
  }

 private:
  Member member_of(archive_entry* entry, int status) {
    const char* name = archive_entry_pathname(entry);
    if (name == nullptr) return {.path = "unnamed", .flaw = "a file whose name cannot be read"};
    const std::string path = utf8_or(CodePage::ibm_437, name);
    return {.path = plain_path(path),
            .is_folder = archive_entry_filetype(entry) == AE_IFDIR || path.ends_with('\\'),
            .flaw = status == ARCHIVE_FAILED ? "a damaged file" : flaw_in_archive(entry),
            .read = [this, entry, path](std::size_t most) { return unpack(entry, path, most); }};
  }

  std::optional<std::string> unpack(archive_entry* entry, std::string_view path, std::size_t most) {
    if (std::cmp_greater(archive_entry_size(entry), most)) return std::nullopt;
    // The stated size may be a lie.
    std::string bytes;
    for (std::array<char, 65536> block{};;) {
      const la_ssize_t count = archive_read_data(get(), block.data(), block.size());
      if (count == 0) return bytes;
      if (count < 0) {
        const char* cause = archive_error_string(get());
        throw BotFault(fmt::format("has a file that is damaged or cannot be unpacked: {} ({})",
                                   in_quotes(path),
                                   printable(trim(cause == nullptr ? "cut short" : cause))));
      }
      if (bytes.size() + count > most) return std::nullopt;
      bytes.append(block.data(), count);
    }
  }

  // libarchive drops a name that the thread's locale cannot spell.
  Utf8Locale locale_;
  std::unique_ptr<archive, int (*)(archive*)> handle_{archive_read_new(), archive_read_free};
};

}  // namespace

bool is_archive(std::string_view filename, std::string_view bytes) {
  return is_zip(bytes) || is_gzip(bytes) || is_tar(bytes) || !foreign_kind(bytes).empty() ||
         extension_of(filename) == ".zip";
}

void visit_archive(std::string_view bytes, const Limits& limits, const MemberVisitor& visit) {
  std::string unpacked;
  if (is_gzip(bytes)) bytes = unpacked = gunzip_bounded(bytes, limits);
  ArchiveReader reader;
  if (is_tar(bytes)) {
    // libarchive does not miss the end mark.
    if (!bytes.ends_with(std::string(tar_block, '\0'))) throw BotFault(cut_short);
    archive_read_support_format_tar(reader.get());
  } else {
    // Only the index at a zip's end tells links from files, and that nothing is missing.
    archive_read_support_format_zip_seekable(reader.get());
  }
  if (bytes.empty() ||
      archive_read_open_memory(reader.get(), bytes.data(), bytes.size()) != ARCHIVE_OK) {
    refuse_archive(bytes);
  }
  reader.visit_all(visit);
}

void visit_zip_file(const std::filesystem::path& path, const MemberVisitor& visit) {
  const Descriptor file = open_plain_file(path);
  ArchiveReader reader;
  archive_read_support_format_zip_seekable(reader.get());
  if (archive_read_open_fd(reader.get(), file.get(), 4096) != ARCHIVE_OK) {
    std::array<char, 8> start{};
    refuse_archive(pread(file.get(), start.data(), start.size(), 0) > 0
                       ? std::string_view(start.data(), start.size())
                       : "");
  }
  reader.visit_all(visit);
}

}  // namespace snakepit
