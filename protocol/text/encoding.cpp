#include "snakepit/protocol/text/encoding.hpp"

#include <boost/locale/utf.hpp>

#include "snakepit/protocol/text/input_error.hpp"

namespace snakepit {
namespace {

std::string from_utf16(std::string_view bytes, bool little_endian) {
  namespace utf = boost::locale::utf;
  std::u16string units;
  for (std::size_t i = 0; i + 1 < bytes.size(); i += 2) {
    units +=
        static_cast<char16_t>(static_cast<unsigned char>(bytes[little_endian ? i : i + 1]) |
                              static_cast<unsigned char>(bytes[little_endian ? i + 1 : i]) << 8);
  }
  std::string text;
  for (auto next = units.begin(); next != units.end();) {
    const utf::code_point point = utf::utf_traits<char16_t>::decode(next, units.end());
    if (!utf::is_valid_codepoint(point) || bytes.size() % 2 != 0) {
      throw InputError("bad_encoding",
                       "the text is neither UTF-8 nor whole UTF-16; save it as UTF-8");
    }
    utf::utf_traits<char>::encode(point, std::back_inserter(text));
  }
  return text;
}

}  // namespace

std::string as_valid_utf8(std::string_view bytes) {
  namespace utf = boost::locale::utf;
  std::string text;
  while (!bytes.empty()) {
    const char* next = bytes.data();
    const char* end = next + bytes.size();
    const bool valid = utf::is_valid_codepoint(utf::utf_traits<char>::decode(next, end));
    const std::string_view taken = bytes.substr(0, valid ? next - bytes.data() : 1);
    text += valid ? taken : "\uFFFD";
    bytes.remove_prefix(taken.size());
  }
  return text;
}

std::string as_plain_utf8(std::string_view bytes) {
  // Without a mark, UTF-16 shows in the zero byte of a first ASCII letter.
  const bool little = bytes.starts_with("\xFF\xFE") || (bytes.size() > 1 && bytes[1] == '\0');
  const bool big = bytes.starts_with("\xFE\xFF") || bytes.starts_with('\0');
  const std::string text = little || big ? from_utf16(bytes, !big) : std::string(bytes);
  std::string plain;
  plain.reserve(text.size());
  for (std::size_t i = text.starts_with("\xEF\xBB\xBF") ? 3 : 0; i < text.size(); ++i) {
    if (text[i] != '\r' || text[i + 1] != '\n') plain += text[i] == '\r' ? '\n' : text[i];
  }
  return plain;
}

}  // namespace snakepit
