#include "snakepit/server/runtime/secrets.hpp"

#include <array>
#include <stdexcept>
#include <string_view>

#include <fmt/format.h>
#include <openssl/rand.h>
#include <openssl/sha.h>

namespace snakepit {
namespace {

void fill_randomly(void* bytes, std::size_t count) {
  if (RAND_bytes(static_cast<unsigned char*>(bytes), static_cast<int>(count)) != 1) {
    throw std::runtime_error("the system's random source failed");
  }
}

}  // namespace

Seed random_seed() {
  Seed seed = 0;
  fill_randomly(&seed, sizeof seed);
  return seed;
}

std::string random_word(std::size_t length) {
  constexpr std::string_view alphabet = "0123456789abcdefghjkmnpqrstvwxyz";
  std::string word(length, ' ');
  fill_randomly(word.data(), length);
  for (char& letter : word) letter = alphabet[static_cast<unsigned char>(letter) % alphabet.size()];
  return word;
}

std::string sha256_hex(std::string_view text) {
  std::array<unsigned char, SHA256_DIGEST_LENGTH> digest{};
  SHA256(reinterpret_cast<const unsigned char*>(text.data()), text.size(), digest.data());
  return fmt::format("{:02x}", fmt::join(digest, ""));
}

Seed derived_seed(Seed secret, long number) {
  return std::stoull(sha256_hex(fmt::format("{}/{}", secret, number)).substr(0, 16), nullptr, 16);
}

}  // namespace snakepit
