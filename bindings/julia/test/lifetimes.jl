# The collector, copies, threads and other processes.

using Distributed

@testset "sets outlive their operands and their copies" begin
    P = MPolytope([0 1]) + MPolytope([0 2])
    pair = deepcopy([P, P])
    @test pair[1] === pair[2] !== P
    finalize(P)
    GC.gc()
    @test MRep.volume(pair[1]) == MRep.volume(copy(pair[1])) == 3
    @test caught(() -> MRep.volume(P)).status == :null
    # Only the call holds this set while the collector runs.
    @test MRep.volume(MPolytope([0 1]) + MPolytope([0 2]); progress=_ -> (GC.gc(); true)) == 3
end

@testset "large sets are collected in a loop that allocates nothing else" begin
    P, before = MPolytope(ones(100, 20_000)), Sys.maxrss()
    for _ in 1:300  # 4.8 GB in all
        P = 1 * P
    end
    for _ in 1:300
        P = Matrix(1.0I, 100, 100) * P
    end
    @test Sys.maxrss() - before < 1e9
end

@testset "threads share sets and keep their own messages" begin
    @test Threads.nthreads() > 1 || !haskey(ENV, "JULIA_NUM_THREADS")
    right = fill(false, 400)
    Threads.@threads for i in eachindex(right)
        i % 100 == 0 && GC.gc(false)
        message = caught(() -> triangle + zeros(i + 2)).msg
        right[i] = MRep.support(i * triangle + square, [1, 0]) == 2i + 1 && occursin("has $(i + 2) ", message)
    end
    @test all(right)
end

@testset "serialization" begin
    stream = IOBuffer()
    shared = [1.0]
    serialize(stream, (shared, triangle + square, triangle, shared))
    first, P, Q, last = deserialize(seekstart(stream))
    @test MRep.to_bytes(P) == MRep.to_bytes(triangle + square) && traits(Q) ≈ [2, 2, 2]
    @test first === last
end

@testset "a second process" begin
    worker, = addprocs(1; exeflags="--project=$PACKAGE")
    try
        Distributed.remotecall_eval(Main, worker, :(using MRep))
        @test traits(remotecall_fetch(+, worker, triangle, square)) ≈ [4, 14, 3]
    finally
        rmprocs(worker)
    end
end

@testset "a missing library is explained" begin
    command = `$(Base.julia_cmd()) --project=$PACKAGE -e "try using MRep catch e showerror(stdout, e) end"`
    @test occursin("cargo build --release", withenv(() -> read(command, String), "MREP_LIBRARY" => "nowhere"))
end

@testset "a constant of a precompiled package is alive when the package is loaded" begin
    mktempdir() do folder
        mkpath(joinpath(folder, "Shapes", "src"))
        write(joinpath(folder, "Shapes", "src", "Shapes.jl"), """
            module Shapes
            using MRep
            const PRECOMPILED = ccall(:jl_generating_output, Cint, ()) == 1
            const HALF = MRep.cut(MRep.box([0, 0], [2, 2]), [1 1], [2])
            const SETS = [MPolytope([0 1]), MPolytope([0 3])]
            end""")
        code = """
            using MRep, Shapes
            print(Shapes.PRECOMPILED, " ", MRep.support(Shapes.SETS, [1]), " ")
            GC.gc()
            print(round(MRep.volume(Shapes.HALF + Shapes.HALF); digits=9), " ", MRep.volume(Shapes.SETS[2]))"""
        separator = Sys.iswindows() ? ";" : ":"
        output = withenv("JULIA_LOAD_PATH" => join([folder, PACKAGE, "@stdlib"], separator),
                         "JULIA_DEPOT_PATH" => join([folder; DEPOT_PATH], separator)) do
            read(`$(Base.julia_cmd()) --startup-file=no -e $code`, String)
        end
        @test output == "true [1.0, 3.0] 8.0 3.0"
    end
end

# Each call would run for minutes or hours. Another process presses Ctrl-C, as at the prompt.
Sys.isunix() && @testset "Ctrl-C stops a long call, and the library goes on working" begin
    code = """
        using MRep
        Base.exit_on_sigint(false)
        function stopped(call, small, large)
            call(small)
            run(`sh -c "sleep 1; kill -INT \$(getpid())"`; wait=false)
            try call(large); false catch thrown thrown isa InterruptException end
        end
        small, large = MRep.box(-ones(7), ones(7)), MRep.zonotope(zeros(7), randn(7, 60))
        sliced = MRep.cut(MRep.zonotope(zeros(40), randn(40, 2000)), randn(40, 40), ones(40))
        print(stopped(MRep.vertices, small, large), " ")
        print(stopped(P -> MRep.to_chain(P; progress=_ -> true), small, large), " ")
        print(stopped(D -> MRep.support(sliced, D), randn(40, 1), randn(40, 100_000)), " ")
        print(MRep.basis_count(large + large))"""
    child = open(`$(Base.julia_cmd()) --startup-file=no --project=$PACKAGE -e $code`)
    patience = Timer(_ -> kill(child, Base.SIGKILL), 120)
    @test read(child, String) == "true true true 120"
    close(patience)
end
