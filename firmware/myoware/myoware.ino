// Samples MyoWare sensors on A0 and up by a hardware timer, for myodrive's `arduino` source.
// For the Mega 2560, the Uno and the classic Nano.
//
// A frame, at 115200 baud, with the low byte first:
//   A5 5A     sync
//   u8        channels * 16 + rows; a frame with no rows says that the board has just started
//   u16       the rate in Hz
//   u16       the count of the first row, which goes on through any rows that were dropped
//   ...       10 bits for each channel of each row, lowest bit first, padded to a whole byte
//   u16       CRC-16/CCITT-FALSE of everything after the sync

#include <util/crc16.h>

#ifndef CHANNELS
#define CHANNELS 1  // How many sensors are wired: 1 to 6.
#endif
#ifndef RATE_HZ
#define RATE_HZ 1000  // 50 to 1000.
#endif

static_assert(CHANNELS >= 1 && CHANNELS <= 6, "CHANNELS must be 1 to 6");
static_assert(RATE_HZ >= 50 && RATE_HZ <= 1000, "RATE_HZ must be 50 to 1000");

// Rows share a frame for up to 5 ms, which is what lets six channels at 1 kHz fit the line.
const uint8_t ROWS = RATE_HZ < 200 ? 1 : RATE_HZ / 200;
const uint8_t SLOTS = 8;

struct Frame {
  uint16_t count;
  uint16_t values[ROWS * CHANNELS];
};

volatile Frame frames[SLOTS];
volatile uint8_t filling = 0, sending = 0;
uint16_t crc;

void convert(uint8_t channel) {
  ADMUX = _BV(REFS0) | channel;
  ADCSRA |= _BV(ADSC);
}

ISR(TIMER1_COMPA_vect) { convert(0); }

// Each conversion starts the next. Waiting for them in the timer's interrupt would starve the serial port.
ISR(ADC_vect) {
  static uint8_t channel = 0, filled = 0;
  static uint16_t count = 0;
  frames[filling].values[filled++] = ADC;
  if (++channel < CHANNELS) {
    convert(channel);
    return;
  }
  channel = 0;
  if (filled < ROWS * CHANNELS) return;
  filled = 0;
  frames[filling].count = count;
  count += ROWS;
  const uint8_t next = (filling + 1) % SLOTS;
  if (next != sending) filling = next;  // Otherwise this frame is overwritten, and the count shows it.
}

void put(uint8_t value) {
  crc = _crc_xmodem_update(crc, value);
  Serial.write(value);
}

void putWord(uint16_t value) {
  put(lowByte(value));
  put(highByte(value));
}

void sendFrame(uint8_t rows, uint16_t count, const volatile uint16_t *values) {
  put(0xA5);
  put(0x5A);
  crc = 0xFFFF;
  put(CHANNELS * 16 + rows);
  putWord(RATE_HZ);
  putWord(count);
  uint32_t bits = 0;
  uint8_t held = 0;
  for (uint8_t i = 0; i < rows * CHANNELS; i++) {
    bits |= uint32_t(values[i]) << held;
    for (held += 10; held >= 8; held -= 8, bits >>= 8) put(bits);
  }
  if (held) put(bits);
  putWord(crc);
}

void setup() {
  Serial.begin(115200);
  sendFrame(0, 0, nullptr);
  DIDR0 = _BV(CHANNELS) - 1;                                               // No digital input on these pins.
  ADCSRA = _BV(ADEN) | _BV(ADIE) | _BV(ADPS2) | _BV(ADPS1) | _BV(ADPS0);  // 104 us a conversion at 16 MHz.
  TCCR1B = 0;
  TCCR1A = 0;
  TCNT1 = 0;
  TCCR1B = _BV(WGM12) | _BV(CS11);  // Count at an eighth of the clock, up to OCR1A.
  OCR1A = (F_CPU / 8 + RATE_HZ / 2) / RATE_HZ - 1;
  TIFR1 = _BV(OCF1A);
  TIMSK1 = _BV(OCIE1A);
}

void loop() {
  if (sending == filling) return;
  sendFrame(ROWS, frames[sending].count, frames[sending].values);
  sending = (sending + 1) % SLOTS;
}
