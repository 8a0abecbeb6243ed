/* The order in which a component is swept.
 *
 * A Gauss-Seidel sweep carries a value along any path that runs against its order. The order of
 * exploration, reversed, does that for shortest paths. But where good paths take detours or likely
 * steps are short, values advance only one step in each sweep. So the component is solved roughly
 * for one made-up sample, and its states are sorted by how many steps they then take to leave. That
 * order is kept if it carries a value to where the component is entered in clearly fewer sweeps. No
 * result depends on any of this being accurate. */
#ifndef SOLVE_PLAN_ORDERING_H
#define SOLVE_PLAN_ORDERING_H

#include "model/components.h"
#include "model/model.h"
#include "solve/plan/circuit.h"

/* The value of each node of the circuit, for a sample of middling parameters. */
double *middling_numbers(Pool *pool, const umdp_model *model, const Circuit *circuit);

/* Reorders the states within each component, for the equations
 *
 *     x(s) = best over choices of  numbers[cost] + Σ numbers[function] · x(target).
 *
 * A component's last state is where it is entered. Scratch memory is left in the pool. */
void order_by_rehearsal(Pool *pool, const Graph *graph, const double *numbers, bool maximum,
                        const Components *components);

#endif
