#include "snakepit/server/code/toolchain.hpp"

#include <array>
#include <optional>

#include <fmt/format.h>
#include <glob.h>
#include <unistd.h>

#include "snakepit/protocol/text/text.hpp"
#include "snakepit/server/code/bundled.hpp"
#include "snakepit/server/runtime/host_error.hpp"

namespace snakepit {
namespace {

namespace fs = std::filesystem;

// Of /proc/self only a few files are given, because its net folder shows the whole host's.
constexpr std::string_view readable_by_all =
    "/bin /lib /lib64 /usr/bin /usr/include /usr/lib /usr/lib64 /usr/libexec /usr/share/zoneinfo "
    "/usr/local/bin /usr/local/include /usr/local/lib /usr/local/lib64 /usr/local/libexec "
    "/etc/ld.so.cache /dev/random /dev/urandom /sys/devices/system/cpu /proc/self/cmdline "
    "/proc/self/environ /proc/self/fd /proc/self/limits /proc/self/maps /proc/self/stat "
    "/proc/self/statm /proc/self/status";

// A version manager or a compiler's cache, which needs its user's home to find the real program.
bool is_stand_in(const fs::path& program) {
  constexpr std::array stand_ins{"ccache", "snap", "volta-shim"};
  return program.parent_path().filename() == "shims" ||
         std::ranges::count(stand_ins, canonical(program).filename().string()) > 0;
}

std::optional<fs::path> find_tool(const std::string& name) {
  const char* path = std::getenv("PATH");
  const std::string folders =
      fmt::format("{}:/usr/local/bin:/usr/bin:/bin", path == nullptr ? "" : path);
  for (const std::string_view folder : split(folders, ':')) {
    const fs::path program = fs::path(folder) / name;
    if (program.is_absolute() && access(program.c_str(), X_OK) == 0 && is_regular_file(program) &&
        !is_stand_in(program)) {
      return program;
    }
  }
  return std::nullopt;
}

// Not the whole of the folder above bin, which may be somebody's home.
void add_installation(const fs::path& program, std::vector<std::string>& readable) {
  readable.push_back(program);
  if (program.parent_path().filename() != "bin") return;
  const fs::path prefix = program.parent_path().parent_path();
  for (const char* part : {"lib", "lib64", "libexec", "include", "conf", "release", "pyvenv.cfg"}) {
    readable.push_back(prefix / part);
  }
}

void add_matches(const std::string& pattern, std::vector<std::string>& paths) {
  glob_t found{};
  if (glob(pattern.c_str(), 0, nullptr, &found) == 0) {
    paths.insert(paths.end(), found.gl_pathv, found.gl_pathv + found.gl_pathc);
  }
  globfree(&found);
}

}  // namespace

Toolchain find_toolchain(const Language& language) {
  Toolchain tools{language.build, language.run};
  for (const std::string_view path : split(readable_by_all, ' ')) tools.readable.emplace_back(path);
  for (const std::string& pattern : language.reads) add_matches(pattern, tools.readable);
  for (auto* command : {&tools.build, &tools.run}) {
    if (command->empty()) continue;
    std::string& name = command->front();
    const bool is_the_bots_own = name.find('/') != std::string::npos && !name.starts_with('/');
    if (is_the_bots_own) continue;
    const auto program = find_tool(name);
    if (!program) {
      throw HostError(fmt::format(
          "cannot run a bot in {}: this machine has no {}; install {}", printable(language.name),
          in_quotes(name),
          language.package.empty() ? "it" : "the package " + printable(language.package)));
    }
    name = *program;
    add_installation(*program, tools.readable);
    add_installation(canonical(*program), tools.readable);
  }
  std::ranges::sort(tools.readable);
  tools.readable.erase(std::ranges::unique(tools.readable).begin(), tools.readable.end());
  return tools;
}

bool has_backtrace_library(const fs::path& compiler) {
  std::vector<std::string> found;
  add_matches(canonical(compiler).parent_path() / "../lib/gcc/*/*/libbacktrace.a", found);
  return !found.empty();
}

BotLibrary find_bot_library() {
  const fs::path here = fs::read_symlink("/proc/self/exe").parent_path();
  const bool is_build_tree = exists(here / "include/bots/snakepit/bots");
  BotLibrary library;
  std::vector<fs::path> archives;
  for (const std::string layer : {"bots", "protocol"}) {
    const fs::path headers =
        is_build_tree ? here / "include" / layer : here / bundled::include_folder;
    const fs::path folder = is_build_tree ? here / layer : here / bundled::library_folder;
    library.flags.push_back("-I" + headers.string());
    library.readable.push_back(headers / "snakepit" / layer);
    archives.push_back(folder / fmt::format("libsnakepit_{}.a", layer));
  }
  for (const std::string_view file : split(bundled::linked_libraries, ':'))
    archives.emplace_back(file);
  for (const fs::path& archive : archives) {
    if (!exists(archive)) {
      throw HostError(fmt::format(
          "cannot build a bot with Snakepit's C++ library: this machine has no {}; install that "
          "library, and the packages {}, libfmt-dev, libssl-dev and nlohmann-json3-dev",
          archive.lexically_normal().string(), bundled::boost_package));
    }
    library.flags.push_back(archive);
    library.readable.push_back(archive);
  }
  return library;
}

}  // namespace snakepit
