#include "transports/sim/socket.hpp"

#include "transports/sim/module.hpp"
#include "transports/sim/sim_bus.hpp"

namespace epd::sim {

struct Socket::State {
    explicit State(const ModuleSpec& spec) : module(spec) {}

    Module module;
};

Socket::Socket(const ModuleSpec& spec) {
    check_spec(spec);
    state_ = std::make_unique<State>(spec);
}

Socket::~Socket() = default;

void Socket::drive(const HostPins& pins, Duration at) {
    state_->module.drive(pins, at);
}

ModulePins Socket::sense(Duration at) {
    return state_->module.sense(at);
}

std::vector<std::string> Socket::take_violations() {
    std::vector<std::string> sentences;
    for (Violation& violation : state_->module.board().log.take_violations()) {
        sentences.push_back(std::move(violation.text));
    }
    return sentences;
}

std::vector<std::string> Socket::take_events() {
    return state_->module.board().log.take_events();
}

void Socket::record_events() {
    state_->module.board().log.record_events();
}

void Socket::remove_module(Duration at) {
    state_->module.remove(at);
}

void Socket::insert_module(bool blank, Duration at) {
    state_->module.insert(blank, at);
}

}  // namespace epd::sim
