#include "solve/plan/circuit.h"

#include <string.h>

static uint32_t intern(Circuit *circuit, Node node) {
    uint64_t hash = hash_mix((uint64_t)node.gate << 58, (uint64_t)node.a << 32 | node.b);
    uint32_t found;
    for (Probe probe = index_probe(&circuit->index, hash);
         index_next(&circuit->index, &probe, &found);) {
        const Node *other = &circuit->nodes.items[found];
        if (other->gate == node.gate && other->a == node.a && other->b == node.b)
            return found;
    }
    found = (uint32_t)circuit->nodes.count;
    if (found == INT32_MAX)
        trap_fail(pool_trap(circuit->pool), UMDP_PAST_LIMIT, "the model is too large to compile");
    PUSH(circuit->pool, circuit->nodes, node);
    index_add(circuit->pool, &circuit->index, hash, found);
    return found;
}

static uint32_t constant(Circuit *circuit, double value) {
    uint32_t halves[2];
    memcpy(halves, &value, sizeof halves);
    return intern(circuit, (Node){GATE_CONSTANT, halves[0], halves[1]});
}

double node_constant(const Node *node) {
    double value;
    memcpy(&value, (uint32_t[2]){node->a, node->b}, sizeof value);
    return value;
}

void circuit_start(Circuit *circuit, Pool *pool, const Functions *functions) {
    *circuit = (Circuit){.pool = pool, .functions = functions};
    circuit->inputs = NEW_ARRAY(pool, uint32_t, functions->list.count);
    constant(circuit, 0);
    constant(circuit, 1);
}

uint32_t circuit_input(Circuit *circuit, uint32_t function) {
    if (!circuit->inputs[function])
        circuit->inputs[function] =
            1 + (function_is_constant(circuit->functions, function)
                     ? constant(circuit, circuit->functions->list.items[function].value)
                     : intern(circuit, (Node){GATE_INPUT, function, 0}));
    return circuit->inputs[function] - 1;
}

uint32_t circuit_apply(Circuit *circuit, Gate gate, uint32_t a, uint32_t b) {
    if (circuit->is_dry)
        return NODE_ONE;
    if (gate != GATE_DIVIDE && a > b) {
        uint32_t larger = a;
        a = b;
        b = larger;
    }
    if (a == NODE_ZERO)
        return gate == GATE_ADD || gate == GATE_MAX ? b : NODE_ZERO;
    if (gate == GATE_MULTIPLY && a == NODE_ONE)
        return b;
    if (gate == GATE_DIVIDE && (a == b || b == NODE_ONE))
        return a == b ? NODE_ONE : a;
    if (a == b && (gate == GATE_MIN || gate == GATE_MAX))
        return a;
    const Node *left = &circuit->nodes.items[a], *right = &circuit->nodes.items[b];
    if (left->gate == GATE_CONSTANT && right->gate == GATE_CONSTANT) {
        /* Near the ends of the range the work is left to the tape, which notices underflow. */
        double value = gate_apply(gate, node_constant(left), node_constant(right));
        if (value > 0x1p-1000 && value < 0x1p1000)
            return constant(circuit, value);
    }
    return intern(circuit, (Node){gate, a, b});
}
