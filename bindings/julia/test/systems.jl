# Linear systems and sparse maps against closed forms and `exp`.

@testset "Linear systems" begin
    force, rest = MRep.box([-1], [1]), MPolytope(zeros(2, 1))
    spring = MRep.LinearSystem([0 1; -1 0], [0, 1], force)
    step(x, (length, u)) = (exp([0 1 0; -1 0 1; 0 0 0] * length) * [x; u])[1:2]
    replayed((start, times, inputs)) = foldl(step, zip(diff(times), inputs); init=start)
    @test repr(spring) == "MRep.LinearSystem(d = 2, m = 1)"

    lower, upper, worst = MRep.peak(spring, rest, [1, 0], 2π)
    @test lower <= upper && [lower, upper, replayed(worst)[1]] ≈ [4, 4, 4]
    @test MRep.simulate(spring, worst)[:, end] ≈ replayed(worst)
    held = MRep.LinearSystem(sparse([0 1; -1 0]), [0, 1], force; constant_inputs=true)
    @test MRep.peak(held, rest, [1, 0], (π / 2, π / 2); tolerance=0).upper ≈ 1

    @test MRep.verify(spring, rest, 2π; safe=5square) == (is_safe=true, trajectory=nothing)
    is_safe, trajectory = MRep.verify(spring, rest, 2π; avoid=MRep.Polyhedron(-[1 0; 0 1], [-2, -2]))
    @test !is_safe && all(replayed(trajectory) .>= 2)

    at, during = MRep.reach(held, rest, π, 4; output=[1 0])
    @test MRep.support(at, [1]) ≈ 1 .- cos.((0:4) * π / 4) && all(MRep.support(during, [1]) .>= MRep.support(at[2:end], [1]))
    doubling = MRep.LinearSystem(fill(2, 1, 1); discrete=true)
    @test isempty(MRep.reach(doubling, force, 3, 3).during) && MRep.simulate(doubling, [1], [0, 3]) == [1 8]

    @testset "pictures" begin
        tube, (top, _, worst) = MRep.reach(spring, rest, 5, 50; output=[0 1; 1 0]), MRep.peak(spring, rest, [1, 0], 5)
        for vars in (2, (1, 2))
            @test top <= maximum(filter(!isnan, MRep.tube_outline(tube, vars)[2])) < top + 0.01
            @test MRep.trajectory_curve(tube, worst, vars)[2][end] ≈ top
        end
    end

    @testset "a saved system works again" begin
        buffer = IOBuffer()
        serialize(buffer, spring)
        @test MRep.peak(deserialize(seekstart(buffer)), rest, [1, 0], 2π).lower == lower
    end

    @testset "sparse stays sparse" begin
        # Dense, this matrix would take 320 GB.
        n = 200_000
        box, shift = MRep.box(-ones(n), ones(n)), sparse(2:n, 1:n-1, true, n, n)
        @test MRep.support(sparse(2I, n, n) * box, ones(n)) == 2n
        @test MRep.support(shift' * MPolytope(reshape(1.0:n, n, 1)), [1; zeros(n - 1)]) == 2
        @test MRep.peak(MRep.LinearSystem(sparse(-1.0I, n, n)), box, ones(n) / n, (1, 2)).lower ≈ exp(-1)
    end

    @test_throws ArgumentError MRep.LinearSystem([0 1; -1 0], [0, 1])
    @test_throws DimensionMismatch MRep.LinearSystem([0 1])
    @test_throws ArgumentError MRep.peak(spring, rest, [1, 0], (2, 1))
    @test_throws ArgumentError MRep.verify(spring, rest, 1)
    @test_throws DimensionMismatch MRep.simulate(spring, [0, 0], [0, 1, 2], [1 1 1])
    @test caught(() -> MRep.reach(spring, rest, 1, 3; progress=done -> false)).status == :cancelled
end
