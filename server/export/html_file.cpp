#include "snakepit/server/export/html_file.hpp"

#include <fmt/format.h>
#include <openssl/evp.h>
#include <zlib.h>

#include "snakepit/protocol/replay/frames.hpp"
#include "snakepit/protocol/text/input_error.hpp"
#include "web_client_assets.hpp"

namespace snakepit {
namespace {

// Of all its players together. The page then has some tens of megabytes.
constexpr std::size_t most_moves_in_a_page = 2'000'000;

// Nothing that a player wrote can then be read as a part of the page.
std::string deflated_base64(const std::string& text) {
  uLongf size = compressBound(text.size());
  std::vector<Bytef> packed(size);
  if (compress(packed.data(), &size, reinterpret_cast<const Bytef*>(text.data()), text.size()) !=
      Z_OK)
    throw std::bad_alloc();
  std::string encoded(4 * size / 3 + 4, '\0');
  encoded.resize(EVP_EncodeBlock(reinterpret_cast<unsigned char*>(encoded.data()), packed.data(),
                                 static_cast<int>(size)));
  return encoded;
}

}  // namespace

std::string encode_html_file(const Replay& replay) {
  std::size_t moves = 0;
  for (const ReplayPlayer& player : replay.players) moves += player.moves.size();
  if (moves > most_moves_in_a_page) {
    throw InputError(
        "too_large",
        fmt::format(
            "a page holds at most {} moves, and this match has {}; pass on its replay, or a .gif",
            most_moves_in_a_page, moves));
  }
  std::string page(find_web_asset("/offline.html")->plain.bytes);
  constexpr int ticks_in_a_stretch = 400;
  encode_all_frames(replay, ticks_in_a_stretch, [&](int from, const std::string& stretch) {
    page += fmt::format("<script type=\"text/plain\" data-from=\"{}\">{}</script>\n", from,
                        deflated_base64(stretch));
  });
  return page;
}

}  // namespace snakepit
