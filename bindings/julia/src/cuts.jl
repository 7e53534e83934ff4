# Sets with constraints. An empty result is `nothing`.

"The number of constraints that cuts have added, or `typemax(Int)` if that doesn't fit."
function constraint_count(P::MPolytope)::Int
    return min(@lib(mrep_constraint_count(P::Handle)::Csize_t), typemax(Int))
end

function unless_empty(fill::F; options...)::Union{MPolytope,Nothing} where {F}
    return with_options(; options...) do o
        try
            make(out -> fill(o, out))
        catch thrown
            thrown isa MRepError && thrown.status == :empty ? nothing : rethrow()
        end
    end
end

# The arguments m, me, d, A, b, Ae and be of the library.
function row_arguments(A::RealMatrix, b::RealVector, Ae::RealMatrix, be::RealVector)::Tuple
    (m, d), me = size(A), size(Ae, 1)
    size(Ae, 2) == d || throw(DimensionMismatch("Ae has $(size(Ae, 2)) columns, but needs $d"))
    return m, me, d, dense(A), matching("b", b, A), dense(Ae), matching("be", be, Ae)
end

"""
    cut(P, A, b[, Ae, be]; options...)

The points of `P` with `A * x .<= b` and `Ae * x == be`, or `nothing`. Nothing is listed.
An `Inf` in `b` is no bound.
"""
function cut(P::MPolytope, A::RealMatrix, b::RealVector, Ae::RealMatrix=zeros(0, size(A, 2)),
             be::RealVector=Float64[]; options...)::Union{MPolytope,Nothing}
    m, me, d, A, b, Ae, be = row_arguments(A, b, Ae, be)
    return unless_empty(; options...) do o, out
        @lib mrep_cut(P::Handle, m::Csize_t, me::Csize_t, d::Csize_t, A::Doubles, b::Doubles,
                      Ae::Doubles, be::Doubles, o::Handle, out::Out)
    end
end

"""
    from_constraints(A, b[, Ae, be]; options...)

The bounded set of `x` with `A * x .<= b` and `Ae * x == be`, or `nothing`. Unlike
[`MRep.from_halfspaces`](@ref) it lists no vertices, and so suits any dimension.
An `Inf` in `b` is no bound.
"""
function from_constraints(A::RealMatrix, b::RealVector, Ae::RealMatrix=zeros(0, size(A, 2)),
                          be::RealVector=Float64[]; options...)::Union{MPolytope,Nothing}
    m, me, d, A, b, Ae, be = row_arguments(A, b, Ae, be)
    return unless_empty(; options...) do o, out
        @lib mrep_from_constraints(m::Csize_t, me::Csize_t, d::Csize_t, A::Doubles, b::Doubles,
                                   Ae::Doubles, be::Doubles, o::Handle, out::Out)
    end
end

"The points that both sets hold, or `nothing`. Takes the search keywords. Also `P ∩ Q`."
function intersection(P::MPolytope, Q::MPolytope; options...)::Union{MPolytope,Nothing}
    return unless_empty(; options...) do o, out
        @lib mrep_intersection(P::Handle, Q::Handle, o::Handle, out::Out)
    end
end

"The set of `x` for which `x + Q` lies in `P`, or `nothing`. Takes the search keywords."
function minkowski_difference(P::MPolytope, Q::MPolytope; options...)::Union{MPolytope,Nothing}
    return unless_empty(; options...) do o, out
        @lib mrep_minkowski_difference(P::Handle, Q::Handle, o::Handle, out::Out)
    end
end

"The set without cuts that holds `[x; zeros(constraint_count(P))]` exactly if `P` holds `x`."
uncut(P::MPolytope)::MPolytope = make(out -> @lib mrep_uncut(P::Handle, out::Out))

"""
    support_with(P, directions; options...) -> (values, points)

The support and a farthest point for each column, as a call that `progress` can cancel. That matters
for a cut set, which takes a linear program for each direction.
"""
function support_with(P::MPolytope, D::RealMatrix; options...)::NamedTuple
    (d, m), values, points = size(D), zeros(size(D, 2)), zeros(size(D))
    with_options(; options...) do o
        @lib mrep_support_with(P::Handle, d::Csize_t, m::Csize_t, dense(D)::Doubles, o::Handle,
                               values::Doubles, points::Doubles)
    end
    return (values=values, points=points)
end
