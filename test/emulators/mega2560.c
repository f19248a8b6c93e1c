// Runs a sketch on simavr's Mega 2560: mega2560 SKETCH.elf CHANNELS ROWS < millivolts > serial bytes.
// Each conversion of A0 takes the next row of u16 from stdin, and its cycle is printed on stderr.
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include <simavr/avr_adc.h>
#include <simavr/avr_uart.h>
#include <simavr/sim_avr.h>
#include <simavr/sim_elf.h>

static avr_t *avr;
static FILE *wire;
static int channels, rows_left;

static void feed_adc(avr_irq_t *irq, uint32_t value, void *unused) {
  union { avr_adc_mux_t mux; uint32_t value; } trigger = {.value = value};
  if (trigger.mux.src != 0) return;
  rows_left--;
  fprintf(stderr, "cycle %llu\n", (unsigned long long)avr->cycle);
  uint16_t millivolts;
  for (int pin = 0; pin < channels && fread(&millivolts, 2, 1, stdin); pin++)
    avr_raise_irq(avr_io_getirq(avr, AVR_IOCTL_ADC_GETIRQ, ADC_IRQ_ADC0 + pin), millivolts);
}

static void pass_on(avr_irq_t *irq, uint32_t value, void *unused) { fputc(value, wire); }

int main(int count, char **words) {
  static elf_firmware_t firmware;
  wire = fdopen(dup(1), "wb");
  dup2(2, 1);  // simavr prints remarks of its own.
  if (count != 4 || elf_read_firmware(words[1], &firmware)) return 2;
  channels = atoi(words[2]);
  rows_left = atoi(words[3]);
  avr = avr_make_mcu_by_name("atmega2560");
  avr_init(avr);
  avr_load_firmware(avr, &firmware);
  avr->frequency = 16000000;
  avr->vcc = avr->avcc = avr->aref = 5000;
  uint32_t flags = 0;  // Neither echo lines nor sleep.
  avr_ioctl(avr, AVR_IOCTL_UART_SET_FLAGS('0'), &flags);
  avr_irq_register_notify(avr_io_getirq(avr, AVR_IOCTL_ADC_GETIRQ, ADC_IRQ_OUT_TRIGGER), feed_adc, NULL);
  avr_irq_register_notify(avr_io_getirq(avr, AVR_IOCTL_UART_GETIRQ('0'), UART_IRQ_OUTPUT), pass_on, NULL);
  while (rows_left > 0)
    if (avr_run(avr) >= cpu_Done || avr->cycle > 30ull * avr->frequency) return 1;
  return fclose(wire);
}
