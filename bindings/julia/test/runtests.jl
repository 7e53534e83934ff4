using LinearAlgebra, MRep, Random, Serialization, SparseArrays, Test

const PACKAGE = dirname(@__DIR__)
const triangle = MPolytope([0 2 0; 0 0 2])
const square = MRep.box([-1, -1], [1, 1])

"The basis count, area and rightmost coordinate of a plane set."
traits(P) = [MRep.basis_count(P), MRep.volume(P), MRep.support(P, [1, 0])]

caught(call) = try
    call()
catch thrown
    thrown
end

@testset "MRep" begin
    include("answers.jl")
    include("cuts.jl")
    include("backward.jl")
    include("polyhedra.jl")
    include("systems.jl")
    include("arguments.jl")
    include("lifetimes.jl")
    include("pictures.jl")
    if isempty(get(ENV, "MREP_LAZYSETS", ""))
        println("The optional LazySets suite did not run: MREP_LAZYSETS is not set.")
    else
        push!(LOAD_PATH, ENV["MREP_LAZYSETS"])
        include("lazysets.jl")
        include("lazysets_interface.jl")
        include("recipes.jl")
    end
end
