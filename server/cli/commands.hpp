#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "snakepit/server/cli/service.hpp"

// The subcommands. Each returns its exit code, and throws InputError for bad input.
namespace snakepit {

inline constexpr int exit_done = 0;
inline constexpr int exit_failed = 1;
inline constexpr int exit_bad_input = 2;

// The flags that say which game to play, as they were typed.
struct GameFlags {
  RulesRequest request;
  std::string size;
  std::string seed;
  std::string map;

  Rules rules() const;
  std::optional<Seed> chosen_seed() const;
};

struct TimingFlags {
  std::string pace;
  std::optional<int> tick_ms;

  Timing timing(Pace usual) const {
    return make_timing(pace.empty() ? usual : parse_pace(pace), tick_ms);
  }
};

int run_serve(ServiceSettings settings);
int run_worker(ServiceSettings settings);
int run_health(const WebSettings& web);

struct PlayFlags {
  std::vector<std::string> bots;
  GameFlags game;
  TimingFlags timing;
  std::string replay;
  bool watch = false;
  bool json = false;
  int parallel = 1;
  ServiceSettings service;
};
int run_play(const PlayFlags& flags);

struct BenchFlags {
  std::vector<std::string> bots;
  GameFlags game;
  std::optional<int> games;
  bool sprt = false;
  double sprt_gain = 0.05;
  std::optional<int> threads;
  bool json = false;
  bool csv = false;
  std::optional<int> tick_ms;
  int parallel = 1;
  ServiceSettings service;
};
int run_bench(const BenchFlags& flags);

struct TournamentFlags {
  std::string file;
  // For a class download, the keys of a tournament file that flags have set.
  std::map<std::string, std::string> keys;
  bool fresh = false;
  bool amend = false;
  // The tournament to amend, if it is not the file's newest.
  std::string id;
  // Players whose bots have changed in a way that cannot be seen.
  std::vector<std::string> corrected;
  bool grades = false;
  bool watch = false;
  bool json = false;
  bool csv = false;
  ServiceSettings service;
};
int run_tournament(const TournamentFlags& flags);

int run_verify(const std::string& file);

struct ExportFlags {
  std::string replay;
  std::string output;
  std::optional<int> from;
  std::optional<int> to;
};

int run_export(const ExportFlags& flags);

int run_maps(bool json);

struct CheckFlags {
  std::vector<std::string> bots;
  // A class download.
  std::string each;
  GameFlags game;
  std::optional<int> tick_ms;
  bool json = false;
  ServiceSettings service;
};

int run_check(const CheckFlags& flags);

struct SubmitFlags {
  std::string path;
  std::string server;
  std::string token;
};

int run_submit(const SubmitFlags& flags);

struct BackupFlags {
  std::string file;
  std::string data = ServiceSettings{}.data;
};

int run_backup(const BackupFlags& flags);

struct TokenFlags {
  std::string name;
  std::string data = ServiceSettings{}.data;
};
int run_token_add(const TokenFlags& flags);
int run_token_list(const TokenFlags& flags);
int run_token_revoke(const TokenFlags& flags);
int run_token_operator(const TokenFlags& flags);

struct BotFlags {
  std::string planner;
  std::string connect;
  std::string name;
  std::string token;
  GameFlags game;
  TimingFlags timing;
  std::vector<std::string> opponents;
  std::string room;
  std::optional<int> seats;
  std::optional<int> matches;
  bool ladder = false;
  bool show_thinking = false;
};
int run_bot(const BotFlags& flags);

int run_bots(bool json);

}  // namespace snakepit
