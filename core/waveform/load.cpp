#include "core/waveform/load.hpp"

#include <fmt/core.h>

#include "core/text/values.hpp"
#include "core/waveform/bank.hpp"
#include "core/waveform/complete.hpp"
#include "core/waveform/forms/forms.hpp"
#include "core/waveform/lengths.hpp"

namespace epd {
namespace {

IdentifiedWaveform from_bank(InputFiles& files, const forms::TextFile& text, const Chip* chip,
                             const WaveformRequest& request) {
    if (!request.array.empty()) {
        throw text.error(0, "a bank has no array " + quote(request.array),
                         "put array = \"NAME\" in its [[set]]");
    }
    const TomlTable bank = TomlTable::parse(text.text, request.file);
    const Chip& target = chip != nullptr ? *chip : chip_of_bank(bank);
    return {&target, build_bank(files, bank, target, request)};
}

IdentifiedWaveform from_bytes(forms::Reading reading, const Chip* chip, const WaveformRequest& request) {
    if (chip == nullptr) {
        const std::vector<const Chip*> chips = chips_fitting(reading.bytes.size());
        chip = chips.front();
        if (chips.size() > 1) {
            reading.notes.push_back(fmt::format("{} bytes fit both {} and {}; this is decoded as {}",
                                                reading.bytes.size(), chip->title, chips.back()->title,
                                                chip->title));
        }
    }
    check_length(*chip, reading);
    const bool bare = reading.bytes.size() == chip->waveform.lut_size;
    if (bare) {
        const std::vector sources{source_of(*chip, "the profile", request.profile_drive)};
        reading.notes.push_back(complete_lut(*chip, request.profile_drive, sources, reading.bytes));
    }
    const bool is_set = reading.bytes.size() == chip->waveform.set_size;
    return {chip,
            {is_set ? Waveform::Kind::set : Waveform::Kind::image, std::move(reading.bytes),
             std::move(reading.notes), bare}};
}

IdentifiedWaveform load(InputFiles& files, const Chip* chip, const WaveformRequest& request) {
    const Bytes contents = files.read(request.file);
    const auto text = forms::as_text(request.file, contents);
    if (text && forms::looks_like_bank(*text)) {
        return from_bank(files, *text, chip, request);
    }
    forms::Reading reading = text ? forms::read_text_form(*text, request.array, lengths_for(chip))
                                  : forms::read_binary(request.file, contents, request.array);
    try {
        return from_bytes(std::move(reading), chip, request);
    } catch (const Error& error) {
        throw error.at(request.file.string());
    }
}

}  // namespace

Waveform load_waveform(InputFiles& files, const Chip& chip, const WaveformRequest& request) {
    if (chip.waveform.format == LutFormat::none) {
        throw unsupported(fmt::format("{} takes no waveform", chip.title),
                          "waveforms are for the pixel controllers");
    }
    return load(files, &chip, request).waveform;
}

IdentifiedWaveform identify_waveform(InputFiles& files, const WaveformRequest& request) {
    return load(files, nullptr, request);
}

void require_image(const Chip& chip, const Waveform& waveform, const Path& file) {
    if (waveform.kind != Waveform::Kind::image) {
        const WaveformLayout& layout = chip.waveform;
        throw invalid(
            fmt::format("this is one {} of {} bytes with no temperature range, not an {} image of {} bytes",
                        waveform.completed ? "LUT" : "set",
                        waveform.completed ? layout.lut_size : layout.set_size, chip.title,
                        layout.image_size()),
            "list it in a bank with its range; ws show --manifest writes one to start from")
            .at(file.string());
    }
}

Waveform load_image(InputFiles& files, const Chip& chip, const WaveformRequest& request) {
    Waveform waveform = load_waveform(files, chip, request);
    require_image(chip, waveform, request.file);
    return waveform;
}

}  // namespace epd
