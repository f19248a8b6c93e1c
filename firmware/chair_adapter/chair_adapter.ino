// Passes myodrive's commands to a powered chair, and stops it when they end. docs/own-chair.md has the wiring.
// On an Uno or a classic Nano it closes the switches of a 9-pin port. On a Leonardo it is a USB gamepad.
#include <avr/sleep.h>
#include <avr/wdt.h>

#include "link.h"
#ifdef USBCON
#include "gamepad.h"
#else
#include "switches.h"
#endif

Link link(HOST, KIND);

void setup() {
  MCUSR = 0;  // Or a watchdog reset would repeat itself.
  wdt_enable(WDTO_60MS);
  beginChair();
  HOST.begin(38400);
}

void loop() {
  wdt_reset();
  link.listen();
  if (!tellChair(link.command)) link.disarm();
  link.report();
  sleep_mode();  // Until the next byte, or the next millisecond.
}
