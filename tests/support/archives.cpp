#include "support/archives.hpp"

#include <fstream>

#include <archive.h>
#include <archive_entry.h>
#include <zlib.h>

namespace snakepit::test {
namespace {

std::string little_endian(std::size_t number, int bytes) {
  std::string text;
  for (; bytes > 0; --bytes, number >>= 8) text += static_cast<char>(number & 0xFF);
  return text;
}

std::string deflated(std::string bytes, int window_bits) {
  z_stream stream{};
  deflateInit2(&stream, 1, Z_DEFLATED, window_bits, 8, Z_DEFAULT_STRATEGY);
  std::string packed(deflateBound(&stream, bytes.size()), '\0');
  stream.next_in = reinterpret_cast<Bytef*>(bytes.data());
  stream.avail_in = bytes.size();
  stream.next_out = reinterpret_cast<Bytef*>(packed.data());
  stream.avail_out = packed.size();
  deflate(&stream, Z_FINISH);
  packed.resize(stream.total_out);
  deflateEnd(&stream);
  return packed;
}

}  // namespace

std::string make_zip(const std::vector<Packed>& members) {
  const auto two = [](std::size_t number) { return little_endian(number, 2); };
  const auto four = [](std::size_t number) { return little_endian(number, 4); };
  std::string body;
  std::string index;
  for (const auto& [name, bytes, mode, flags] : members) {
    const std::string data = deflated(bytes, -MAX_WBITS);
    const std::string kind = two(20) + two(flags) + two(Z_DEFLATED) + two(0) + two(33);
    const std::string sizes =
        four(crc32(0, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size())) +
        four(data.size()) + four(bytes.size());
    const auto append = [](std::string& text, const auto&... parts) { (text.append(parts), ...); };
    append(index, "PK\1\2", two(mode == 0 ? 20 : 0x314), kind, sizes, two(name.size()),
           std::string(8, '\0'), four(mode << 16), four(body.size()), name);
    const bool follow = (flags & zip_sizes_follow) != 0;
    append(body, "PK\3\4", kind, follow ? std::string(12, '\0') : sizes, four(name.size()), name,
           data, follow ? "PK\7\b" + sizes : "");
  }
  return body + index + "PK\5\6" + four(0) + two(members.size()) + two(members.size()) +
         four(index.size()) + four(body.size()) + two(0);
}

std::string make_tar(const std::vector<Packed>& members) {
  std::string tar(1 << 20, '\0');
  std::size_t used = 0;
  archive* writer = archive_write_new();
  archive_write_set_format_gnutar(writer);
  archive_write_open_memory(writer, tar.data(), tar.size(), &used);
  for (const auto& [name, bytes, mode, flags] : members) {
    archive_entry* entry = archive_entry_new();
    archive_entry_set_pathname(entry, name.c_str());
    archive_entry_set_mode(entry, mode);
    if (mode == 0) archive_entry_set_hardlink(entry, bytes.c_str());
    if (S_ISLNK(mode)) archive_entry_set_symlink(entry, bytes.c_str());
    if (S_ISREG(mode)) archive_entry_set_size(entry, bytes.size());
    archive_write_header(writer, entry);
    if (S_ISREG(mode)) archive_write_data(writer, bytes.data(), bytes.size());
    archive_entry_free(entry);
  }
  archive_write_free(writer);
  return tar.substr(0, used);
}

std::string make_gzip(const std::string& bytes) {
  return deflated(bytes, 16 + MAX_WBITS);
}

ScratchFolder::ScratchFolder() {
  std::string name = std::filesystem::temp_directory_path() / "snakepit-test-XXXXXX";
  if (mkdtemp(name.data()) == nullptr) throw std::runtime_error("cannot make " + name);
  path = name;
}

std::filesystem::path ScratchFolder::write(const std::string& name,
                                           const std::string& bytes) const {
  create_directories((path / name).parent_path());
  std::ofstream(path / name, std::ios::binary) << bytes;
  return path / name;
}

}  // namespace snakepit::test
