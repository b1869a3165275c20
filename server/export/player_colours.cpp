#include "snakepit/server/export/player_colours.hpp"

#include <numeric>
#include <set>

namespace snakepit {
namespace {

constexpr std::array<Colour, 16> colours_for_players{
    0x2fcb8b, 0x4aa3ff, 0xc77dff, 0xff9447, 0x35d0dc, 0xf472b6, 0xa9c93a, 0x8c8cf8,
    0xe8d9a0, 0x7fe3c0, 0xffb3c1, 0xb5d8ff, 0xd9a066, 0xe056fd, 0x6bdb4f, 0xc0c8d0};

// For each of them. From the back of a room, two colours of one hue are hard to tell apart.
constexpr std::string_view hues = "gbpobpgbogpbopgw";
constexpr std::size_t most_players_by_hue = 4;

// FNV-1a, folded so that both a name's first and its last letter change the colour.
std::uint32_t hash_of_name(const std::string& name) {
  std::uint32_t hash = 2'166'136'261;
  for (const unsigned char byte : name) hash = (hash ^ byte) * 16'777'619;
  return (hash ^ (hash >> 16U)) & 0xffffU;
}

}  // namespace

std::vector<Colour> player_colours(const Replay& replay) {
  const auto& players = replay.players;
  std::vector<std::size_t> order(players.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {},
                           [&](std::size_t player) { return hash_of_name(players[player].name); });
  std::vector<Colour> colours(players.size());
  std::set<Colour> taken;
  // Fails if the colour, or among few players its hue, has been taken.
  const auto take = [&](Colour colour) {
    const auto* place = std::ranges::find(colours_for_players, colour);
    const bool by_hue = players.size() <= most_players_by_hue && place != colours_for_players.end();
    return taken.insert(by_hue ? hues[place - colours_for_players.begin()] : colour).second;
  };
  std::vector<std::size_t> clashing;
  const auto by_name = [&](std::size_t player, std::size_t tries) {
    return colours_for_players[(hash_of_name(players[player].name) + tries) %
                               colours_for_players.size()];
  };
  for (const std::size_t player : order) {
    const std::string& chosen = players[player].colour;
    colours[player] =
        chosen.empty() ? by_name(player, 0) : std::stoul(chosen.substr(1), nullptr, 16);
    if (!take(colours[player]) && players.size() <= colours_for_players.size())
      clashing.push_back(player);
  }
  for (const std::size_t player : clashing) {
    for (std::size_t tries = 0; !take(colours[player] = by_name(player, tries));) ++tries;
  }
  return colours;
}

}  // namespace snakepit
