/* Runs the cases of cases.h through code.h on an ATmega328P. On the serial port it prints "measured",
 * the bits of an index, the most cycles to rank and to unrank, and the most bytes of stack. */
#include <avr/interrupt.h>
#include <avr/io.h>
#include <avr/sleep.h>
#include <stdlib.h>

#include "cases.h"
#include "code.h"

#define PAINT 0xA5 /* marks the memory that the stack has not reached */

extern uint8_t __heap_start;

static cases_packed_case c;
static volatile uint16_t overflows;

ISR(TIMER1_OVF_vect) { overflows++; }

static inline __attribute__((always_inline)) void start_clock(void)
{
    overflows = 0;
    TCCR1B = 1 << CS10;
    TCNT1 = 0;
}

static inline __attribute__((always_inline)) void keep_most(uint32_t *most)
{
    uint32_t cycles = TCNT1;
    TCCR1B = 0;
    cycles += (uint32_t)overflows << 16;
    if (cycles > *most) *most = cycles;
}

static void print(const char *text)
{
    UCSR0B = 1 << TXEN0;
    for (; *text; text++) {
        loop_until_bit_is_set(UCSR0A, UDRE0);
        UDR0 = *text;
    }
}

static void print_number(uint32_t number)
{
    char text[11];
    print(" ");
    print(ultoa(number, text, 10));
}

/* The simulator ends at a sleep that no interrupt can end. */
static void finish(void)
{
    print("\n");
    cli();
    sleep_mode();
}

static void expect(int right)
{
    if (right) return;
    print("a wrong answer for case");
    print_number(c.number);
    finish();
}

int main(void)
{
    uint32_t rank = 0, unrank = 0;
    volatile uint8_t *unused = &__heap_start;
    uint16_t top = SP;
    for (volatile uint8_t *byte = unused; (uint16_t)byte < top; byte++) *byte = PAINT;
    TIMSK1 = 1 << TOIE1;
    sei();
    for (cases_packed_start(&c); cases_packed_next(&c);) {
        code_index index;
        int status;
        if (c.kind == CASES_PACKED_BAD_INDEX) continue;
        start_clock();
        status = code_rank(&index, c.vector);
        keep_most(&rank);
        expect(c.kind == CASES_PACKED_VALID ? status == 0 && index == c.index : status == -1);
        if (c.kind != CASES_PACKED_VALID) continue;

        /* A second vector might not fit the RAM. So this unranks in place, and ranks again to check. */
        for (int i = 0; i < CODE_LENGTH; i++) c.vector[i] = INT_MIN;
        start_clock();
        status = code_unrank(c.vector, c.index);
        keep_most(&unrank);
        expect(status == 0 && code_rank(&index, c.vector) == 0 && index == c.index);
    }
    while (*unused == PAINT) unused++;
    print("measured");
    print_number(CODE_BITS);
    print_number(rank);
    print_number(unrank);
    print_number(top + 1 - (uint16_t)unused);
    finish();
}
