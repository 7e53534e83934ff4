module MRepLazySetsExt

import LazySets, MRep, Random
using LazySets: AbstractPolytope, LazySet
using LinearAlgebra: I
using MRep: MPolytope

"An `MPolytope` as a set of LazySets. `MRep.lazyset` makes one."
struct MSet <: AbstractPolytope{Float64}
    P::MPolytope
end

"What `invoke` is given for an `MSet`, to reach the method that LazySets has for any polytope."
const Anonymous = AbstractPolytope{Float64}

MRep.lazyset(P::MPolytope)::MSet = MSet(P)
Base.convert(::Type{MPolytope}, X::LazySet)::MPolytope = MPolytope(X)

include("lazysets/conversions.jl")
include("lazysets/unary.jl")
include("lazysets/binary.jl")
include("lazysets/dispatch.jl")

end
