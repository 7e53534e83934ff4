# Linear systems, and what their trajectories can do.

"""
    LinearSystem(A, B=nothing, inputs=nothing; discrete=false, constant_inputs=false)

The system `x' = A * x + B * u`, or `x = A * x + B * u` if it is discrete. `u` is any point of the polytope
`inputs`, and may change at any time unless it is constant. Without `B` it is added as it is. Sparse
matrices stay sparse. It never changes.

Time starts at 0, and a discrete system counts it in steps. A `horizon` is the last time, or
`(first, last)`. A trajectory is `(start, times, inputs)`, where each of the n columns of `inputs` acts
from one of the n + 1 times to the next. See `peak`, `verify`, `reach` and `simulate`.
"""
mutable struct LinearSystem
    # Saving or precompiling a system loses its handle, which is then made again from these.
    given::NamedTuple{(:A, :B, :inputs, :flags)}
    handle::Ptr{Cvoid}

    function LinearSystem(A::RealMatrix, B::Union{RealMatrix,RealVector,Nothing}=nothing,
                          inputs::Union{MPolytope,Nothing}=nothing; discrete::Bool=false, constant_inputs::Bool=false)
        kept = B === nothing ? nothing : B isa RealVector ? column(B) : copy(B)
        return alive(new((A=copy(A), B=kept, inputs=inputs, flags=discrete + 2constant_inputs), C_NULL))
    end
end

function alive(S::LinearSystem)::LinearSystem
    S.handle == C_NULL && lock(REVIVING) do
        S.handle == C_NULL || return
        (A, B, inputs, flags), out = S.given, Ref{Ptr{Cvoid}}(C_NULL)
        with_map(A) do a
            with_map(B) do b
                @lib mrep_system_new(a::Handle, b::Handle, something(inputs, C_NULL)::Handle, flags::UInt32, out::Out)
            end
        end
        S.handle = out[]
        finalizer(release, S)
    end
    return S
end

function release(S::LinearSystem)::Nothing
    handle, S.handle = S.handle, C_NULL
    return @lib mrep_system_free(handle::Ptr{Cvoid})::Cvoid
end

Base.unsafe_convert(::Type{Handle}, S::LinearSystem)::Handle = S.handle
Base.cconvert(::Type{Handle}, S::LinearSystem)::LinearSystem = alive(S)
Base.broadcastable(S::LinearSystem)::Ref{LinearSystem} = Ref(S)
# A copied address would outlive its owner, and the system never changes.
Base.copy(S::LinearSystem)::LinearSystem = S
Base.deepcopy_internal(S::LinearSystem, ::IdDict)::LinearSystem = S

function Base.show(io::IO, S::LinearSystem)::Nothing
    return print(io, "MRep.LinearSystem(d = ", dim(S), ", m = ", input_dim(S), is_discrete(S) ? ", discrete)" : ")")
end

dim(S::LinearSystem)::Int = @lib mrep_system_dim(S::Handle)::Csize_t

"The length of a system's inputs, which is 0 if it has none."
input_dim(S::LinearSystem)::Int = @lib mrep_system_input_dim(S::Handle)::Csize_t

"Whether a system counts its time in steps."
is_discrete(S::LinearSystem)::Bool = @lib mrep_system_is_discrete(S::Handle)::Bool

const Horizon = Union{Real,Tuple{Real,Real}}
const Trajectory = NamedTuple{(:start, :times, :inputs),Tuple{Vector{Float64},Vector{Float64},Matrix{Float64}}}

window(horizon::Horizon)::NTuple{2,Float64} = horizon isa Real ? (0, horizon) : horizon

# The trajectory that `fill(options, start, times, inputs)` makes.
function trajectory_with(fill::F; options...)::Trajectory where {F}
    start, times, inputs = with_options(o -> matrices((outs...) -> fill(o, outs...), 3); options...)
    return (start=flat(start), times=flat(times), inputs=inputs)
end

"""
    peak(system, start, direction, horizon; options...) -> (lower, upper, trajectory)

Bracket the largest `dot(direction, x)` from any point of `start`, at any time of the horizon. No trajectory
exceeds `upper`, and the one returned attains `lower`. They differ by at most `tolerance` times the range
of that largest value, plus rounding.
"""
function peak(S::LinearSystem, start::MPolytope, direction::RealVector, horizon::Horizon; options...)::NamedTuple
    (from, to), lower, upper = window(horizon), Ref(0.0), Ref(0.0)
    trajectory = trajectory_with(; options...) do o, x0, times, inputs
        @lib mrep_system_peak(S::Handle, start::Handle, length(direction)::Csize_t, dense(direction)::Doubles,
                              from::Float64, to::Float64, o::Handle, lower::Ref{Float64}, upper::Ref{Float64},
                              x0::Out, times::Out, inputs::Out)
    end
    return (lower=lower[], upper=upper[], trajectory=trajectory)
end

"""
    verify(system, start, horizon; safe, options...) -> (is_safe, trajectory)
    verify(system, start, horizon; avoid, options...)

Whether all trajectories stay in the region `safe`, or out of `avoid`. Within the region's slack a
trajectory counts as being in it. A no comes with one that fails at its last time, and a yes with `nothing`.
"""
function verify(S::LinearSystem, start::MPolytope, horizon::Horizon; safe::Union{Region,Nothing}=nothing,
                avoid::Union{Region,Nothing}=nothing, options...)::NamedTuple
    (safe === nothing) != (avoid === nothing) || throw(ArgumentError("give one region, as safe or as avoid"))
    (from, to), region, is_safe = window(horizon), Polyhedron(something(safe, avoid); options...), Ref(false)
    trajectory = trajectory_with(; options...) do o, x0, times, inputs
        @lib mrep_system_verify(S::Handle, start::Handle, region::Handle, (safe === nothing)::Bool, from::Float64,
                                to::Float64, o::Handle, is_safe::Ref{Bool}, x0::Out, times::Out, inputs::Out)
    end
    return (is_safe=is_safe[], trajectory=is_safe[] ? nothing : trajectory)
end

"""
The sets `at` some `times` and `during` each step between them, which `reach` gives. It unpacks as
`at, during`. With Plots, `plot(tube; vars=1, trajectory)` draws it over time, and `vars=(1, 2)` in the plane.
"""
struct Tube
    at::Vector{MPolytope}
    during::Vector{MPolytope}
    times::Vector{Float64}
    system::LinearSystem
    output::Union{RealMatrix,Nothing}
end

Base.iterate(tube::Tube, state::Int=1) = iterate((tube.at, tube.during), state)
Base.show(io::IO, tube::Tube)::Nothing = print(io, "MRep.Tube(", length(tube.at) - 1, " steps to ", tube.times[end], ")")

"""
    reach(system, start, horizon, steps; output=nothing, options...) -> Tube

Sets that hold `output * x` at equal steps from 0 to `horizon`, and between them. They share their parts,
so n steps take O(n). Those at the times are exact if the system is discrete, or has no input that can
change. For a discrete system `steps` equals `horizon`, and `during` is empty.
"""
function reach(S::LinearSystem, start::MPolytope, horizon::Real, steps::Integer;
               output::Union{RealMatrix,Nothing}=nothing, options...)::Tube
    count = natural(steps, "steps")
    count < typemax(Int32) || throw(MRepError(:limit, "there is no memory for $count steps"))
    at, during = fill(C_NULL, count + 1), fill(C_NULL, is_discrete(S) ? 0 : count)
    sets = with_map(output) do map
        with_options(; options...) do o
            @lib mrep_system_reach(S::Handle, start::Handle, horizon::Float64, count::Csize_t, map::Handle, o::Handle,
                                   at::Ptr{Handle}, (isempty(during) ? C_NULL : during)::Ptr{Handle})
            MPolytope[adopt(handle) for handle in at], MPolytope[adopt(handle) for handle in during]
        end
    end
    # The last set has about a fifth of what all of them hold.
    account(5 * (byte_count(sets[1][end]) + count * byte_count(sets[1][1])))
    return Tube(sets..., collect(0:count) .* (horizon / max(count, 1)), S, output === nothing ? nothing : copy(output))
end

"""
    simulate(system, start, times[, inputs]; options...) -> Matrix
    simulate(system, trajectory; options...)

The state at each of `times`, which rise from 0, as columns. The inputs need not lie in the system's set.
"""
function simulate(S::LinearSystem, start::RealVector, times::RealVector,
                  inputs::RealMatrix=zeros(0, max(length(times) - 1, 0)); options...)::Matrix{Float64}
    (m, n), d = size(inputs), length(start)
    length(times) == n + 1 || throw(DimensionMismatch("times has $(length(times)) entries, but needs $(n + 1)"))
    states = Matrix{Float64}(undef, d, n + 1)
    with_options(; options...) do o
        @lib mrep_system_simulate(S::Handle, d::Csize_t, dense(start)::Doubles, n::Csize_t, dense(times)::Doubles,
                                  m::Csize_t, dense(inputs)::Doubles, o::Handle, states::Doubles)
    end
    return states
end
simulate(S::LinearSystem, trajectory::Trajectory; options...)::Matrix{Float64} = simulate(S, trajectory...; options...)
