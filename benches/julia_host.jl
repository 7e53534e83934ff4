# Runs the job that each input line names, and prints its time (see bindings.py).

using MRep

function serve(P::MPolytope, directions::Matrix{Float64})::Nothing
    triangle, direction = MPolytope([1 0 0; 0 1 0]), [1.0, 2.0]
    jobs = Dict("answer" => () -> sum(MRep.support(P, directions)),
                "batch" => () -> @elapsed(MRep.support(P, directions)),
                "call" => () -> @elapsed(foreach(_ -> MRep.support(triangle, direction), 1:1000)) / 1000)
    for line in eachline()
        println(jobs[strip(line)]())
        flush(stdout)
    end
end

MRep.set_threads(1)
let P = MRep.from_bytes(read("set"))
    serve(P, Matrix(reshape(reinterpret(Float64, read("directions")), MRep.dim(P), :)))
end
