// Stands in for Arduino's HID library, as simavr has no USB host. What would go to the chair goes to a spare register:
// a letter, a length and the bytes. Another register says whether the chair is listening.
#pragma once
#include <Arduino.h>

struct HIDSubDescriptor {
  HIDSubDescriptor(const void* data, uint16_t length) : data(static_cast<const uint8_t*>(data)), length(length) {}
  const uint8_t* data;
  uint16_t length;
};

struct HID {
  void AppendDescriptor(HIDSubDescriptor* node) {
    GPIOR1 = 'D', GPIOR1 = node->length;
    for (uint16_t at = 0; at < node->length; ++at) GPIOR1 = pgm_read_byte(node->data + at);
  }
  int SendReport(uint8_t id, const void* data, int length) {
    if (GPIOR2) return -1;
    GPIOR1 = 'R', GPIOR1 = length + 1, GPIOR1 = id;
    for (int at = 0; at < length; ++at) GPIOR1 = static_cast<const uint8_t*>(data)[at];
    return length + 1;
  }
};
