#include "snakepit/server/queue/code_shelf.hpp"

#include <fstream>

#include <nlohmann/json.hpp>

#include "snakepit/protocol/messages/json.hpp"
#include "snakepit/server/code/member.hpp"
#include "snakepit/server/code/recipe.hpp"
#include "snakepit/server/runtime/files.hpp"
#include "snakepit/server/runtime/secrets.hpp"

namespace snakepit {
namespace {

void fill_parcel(Parcel& parcel, const Source& source, const Languages& languages,
                 LazyBuildFolder& folder) {
  parcel.language = find_language(source, languages).name;
  std::string bytes;
  Json::to_cbor(Json(source), bytes);
  parcel.hash = sha256_hex(bytes);
  parcel.bytes = bytes.size();
  parcel.file = folder.get().path() / random_word(16);
  write_file(parcel.file, bytes);
}

}  // namespace

Parcel::~Parcel() {
  std::error_code ignored;
  std::filesystem::remove(file, ignored);
}

void CodeShelf::get(const Code& code, Done done) {
  Place& place = by_key_[code.key];
  place.last_used = ++uses_;
  if (place.parcel)
    return runtime_.clock.post(
        [parcel = place.parcel, done = std::move(done)] { done(parcel, ""); });
  place.waiting.push_back(std::move(done));
  if (place.waiting.size() == 1) pack(code);
}

void CodeShelf::pack(const Code& code) {
  const auto parcel = std::make_shared<Parcel>();
  const auto trouble = std::make_shared<std::string>();
  const auto work = [this, parcel, trouble, load = code.load] {
    try {
      fill_parcel(*parcel, load(), languages_, folder_);
    } catch (const BotFault& fault) {
      parcel->fault = fault.what();
    } catch (const std::exception& error) {
      *trouble = error.what();
    }
  };
  runtime_.pool.run(
      Lane::slow, work, [this, parcel, trouble, key = code.key](Duration /*cpu_time*/) {
        const std::shared_ptr<const Parcel> packed = trouble->empty() ? parcel : nullptr;
        by_key_[key].parcel = packed;
        const std::vector<Done> waiting = std::exchange(by_key_[key].waiting, {});
        if (!packed) by_key_.erase(key);
        for (const Done& done : waiting) done(packed, *trouble);
        make_room();
      });
}

void CodeShelf::make_room() {
  // This also bounds their number.
  constexpr std::size_t least_cost = 256 * 1024;
  std::size_t total = 0;
  std::map<long, std::string> unused;
  for (const auto& [key, place] : by_key_) {
    if (place.parcel) total += std::max(least_cost, place.parcel->bytes);
    if (place.parcel.use_count() == 1) unused.emplace(place.last_used, key);
  }
  for (const auto& [last_used, key] : unused) {
    if (total <= static_cast<std::size_t>(runtime_.limits.build_cache_mb) << 20U) return;
    total -= std::max(least_cost, by_key_.extract(key).mapped().parcel->bytes);
  }
}

std::shared_ptr<const Parcel> CodeShelf::find(const std::string& hash) const {
  for (const auto& [key, place] : by_key_) {
    if (place.parcel && place.parcel->hash == hash) return place.parcel;
  }
  return nullptr;
}

std::string read_piece(const Parcel& parcel, std::size_t offset, std::size_t bytes) {
  std::string piece(std::min(bytes, parcel.bytes - std::min(offset, parcel.bytes)), '\0');
  std::ifstream file(parcel.file, std::ios::binary);
  if (!file.seekg(static_cast<std::streamoff>(offset)).read(piece.data(), std::ssize(piece)))
    throw host_error("read the arena's copy of a bot", errno);
  return piece;
}

Source unpack_parcel(const std::string& bytes, const std::string& hash) {
  if (sha256_hex(bytes) != hash) throw HostError("a bot's files were damaged on their way");
  Source source = Json::from_cbor(bytes);
  for (const auto& [path, content] : source) check_member_path(path);
  return source;
}

}  // namespace snakepit
