# Making polytopes, and their sizes.

function MPolytope(V::RealMatrix)
    d, n = size(V)
    return make(out -> @lib mrep_from_vertices(d::Csize_t, n::Csize_t, dense(V)::Doubles, out::Out))
end

function MPolytope(points::AbstractVector{<:RealVector})
    isempty(points) && throw(MRepError(:empty, "there are no points, so the set is empty"))
    V = Matrix{Float64}(undef, length(first(points)), length(points))
    for (j, point) in enumerate(points)
        V[:, j] = matching("point $j", point, V)
    end
    return MPolytope(V)
end

MPolytope(P::MPolytope) = P

"The zonotope `c + G * [-1, 1]^h`."
function zonotope(c::RealVector, G::RealMatrix)::MPolytope
    (d, h), c = size(G), matching("c", c, G)
    return make() do out
        @lib mrep_from_zonotope(d::Csize_t, h::Csize_t, c::Doubles, dense(G)::Doubles, out::Out)
    end
end

"The chain that starts at `s` and walks `B` from its last column to its first."
function from_chain(s::RealVector, B::RealMatrix)::MPolytope
    (d, h), s = size(B), matching("s", s, B)
    return make() do out
        @lib mrep_from_chain(d::Csize_t, h::Csize_t, s::Doubles, dense(B)::Doubles, out::Out)
    end
end

"The Minkowski sum of the segments from the columns of `starts` to those of `ends`."
function from_segments(starts::RealMatrix, ends::RealMatrix)::MPolytope
    size(starts) == size(ends) || throw(DimensionMismatch("starts and ends differ in size"))
    (d, h), a, b = size(starts), dense(starts), dense(ends)
    return make(out -> @lib mrep_from_segments(d::Csize_t, h::Csize_t, a::Doubles, b::Doubles, out::Out))
end

"The axis-aligned box between two corners."
function box(lower::RealVector, upper::RealVector)::MPolytope
    d = length(lower)
    d == length(upper) || throw(DimensionMismatch("lower and upper differ in length"))
    return make() do out
        @lib mrep_from_box(d::Csize_t, dense(lower)::Doubles, dense(upper)::Doubles, out::Out)
    end
end

"The set of `x` with `A * x .<= b`, which must be bounded; `b` may hold `Inf`. Takes the search keywords."
function from_halfspaces(A::RealMatrix, b::RealVector; options...)::MPolytope
    (m, d), b = size(A), matching("b", b, A)
    return make_with(; options...) do o, out
        @lib mrep_from_halfspaces(m::Csize_t, d::Csize_t, dense(A)::Doubles, b::Doubles, o::Handle,
                                  out::Out)
    end
end

for (name, symbol) in ((:from_m, :mrep_from_m), (:from_z, :mrep_from_z))
    @eval function $name(s::RealVector, B::RealMatrix, E::RealMatrix; options...)::MPolytope
        (d, h), p, s = size(B), size(E, 1), matching("the point", s, B)
        size(E, 2) == h || throw(DimensionMismatch("E has $(size(E, 2)) columns, but needs $h"))
        return make_with(; options...) do o, out
            @lib $symbol(d::Csize_t, h::Csize_t, p::Csize_t, s::Doubles, dense(B)::Doubles,
                         dense(E)::Doubles, o::Handle, out::Out)
        end
    end
end

"""
    from_m(s, B, E; options...)

The convex hull of an M-representation (see [`get_m`](@ref)), which is itself if it is a polytope.
"""
from_m

"""
    from_z(c, G, E; options...)

[`from_m`](@ref) for the Z-representation, whose factors range over `[-1, 1]`.
"""
from_z

"The set that [`to_bytes`](@ref) stored. Takes `progress`, as each cut is checked by a linear program."
function from_bytes(bytes::AbstractVector{UInt8}; options...)::MPolytope
    bytes = convert(Vector{UInt8}, bytes)
    return make_with(; options...) do o, out
        @lib mrep_deserialize_with(bytes::Ptr{UInt8}, length(bytes)::Csize_t, o::Handle, out::Out)
    end
end

"The dimension of the space that `P` lies in."
dim(P::MPolytope)::Int = @lib mrep_dim(P::Handle)::Csize_t

"The number of basis vectors, or `typemax(Int)` if it doesn't fit."
basis_count(P::MPolytope)::Int = min(@lib(mrep_basis_count(P::Handle)::Csize_t), typemax(Int))

"The number of factors, or `typemax(Int)` if it doesn't fit."
factor_count(P::MPolytope)::Int = min(@lib(mrep_factor_count(P::Handle)::Csize_t), typemax(Int))

"Whether `P` is held as a plain list of points."
is_chain(P::MPolytope)::Bool = @lib mrep_is_chain(P::Handle)::Bool
