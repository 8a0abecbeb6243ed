/* Arithmetic on non-negative numbers, as a graph in which equal subexpressions are one node.
 * There is no subtraction, so nothing cancels. Operands come before their users. */
#ifndef SOLVE_PLAN_CIRCUIT_H
#define SOLVE_PLAN_CIRCUIT_H

#include "model/functions.h"

/* The relative error of one rounded operation. Error bounds are counted in this unit. */
#define ROUNDING_UNIT 0x1p-53

/* The relative error that so many rounding units can compound to. It has a floor, so that a
 * threshold such as 0.3 ties with 0.1 + 0.2 rather than being decided by their binary forms. */
static inline double relative_error(double units) {
    double first_order = units * ROUNDING_UNIT;
    return first_order < 0.01 ? 1.05 * first_order + 1e-13 : 1e300;
}

typedef enum {
    GATE_ADD,
    GATE_MULTIPLY,
    GATE_DIVIDE,
    GATE_MIN,
    GATE_MAX,
    GATE_MULTIPLY_ADD, /* a·b + c, on a tape only */
    GATE_DOT,          /* a·b + c·d, on a tape only */
    GATE_INPUT,        /* the function number a */
    GATE_CONSTANT,     /* the double whose halves are a and b */
} Gate;

enum {
    NODE_ZERO,
    NODE_ONE
};

typedef struct {
    Gate gate;
    uint32_t a, b;
} Node;

typedef struct {
    Pool *pool;
    LIST(Node) nodes;
    HashIndex index;
    const Functions *functions;
    bool is_dry; /* for trying the cost of some work: nothing is built, and results mean nothing */
    uint32_t *inputs; /* by function: its node + 1, once it has one */
} Circuit;

void circuit_start(Circuit *circuit, Pool *pool, const Functions *functions);
uint32_t circuit_input(Circuit *circuit, uint32_t function);
uint32_t circuit_apply(Circuit *circuit, Gate gate, uint32_t a, uint32_t b);
double node_constant(const Node *node);

/* sum + a·b */
static inline uint32_t circuit_add_product(Circuit *circuit, uint32_t sum, uint32_t a, uint32_t b) {
    return circuit_apply(circuit, GATE_ADD, sum, circuit_apply(circuit, GATE_MULTIPLY, a, b));
}

/* A two-operand gate on two numbers. */
static inline double gate_apply(Gate gate, double a, double b) {
    switch (gate) {
    case GATE_ADD:
        return a + b;
    case GATE_MULTIPLY:
        return a * b;
    case GATE_DIVIDE:
        return a / b;
    case GATE_MIN:
        return a < b ? a : b;
    default:
        return a > b ? a : b;
    }
}

#endif
