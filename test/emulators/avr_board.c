// An Uno or a Leonardo in simavr, as a library for avr_board.py.
#include <stdlib.h>
#include <string.h>

#include <simavr/avr_extint.h>
#include <simavr/avr_uart.h>
#include <simavr/sim_avr.h>
#include <simavr/sim_elf.h>

enum { DDRD = 0x2A, PORTD = 0x2B, GPIOR1 = 0x4A, GPIOR2 = 0x4B, HEARTBEAT = 1 << 6, CYCLES_A_BYTE = 4167, ROOM = 8192 };

typedef struct { int size; unsigned char bytes[ROOM]; } Bytes;
typedef struct {
  Bytes serial, usb;
  int pins, beats, seen;  // `seen` has a bit for each state that pins 2 to 5 have ever had.
  avr_t *avr;
  avr_irq_t *input;
} Board;

static void keep(Bytes *kept, int byte) { if (kept->size < ROOM) kept->bytes[kept->size++] = byte; }
static void sent(avr_irq_t *irq, uint32_t byte, void *board) { keep(&((Board *)board)->serial, byte); }
static void reported(avr_t *avr, avr_io_addr_t at, uint8_t byte, void *board) { keep(&((Board *)board)->usb, byte); }
static void hurry(avr_t *avr, avr_cycle_count_t cycles) {}
static void hush(avr_t *avr, const int level, const char *format, va_list words) {}

Board *board_new(const char *elf, const char *chip, char uart) {
  Board *board = calloc(1, sizeof *board);
  elf_firmware_t firmware = {0};
  avr_global_logger_set(hush);
  if (elf_read_firmware(elf, &firmware)) return NULL;
  avr_t *avr = board->avr = avr_make_mcu_by_name(chip);
  avr_init(avr);
  avr_load_firmware(avr, &firmware);
  avr->frequency = 16000000;
  avr->sleep = hurry;
  for (int pin = 0; pin < 2; pin++) avr_extint_set_strict_lvl_trig(avr, pin, 0);  // Or it polls them on every cycle.
  uint32_t flags = 0;
  avr_ioctl(avr, AVR_IOCTL_UART_SET_FLAGS(uart), &flags);
  avr_irq_register_notify(avr_io_getirq(avr, AVR_IOCTL_UART_GETIRQ(uart), UART_IRQ_OUTPUT), sent, board);
  board->input = avr_io_getirq(avr, AVR_IOCTL_UART_GETIRQ(uart), UART_IRQ_INPUT);
  avr_register_io_write(avr, GPIOR1, reported, board);
  return board;
}

// Run for so many cycles, and for as long as the bytes take on the wire. Return the cycles that passed.
long board_run(Board *board, long cycles, const unsigned char *bytes, int size, int chair_is_deaf) {
  avr_t *avr = board->avr;
  long passed = 0;
  for (int next = 0; passed < cycles || next < size;) {
    while (next < size && passed >= (long)next * CYCLES_A_BYTE) avr_raise_irq(board->input, bytes[next++]);
    avr_cycle_count_t before = avr->cycle;
    avr->data[GPIOR2] = chair_is_deaf;
    if (avr_run(avr) >= cpu_Done) return -1;
    passed += avr->cycle > before ? avr->cycle - before : 1;
    int pins = avr->data[PORTD] & avr->data[DDRD];
    board->beats += !!((pins ^ board->pins) & HEARTBEAT);
    board->pins = pins;
    board->seen |= 1 << (pins >> 2 & 15);
  }
  return passed;
}

// Jump to a loop that never ends, with interrupts still on.
void board_hang(Board *board) {
  avr_t *avr = board->avr;
  avr->pc = avr->flashend - 1;
  memcpy(avr->flash + avr->pc, "\xff\xcf", 2);
  avr->state = cpu_Running;
}
