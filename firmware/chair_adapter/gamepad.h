// A USB gamepad for the Wheelchair Digital Interface, which holds the last report for ever and acts on a button's press.
#pragma once
#include <HID.h>

#include "link.h"

#define HOST Serial1
const char KIND = 'G';
const uint8_t REPORT_ID = 1, REPORT_MS = 20;
const uint16_t TAKE_CONTROL = 1 << 2, GIVE_UP_CONTROL = 1 << 12;  // Buttons 3 and 13.

const uint8_t DESCRIPTOR[] PROGMEM = {
    0x05, 0x01, 0x09, 0x05, 0xA1, 0x01, 0x85, REPORT_ID,                     // A gamepad, with
    0x09, 0x30, 0x09, 0x31, 0x15, 0x81, 0x25, 0x7F, 0x75, 8, 0x95, 2, 0x81, 2,  // X and Y from -127 to 127,
    0x05, 0x09, 0x19, 1, 0x29, 15, 0x15, 0, 0x25, 1, 0x75, 1, 0x95, 15, 0x81, 2,  // 15 buttons,
    0x95, 1, 0x81, 3, 0xC0,                                                  // and a bit of padding.
};

struct Report {
  int8_t x, y;  // Left and forward are negative.
  uint16_t buttons;
};

// The chair asks what we are before setup() runs.
struct Declaration {
  Declaration() : node(DESCRIPTOR, sizeof DESCRIPTOR) { HID().AppendDescriptor(&node); }
  HIDSubDescriptor node;
} declaration;

void beginChair() {}

// Return whether the chair takes our reports.
bool tellChair(const Command& command) {
  static Report sent = {0, 0, 1};  // Taken for a press, so that the first report is centred and has none.
  static bool inControl = true, heard;  // After a reset we may be, so control is given up first.
  static unsigned long sentMs;
  const bool due = millis() - sentMs >= REPORT_MS;
  Report next = {};
  if (sent.buttons) {
    if (!due) return heard;
  } else if (command.holding != inControl) {
    next.buttons = command.holding ? TAKE_CONTROL : GIVE_UP_CONTROL;
  } else if (inControl) {
    next = {int8_t(-command.left), int8_t(-command.forward), 0};
  }
  if (!due && (!heard || !memcmp(&next, &sent, sizeof next))) return heard;
  heard = HID().SendReport(REPORT_ID, &next, sizeof next) > 0;
  sentMs = millis();
  if (heard) {
    sent = next;
    if (next.buttons) inControl = command.holding;
  }
  return heard;
}
