#include "snakepit/server/code/code_pages.hpp"

#include <boost/locale/utf.hpp>

#include "snakepit/protocol/text/encoding.hpp"

namespace snakepit {
namespace {

// From byte 0x80 on. Where a table ends, the page agrees with Unicode. iconv has these only in
// modules that a small system leaves out.
constexpr std::u32string_view ibm_437_table =
    U"ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒ"
    U"áíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐"
    U"└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀"
    U"αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u00A0";
constexpr std::u32string_view windows_1252_table = U"€�‚ƒ„…†‡ˆ‰Š‹Œ�Ž��‘’“”•–—˜™š›œ�žŸ";

}  // namespace

std::string utf8_or(CodePage page, std::string_view bytes) {
  if (as_valid_utf8(bytes) == bytes) return std::string(bytes);
  const std::u32string_view table = page == CodePage::ibm_437 ? ibm_437_table : windows_1252_table;
  std::string text;
  for (const unsigned char byte : bytes) {
    const bool listed = byte >= 0x80 && byte - 0x80U < table.size();
    boost::locale::utf::utf_traits<char>::encode(listed ? table[byte - 0x80] : byte,
                                                 std::back_inserter(text));
  }
  return text;
}

}  // namespace snakepit
