#pragma once

#include <list>
#include <map>

#include "snakepit/server/code/build_folder.hpp"
#include "snakepit/server/code/builds.hpp"
#include "snakepit/server/runtime/runtime.hpp"

namespace snakepit {

// A bot's files in one piece, as workers fetch them.
struct Parcel {
  ~Parcel();

  std::string hash;
  std::size_t bytes = 0;
  std::string language;
  // In place of all that, if its files make no bot.
  std::string fault;
  std::filesystem::path file;
};

// Keeps a copy of each bot that jobs name, so that every worker gets the same one however its files
// change. The copies are on disk, within --build-cache-mb.
class CodeShelf {
 public:
  // Gets a null parcel if there is trouble.
  using Done =
      std::function<void(const std::shared_ptr<const Parcel>&, const std::string& trouble)>;

  CodeShelf(Runtime runtime, const Languages& languages)
      : runtime_(runtime), languages_(languages) {}

  // `done` is never called from inside this call.
  void get(const Code& code, Done done);
  // Null unless a parcel with that hash is still held.
  std::shared_ptr<const Parcel> find(const std::string& hash) const;

 private:
  struct Place {
    std::shared_ptr<const Parcel> parcel;
    std::vector<Done> waiting;
    long last_used = 0;
  };

  void pack(const Code& code);
  void make_room();

  Runtime runtime_;
  const Languages& languages_;
  LazyBuildFolder folder_;
  std::map<std::string, Place> by_key_;
  long uses_ = 0;
};

// Throws HostError.
std::string read_piece(const Parcel& parcel, std::size_t offset, std::size_t bytes);
// The files in a parcel's bytes. Throws HostError if the hash is not theirs, and BotFault.
Source unpack_parcel(const std::string& bytes, const std::string& hash);

}  // namespace snakepit
