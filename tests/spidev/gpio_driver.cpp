#include <algorithm>
#include <cerrno>
#include <string_view>

#include "tests/spidev/drivers.hpp"

namespace epd::board {
namespace {

constexpr unsigned lines_on_chip = 54;

bool is_kernels(unsigned line) {
    return line == 7 || line == 8;
}

/// A line's attribute of this kind is the first whose mask has it.
const gpio_v2_line_attribute* attribute_of(const gpio_v2_line_config& config, std::uint32_t id,
                                           std::uint64_t mask) {
    for (const gpio_v2_line_config_attribute& entry : std::span(config.attrs, config.num_attrs)) {
        if (entry.attr.id == id && (entry.mask & mask) != 0) {
            return &entry.attr;
        }
    }
    return nullptr;
}

int grant(Board& board, gpio_v2_line_request& request, const std::function<int(LineRequest)>& open_request) {
    const auto is_set = [](std::uint32_t word) { return word != 0; };
    if (request.num_lines == 0 || request.num_lines > GPIO_V2_LINES_MAX ||
        request.config.num_attrs > GPIO_V2_LINE_NUM_ATTRS_MAX ||
        std::ranges::any_of(request.padding, is_set) || std::ranges::any_of(request.config.padding, is_set)) {
        return -EINVAL;
    }
    LineRequest granted;
    std::uint64_t levels = 0;
    for (const unsigned line : std::span(request.offsets, request.num_lines)) {
        const std::uint64_t mask = std::uint64_t{1} << granted.lines.size();
        const auto* const own = attribute_of(request.config, GPIO_V2_LINE_ATTR_ID_FLAGS, mask);
        const auto* const values = attribute_of(request.config, GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES, mask);
        const std::uint64_t flags = own != nullptr ? own->flags : request.config.flags;
        const bool output = (flags & GPIO_V2_LINE_FLAG_OUTPUT) != 0;
        if (line >= lines_on_chip || (output && (flags & GPIO_V2_LINE_FLAG_INPUT) != 0)) {
            return -EINVAL;
        }
        if (is_kernels(line) ||
            std::ranges::count(board.held, line) + std::ranges::count(granted.lines, line) > 0) {
            return -EBUSY;
        }
        granted.lines.push_back(line);
        granted.outputs |= output ? mask : 0;
        granted.active_low |= (flags & GPIO_V2_LINE_FLAG_ACTIVE_LOW) != 0 ? mask : 0;
        levels |= values != nullptr ? values->values & mask : 0;
    }
    if (!board.log.lock()) {
        return -EBUSY;
    }
    board.catch_up();
    for (std::size_t i = 0; i < granted.lines.size(); ++i) {
        const bool high = ((levels ^ granted.active_low) >> i & 1U) != 0;
        board.header.set_line(granted.lines[i],
                              (granted.outputs >> i & 1U) != 0 ? std::optional{high} : std::nullopt);
        board.header.idle_until(board.header.now() + std::chrono::microseconds(1));
        board.header.update();
        board.held.push_back(granted.lines[i]);
    }
    board.header.set_attended(board.setup.time == bench::Time::modelled);
    board.end();
    request.fd = open_request(std::move(granted));
    return 0;
}

void describe_line(Board& board, gpio_v2_line_info& info) {
    const bool ours = std::ranges::count(board.held, info.offset) > 0;
    const bool anothers = board.held.empty() && !board.log.lock();
    if (board.held.empty()) {
        board.log.unlock();
    }
    const std::string_view user = is_kernels(info.offset) ? "spi0 CS0" : ours || anothers ? "epdflash" : "";
    std::ranges::copy(user, info.consumer);
    info.flags = user.empty() ? 0 : GPIO_V2_LINE_FLAG_USED;
}

int set_values(Board& board, const LineRequest& held, const gpio_v2_line_values& values) {
    for (std::size_t i = 0; i < held.lines.size(); ++i) {
        if ((values.mask >> i & 1U) != 0) {
            board.header.set_line(held.lines[i], ((values.bits ^ held.active_low) >> i & 1U) != 0);
        }
    }
    board.header.update();
    return 0;
}

int get_values(Board& board, const LineRequest& held, gpio_v2_line_values& values) {
    std::uint64_t levels = 0;
    for (std::size_t i = 0; i < held.lines.size(); ++i) {
        if ((values.mask >> i & 1U) == 0) {
            continue;
        }
        bool high = board.header.level(held.lines[i]);
        if (board.header.is_busy_line(held.lines[i]) && board.take_armed(bench::Fault::flip_busy)) {
            high = !high;
            board.note_flip();
        }
        levels |= std::uint64_t{high ? 1U : 0U} << i;
    }
    values.bits = (levels ^ held.active_low) & values.mask;
    return 0;
}

}  // namespace

int chip_ioctl(Board& board, int chip, unsigned long request, void* argument,
               const std::function<int(LineRequest)>& open_request) {
    const bool on_header = chip == board.spec.chip;
    if (request == GPIO_GET_CHIPINFO_IOCTL) {
        auto& info = *static_cast<gpiochip_info*>(argument) = {.lines = lines_on_chip};
        std::ranges::copy("gpiochip" + std::to_string(chip), info.name);
        std::ranges::copy(on_header ? board.spec.label : "gpio-brcmstb@" + std::to_string(chip), info.label);
        return 0;
    }
    if (!on_header) {
        board.log.violation("a GPIO chip that is not the header's was used");
        return -EBUSY;
    }
    if (request == GPIO_V2_GET_LINEINFO_IOCTL) {
        describe_line(board, *static_cast<gpio_v2_line_info*>(argument));
        return 0;
    }
    return request == GPIO_V2_GET_LINE_IOCTL
               ? grant(board, *static_cast<gpio_v2_line_request*>(argument), open_request)
               : -EINVAL;
}

int lines_ioctl(Board& board, const LineRequest& held, unsigned long request, void* argument) {
    const bool sets = request == GPIO_V2_LINE_SET_VALUES_IOCTL;
    if (!sets && request != GPIO_V2_LINE_GET_VALUES_IOCTL) {
        return -EINVAL;
    }
    auto& values = *static_cast<gpio_v2_line_values*>(argument);
    if (values.mask == 0) {
        return -EINVAL;
    }
    if (sets && (values.mask & ~held.outputs) != 0) {
        return -EPERM;
    }
    const int failure =
        board.begin({sets ? Call::Kind::set_lines : Call::Kind::get_lines,
                     static_cast<std::size_t>(values.mask << 16U | (sets ? values.bits : 0))});
    const int result = failure != 0 ? -failure
                       : sets       ? set_values(board, held, values)
                                    : get_values(board, held, values);
    board.end();
    return result;
}

}  // namespace epd::board
