#include "snakepit/server/export/typeface.hpp"

#include <map>
#include <stdexcept>

#include <boost/locale/encoding_utf.hpp>
#include <freetype/freetype.h>

#include "web_client_assets.hpp"

namespace snakepit {
namespace {

std::u32string letters_of(const std::string& text) {
  return boost::locale::conv::utf_to_utf<char32_t>(text);
}

}  // namespace

struct Typeface::Faces {
  struct Glyph {
    Cell corner;
    Size size;
    int advance = 0;
    std::vector<unsigned char> cover;
  };

  // Null if no face has it.
  const Glyph* glyph_of(char32_t letter) {
    if (const auto known = glyphs.find(letter); known != glyphs.end()) return &known->second;
    for (FT_Face face : faces) {
      if (FT_Get_Char_Index(face, letter) == 0 ||
          FT_Load_Char(face, letter, FT_LOAD_RENDER | FT_LOAD_TARGET_LIGHT) != 0)
        continue;
      const FT_GlyphSlotRec& slot = *face->glyph;
      const Size size{slot.bitmap.pitch, static_cast<int>(slot.bitmap.rows)};
      return &(glyphs[letter] = {{slot.bitmap_left, -slot.bitmap_top},
                                 size,
                                 static_cast<int>(slot.advance.x / 64),
                                 {slot.bitmap.buffer, slot.bitmap.buffer + size.cells()}});
    }
    return nullptr;
  }

  int width_of(const std::u32string& letters) {
    int width = 0;
    for (const char32_t letter : letters) {
      if (const Glyph* glyph = glyph_of(letter)) width += glyph->advance;
    }
    return width;
  }

  std::unique_ptr<FT_LibraryRec_, decltype(&FT_Done_FreeType)> library{nullptr, FT_Done_FreeType};
  std::vector<FT_Face> faces;
  std::map<char32_t, Glyph> glyphs;
};

Typeface::Typeface(int pixels) : faces_(std::make_unique<Faces>()) {
  FT_Library library = nullptr;
  if (FT_Init_FreeType(&library) != 0) throw std::bad_alloc();
  faces_->library.reset(library);
  for (const char* path : {"/outfit-latin-600-normal.woff", "/outfit-latin-ext-600-normal.woff"}) {
    const std::string_view bytes = find_web_asset(path)->plain.bytes;
    FT_Face& face = faces_->faces.emplace_back();
    if (FT_New_Memory_Face(library, reinterpret_cast<const FT_Byte*>(bytes.data()),
                           std::ssize(bytes), 0, &face) != 0 ||
        FT_Set_Pixel_Sizes(face, 0, pixels) != 0) {
      throw std::runtime_error("FreeType cannot read the typeface");
    }
  }
}

Typeface::~Typeface() = default;

std::string Typeface::legible(const std::string& text) const {
  std::u32string letters = letters_of(text);
  const auto is_lacking = [&](char32_t letter) { return faces_->glyph_of(letter) == nullptr; };
  if (2 * std::ranges::count_if(letters, is_lacking) >= std::ssize(letters)) return "";
  std::ranges::replace_if(letters, is_lacking, U'?');
  return boost::locale::conv::utf_to_utf<char>(letters);
}

int Typeface::width_of(const std::string& text) const {
  return faces_->width_of(letters_of(text));
}

void Typeface::write(Canvas& canvas, const std::string& text, Cell start, int room,
                     Colour colour) const {
  std::u32string letters = letters_of(text);
  while (letters.size() > 1 && faces_->width_of(letters) > room) {
    const std::size_t middle = (letters.size() - 1) / 2;
    letters.erase(middle, 1);
    letters[middle] = U'…';
  }
  for (const char32_t letter : letters) {
    const auto* glyph = faces_->glyph_of(letter);
    if (glyph == nullptr) continue;
    for (int number = 0; number < glyph->size.cells(); ++number) {
      const Cell inside = glyph->size.cell(number);
      canvas.paint({start.x + glyph->corner.x + inside.x, start.y + glyph->corner.y + inside.y},
                   colour, glyph->cover[number] / 255.0);
    }
    start.x += glyph->advance;
  }
}

}  // namespace snakepit
