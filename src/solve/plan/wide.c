/* The tape in numbers with a wide exponent, for samples whose products leave the range of doubles.
 * Scaling by a power of two is exact, so each operation rounds just as it does on doubles. */
#include <math.h>

#include "solve/plan/tape.h"

/* fraction · 2^exponent, with the fraction in [0.5, 1) or zero. */
typedef struct {
    double fraction;
    int64_t exponent;
} Wide;

static Wide widen(double value, int64_t exponent) {
    int shift = 0;
    double fraction = frexp(value, &shift);
    return (Wide){fraction, value == 0 ? INT64_MIN / 4 : exponent + shift};
}

static double narrow(Wide value, int64_t less) {
    int64_t exponent = value.exponent - less;
    return ldexp(value.fraction, exponent < -2000 ? -2000 : exponent > 2000 ? 2000 : (int)exponent);
}

static Wide wide_apply(Gate gate, Wide a, Wide b) {
    if (gate == GATE_MULTIPLY)
        return widen(a.fraction * b.fraction, a.exponent + b.exponent);
    if (gate == GATE_DIVIDE)
        return widen(a.fraction / b.fraction, a.exponent - b.exponent);
    int64_t scale = a.exponent > b.exponent ? a.exponent : b.exponent;
    double x = narrow(a, scale), y = narrow(b, scale);
    if (gate == GATE_ADD)
        return widen(x + y, scale);
    return (gate == GATE_MIN) == (x < y) ? a : b;
}

static Wide run_instruction(Gate gate, const Wide *slots, const uint32_t *operands) {
    if (gate_operands(gate) == 2)
        return wide_apply(gate, slots[operands[0]], slots[operands[1]]);
    Wide rest = slots[operands[2]];
    if (gate == GATE_DOT)
        rest = wide_apply(GATE_MULTIPLY, rest, slots[operands[3]]);
    return wide_apply(GATE_ADD, wide_apply(GATE_MULTIPLY, slots[operands[0]], slots[operands[1]]),
                      rest);
}

void tape_run_wide(Pool *pool, const Tape *tape, const Lanes *functions, Lanes *slots,
                   size_t lane) {
    Wide *wide = NEW_ARRAY(pool, Wide, tape->slots);
    for (size_t i = 0; i < tape->constants.count; i++)
        wide[tape->constants.items[i].slot] =
            widen(node_constant(&tape->constants.items[i].node), 0);
    for (size_t i = 0; i < tape->inputs.count; i++)
        wide[tape->inputs.items[i].slot] =
            widen(functions[tape->inputs.items[i].node.a].lane[lane], 0);
    const uint32_t *code = tape->code.items;
    for (size_t i = 0; i < tape->stretches.count; i++) {
        Stretch stretch = tape->stretches.items[i];
        for (; stretch.count > 0; stretch.count--, code += 1 + gate_operands(stretch.gate))
            wide[code[0]] = run_instruction(stretch.gate, wide, code + 1);
    }
    for (uint32_t i = 0; i < tape->output_count; i++)
        slots[tape->outputs[i]].lane[lane] = narrow(wide[tape->outputs[i]], 0);
    pool_release(pool, wide);
}
