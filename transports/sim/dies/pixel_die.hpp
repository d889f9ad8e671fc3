#pragma once

#include <array>
#include <optional>
#include <string>

#include "transports/sim/dies/die.hpp"
#include "transports/sim/dies/otp.hpp"
#include "transports/sim/dies/ram.hpp"

namespace epd::sim {

/// A pixel controller behind its bus interface: bytes in, bytes out.
class PixelDie final : public Die {
public:
    /// `index` is 1 for the second chip of a pair.
    PixelDie(Board& board, int index, bool blank);

    void power_on() override;
    void halt(std::string_view cause) override;
    void leave_reset(Duration width) override;
    void vpp_switched() override;
    void advance() override;
    [[nodiscard]] bool at_work() const override { return task_ != Task::none; }
    [[nodiscard]] bool busy() const override;

    /// `readable` is whether the bus that the command came on lets this chip answer.
    void command(std::uint8_t opcode, bool readable);
    void data(std::uint8_t byte);
    /// No more parameters will come. Pins cannot tell, as CS# may rise between any two bytes.
    void end_command();

    [[nodiscard]] bool replying() const { return phase_ == Phase::replying; }
    /// The byte that a read gives now, and the end of that read.
    [[nodiscard]] std::uint8_t reply() const { return reply_byte_; }
    void next_reply();
    /// SSD1607's read with D/C# low.
    [[nodiscard]] std::uint8_t status() const;

private:
    static constexpr Duration vpp_settling = 5ms;

    enum class Phase { idle, parameters, ram_write, replying, ignoring };
    enum class Task { none, other, reset, refresh, failing_refresh, sensing, burn };

    struct Burn {
        std::vector<std::size_t> bits;
        std::size_t done = 0;
        /// In quarters of the burn.
        int saved = 0;
        bool needs_vpp = true;
    };

    // pixel_die.cpp: the command stream.
    void reset_registers();
    /// The command that this chip of a pair on one chip select takes `opcode` for, if any.
    [[nodiscard]] std::optional<Op> own_command(std::uint8_t opcode) const;
    [[nodiscard]] bool accepts(bool readable);
    void execute();
    void start(Task task, Duration length, Duration delay = 50us);
    void share_clock(Duration until);
    /// Whether the clock, and with `analog` the booster too, runs. If not, that is a violation.
    [[nodiscard]] bool require_running(bool analog, std::string_view what);
    void violation(std::string_view text, Excuse excuse = Excuse::bad_wiring);
    void event(const std::string& line);
    void log_command();

    // pixel_data.cpp: RAM writes and replies.
    void check_window(const Ram::Axis& axis, int size, int largest, char name);
    void check_counter();
    void write_ram(std::uint8_t byte);
    [[nodiscard]] std::uint8_t noise();
    /// What a read of the byte at the counter gives.
    [[nodiscard]] std::uint8_t read_cell(Plane plane);
    void begin_reply();
    void fetch_reply();
    [[nodiscard]] std::uint8_t status_register() const;
    [[nodiscard]] bool reads_ram() const;

    // pixel_update.cpp: the update sequence and the analog blocks.
    void activate();
    [[nodiscard]] bool in_mode_2() const;
    [[nodiscard]] bool lacks_soft_start() const;
    /// In sixteenths of a degree.
    void hold_temperature(unsigned code);
    void load_temperature();
    void command_sensor();
    void load_lut(bool mode_2);
    [[nodiscard]] std::int64_t lut_frames() const;
    [[nodiscard]] Duration frame_time() const;
    void finish_refresh();
    [[nodiscard]] std::optional<int> row_at(int gate) const;
    void sense_vcom();
    void detect_vci();
    void detect_hv();
    void enter_sleep();

    // pixel_otp.cpp: the one-time memory.
    void load_otp_registers();
    [[nodiscard]] Otp::Region selected_vcom() const;
    [[nodiscard]] Otp::Region selected_waveform() const;
    /// The flags of the slots that a burn goes into.
    [[nodiscard]] unsigned slots_to_burn() const;
    [[nodiscard]] ByteView shown(Op write, Otp::Region stored) const;
    void burn();
    void burn_automated();
    [[nodiscard]] bool has_programming_voltage();
    [[nodiscard]] bool strikes(Fault fault) const;
    void advance_burn();
    void end_burn(std::string_view how);
    void load_waveform();
    void compute_crc();

    /// The parameters last written to a command, which is what its register holds.
    [[nodiscard]] Bytes& held(Op op) { return registers_.at(static_cast<std::size_t>(op)); }
    [[nodiscard]] const Bytes& held(Op op) const { return registers_.at(static_cast<std::size_t>(op)); }
    /// A gate line or a row: nine bits, or ten on the largest chip, low byte first.
    [[nodiscard]] int line_in(Op op, std::size_t at = 0) const;
    [[nodiscard]] unsigned opcode() const { return static_cast<unsigned>(op_); }

    Board& board_;
    const Facts& facts_;
    int index_;
    Ram ram_;
    Otp otp_;

    std::array<Bytes, 256> registers_;
    bool clock_ = false;
    bool analog_ = false;
    bool asleep_ = false;
    bool vci_low_ = false;
    bool hv_low_ = false;
    std::uint16_t crc_ = 0;
    std::uint8_t sensor_pointer_ = 0;

    Op op_ = Op::nop;
    Phase phase_ = Phase::idle;
    /// Bytes written or read since the command.
    std::size_t count_ = 0;
    /// The command and its first parameters, until they are logged.
    Bytes unlogged_;
    Bytes reply_;
    std::uint8_t reply_byte_ = 0;

    Task task_ = Task::none;
    Op task_op_ = Op::nop;
    Duration rises_{};
    Duration ends_{};
    Burn burn_;

    // For traits.
    bool vpp_since_reset_ = false;
    /// The first byte of 0x37 as written since the last reset.
    std::uint8_t written_slots_ = 0;

    // For faults.
    bool otp_was_read_ = false;
    bool has_burned_ = false;
    bool leaves_socket_ = false;
    std::uint8_t* cell_to_corrupt_ = nullptr;
};

}  // namespace epd::sim
