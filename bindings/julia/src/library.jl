# Finding the library, calling it, and turning its status codes into exceptions.

const LIBRARY = Ref{Ptr{Cvoid}}(C_NULL)

function open_library()::Ptr{Cvoid}
    name = (Sys.iswindows() ? "mrep." : "libmrep.") * Libdl.dlext
    built = normpath(@__DIR__, "..", "..", "..", "target", "release", name)
    # The package that `make dist` packs has the library inside, and uses no other.
    bundled = normpath(@__DIR__, "..", "lib", name)
    chosen = get(ENV, "MREP_LIBRARY", "")
    candidates = !isempty(chosen) ? [chosen] : isfile(bundled) ? [bundled] : [built, name]
    for path in candidates
        handle = Libdl.dlopen(path; throw_error=false)
        handle === nothing || return handle
    end
    error("MRep could not load the mrep library; it tried $(join(candidates, " and ")). Run " *
          "`cargo build --release` in the mrep checkout, or set MREP_LIBRARY to the path of $name.")
end

function __init__()::Nothing
    # A package that depends on this one may be precompiled before the library is built.
    precompiling = ccall(:jl_generating_output, Cint, ()) == 1
    precompiling || (LIBRARY[] = open_library())
    return nothing
end

function resolve(cache::Ref{Ptr{Cvoid}}, name::Symbol)::Ptr{Cvoid}
    if cache[] == C_NULL
        LIBRARY[] == C_NULL && (LIBRARY[] = open_library())
        cache[] = Libdl.dlsym(LIBRARY[], name)
    end
    return cache[]
end

# `@lib mrep_f(x::T, ...)::R` is a ccall. Without `::R` it checks the status that is returned.
macro lib(expression::Expr)
    typed = expression.head == :(::)
    call, result = typed ? expression.args : (expression, :Int32)
    values, types = ([argument.args[i] for argument in call.args[2:end]] for i in 1:2)
    address = :(resolve($(Ref{Ptr{Cvoid}}(C_NULL)), $(QuoteNode(call.args[1]))))
    raw = :(ccall($address, $result, ($(types...),), $(values...)))
    return esc(typed ? raw : :(check($raw)))
end

"""
    MRepError(status, message)

A failure that is neither a `DimensionMismatch` nor an `ArgumentError`. `status` is `:empty`,
`:unbounded`, `:limit`, `:cancelled`, `:numerical`, `:format`, `:null` or `:internal`.
"""
struct MRepError <: Exception
    status::Symbol
    message::String
end

Base.showerror(io::IO, e::MRepError) = print(io, "MRepError (", e.status, "): ", e.message)

const STATUSES = (:null, :dimension, :value, :empty, :unbounded, :limit, :cancelled, :numerical,
                  :format, :internal)

function check(code::Int32)::Nothing
    code == 0 && return nothing
    # The message belongs to the thread, so nothing may yield between the call and this line.
    message = unsafe_string(@lib mrep_last_error()::Cstring)
    one_based(place) = replace(place, r"\d+" => index -> string(parse(UInt, index) + 1))
    message = replace(message, r"\[\d+(,\d+)?\]" => one_based)
    status = STATUSES[code]
    status == :dimension && throw(DimensionMismatch(message))
    throw(status == :value ? ArgumentError(message) : MRepError(status, message))
end

"The version of the library."
version()::VersionNumber = VersionNumber(unsafe_string(@lib mrep_version()::Cstring))

"The instruction set in use: avx512, avx2, neon or portable. The environment variable `MREP_SIMD` caps it."
simd()::String = unsafe_string(@lib mrep_simd()::Cstring)

"Set the most threads that one call uses. 0, the default, is all cores."
set_threads(n::Integer)::Nothing = @lib mrep_set_threads(natural(n, "n")::Csize_t)

"Set the most memory that one call may take. 0 restores the default of 4 GiB."
set_memory_limit(bytes::Integer)::Nothing = @lib mrep_set_memory_limit(natural(bytes, "bytes")::Csize_t)

function natural(n::Integer, name::String)::Int
    0 <= n <= typemax(Int) || throw(ArgumentError("$name is $n, but must be 0 or more"))
    return n
end

const RealVector = AbstractVector{<:Real}
const RealMatrix = AbstractMatrix{<:Real}
const Doubles = Ptr{Float64}

# An `Array{Float64}` is returned as it is.
dense(x::AbstractArray{<:Real,N}) where {N} = convert(Array{Float64,N}, x)::Array{Float64,N}

# These copy, because `reshape` and `vec` share, and a shared vector can't be resized.
column(v::RealVector)::Matrix{Float64} = copyto!(Matrix{Float64}(undef, length(v), 1), dense(v))
flat(M::Matrix{Float64})::Vector{Float64} = M[:]

# A vector with an entry for each row of a matrix.
function matching(name::String, v::RealVector, M::RealMatrix)::Vector{Float64}
    length(v) == size(M, 1) ||
        throw(DimensionMismatch("$name has $(length(v)) entries, but needs $(size(M, 1))"))
    return dense(v)
end
