#include "snakepit/server/code/source.hpp"

#include "support/archives.hpp"
#include "support/checks.hpp"

namespace snakepit::test {
namespace {

using namespace std::string_literals;

std::string upload_fault(const std::string& bytes, const Limits& limits = {}) {
  return bot_fault_of([&] { read_source("bot.zip", bytes, limits); });
}

std::string path_fault(const std::filesystem::path& path, const Limits& limits = {}) {
  return bot_fault_of([&] { read_source(path, limits); });
}

Source unzipped(const std::vector<Packed>& members, const Limits& limits = {}) {
  return read_source("bot.zip", make_zip(members), limits);
}

TEST(Source, AFileKeepsItsBytes) {
  EXPECT_EQ(read_source("bot.py", "a\r\n\xFF", {}), (Source{{"bot.py", "a\r\n\xFF"}}));
  EXPECT_EQ(read_source(ScratchFolder().write("bot.py", ""), {}), (Source{{"bot.py", ""}}));
}

TEST(Source, AnArchiveIsKnownByItsContentAndLosesItsWrapping) {
  const std::vector<Packed> members{
      {"./a/", "", S_IFDIR}, {"./a/b/bot.py", "1"}, {"./a/b/bots/more.py", "2"}};
  for (const std::string& bytes :
       {make_zip(members), make_tar(members), make_gzip(make_tar(members)),
        make_zip({{"in.zip", make_zip(members)}, {"report.pdf"}})}) {
    EXPECT_EQ(read_source("upload", bytes, {}), (Source{{"bot.py", "1"}, {"bots/more.py", "2"}}));
  }
}

TEST(Source, AnArchiveBesideCodeIsItsData) {
  const std::string data = make_zip({{"weights"}});
  EXPECT_EQ(unzipped({{"bot.py"}, {"data.zip", data}}).at("data.zip"), data);
}

TEST(Source, TakesZipsFromWindows) {
  EXPECT_EQ(unzipped({{"Zo\x89\\", "", 0},
                      {"Zo\x89\\bot.py", "1", 0},
                      {"Zo\x89\\lib\\caf\x82.py", "2", 0},
                      {"Zo\x89\\Thumbs.db", "", 0}}),
            (Source{{"bot.py", "1"}, {"lib/café.py", "2"}}));
}

TEST(Source, TakesUtf8NamesAndSizesThatFollowTheData) {
  EXPECT_EQ(
      unzipped({{.name = "蛇.py", .flags = zip_utf8}, {.name = "é.py", .flags = zip_sizes_follow}}),
      (Source{{"蛇.py", "x"}, {"é.py", "x"}}));
}

TEST(Source, LitterIsNeitherCountedNorRefused) {
  EXPECT_EQ(unzipped({{"mine/bot.py"},
                      {"__MACOSX/mine/._bot.py"},
                      {".DS_Store"},
                      {"mine/__pycache__/bot.pyc"},
                      {"mine/.git/HEAD"},
                      {"mine/.venv/bin/python", "/usr/bin/python3", S_IFLNK}},
                     {.max_unpacked_bytes = 1, .max_source_files = 1}),
            (Source{{"bot.py", "x"}}));
}

TEST(Source, RefusesBadPaths) {
  for (const char* path :
       {"../x", "a/../../x", "..\\x", "/etc/x", "\\x", "C:\\x", ".git/../../x"}) {
    const char* fault = "has a path that leaves its folder: ";
    EXPECT_THAT(upload_fault(make_zip({{"bot.py"}, {path}})), StartsWith(fault));
    EXPECT_THAT(upload_fault(make_tar({{"bot.py"}, {path}})), StartsWith(fault));
    EXPECT_THAT(bot_fault_of([&] { read_source(path, "x", {}); }), StartsWith(fault));
  }
  EXPECT_THAT(bot_fault_of([] { read_source("a\0.py"s, "x", {}); }), HasSubstr("NUL"));
  // libarchive ends a name at its first NUL.
  EXPECT_EQ(unzipped({{"a\0/../../x"s}}), (Source{{"a", "x"}}));
  EXPECT_THAT(upload_fault(make_zip({{std::string(256, 'a')}})), HasSubstr("too long"));
  std::string deep = "x";
  for (int level = 0; level < 32; ++level) deep.insert(0, "a/");
  EXPECT_THAT(upload_fault(make_zip({{deep}})), HasSubstr("more than 32 deep"));
  for (const char* inner : {"a/b", "a/"}) {
    EXPECT_EQ(upload_fault(make_zip({{"a"}, {"a.py"}, {inner, ""}})),
              "has a path that is both a file and a folder: \"a\"");
  }
  EXPECT_THAT(upload_fault(make_zip({{.name = "\xFF.py", .flags = zip_utf8}})),
              HasSubstr("name cannot be read"));
}

TEST(Source, RefusesWhatIsNoPlainFileInAnArchive) {
  EXPECT_EQ(upload_fault(make_zip({{"a", "b", S_IFLNK}})), "has a link: \"a\"");
  EXPECT_EQ(upload_fault(make_tar({{"a", "b", S_IFLNK}})), "has a link: \"a\"");
  EXPECT_EQ(upload_fault(make_tar({{"b"}, {"a", "b", 0}})), "has a hard link: \"a\"");
  EXPECT_THAT(upload_fault(make_tar({{"a", "", S_IFIFO}})), HasSubstr("pipe"));
  EXPECT_THAT(upload_fault(make_zip({{"a", "", S_IFCHR}})), HasSubstr("device"));
  EXPECT_THAT(upload_fault(make_zip({{.name = "a", .flags = zip_encrypted}})),
              HasSubstr("password"));
}

TEST(Source, SaysWhatIsWrongWithAnArchive) {
  EXPECT_EQ(upload_fault(make_zip({})), "has no files");
  EXPECT_THAT(upload_fault(""), StartsWith("is not a zip"));
  EXPECT_THAT(upload_fault("print(1)"), StartsWith("is not a zip"));
  EXPECT_EQ(upload_fault("Rar!\x1A\x07"), "is packed with rar; pack the files as a .zip instead");
  EXPECT_THAT(upload_fault("7z\xBC\xAF\x27\x1C"), HasSubstr("with 7z"));
  std::string zip = make_zip({{"bot.py", "print(1)"}});
  zip[38] ^= 1;
  EXPECT_THAT(upload_fault(zip), HasSubstr("damaged or cannot be unpacked: \"bot.py\""));
  for (int layer = 0; layer < 3; ++layer) zip = make_zip({{"a.zip", zip}});
  EXPECT_THAT(upload_fault(zip), HasSubstr("inside each other"));
}

TEST(Source, RefusesAnArchiveCutAnywhere) {
  const std::vector<Packed> members{{"bot.py"}, {"more.py"}};
  for (const std::string& whole : {make_zip(members), make_gzip(make_tar(members))}) {
    for (std::size_t size = 4; size < whole.size(); ++size) {
      EXPECT_THAT(upload_fault(whole.substr(0, size)), HasSubstr("cut short")) << size;
    }
  }
  EXPECT_THAT(upload_fault(make_tar(members).substr(0, 1024)), HasSubstr("cut short"));
}

TEST(Source, KeepsToEachLimitExactly) {
  const std::string zip = make_zip({{"a", std::string(600, 'a')}, {"b", std::string(400, 'b')}});
  const int size = zip.size();
  EXPECT_EQ(upload_fault(
                zip, {.max_source_bytes = size, .max_unpacked_bytes = 1000, .max_source_files = 2}),
            "accepted");
  EXPECT_THAT(upload_fault(zip, {.max_source_bytes = size - 1}), HasSubstr("--max-source-bytes"));
  EXPECT_THAT(upload_fault(zip, {.max_unpacked_bytes = 999}), HasSubstr("--max-unpacked-bytes"));
  EXPECT_EQ(upload_fault(zip, {.max_source_files = 1}),
            "has too many files: the limit is 1 (--max-source-files)");
}

TEST(Source, StopsABombThatHidesItsSize) {
  const std::string zeros(500'000, '\0');
  std::string zip = make_zip({{"a", zeros}});
  for (const std::size_t size_at : {std::size_t{22}, zip.rfind("PK\1\2") + 24}) {
    zip.replace(size_at, 4, "\1\0\0\0"s);
  }
  for (const std::string& bomb : {zip, make_gzip(make_tar({{".git/a", zeros}}))}) {
    EXPECT_THAT(upload_fault(bomb, {.max_unpacked_bytes = 100'000}),
                HasSubstr("--max-unpacked-bytes"));
  }
}

TEST(Source, ReadsAFolder) {
  const ScratchFolder folder;
  EXPECT_EQ(path_fault(folder.path), "has no files");
  folder.write("mine/.venv/x");
  std::filesystem::create_symlink("x", folder.path / "mine/.venv/python");
  folder.write("mine/bot.zip", make_zip({{"bot.py"}}));
  EXPECT_EQ(read_source(folder.path, {}), (Source{{"bot.py", "x"}}));
  remove(folder.path / "mine/bot.zip");
  folder.write("mine/bot.py", "12");
  folder.write("mine/lib/caf\xE9.py", "3");
  EXPECT_EQ(read_source(folder.path, {}), (Source{{"bot.py", "12"}, {"lib/café.py", "3"}}));
  EXPECT_THAT(path_fault(folder.path, {.max_unpacked_bytes = 2}), HasSubstr("--max-unpacked"));
  EXPECT_THAT(path_fault(folder.path / "mine/bot.py", {.max_source_bytes = 1}),
              HasSubstr("--max-source-bytes"));
  EXPECT_THAT(path_fault(folder.path / "gone"), HasSubstr("No such file"));
}

TEST(Source, RefusesWhatIsNoPlainFileInAFolder) {
  const ScratchFolder folder;
  const std::filesystem::path secret = folder.write("secret");
  const std::filesystem::path mine = folder.write("mine/bot.py").parent_path();
  create_symlink(secret, mine / "c");
  EXPECT_EQ(path_fault(mine), "has a link: \"c\"");
  create_hard_link(secret, mine / "b");
  EXPECT_EQ(path_fault(mine), "has a hard link: \"b\"");
  ASSERT_EQ(mkfifo((mine / "a").c_str(), 0600), 0);
  EXPECT_THAT(path_fault(mine), HasSubstr("pipe"));
  EXPECT_THAT(path_fault(mine / "a"), HasSubstr("pipe"));
}

TEST(Source, TextIsTheSameHoweverItWasSaved) {
  for (const std::string& saved :
       {"#é€\n"s, "#é€\r\n"s, "#é€\r"s, "\xEF\xBB\xBF#é€\n"s, "#\xE9\x80\r\n"s,
        "\xFF\xFE#\0\xE9\0\xAC\x20\r\0\n\0"s, "\xFE\xFF\0#\0\xE9\x20\xAC\0\n"s,
        "#\0\xE9\0\xAC\x20\n\0"s, "\0#\0\xE9\x20\xAC\0\n"s}) {
    EXPECT_EQ(as_source_text(saved), "#é€\n");
  }
  EXPECT_THAT(bot_fault_of([] { as_source_text("\xFF\xFE#\0!"s); }), HasSubstr("UTF-16"));
}

}  // namespace
}  // namespace snakepit::test
