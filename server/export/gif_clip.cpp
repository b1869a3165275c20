#include "snakepit/server/export/gif_clip.hpp"

#include <unordered_map>

#include <fmt/format.h>
#include <gif_lib.h>

#include "snakepit/protocol/replay/playback.hpp"
#include "snakepit/protocol/text/input_error.hpp"
#include "snakepit/server/export/clip_painter.hpp"

namespace snakepit {
namespace {

constexpr int usual_clip_ticks = 150;
// A longer range leaves ticks out.
constexpr int most_clip_pictures = 300;
constexpr int hundredths_a_picture = 10;
constexpr int hundredths_at_the_end = 200;

// Writes only the pixels that differ from the picture before.
class GifWriter {
 public:
  GifWriter(Size size, std::vector<Colour> palette)
      : size_(size), palette_(std::move(palette)), shown_(size.cells(), unchanged) {
    std::array<GifColorType, 256> colours{};
    std::ranges::transform(palette_, colours.begin(), [](Colour colour) {
      return GifColorType{static_cast<GifByteType>(colour >> 16U),
                          static_cast<GifByteType>(colour >> 8U), static_cast<GifByteType>(colour)};
    });
    const ColorMapObject map{.ColorCount = 256, .BitsPerPixel = 8, .Colors = colours.data()};
    check(gif_ != nullptr ? GIF_OK : GIF_ERROR);
    EGifSetGifVersion(gif_.get(), true);
    check(EGifPutScreenDesc(gif_.get(), size.width, size.height, 8, 0, &map));
    const std::array<GifByteType, 3> loop_for_ever{1, 0, 0};
    check(EGifPutExtensionLeader(gif_.get(), APPLICATION_EXT_FUNC_CODE));
    check(EGifPutExtensionBlock(gif_.get(), 11, "NETSCAPE2.0"));
    check(EGifPutExtensionBlock(gif_.get(), loop_for_ever.size(), loop_for_ever.data()));
    check(EGifPutExtensionTrailer(gif_.get()));
  }

  void add(const Canvas& canvas, int hundredths) {
    std::vector<GifPixelType> pixels(shown_.size());
    for (std::size_t i = 0; i < pixels.size(); ++i) {
      const GifPixelType nearest = nearest_to(canvas.pixels()[i]);
      pixels[i] = std::exchange(shown_[i], nearest) == nearest ? unchanged : nearest;
    }
    const GraphicsControlBlock control{DISPOSE_DO_NOT, false, hundredths, unchanged};
    std::array<GifByteType, 4> extension{};
    EGifGCBToExtension(&control, extension.data());
    check(EGifPutExtension(gif_.get(), GRAPHICS_EXT_FUNC_CODE, extension.size(), extension.data()));
    check(EGifPutImageDesc(gif_.get(), 0, 0, size_.width, size_.height, false, nullptr));
    check(EGifPutLine(gif_.get(), pixels.data(), size_.cells()));
  }

  std::string finish() {
    gif_.reset();
    return std::move(bytes_);
  }

 private:
  static constexpr GifPixelType unchanged = 255;

  static void check(int status) {
    if (status != GIF_OK) throw std::runtime_error("cannot write the GIF");
  }
  static void close(GifFileType* gif) { EGifCloseFile(gif, nullptr); }
  static int append(GifFileType* gif, const GifByteType* data, int length) {
    static_cast<std::string*>(gif->UserData)->append(data, data + length);
    return length;
  }

  GifPixelType nearest_to(Colour colour) {
    if (colour == latest_.first) return latest_.second;
    const auto [known, is_new] = nearest_.try_emplace(colour);
    const auto gap_to = [&](Colour other) {
      int sum = 0;
      for (const unsigned shift : {16U, 8U, 0U})
        sum += std::abs(static_cast<int>(colour >> shift & 0xFFU) -
                        static_cast<int>(other >> shift & 0xFFU));
      return sum;
    };
    if (is_new)
      known->second = static_cast<GifPixelType>(std::ranges::min_element(palette_, {}, gap_to) -
                                                palette_.begin());
    latest_ = *known;
    return latest_.second;
  }

  Size size_;
  std::vector<Colour> palette_;
  std::vector<GifPixelType> shown_;
  std::unordered_map<Colour, GifPixelType> nearest_;
  std::pair<Colour, GifPixelType> latest_{~Colour{0}, 0};
  std::string bytes_;
  std::unique_ptr<GifFileType, decltype(&close)> gif_{EGifOpen(&bytes_, append, nullptr), close};
};

}  // namespace

std::string encode_gif_clip(const Replay& replay, TickRange range) {
  const long wanted_end = range.to.value_or(
      range.from ? std::min(*range.from, replay.ticks) + usual_clip_ticks : replay.ticks);
  const int to = static_cast<int>(std::min<long>(wanted_end, replay.ticks));
  const int from = range.from.value_or(std::max(0, to - usual_clip_ticks));
  if (from < 0 || from > to) {
    throw InputError("bad_request",
                     fmt::format("a clip cannot go from tick {} to {}; the match has ticks 0 to {}",
                                 from, range.to.value_or(to), replay.ticks));
  }
  const ClipPainter painter(replay);
  GifWriter gif(painter.size(), painter.palette());
  Playback playback(replay);
  const long pictures = std::min(to - from, most_clip_pictures);
  for (long picture = 0; picture <= pictures; ++picture) {
    const long tick = from + (to - from) * picture / std::max(1L, pictures);
    // One more step at the very end settles who survived.
    while ((playback.game().tick() < tick || tick == replay.ticks) && playback.step()) {
    }
    gif.add(painter.paint(playback.game()),
            picture == pictures ? hundredths_at_the_end : hundredths_a_picture);
  }
  return gif.finish();
}

}  // namespace snakepit
