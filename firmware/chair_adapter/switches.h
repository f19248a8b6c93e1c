// Pins 2 to 5 light the optocouplers for forward, reverse, left and right. Pin 6 is the relay's heartbeat.
#pragma once
#include "link.h"

#define HOST Serial
const char KIND = 'S';
const uint8_t FORWARD = _BV(2), REVERSE = _BV(3), LEFT = _BV(4), RIGHT = _BV(5), HEARTBEAT = _BV(6);
const uint8_t WAYS = FORWARD | REVERSE | LEFT | RIGHT;

void beginChair() {
  PORTD &= ~(WAYS | HEARTBEAT);
  DDRD |= WAYS | HEARTBEAT;
}

// An optocoupler is slow to turn off, so both stay open for a moment between opposites.
uint8_t contact(int8_t asked, uint8_t positive, uint8_t negative, uint8_t& openMs, uint8_t passedMs) {
  const uint8_t wanted = asked > 0 ? positive : asked < 0 ? negative : 0, closed = PORTD & (positive | negative);
  openMs = closed ? 0 : min(openMs + passedMs, 100);
  return wanted == closed || openMs > 5 ? wanted : 0;
}

bool tellChair(const Command& command) {
  static uint8_t lastMs, alongMs, acrossMs;
  const uint8_t passedMs = uint8_t(millis()) - lastMs;
  lastMs += passedMs;
  // The loop makes the heartbeat, and no timer, so the relay also drops when the sketch hangs.
  const uint8_t beat = command.holding ? (PORTD ^ (passedMs ? HEARTBEAT : 0)) & HEARTBEAT : 0;
  PORTD = (PORTD & ~(WAYS | HEARTBEAT)) | beat | contact(command.forward, FORWARD, REVERSE, alongMs, passedMs) |
          contact(command.left, LEFT, RIGHT, acrossMs, passedMs);
  return true;
}
