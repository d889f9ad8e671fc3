#include "transports/usb/claim.hpp"

#include "transports/usb/device.hpp"
#include "transports/usb/errors.hpp"

namespace epd::usb {
namespace {

class ClaimedInterface {
public:
    ClaimedInterface(const Fixture& fixture, const Socket& socket)
        : context_(new_context()), number_(socket.channel) {
        if (!context_) {
            throw no_usb();
        }
        handle_ = select_device(context_.get(), fixture, socket).claim(number_);
    }
    ClaimedInterface(const ClaimedInterface&) = delete;
    ClaimedInterface& operator=(const ClaimedInterface&) = delete;
    ~ClaimedInterface() { libusb_release_interface(handle_.get(), number_); }

private:
    Context context_;
    int number_;
    Handle handle_;
};

}  // namespace

std::shared_ptr<const void> claim(const Fixture& fixture, const Socket& socket) {
    return std::make_shared<ClaimedInterface>(fixture, socket);
}

}  // namespace epd::usb
