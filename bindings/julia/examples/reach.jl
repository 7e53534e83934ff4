# Exact reachable sets of a mass-spring chain with 100 states, as in examples/reach.c.
#
# The chain starts with its inner or its outer half displaced, and a load may pull on any of the
# last four masses. Can the free end go too far?

using LinearAlgebra, MRep

const MASSES = 50
const DT = 0.05
const SAFE_POSITION = 0.6

function dynamics(damper::Real)::Matrix{Float64}
    coupling = Matrix(SymTridiagonal([fill(-2.0, MASSES - 1); -1], ones(MASSES - 1)))
    velocity = [4DT * coupling (I + damper * DT * coupling)]
    return [Matrix(I, MASSES, 2MASSES) + DT * velocity; velocity]
end

function initial_set()::MPolytope
    around(x) = MRep.box(x .- 0.002, x .+ 0.002)
    inner = 0.1 * (1:2MASSES .<= MASSES ÷ 2)
    return MRep.convex_hull(around(inner), around(circshift(inner, MASSES ÷ 2)))
end

function disturbance(load::Real)::MPolytope
    forces = load * [zeros(MASSES - 4, 5); zeros(4) I]
    return MPolytope([DT^2 * forces; DT * forces])
end

"The sets share the images of W, so a step costs the same however long the loop has run."
function reachable_sets(A::Matrix{Float64}, X::MPolytope, W::MPolytope, steps::Int)::Vector{MPolytope}
    sets = [X]
    for _ in 1:steps
        push!(sets, A * sets[end] + W)
    end
    return sets
end

farthest(sets::Vector{MPolytope})::Float64 = maximum(MRep.support(sets, 1:2MASSES .== MASSES))

function main()::Nothing
    A, X, W = dynamics(0.4), initial_set(), disturbance(0.02)
    boxed(P) = MRep.box(extrema(P)...)
    loose = farthest(reachable_sets(A, boxed(X), boxed(W), 1000))
    elapsed = @elapsed sets = reachable_sets(A, X, W, 1000)
    exact = farthest(sets)
    println(MRep.basis_count(sets[end]), " basis vectors in the last set, ", round(Int, 1e3elapsed), " ms")
    println("exact: the free end reaches ", round(exact; digits=4), " m, so the bound of ",
            SAFE_POSITION, " m is ", exact <= SAFE_POSITION ? "SAFE" : "VIOLATED")
    println("boxed: ", round(loose; digits=4), " m, ", round(loose / exact; digits=1), " times looser")
end

abspath(PROGRAM_FILE) == (@__FILE__) && main()
