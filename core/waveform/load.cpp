#include "core/waveform/load.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "core/text/values.hpp"
#include "core/waveform/bank.hpp"
#include "core/waveform/bank_set.hpp"
#include "core/waveform/formats/formats.hpp"
#include "core/waveform/framing.hpp"
#include "core/waveform/lengths.hpp"

namespace epd {
namespace {

IdentifiedWaveform from_bank(InputFiles& files, ByteView contents, const Chip* chip,
                             const WaveformRequest& request) {
    if (!request.array.empty()) {
        throw invalid("a bank has no array " + quote(request.array), "put array = \"NAME\" in its [[set]]")
            .at(request.file.string());
    }
    const TomlTable bank = TomlTable::load(files, request.file, contents);
    const Chip& target = chip != nullptr ? *chip : chip_of_bank(bank);
    return {&target, build_bank(files, bank, target, request)};
}

const Chip& chip_for(formats::Reading& reading, Chips among) {
    const std::vector<const Chip*> chips = chips_fitting(reading.bytes, among);
    if (const auto named = std::ranges::find(chips, reading.chip, &Chip::name); named != chips.end()) {
        return **named;
    }
    if (chips.size() > 1) {
        reading.notes.push_back(fmt::format("{} bytes fit both {} and {}; this is decoded as {}",
                                            reading.bytes.size(), chips.front()->title, chips.back()->title,
                                            chips.front()->title));
    }
    return *chips.front();
}

IdentifiedWaveform from_bytes(const InputFiles& files, formats::Reading reading, Chips among,
                              const WaveformRequest& request) {
    const Chip& chip = among.size() == 1 ? *among.front() : chip_for(reading, among);
    unframe(chip, reading);
    check_length(chip, reading.bytes.size());
    const bool bare = reading.bytes.size() == chip.waveform.lut_size;
    const bool is_set = bare || reading.bytes.size() == chip.waveform.set_size;
    if (is_set) {
        make_whole_set(chip, reading, nullptr,
                       {request.profile_drive, {source_of(chip, "the profile", request.profile_drive)}});
    }
    for (const std::string& warning : reading.warnings) {
        files.warn(fmt::format("{}: {}", request.file.string(), warning));
    }
    return {&chip,
            {is_set ? Waveform::Kind::set : Waveform::Kind::image, std::move(reading.bytes),
             std::move(reading.notes), bare}};
}

IdentifiedWaveform read_for(Chips among, const InputFiles& files, const formats::WaveformFile& file,
                            const WaveformRequest& request) {
    formats::Reading reading = file.read(request.array, lengths_for(among));
    try {
        return from_bytes(files, std::move(reading), among, request);
    } catch (const Error& error) {
        throw error.at(request.file.string());
    }
}

IdentifiedWaveform load(InputFiles& files, const Chip* chip, const WaveformRequest& request) {
    const formats::WaveformFile file(request.file, files.read(request.file));
    if (file.is_bank()) {
        return from_bank(files, file.contents(), chip, request);
    }
    if (chip != nullptr) {
        return read_for({&chip, 1}, files, file, request);
    }
    try {
        return read_for(claiming_chips(), files, file, request);
    } catch (const Error&) {
        return read_for(waveform_chips(), files, file, request);
    }
}

}  // namespace

SetBits bits_in_use(const Chip& chip, const Waveform& waveform) {
    return waveform.kind == Waveform::Kind::set ? bit_of_set(0) : bits_in_use(chip, waveform.bytes);
}

void state_modes(const Chip& chip, Waveform& waveform, const DisplayModes& given) {
    DisplayModes& modes = waveform.modes;
    if (const auto lines = mode_differences(given, modes, bits_in_use(chip, waveform)); !lines.empty()) {
        throw invalid(fmt::format("the bank states other display modes ({})", fmt::join(lines, "; ")),
                      "state them in one place, or make the two agree");
    }
    modes = {given.mode_2_sets ? given.mode_2_sets : modes.mode_2_sets,
             given.ping_pong ? given.ping_pong : modes.ping_pong};
}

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
