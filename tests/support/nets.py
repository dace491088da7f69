"""Nets for tests and benchmarks, and the same nets for Storm, by way of the PRISM language."""

import numpy as np

from ninefold.model.distributions import mean_hours
from ninefold.model.nets import Net


def net_of(places, transitions, up):
    places = {name: {"tokens": tokens} for name, tokens in places.items()}
    return Net.from_data({"places": places, "transitions": transitions, "up": up})


def move(origin, target, hours=None, **more):
    time = {} if hours is None else {"time": f"{hours!r} h"}
    return {"inputs": {origin: 1}, "outputs": {target: 1}, **time, **more}


def pools(sizes, failures, repairs, *, shared_crew=False):
    """Pools of units, up while each has half of them. A shared crew slows down with the work waiting in all pools."""
    places, transitions = {}, {}
    waiting = " + ".join(f"down{pool}" for pool in range(len(sizes)))
    for pool, (size, failure, repair) in enumerate(zip(sizes, failures, repairs, strict=True)):
        up, down = f"up{pool}", f"down{pool}"
        places |= {up: size, down: 0}
        transitions[f"fail{pool}"] = move(up, down, failure, speed=up)
        transitions[f"repair{pool}"] = move(down, up, repair, speed=f"1 / ({waiting})" if shared_crew else down)
    return net_of(
        places, transitions, " and ".join(f"up{pool} >= {(size + 1) // 2}" for pool, size in enumerate(sizes))
    )


def storm_program(net, folder):
    """For timed transitions, and formulas that PRISM reads once the words are replaced by signs."""
    import stormpy

    def signs(formula):
        return str(formula).replace(" and ", " & ").replace(" or ", " | ").replace("==", "=")

    most = sum(place.tokens for place in net.places.values())
    lines = ["ctmc", "module net", *(f"{p} : [0..{most}] init {place.tokens};" for p, place in net.places.items())]
    for t in net.transitions.values():
        enabled = [f"{p} >= {n}" for p, n in t.inputs.items()] + [f"{p} < {n}" for p, n in t.inhibitors.items()]
        given = sum(case.probability or 0 for case in t.cases)
        cases = [(1 - given if c.probability is None else c.probability, c.outputs) for c in t.cases] or [(1, {})]
        updates = []
        for chance, outputs in cases:
            gains = {p: t.outputs.get(p, 0) + outputs.get(p, 0) - t.inputs.get(p, 0) for p in net.places}
            update = " & ".join(f"({p}' = {p} + ({gain}))" for p, gain in gains.items() if gain) or "true"
            updates.append(
                f"{np.format_float_positional(chance / mean_hours(t.time), trim='0')} * ({t.speed}) : {update}"
            )
        lines.append(f"<> {' & '.join(enabled)} & ({signs(t.guard or 'true')}) -> {' + '.join(updates)};")
    path = folder / "net.prism"
    path.write_text("\n".join([*lines, "endmodule", f'label "down" = !({signs(net.up)});']), encoding="utf-8")
    return stormpy.parse_prism_program(path)


def storm_answers(program, *questions, solver="NATIVE"):
    """The number of states, and the answer to each question from the first. The NATIVE solver is Gauss-Seidel."""
    import stormpy

    environment = stormpy.Environment()
    settings, native = environment.solver(), environment.solver().native()
    kinds = type(settings.get_linear_equation_solver_type())
    settings.set_linear_equation_solver_type(getattr(kinds, solver))
    native.method = type(native.method).GAUSS_SEIDEL
    properties = stormpy.parse_properties(";".join(questions), program)
    model = stormpy.build_model(program, properties)
    results = (stormpy.model_checking(model, each, environment=environment) for each in properties)
    return model.nr_states, [float(str(result[model.initial_states[0]]).split()[0]) for result in results]
