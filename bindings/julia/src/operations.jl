# Sets from sets.

"The exact Minkowski sum of the sets, in O(1) each. Also `P + Q`."
function minkowski_sum(P::MPolytope, others::MPolytope...)::MPolytope
    return foldl(others; init=P) do A, B
        make(out -> @lib(mrep_minkowski_sum(A::Handle, B::Handle, out::Out)); shares=true)
    end
end

"The exact convex hull of the sets, in O(1) each."
function convex_hull(P::MPolytope, others::MPolytope...)::MPolytope
    return foldl(others; init=P) do A, B
        make(out -> @lib(mrep_convex_hull(A::Handle, B::Handle, out::Out)); shares=true)
    end
end

"The Cartesian product of the sets."
function cartesian_product(P::MPolytope, others::MPolytope...)::MPolytope
    return foldl(others; init=P) do A, B
        make(out -> @lib mrep_cartesian_product(A::Handle, B::Handle, out::Out))
    end
end

"The image of `P` under a matrix of any shape and rank. Also `M * P`. A sparse one stays sparse."
function linear_map(M::RealMatrix, P::MPolytope)::MPolytope
    (rows, cols), start = size(M), time_ns()
    image = make(; shares=true) do out
        issparse(M) && return with_map(map -> @lib(mrep_apply(map::Handle, P::Handle, out::Out)), M)
        @lib mrep_linear_map(P::Handle, rows::Csize_t, cols::Csize_t, dense(M)::Doubles, out::Out)
    end
    # In a loop the image shares most of its vectors, and the time taken bounds those that are new.
    whole = 16.0 * rows * (basis_count(image) + 1.0)
    account(round(Int, min(whole, BYTES_A_NANOSECOND * (time_ns() - start))))
    return image
end

"`P` moved by a vector. Also `P + v`."
function translate(P::MPolytope, v::RealVector)::MPolytope
    return make(; shares=true) do out
        @lib mrep_translate(P::Handle, length(v)::Csize_t, dense(v)::Doubles, out::Out)
    end
end

"`P` scaled about the origin. Also `factor * P`."
function scale(factor::Real, P::MPolytope)::MPolytope
    return make(out -> @lib mrep_scale(P::Handle, factor::Float64, out::Out))
end

"The given coordinates of each point, in that order. They may repeat, or be a mask."
function project(P::MPolytope, coordinates::AbstractVector{<:Integer})::MPolytope
    checkindex(Bool, 1:dim(P), coordinates) ||
        throw(DimensionMismatch("the coordinates must be from 1 to $(dim(P))"))
    chosen = Vector{Csize_t}((0:dim(P) - 1)[coordinates])
    return make() do out
        @lib mrep_project(P::Handle, length(chosen)::Csize_t, chosen::Ptr{Csize_t}, out::Out)
    end
end

"A set around `P` with at most `h >= dim(P)` basis vectors: its main summands, and a box. Takes `progress`."
function reduce(P::MPolytope, h::Integer; options...)::MPolytope
    return make_with(; options...) do o, out
        @lib mrep_reduce_with(P::Handle, natural(h, "h")::Csize_t, o::Handle, out::Out)
    end
end

"""
    overapproximate(P, h; options...)

A set around `P` with at most `h >= dim(P)` basis vectors. It is far tighter than `reduce`, so a loop
can call it at every step. A set without cuts gives one without, and a cut set may keep fewer than
`h` constraints.
"""
function overapproximate(P::MPolytope, h::Integer; options...)::MPolytope
    return make_with(; options...) do o, out
        @lib mrep_overapproximate(P::Handle, natural(h, "h")::Csize_t, o::Handle, out::Out)
    end
end

"""
    enclosing_zonotope(P, h; options...)

A zonotope around `P` with at most `h >= dim(P)` generators, which `get_zonotope` gives at once.
"""
function enclosing_zonotope(P::MPolytope, h::Integer; options...)::MPolytope
    return make_with(; options...) do o, out
        @lib mrep_enclosing_zonotope(P::Handle, natural(h, "h")::Csize_t, o::Handle, out::Out)
    end
end

"The same set as the chain of its vertices. Takes the search keywords."
function to_chain(P::MPolytope; options...)::MPolytope
    return make_with((o, out) -> @lib(mrep_to_chain(P::Handle, o::Handle, out::Out)); options...)
end

"The same set, with no more basis vectors and usually fewer. Takes the search keywords."
function compact(P::MPolytope; options...)::MPolytope
    return make_with((o, out) -> @lib(mrep_compact(P::Handle, o::Handle, out::Out)); options...)
end
