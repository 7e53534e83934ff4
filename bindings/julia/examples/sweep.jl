# A parameter sweep over worker processes. Sets travel to the workers and back like any value.

using Distributed

nprocs() == 1 && addprocs(2; exeflags="--project=$(Base.active_project())")
@everywhere include($(joinpath(@__DIR__, "reach.jl")))
@everywhere MRep.set_threads(1)  # The processes already use the cores.

let X = initial_set(), loads = 0:0.02:0.06
    last_sets = pmap(loads) do load
        reachable_sets(dynamics(0.4), X, disturbance(load), 200)[end]
    end
    for (load, P) in zip(loads, last_sets)
        println("load ", load, ": the free end stays in ", round.(extrema(P, MASSES); digits=4))
    end
end
