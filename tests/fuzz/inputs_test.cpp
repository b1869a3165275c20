// Every input that fuzzing starts from, and each one that it found a fault with.
#include <filesystem>
#include <fstream>

#include "fuzz/targets.hpp"
#include "support/checks.hpp"

namespace snakepit::test {
namespace {

TEST(FuzzInputs, AreAcceptedOrRefusedAsTheirNamesSay) {
  const std::filesystem::path inputs = SNAKEPIT_SOURCE_DIR "/tests/fuzz/inputs";
  for (const auto& [name, target] : fuzz_targets()) {
    for (const auto& entry : std::filesystem::directory_iterator(inputs / name)) {
      SCOPED_TRACE(entry.path());
      std::ifstream file(entry.path(), std::ios::binary);
      const std::string bytes(std::istreambuf_iterator<char>(file), {});
      EXPECT_EQ(feed(target, bytes), !entry.path().filename().string().starts_with("bad-"));
    }
  }
}

}  // namespace
}  // namespace snakepit::test
