#pragma once

#include <functional>
#include <optional>

#include "transports/sim/socket.hpp"
#include "transports/sim/state_folder.hpp"

namespace epd::sim {

/// The ink, which keeps its picture without power. It can only be seen in the state folder.
class Glass {
public:
    /// What a chip drives where a source and a gate cross; nothing leaves the pixel as it was.
    using Drive = std::function<std::optional<Ink>(int source, int gate)>;

    Glass(const ModuleSpec& spec, const Facts& facts, const StateFolder& folder);

    [[nodiscard]] bool has_accent() const { return epd::has_accent(canvas_.colours); }
    /// Whether the chips have the sources and gates for it.
    [[nodiscard]] bool fits() const { return fits_; }

    /// Updates the part that chip 0 or 1 drives.
    void refresh(int chip, const Drive& drive);
    /// A new module's glass is white.
    void replace();

private:
    [[nodiscard]] int gate_of(int y) const;
    [[nodiscard]] int source_of(int chip, int x) const;
    void load();
    void save() const;
    void save_segments() const;

    const StateFolder* folder_;
    bool segments_;
    GlassWiring wiring_;
    int gates_;
    int offset_;
    int first_width_;
    Canvas canvas_;
    bool fits_ = false;
    std::optional<Picture> picture_;
};

}  // namespace epd::sim
