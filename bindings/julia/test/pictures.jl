# Sets as SVG.

@testset "SVG" begin
    picture(P) = repr("image/svg+xml", P)
    labels(P) = [found[1] for found in eachmatch(r">([^<]+)</text>", picture(P))]
    @test occursin("points='80.0,280.0 400.0,280.0 80.0,20.0'", picture(triangle))
    @test labels(triangle + [-3, 1e6]) == ["-3", "-1", "1.0e6", "1.000002e6"]
    @test occursin("<circle cx='240.0' cy='150.0'", picture(0 * triangle)) && labels(0 * triangle) == ["0", "0"]
    @test occursin("points='80.0,150.0 400.0,150.0'", picture([1 0; 0 0] * triangle))
    @test showable("image/svg+xml", square) && !showable("image/svg+xml", MPolytope([0 1]))
    @test_throws DimensionMismatch picture(MPolytope([0 1]))
end
