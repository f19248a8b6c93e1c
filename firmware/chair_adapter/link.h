// The serial link to myodrive, at 38400 baud. Each frame ends in a CRC-8 with the polynomial 7.
//   command: A5, a count, 1 to hold the chair or else 0, forward and left from -127 to 127, CRC
//   status:  5A, 'S' or 'G', the last count, 1 if armed or else 0, CRC
// It starts disarmed. A bad frame or silence disarms it again, and only a command to stand arms it.
#pragma once
#include <Arduino.h>
#include <util/crc16.h>

struct Command {
  bool holding;
  int8_t forward, left;
};

class Link {
 public:
  Link(Stream& host, char kind) : host_(host), kind_(kind) {}

  void listen() {
    for (int waiting = host_.available(); waiting > 0; --waiting) hear(host_.read());
    if (millis() - heardMs_ >= kSilenceMs) disarm();
  }

  void disarm() {
    armed_ = false;
    command = {};
  }

  void report() {
    if (millis() - reportedMs_ < kReportMs) return;
    reportedMs_ = millis();
    uint8_t status[] = {0x5A, uint8_t(kind_), count_, armed_, 0};
    status[4] = crc(status, 4);
    host_.write(status, sizeof status);
  }

  Command command = {};

 private:
  static const uint8_t kSize = 6, kSilenceMs = 180, kReportMs = 20;

  static uint8_t crc(const uint8_t* bytes, uint8_t size) {
    uint8_t sum = 0;
    while (size--) sum = _crc8_ccitt_update(sum, *bytes++);
    return sum;
  }

  void hear(uint8_t byte) {
    memmove(window_, window_ + 1, kSize - 1);
    window_[kSize - 1] = byte;
    if (unused_ < kSize) ++unused_;
    if (unused_ < kSize) return;
    const Command heard = {window_[2] == 1, int8_t(window_[3]), int8_t(window_[4])};
    const bool moves = heard.forward || heard.left;
    const bool valid = window_[0] == 0xA5 && !crc(window_, kSize) && window_[2] <= 1 && heard.forward != -128 &&
                       heard.left != -128 && (heard.holding || !moves);
    if (!valid) return disarm();
    unused_ = 0;
    if (window_[1] == count_) return;  // A sender that repeats itself is as good as silent.
    count_ = window_[1];
    heardMs_ = millis();
    armed_ = armed_ || !moves;
    if (armed_) command = heard;
  }

  Stream& host_;
  const char kind_;
  uint8_t window_[kSize] = {}, unused_ = 0, count_ = 0;
  bool armed_ = false;
  unsigned long heardMs_ = 0, reportedMs_ = 0;
};
