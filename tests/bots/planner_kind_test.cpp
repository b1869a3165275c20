#include "snakepit/bots/planners/planner_kind.hpp"

#include "support/checks.hpp"

namespace snakepit::test {
namespace {

TEST(PlannerChoice, HasOneNameForAnySpelling) {
  EXPECT_EQ(PlannerChoice(" Shortcut : BUFFER = 04 ").name(), "shortcut:buffer=4");
}

TEST(PlannerChoice, RefusalsOfferAWayOut) {
  const std::vector<std::pair<const char*, const char*>> faults{
      {"hamiltn", R"(unknown bot "hamiltn"; did you mean "hamilton"?)"},
      {"shortcut:bufer=4", R"(did you mean "buffer"?)"},
      {"shortcut:buffer", "as in buffer=3"},
      {"shortcut:buffer=-1", "must be 0 to 10000"},
      {"shortcut:buffer=1,buffer=2", "given twice"},
      {"hamilton:x=1", "there are none"},
  };
  for (const auto& fault : faults) {
    EXPECT_THAT(refusal([&] { return PlannerChoice(fault.first); }), HasSubstr(fault.second));
  }
}

}  // namespace
}  // namespace snakepit::test
