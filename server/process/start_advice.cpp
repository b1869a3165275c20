#include "snakepit/server/process/start_advice.hpp"

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <map>
#include <optional>
#include <sstream>

#include <fmt/format.h>
#include <unistd.h>

#include "snakepit/protocol/text/text.hpp"

namespace snakepit {
namespace {

namespace fs = std::filesystem;

constexpr const char* windows_line_ends =
    "has Windows line ends (CRLF); save it with LF, or run dos2unix on it";

bool is_there(const fs::path& path) {
  return access(path.c_str(), F_OK) == 0;
}

std::optional<fs::path> find_program(const std::string& name) {
  if (name.find('/') != std::string::npos)
    return is_there(name) ? std::optional{name} : std::nullopt;
  const char* folders = std::getenv("PATH");
  for (const std::string_view folder : split(folders == nullptr ? "/bin:/usr/bin" : folders, ':')) {
    if (!name.empty() && is_there(fs::path(folder) / name)) return fs::path(folder) / name;
  }
  return std::nullopt;
}

std::string first_bytes(const fs::path& file) {
  std::error_code ignored;
  if (!is_regular_file(file, ignored)) return {};
  std::string bytes(1024, '\0');
  bytes.resize(std::ifstream(file).read(bytes.data(), std::ssize(bytes)).gcount());
  return bytes;
}

std::string interpreter_for(const fs::path& file) {
  static const std::map<std::string, std::string> by_extension{
      {".py", "python3"}, {".js", "node"},       {".mjs", "node"}, {".rb", "ruby"},
      {".pl", "perl"},    {".jar", "java -jar"}, {".java", "java"}};
  const auto found = by_extension.find(lowercase(file.extension().string()));
  return found == by_extension.end() ? "" : found->second;
}

std::string way_to_run(const fs::path& file) {
  const std::string interpreter = interpreter_for(file);
  if (interpreter.empty()) return "write " + in_quotes("exec:" + ("." / file).string());
  return "write " + in_quotes(fmt::format("exec:{} {}", interpreter, file.string()));
}

std::string not_installed(const std::string& name) {
  const std::string newer = fs::path(name).filename().string() + "3";
  return "is not installed, or not on the PATH" +
         (find_program(newer) ? "; did you mean " + in_quotes(newer) + "?" : "");
}

std::optional<fs::path> in_other_letters(const fs::path& file) {
  std::error_code ignored;
  for (const auto& other : fs::directory_iterator("." / file.parent_path(), ignored)) {
    const fs::path name = other.path().filename();
    if (lowercase(name.string()) == lowercase(file.filename().string())) return name;
  }
  return std::nullopt;
}

std::string advice_for_missing(const std::vector<std::string>& command) {
  const std::string& name = command.front();
  const auto has = [&](const char* text) { return name.find(text) != std::string::npos; };
  std::error_code error;
  if (is_symlink(fs::path(name), error) && !is_there(name)) {
    return "it is a link to " + in_quotes(fs::read_symlink(name, error).string()) +
           ", which is gone";
  }
  if (is_there(name))
    return "a name without a slash is looked for on the PATH; " + way_to_run(name);
  if (has("\u00A0")) return "it holds a no-break space; type a plain space there";
  if (has(" ")) return "the quotes make one name of it; put them only around a name with spaces";
  if (has("="))
    return "no shell is run; to set a variable, write \"exec:env " + printable(name) + " ...\"";
  if (name.starts_with('~') || has("$") || has("*"))
    return "no shell is run; write the path in full";
  if (name == "cd") return "no shell is run; write exec:sh -c 'cd FOLDER && COMMAND'";
  std::string joined = name;
  for (std::size_t word = 1; word < command.size(); ++word) {
    joined += ' ' + command[word];
    if (is_there(joined)) return "put a name with spaces in quotes";
  }
  // The backslash of .\bot was taken for an escape.
  if (name.starts_with('.') && is_there(name.substr(1))) return "write a path with /, not with \\";
  if (const auto other = in_other_letters(name)) {
    return "letter case matters here, and the file is " + in_quotes(other->string());
  }
  if (!has("/")) return "it " + not_installed(name);
  return "No such file or directory; check its name, and that it has been built";
}

std::string advice_for_first_line(const std::string& text) {
  const std::string line = text.substr(2, text.find('\n') - 2);
  if (line.ends_with('\r')) return std::string("it ") + windows_line_ends;
  std::string interpreter;
  std::istringstream words(line);
  words >> interpreter;
  if (interpreter.ends_with("/env") && is_there(interpreter)) words >> interpreter;
  if (interpreter.starts_with('-') || find_program(interpreter)) return {};
  return fmt::format("its #! line names the interpreter {}, which {}", in_quotes(interpreter),
                     not_installed(interpreter));
}

std::string advice_for_file(const fs::path& file) {
  std::error_code ignored;
  if (is_directory(file, ignored)) return "it is a folder; name the program in it";
  const std::string text = first_bytes(file);
  if (text.starts_with("MZ")) return "it is a program for Windows; build it for Linux";
  if (text.starts_with("\xCF\xFA\xED\xFE")) return "it is a program for macOS; build it for Linux";
  if (text.starts_with("\xEF\xBB\xBF") || text.starts_with("\xFF\xFE")) {
    return "it begins with a byte-order mark; save it as UTF-8 without one";
  }
  const bool is_script = text.starts_with("#!");
  if (!is_script && !interpreter_for(file).empty()) return "it has no #! line; " + way_to_run(file);
  if (access(file.c_str(), X_OK) != 0) {
    return "Permission denied; make it executable with chmod +x, or name its interpreter";
  }
  return is_script ? advice_for_first_line(text) : "";
}

}  // namespace

std::string start_advice(const std::vector<std::string>& command) {
  const auto program = find_program(command.front());
  if (!program) return advice_for_missing(command);
  const bool is_shell = program->filename() == "sh" || program->filename() == "bash";
  if (is_shell && command.size() > 1 && first_bytes(command[1]).find("\r\n") != std::string::npos) {
    return in_quotes(command[1]) + ' ' + windows_line_ends;
  }
  return advice_for_file(*program);
}

}  // namespace snakepit
