# Preimages and inner sets. An empty result is `nothing`.

"""
    preimage(P, M[, domain]; options...)

The points `x` of the domain with `M * x` in `P`, or `nothing`. It is exact, and `M` may have any shape
and rank. If `M` has a null space and no domain is given, it throws the status `:unbounded`.
"""
preimage(P::MPolytope, M::RealMatrix; options...)::Union{MPolytope,Nothing} =
    preimage_within(P, M, C_NULL; options...)

# An empty set is `nothing`, so that must not pass for the whole space.
preimage(P::MPolytope, M::RealMatrix, domain::MPolytope; options...)::Union{MPolytope,Nothing} =
    preimage_within(P, M, domain; options...)

function preimage_within(P::MPolytope, M::RealMatrix, domain::Union{MPolytope,Handle};
                         options...)::Union{MPolytope,Nothing}
    rows, cols = size(M)
    return unless_empty(; options...) do o, out
        @lib mrep_preimage(P::Handle, rows::Csize_t, cols::Csize_t, dense(M)::Doubles, domain::Handle,
                           o::Handle, out::Out)
    end
end

"""
    inner_difference(P, Q; options...)

A set `R` inside the Minkowski difference, found without facets. It errs inward, so `R + Q ⊆ P`, and it
is exact if `P` is given by rows. It is `nothing` only on proof that the exact difference is empty.
With neither a point nor that proof it throws the status `:limit`.
"""
function inner_difference(P::MPolytope, Q::MPolytope; options...)::Union{MPolytope,Nothing}
    return unless_empty(; options...) do o, out
        @lib mrep_inner_difference(P::Handle, Q::Handle, o::Handle, out::Out)
    end
end

"""
    underapproximate(P, h; options...)

A set inside `P` with at most `h` basis vectors and no constraints. It errs inward. Any `h` will do, and
`h = 0` gives a point. A set without cuts that is small enough comes back as it is.
"""
function underapproximate(P::MPolytope, h::Integer; options...)::MPolytope
    return make_with(; options...) do o, out
        @lib mrep_underapproximate(P::Handle, natural(h, "h")::Csize_t, o::Handle, out::Out)
    end
end
