#include "snakepit/server/code/class_folder.hpp"

#include "support/archives.hpp"
#include "support/checks.hpp"

namespace snakepit::test {
namespace {

// Each test runs on a folder and on a zip.
class ClassDownload : public testing::TestWithParam<bool> {
 protected:
  using Lines = std::vector<std::string>;

  // For each entry, "name: path=bytes ..." or "name fault".
  Lines read(const std::vector<Packed>& members, const Limits& limits = {}) {
    const ScratchFolder folder;
    std::filesystem::path download = folder.path;
    if (GetParam()) {
      download = folder.write("week1.zip", make_zip(members));
    } else {
      for (const Packed& member : members) {
        if (S_ISLNK(member.mode)) {
          std::filesystem::create_symlink(member.bytes, folder.path / member.name);
        } else {
          folder.write(member.name, member.bytes);
        }
      }
    }
    Lines lines;
    for (const ClassEntry& entry : list_class(download, limits)) {
      check_name(limits, "name", entry.name);
      std::string& line = lines.emplace_back(entry.name);
      try {
        const Source files = read_class_entry(download, entry.member, limits);
        line += ':';
        for (const auto& [path, bytes] : files) line.append(" ").append(path + '=').append(bytes);
      } catch (const BotFault& fault) {
        line.append(" ").append(fault.what());
      }
    }
    return lines;
  }
};

INSTANTIATE_TEST_SUITE_P(FolderOrZip, ClassDownload, testing::Bool());

TEST_P(ClassDownload, EachFileOrFolderIsAnEntrant) {
  EXPECT_EQ(read({{"a/week1/Zoë.py"},
                  {"a/week1/j.smith/src/main.c"},
                  {"a/week1/ada.tar.gz", make_gzip(make_tar({{"bot.js"}}))},
                  {"a/week1/bob_2026_10_01.py"},
                  {"a/week1/index.html"},
                  {"a/week1/.hidden"},
                  {"__MACOSX/a/._week1"}}),
            (Lines{"ada: bot.js=x", "bob_2026_10_01: bob_2026_10_01.py=x", "j.smith: main.c=x",
                   "Zoë: Zoë.py=x"}));
}

TEST_P(ClassDownload, AClassOfOneKeepsItsName) {
  EXPECT_EQ(read({{"ada/bot.py"}}), Lines{"ada: bot.py=x"});
  EXPECT_EQ(read({{"week1/ada/bot.py"}, {"week1/ada/b.py"}}), Lines{"ada: b.py=x bot.py=x"});
  EXPECT_EQ(read({{"Ada L_1_assignsubmission_file_/a.py"}}), Lines{"Ada L: a.py=x"});
}

TEST_P(ClassDownload, MoodleGivesStudentsNames) {
  EXPECT_EQ(read({{"Ada Å_11_assignsubmission_file_/bot.py", "1"},
                  {"Ada Å_11_assignsubmission_onlinetext_/onlinetext.html"},
                  {"Ada Å_12_assignsubmission_file/bot.py", "2"},
                  {"Bob B_13_assignsubmission_file_bot.py"},
                  {"Bob B_13_assignsubmission_file_my_helper.py"},
                  {"Cy C_14_assignsubmission_file_/mine.zip", make_zip({{"mine/bot.c"}})},
                  {"Cy C_14_assignsubmission_file_/report.pdf"},
                  {"Di D_15_assignsubmission_onlinetext/onlinetext.html"}}),
            (Lines{"Ada Å: bot.py=1", "Ada Å-2: bot.py=2", "Bob B: bot.py=x my_helper.py=x",
                   "Cy C: bot.c=x", "Di D has no files"}));
}

TEST_P(ClassDownload, CanvasGivesStudentsNamesAndTheirFilesOwn) {
  EXPECT_EQ(
      read({{"ada_123456_7654321_bot-1.py"},
            {"ada_LATE_123456_7654322_helper.py"},
            {"bob_LATE_2_999_bot.py", "old"},
            {"bob_LATE_2_1000_bot-2.py", "new"},
            {"cy_3_7654323_my bot-1.zip", make_zip({{"Bot.java"}})},
            {"di_4_text.html"}}),
      (Lines{"ada: bot.py=x helper.py=x", "bob: bot.py=new", "cy: Bot.java=x", "di has no files"}));
}

TEST_P(ClassDownload, NamesAreShortenedAndToldApart) {
  EXPECT_EQ(read({{"ada.c"},
                  {"ADA.py"},
                  {"ada-2.py"},
                  {"Émilie-Anne/b"},
                  {"émilie-Rose/b"},
                  {"a\x1B.c"},
                  {" .c"}},
                 {.max_name = 6}),
            (Lines{"_:  .c=x", "a_: a\x1B.c=x", "ADA: ADA.py=x", "ada-2: ada-2.py=x",
                   "ada-3: ada.c=x", "émil-2: b=x", "Émilie: b=x"}));
}

TEST_P(ClassDownload, ABrokenEntryStopsNobodyElse) {
  const std::string large(1000, 'x');
  EXPECT_THAT(
      read({{"a/bot.py"},
            {"a/b", "bot.py", S_IFLNK},
            {"b.zip", make_zip({{"bot.py", large + large}})},
            {"c.zip", make_zip({{"../x"}})},
            {"d.py", large},
            {"e.pdf"},
            {"f", "a", S_IFLNK},
            {"g/1"},
            {"g/2"},
            {"g/3"},
            {"h/bot.py"},
            {"h/more.py"}},
           {.max_source_bytes = 500, .max_unpacked_bytes = 1000, .max_source_files = 2}),
      ElementsAre("a has a link: \"a/b\"", HasSubstr("--max-unpacked-bytes"),
                  "c has a path that leaves its folder: \"../x\"", HasSubstr("--max-source-bytes"),
                  HasSubstr("only a document: \"e.pdf\""), "f has a link: \"f\"",
                  HasSubstr("--max-source-files"), "h: bot.py=x more.py=x"));
}

TEST(ClassZip, BadPathsAndDamageCostOnlyTheirOwnEntry) {
  std::string zip = make_zip({{"w/a.py", "print(1)"},
                              {"w/b/../../x"},
                              {"../c.py"},
                              {"/d.py"},
                              {.name = "w/e.py", .flags = zip_encrypted},
                              {"w/f.py"}});
  zip[38] ^= 1;
  const ScratchFolder folder;
  const std::filesystem::path download = folder.write("week1.zip", zip);
  std::vector<std::string> faults;
  for (const ClassEntry& entry : list_class(download, {})) {
    faults.push_back(entry.name + ' ' +
                     bot_fault_of([&] { read_class_entry(download, entry.member, {}); }));
  }
  EXPECT_THAT(
      faults,
      ElementsAre(StartsWith("a has a file that is damaged"),
                  StartsWith("b has a path that leaves"), StartsWith("c has a path that leaves"),
                  StartsWith("d has a path that leaves"), HasSubstr("password"), "f accepted"));
}

TEST(ClassZip, ABadDownloadIsTheHostsMistake) {
  const ScratchFolder folder;
  const auto problem = [](const auto& path) { return refusal([&] { list_class(path, {}); }); };
  EXPECT_THAT(problem(folder.path), HasSubstr("holds no bots"));
  EXPECT_THAT(problem(folder.path / "gone"), HasSubstr("No such file"));
  EXPECT_THAT(problem(folder.write("a.zip", make_zip({{".DS_Store"}}))),
              HasSubstr("holds no bots"));
  EXPECT_THAT(problem(folder.write("a.zip", "")), HasSubstr("a.zip is not a zip"));
  EXPECT_THAT(problem(folder.write("a.zip", make_zip({{"a.py"}}).substr(0, 60))),
              HasSubstr("cut short"));
}

}  // namespace
}  // namespace snakepit::test
