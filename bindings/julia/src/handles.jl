# Who owns the library's polytopes, matrices and options, and when they are freed.

"""
    MPolytope(V)

The convex hull of the columns of the matrix `V`, or of a vector of points. A polytope never changes.

Sets combine with `+`, `-` and `*`, and answer to `in`, `issubset`, `issetequal`, `isdisjoint`,
`extrema` and `rand`. [`MRep.zonotope`](@ref), [`MRep.box`](@ref) and
[`MRep.from_halfspaces`](@ref) make others.
"""
mutable struct MPolytope
    handle::Ptr{Cvoid}
    # A precompiled package loses its addresses, so a set that is made for one keeps its bytes.
    stored::Union{Vector{UInt8},Nothing}

    global function adopt(handle::Ptr{Cvoid})::MPolytope
        P = finalizer(release, new(handle, nothing))
        ccall(:jl_generating_output, Cint, ()) == 1 && (P.stored = to_bytes(P))
        return P
    end
end

function release(P::MPolytope)::Nothing
    handle, P.handle = P.handle, C_NULL
    return @lib mrep_free(handle::Ptr{Cvoid})::Cvoid
end

# A ccall keeps its arguments alive, so the object is always passed, and never its bare handle.
const Handle = Ptr{Cvoid}
Base.unsafe_convert(::Type{Handle}, P::MPolytope)::Handle = P.handle
Base.cconvert(::Type{Handle}, P::MPolytope)::MPolytope = alive(P)

const REVIVING = ReentrantLock()

# The set, with a handle again if it has come from a precompiled package.
function alive(P::MPolytope)::MPolytope
    P.stored === nothing && return P
    lock(REVIVING) do
        P.handle == C_NULL || return
        fresh = from_bytes(P.stored)
        P.handle, fresh.handle = fresh.handle, C_NULL
        finalizer(release, P)
    end
    return P
end

# The collector sees only the small objects, so it is run after every so many native bytes.
const BYTES_A_COLLECTION = 1 << 27
const NATIVE_BYTES = Threads.Atomic{Int64}(0)
const NODE_BYTES = 256
# About the rate at which a product fills new memory.
const BYTES_A_NANOSECOND = 4.0

function account(bytes::Int)::Nothing
    before = Threads.atomic_add!(NATIVE_BYTES, Int64(bytes))
    crosses(period) = before ÷ period != (before + bytes) ÷ period
    # Only a full collection finds a set that has lived through earlier ones.
    crosses(BYTES_A_COLLECTION) && GC.gc(crosses(8 * BYTES_A_COLLECTION))
    return nothing
end

function byte_count(P::MPolytope)::Int
    size = Ref{Csize_t}()
    @lib mrep_serialize(P::Handle, C_NULL::Ptr{UInt8}, 0::Csize_t, size::Ref{Csize_t})
    return size[]
end

const Out = Ref{Ptr{Cvoid}}

# The polytope that `fill(out)` makes. One that `shares` its operands' vectors is a single node.
function make(fill::F; shares::Bool=false)::MPolytope where {F}
    out = Ref{Ptr{Cvoid}}(C_NULL)
    fill(out)
    P = adopt(out[])
    account(shares ? NODE_BYTES : byte_count(P))
    return P
end

# Copies of the `count` matrices that `fill(outs...)` makes. One that it skips is empty.
function matrices(fill::F, count::Int)::Vector{Matrix{Float64}} where {F}
    outs = [Ref{Ptr{Cvoid}}(C_NULL) for _ in 1:count]
    try
        fill(outs...)
        return map(outs) do out
            rows = @lib mrep_matrix_rows(out[]::Handle)::Csize_t
            cols = @lib mrep_matrix_cols(out[]::Handle)::Csize_t
            data = @lib mrep_matrix_data(out[]::Handle)::Doubles
            copy = Matrix{Float64}(undef, rows, cols)
            isempty(copy) || GC.@preserve copy unsafe_copyto!(pointer(copy), data, length(copy))
            copy
        end
    finally
        foreach(out -> @lib(mrep_matrix_free(out[]::Handle)::Cvoid), outs)
    end
end

# Runs `call(map)` with the library's form of a matrix, or with NULL for `nothing`.
function with_map(call::F, M::Union{RealMatrix,Nothing}) where {F}
    out = Ref{Ptr{Cvoid}}(C_NULL)
    try
        if M !== nothing && issparse(M)
            S = SparseMatrixCSC(sparse(M))
            starts, indices = (Csize_t[i - 1 for i in list] for list in (S.colptr, view(S.rowval, 1:S.colptr[end]-1)))
            values = Float64[S.nzval[i] for i in eachindex(indices)]
            @lib mrep_map_sparse(size(S, 1)::Csize_t, size(S, 2)::Csize_t, starts::Ptr{Csize_t},
                                 indices::Ptr{Csize_t}, values::Doubles, out::Out)
        elseif M !== nothing
            @lib mrep_map_dense(size(M, 1)::Csize_t, size(M, 2)::Csize_t, dense(M)::Doubles, out::Out)
        end
        return call(out[])
    finally
        @lib mrep_map_free(out[]::Handle)::Cvoid
    end
end

mutable struct Callback
    progress::Any
    thrown::Any
end

# Nothing may unwind through the library, so an exception cancels the call and is thrown after it.
# Ctrl-C is held back during the call, and becomes such an exception here.
function go_on(user::Ptr{Cvoid}, done::Csize_t)::Bool
    callback = unsafe_pointer_to_objref(user)::Callback
    try
        return reenable_sigint() do
            callback.progress === nothing || callback.progress(Int(done)) !== false
        end
    catch thrown
        callback.thrown = Some(thrown)
        return false
    end
end

# Runs `call(options)` with the C form of the keywords.
function with_options(call::F; tolerance::Union{Real,Nothing}=nothing, progress::Any=nothing) where {F}
    options = @lib mrep_options_new()::Handle
    callback, task = Callback(progress, nothing), current_task()
    # The callback may yield, and the library's call must go on on the thread it began on.
    sticky, task.sticky = task.sticky, true
    try
        tolerance === nothing || @lib mrep_options_set_tolerance(options::Handle, tolerance::Float64)
        address, user = @cfunction(go_on, Bool, (Ptr{Cvoid}, Csize_t)), pointer_from_objref(callback)
        @lib mrep_options_set_progress(options::Handle, address::Ptr{Cvoid}, user::Ptr{Cvoid})
        result = GC.@preserve callback disable_sigint(() -> call(options))
        # The library may have had its answer when it was told to stop.
        callback.thrown === nothing || throw(something(callback.thrown))
        return result
    catch
        callback.thrown === nothing ? rethrow() : throw(something(callback.thrown))
    finally
        task.sticky = sticky
        @lib mrep_options_free(options::Handle)::Cvoid
    end
end

# The polytope that `fill(options, out)` makes.
function make_with(fill::F; options...)::MPolytope where {F}
    return with_options(o -> make(out -> fill(o, out)); options...)
end

# The one value of type `T` that `fill(options, answer)` writes.
function ask(fill::F, ::Type{T}; options...)::T where {F,T}
    answer = Ref{T}()
    with_options(o -> fill(o, answer); options...)
    return answer[]
end
