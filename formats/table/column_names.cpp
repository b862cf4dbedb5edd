#include "formats/table/column_names.h"

#include <algorithm>
#include <array>
#include <cctype>

#include "formats/table/number.h"

namespace leadline {
namespace {

using Sense = NameMeaning::Sense;
using Words = std::vector<std::string>;

constexpr int kAmongOtherWords = 1;
constexpr int kVague = 2;
constexpr int kSure = 3;

struct Vocabulary {
  std::string_view words;
  Role role;
  int sureness = kSure;
  Sense sense = Sense::kUnstated;
  bool geographic = false;
};

/// The first that matches decides, so `X (northing)` is y and `z_depth` is a depth.
constexpr std::array kVocabularies{
    Vocabulary{"lon long lng longitude longitud longitudine lange laenge langengrad laengengrad "
               "londd longdd decimallongitude",
               Role::kX, kSure, Sense::kUnstated, true},
    Vocabulary{"lat latitude latitud latitudine breite breitengrad latdd decimallatitude", Role::kY,
               kSure, Sense::kUnstated, true},
    Vocabulary{"easting eastings east rechtswert rechts ostwert ost est este leste oost abscisse "
               "utme utmx",
               Role::kX},
    Vocabulary{
        "northing northings north hochwert hoch nordwert nord norte noord ordonnee utmn utmy",
        Role::kY},
    Vocabulary{"depth depths waterdepth profondeur tiefe wassertiefe profundidad profundidade "
               "profondita diepte djup dybde",
               Role::kZ, kSure, Sense::kDown},
    Vocabulary{
        "elevation elevations elev height altitude hohe hoehe sohlhohe gelandehohe cote cota "
        "elevacion altitud altura quota hoogte",
        Role::kZ, kSure, Sense::kUp},
    Vocabulary{"x xcoord xpos", Role::kX},
    Vocabulary{"y ycoord ypos", Role::kY},
    Vocabulary{"z zcoord zpos bathymetry bathy bathymetrie batimetria", Role::kZ},
    Vocabulary{"classification class classe klasse clase clasificacion klassifizierung",
               Role::kClass},
    Vocabulary{"e rw", Role::kX, kVague},
    Vocabulary{"n hw", Role::kY, kVague},
    Vocabulary{"sounding soundings sonde sonda prof dep dpth", Role::kZ, kVague, Sense::kDown},
    Vocabulary{"h ht el ele alt rl level hauteur topo", Role::kZ, kVague, Sense::kUp},
};

/// Words that leave a coordinate what it is.
constexpr std::string_view kFillers =
    "coord coords coordinate coordinates coordonnee coordenada koordinate point pos position value "
    "utm wgs nad etrs epsg gps grid dec decimal us survey scalar bed seabed bottom ground in of";

/// Words that make it something else: `depth_error`, `velocity_east`, `longitude_west`.
constexpr std::string_view kSpoilers =
    "err error std stdev stddev sd sigma rms unc uncert uncertainty accuracy acc precision quality "
    "flag code id no nr number count index source type unit units vel velocity speed current "
    "normal offset delta diff residual antenna sensor transducer draft tide wave geoid secchi core "
    "sample hemisphere min minutes sec seconds w west s south";

/// A height with one of these is not that of the bed, though a depth is.
constexpr std::string_view kWaterWords = "water surface ws eau wasser agua";

constexpr std::string_view kDegrees = "deg degree degrees degres grad grados dd";

struct UnitWords {
  std::string_view words;
  std::string_view name;
  double metres;
};

constexpr UnitWords kSurveyFoot{"usft ftus sft usfeet", "US survey foot", 1200.0 / 3937};
constexpr UnitWords kFoot{"ft ift feet foot pieds pies", "foot", 0.3048};
constexpr std::array kUnits{
    kSurveyFoot,
    kFoot,
    UnitWords{"fm fathom fathoms", "fathom", 1.8288},
    UnitWords{"km kilometre kilometres kilometer kilometers", "kilometre", 1000},
    UnitWords{"dm decimetre decimetres decimeter decimeters", "decimetre", 0.1},
    UnitWords{"cm centimetre centimetres centimeter centimeters", "centimetre", 0.01},
    UnitWords{"mm millimetre millimetres millimeter millimeters", "millimetre", 0.001},
    UnitWords{"m metre metres meter meters metros", "metre", 1},
};

/// `list` is words between single spaces.
bool is_among(std::string_view word, std::string_view list) {
  for (size_t at = list.find(word); at != std::string_view::npos; at = list.find(word, at + 1)) {
    const size_t end = at + word.size();
    if ((at == 0 || list[at - 1] == ' ') && (end == list.size() || list[end] == ' ')) return true;
  }
  return false;
}

bool any_among(const Words& words, std::string_view list) {
  return std::ranges::any_of(words, [&](const std::string& word) { return is_among(word, list); });
}

bool is_unit_word(const std::string& word) {
  return is_among(word, kDegrees) || std::ranges::any_of(kUnits, [&](const UnitWords& unit) {
           return is_among(word, unit.words);
         });
}

std::optional<LengthUnit> unit_among(const Words& words) {
  for (UnitWords unit : kUnits) {
    if (!any_among(words, unit.words)) continue;
    if (unit.name == kFoot.name && any_among(words, "us survey")) unit = kSurveyFoot;
    return LengthUnit{std::string(unit.name), unit.metres};
  }
  return std::nullopt;
}

bool says_nothing_else(const std::string& word, const Vocabulary& found) {
  if (is_digit(word[0]) || is_among(word, kFillers) || is_unit_word(word)) return true;
  if (found.sense == Sense::kDown && is_among(word, kWaterWords)) return true;
  return std::ranges::any_of(kVocabularies, [&](const Vocabulary& vocabulary) {
    return vocabulary.role == found.role && is_among(word, vocabulary.words);
  });
}

/// Reads `positive down` and `negative down`, which overrule the name before them.
std::optional<Sense> stated_sense(const Words& words) {
  const bool down = any_among(words, "down downward downwards");
  if (!down && !any_among(words, "up upward upwards")) return std::nullopt;
  const bool negative = any_among(words, "negative neg");
  if (negative && any_among(words, "positive pos")) return std::nullopt;
  return down != negative ? Sense::kDown : Sense::kUp;
}

/// Replaces the accented letters of Latin-1, and spells out the degree sign.
std::string without_accents(std::string_view name) {
  static constexpr std::string_view kFromC0 =
      "AAAAAAACEEEEIIIIDNOOOOO OUUUUYTsaaaaaaaceeeeiiiidnooooo ouuuuyty";
  std::string plain;
  for (size_t i = 0; i < name.size(); ++i) {
    if (name[i] == '\xc3' && i + 1 < name.size()) {
      plain += kFromC0[name[++i] & 0x3f];
    } else if (name[i] == '\xc2' && i + 1 < name.size()) {
      plain += name[++i] == '\xb0' ? " deg " : " ";
    } else {
      plain += name[i];
    }
  }
  return plain;
}

}  // namespace

std::vector<std::string> words_of(std::string_view name) {
  Words words;
  unsigned char previous = ' ';
  const auto in_word = [](unsigned char c) { return std::isalnum(c) != 0 || c >= 0x80; };
  for (const unsigned char c : without_accents(name)) {
    if (in_word(c)) {
      const bool hump = std::islower(previous) != 0 && std::isupper(c) != 0;
      const bool digit_edge = (std::isdigit(previous) != 0) != (std::isdigit(c) != 0);
      if (!in_word(previous) || hump || digit_edge) words.emplace_back();
      words.back() += static_cast<char>(std::tolower(c));
    }
    previous = c;
  }
  return words;
}

NameMeaning meaning_of(std::string_view name) {
  const Words words = words_of(name);
  NameMeaning meaning;
  meaning.unit = unit_among(words);
  const auto* found = std::ranges::find_if(kVocabularies, [&](const Vocabulary& vocabulary) {
    return any_among(words, vocabulary.words);
  });
  if (found == kVocabularies.end()) return meaning;

  const bool alone = std::ranges::all_of(
      words, [&](const std::string& word) { return says_nothing_else(word, *found); });
  if (!alone && (found->sureness == kVague || found->role == Role::kClass)) return meaning;
  // Chosen by hand, even a `transducer_depth` counts downwards.
  meaning.sense = stated_sense(words).value_or(found->sense);
  meaning.geographic = found->geographic || any_among(words, kDegrees);
  if (any_among(words, kSpoilers)) return meaning;
  if (found->sense != Sense::kDown && any_among(words, kWaterWords)) return meaning;

  meaning.role = found->role;
  meaning.sureness = alone ? found->sureness : kAmongOtherWords;
  return meaning;
}

bool is_unit(std::string_view text) {
  const Words words = words_of(text);
  return !words.empty() && !is_digit(words[0][0]) && std::ranges::any_of(words, is_unit_word) &&
         std::ranges::all_of(words, [](const std::string& word) {
           return is_unit_word(word) || is_among(word, kFillers) ||
                  is_among(word, "east north e n");
         });
}

}  // namespace leadline
