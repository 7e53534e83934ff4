"""
Exact polytope arithmetic in high dimensions, in the M-representation of Sigl and Althoff.

Only [`MPolytope`](@ref) is exported, so that nothing clashes with LazySets. The rest is Base's
operators, or qualified, as in `MRep.support(P, d)`. Points and directions are columns.

Functions that search take two keywords. `tolerance` is relative to the set's width along each
coordinate (default 1e-9). `progress(done)` is called at least every 100 ms, and cancels by
returning `false`. Ctrl-C stops them too.
"""
module MRep

import Libdl, Random, Serialization
using LinearAlgebra: UniformScaling
using SparseArrays: SparseMatrixCSC, issparse, sparse

export MPolytope

include("library.jl")
include("handles.jl")
include("construct.jl")
include("operations.jl")
include("questions.jl")
include("conversions.jl")
include("cuts.jl")
include("backward.jl")
include("measures.jl")
include("polyhedra.jl")
include("systems.jl")
include("base.jl")
include("pictures.jl")

"""
    lazyset(P) -> LazySets.AbstractPolytope

Wrap `P` as a set of LazySets. `MPolytope(X)` converts the other way. Both exist once LazySets is
loaded; before Julia 1.9, also `include(MRep.lazysets_extension())`.
"""
function lazyset end

"The path of the LazySets extension, for a Julia that doesn't load extensions by itself."
lazysets_extension()::String = joinpath(dirname(@__DIR__), "ext", "MRepLazySetsExt.jl")

"The path of the RecipesBase extension, which gives `plot` for sets and for a tube."
recipes_extension()::String = joinpath(dirname(@__DIR__), "ext", "MRepRecipesBaseExt.jl")

end
